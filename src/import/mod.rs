//! A city's or a network's files to a scenario, with an account of every guess.

pub mod account;
pub mod city;
#[cfg(test)]
mod fuzz;
pub mod network;
mod plausible;
