//! Fits beside figures from outside the program.
