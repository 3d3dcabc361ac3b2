//! What is usual for a fleet of taxis, anywhere.

use crate::scenario::FactMeasure;
use crate::study::facts::Lever;

pub struct Usual {
    pub name: &'static str,
    pub measure: FactMeasure,
    pub lever: Option<Lever>,
    /// Fares are in multiples of the fleet's own cost of an hour, so that any currency will do.
    pub range: [f64; 2],
    pub source: &'static str,
}

pub static USUAL: [Usual; 6] = [
    Usual {
        name: "elasticity to fare",
        measure: FactMeasure::Trips,
        lever: Some(Lever::Fare),
        range: [-1.0, -0.1],
        source: "our judgement, around published estimates of -0.22 for New York's taxis (Schaller, 1999) and -0.48 for Chicago's ride-hail",
    },
    Usual {
        name: "elasticity to size",
        measure: FactMeasure::Trips,
        lever: Some(Lever::Size),
        range: [0.0, 1.1],
        source: "our judgement: from none in a glut to about in proportion where taxis are scarce",
    },
    Usual {
        name: "busy share",
        measure: FactMeasure::Busy,
        lever: None,
        range: [0.15, 0.75],
        source: "our judgement",
    },
    Usual {
        name: "fares a taxi-hour",
        measure: FactMeasure::FaresPerTaxiHour,
        lever: None,
        range: [0.6, 3.0],
        source: "our judgement: from 0.6 to 3 times the fleet's cost of an hour",
    },
    Usual {
        name: "ride, minutes",
        measure: FactMeasure::RideMinutes,
        lever: None,
        range: [6.0, 30.0],
        source: "our judgement; New York's commission reports 16.4 for 2024",
    },
    Usual {
        name: "wait, minutes",
        measure: FactMeasure::WaitMinutes,
        lever: None,
        range: [0.5, 20.0],
        source: "our judgement",
    },
];
