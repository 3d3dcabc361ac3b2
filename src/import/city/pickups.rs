//! Gives an imported city's periods the pick-ups that its taxis were seen to make.

use super::observed::Observed;
use super::request::Request;
use super::trips::{BytesDone, Preview, rate_in_words};
use super::zones::Zoning;
use crate::formats::InputError;
use crate::formats::message::quoted;
use crate::formats::number::rounded;
use crate::import::account::Account;
use crate::scenario::{Period, Periods, ZoneId};

/// A fit holds a zone's pick-ups under this share of its trips.
pub const MOST_BY_TAXI: f64 = 0.9;
/// Taxis with less of the demand than this were probably counted over another time.
const LEAST_BY_TAXI: f64 = 0.002;
/// More of the pick-ups than this beyond their zones' bounds is no accident of small numbers.
const MOST_BEYOND_BOUNDS: f64 = 0.05;

const BOTH_KINDS: &str = "--trips must hold all hired trips, those of the taxis included";
const SAME_TIME: &str = "--observed-hours gives the hours that the taxi counts add up, and --observed-per-hour their real total";

/// `demand_scale` is the factor by which the demand's files were scaled.
pub fn add(
    periods: &mut Periods,
    previews: &[Preview],
    (request, zoning): (&Request, &Zoning),
    demand_scale: f64,
    account: &mut Account,
    progress: BytesDone,
) -> Result<Observed, InputError> {
    let mut own = Account::default();
    let observed = Observed::in_files(
        previews,
        &request.observed_options(),
        &zoning.lookup,
        &mut own,
        progress,
    )?;
    let scale = match request.observed.per_hour {
        Some(total) => total / observed.pickups.iter().sum::<f64>(),
        None if request.observed_are_among_trips() => demand_scale,
        None => 1.0,
    };
    for period in periods.iter_mut() {
        let pickups = observed.in_period(&period.name).ok_or_else(|| {
            InputError::new(format!(
                "--observed: the taxi trips do not cover the period {}; name periods that all the files cover, as in --periods am=7-10,pm=16-19",
                quoted(&period.name)
            ))
        })?;
        period.observed_pickups = Some(
            pickups
                .iter()
                .map(|&pickups| rounded(scale * pickups))
                .collect(),
        );
    }
    merge(own, account);
    check(periods, account)?;
    Ok(observed)
}

fn merge(own: Account, account: &mut Account) {
    account.files.extend(own.files.into_iter().map(|mut file| {
        file.file.insert_str(0, "observed ");
        file
    }));
    account.time_covered.extend(
        own.time_covered
            .iter()
            .map(|line| format!("observed {line}")),
    );
    account.add_notes(own.notes);
    for warning in own.warnings {
        if !account.warnings.contains(&warning) {
            account.warnings.push(warning);
        }
    }
}

fn check(periods: &Periods, account: &mut Account) -> Result<(), InputError> {
    let over_the_day = |figure: fn(f64, f64) -> f64| -> f64 {
        let of_period = |period: &Period| -> f64 {
            let zones = (0..)
                .map(ZoneId::new)
                .zip(period.observed_pickups.iter().flat_map(|own| own.iter()));
            zones
                .map(|(zone, &pickups)| figure(pickups, period.demand().trips_from(zone)))
                .sum()
        };
        periods
            .iter()
            .zip(periods.weights())
            .map(|(period, weight)| weight * of_period(period))
            .sum()
    };
    let (pickups, trips) = (
        over_the_day(|pickups, _| pickups),
        over_the_day(|_, trips| trips),
    );
    let beyond = over_the_day(|pickups, trips| (pickups - MOST_BY_TAXI * trips).max(0.0));
    let against = format!(
        "taxis make {} pick-ups an hour, and the demand is {} trips",
        rate_in_words(pickups),
        rate_in_words(trips)
    );
    if pickups > MOST_BY_TAXI * trips {
        return Err(InputError::new(format!(
            "--observed: {against}, which leaves too few who go another way; {BOTH_KINDS} and ride-hailing too; {SAME_TIME}"
        )));
    } else if pickups < LEAST_BY_TAXI * trips {
        account.warn(
            format!("{against}, so the taxi trips may be a sample"),
            SAME_TIME,
        );
    } else if beyond > MOST_BEYOND_BOUNDS * pickups {
        let share = 100.0 * beyond / pickups;
        account.warn(
            format!(
                "{share:.0}% of the taxi pick-ups are more than their zones' demand leaves room for"
            ),
            BOTH_KINDS,
        );
    }
    Ok(())
}
