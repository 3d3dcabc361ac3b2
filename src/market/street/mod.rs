//! The street market: a rider takes the first taxi that may carry them.
//!
//! It has two parts. [`riders`] turns the vacant taxis in each zone into waits and rides. A *vacant
//! search* says where those taxis are: it owns the unknowns, solves for them, and implements
//! [`super::Market`].
//!
//! Vacant taxis and pick-ups span hundreds of orders of magnitude, so they are kept as
//! logarithms, and the rows hold shares.

mod cruising;
mod destination;
mod riders;

use super::{Market, MarketInput, Stop};
use crate::scenario::{MarketProperties, ZoneConstants};

/// A fit fails if it leaves less than this share of the hours for standing or, if taxis cruise, for
/// all but rides.
pub const LEAST_STANDING_SHARE: f64 = 0.05;

/// A fit holds a zone's pick-ups between these shares of the trips that a taxi may carry there.
pub fn pickup_shares(market: MarketProperties) -> [f64; 2] {
    if market.cruises {
        cruising::PICKUP_SHARES
    } else {
        destination::PICKUP_SHARES
    }
}

/// A market whose zone constants can be fitted.
pub trait Fitting: Market {
    /// Fits them at the present road costs to each origin's `observed` pick-ups, which are those of
    /// the fleets that are `counted`.
    fn fit(&mut self, observed: &[f64], counted: &[bool], tolerance: f64, stop: Stop) -> FitReport;
}

/// How a fit stands.
#[derive(Clone, Debug)]
pub struct FitReport {
    /// By origin: the constants, and the pick-ups aimed at after the bounds.
    pub constants: Vec<ZoneConstants>,
    pub targets: Vec<f64>,
    /// See [`LEAST_STANDING_SHARE`]; negative if the rest takes more than all the hours.
    pub standing_share: f64,
}

pub fn new_fitting(input: MarketInput) -> Box<dyn Fitting> {
    let MarketInput {
        conditions,
        origins,
        cruising,
    } = input;
    match cruising {
        Some(cruising) => Box::new(cruising::CruisingMarket::new(conditions, origins, cruising)),
        None => Box::new(destination::DestinationMarket::new(conditions, origins)),
    }
}
