//! The flags that constrain a search.

use crate::cli::values::{finite, named, positive, share};
use crate::study::Limits;

#[derive(clap::Args)]
#[command(next_help_heading = "Constraints")]
pub struct ConstraintArgs {
    /// The least share of trips, in the city or in one group, for which a taxi would come within
    /// the target wait; repeatable
    #[arg(long, value_name = "[GROUP=]SHARE", allow_negative_numbers = true, value_parser = |text: &str| named(text, share))]
    min_coverage: Vec<(Option<String>, f64)>,
    /// Hold each period to the limits on coverage, and not only the day
    #[arg(long, requires = "min_coverage")]
    every_period: bool,
    /// The longest mean wait allowed in a zone that has taxis
    #[arg(long, value_name = "MINUTES", value_parser = positive, allow_negative_numbers = true)]
    max_wait: Option<f64>,
    /// The most zones that may have no taxi
    #[arg(long, value_name = "ZONES")]
    max_unserved: Option<usize>,
    /// The least profit per taxi-hour, of one fleet or of each; repeatable
    #[arg(long, value_name = "[FLEET=]MONEY", allow_negative_numbers = true, value_parser = |text: &str| named(text, money))]
    min_profit: Vec<(Option<String>, f64)>,
    /// Zones that one fleet's area, or each placed fleet's, must hold; repeatable
    #[arg(long, value_name = "[FLEET=]ZONES", value_parser = zones)]
    require: Vec<(Option<String>, String)>,
    /// Zones that one fleet's area, or each placed fleet's, must not hold; repeatable
    #[arg(long, value_name = "[FLEET=]ZONES", value_parser = zones)]
    forbid: Vec<(Option<String>, String)>,
}

impl ConstraintArgs {
    pub fn limits(&self) -> Limits {
        Limits {
            min_coverage: self.min_coverage.clone(),
            every_period: self.every_period,
            max_wait_h: self.max_wait.map(|minutes| minutes / 60.0),
            max_zones_without_taxis: self.max_unserved,
            min_profit: self.min_profit.clone(),
            required: self.require.clone(),
            forbidden: self.forbid.clone(),
        }
    }
}

fn money(text: &str) -> Result<f64, &'static str> {
    finite(text).ok_or("it is not a number; give one such as 5 or A=5")
}

fn zones(text: &str) -> Result<(Option<String>, String), &'static str> {
    named(text, |list| Ok(list.to_owned()))
}
