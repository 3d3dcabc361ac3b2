//! A city's or a network's files to a scenario, with an account of every guess.
