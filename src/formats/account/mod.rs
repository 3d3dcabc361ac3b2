//! What an import read, and whether it looks like a city.
