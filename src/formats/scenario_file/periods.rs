//! The `periods` list, but for its tables.

use super::file::{HOURS_A_DAY, OnDutyFile, ScenarioFile};
use super::parameters::check_names;
use crate::formats::Result;
use crate::formats::message::{did_you_mean, listed, quoted};
use crate::formats::yaml::Field;
use crate::scenario::{OnDuty, Scenario};

pub fn check(file: &ScenarioFile, root: &Field) -> Result<()> {
    let Some(list) = root.filled("periods") else {
        return Ok(());
    };
    if let Some(demand) = root.filled("demand") {
        return Err(match demand.is_argument() {
            true => demand.error(format!(
                "each period has its own demand; set one such as periods.{}.demand",
                file.periods[0].name
            )),
            false => {
                demand.error("`periods` stands in place of `demand`, but both are given; keep one")
            }
        });
    }
    check_names(root, "periods", "period", str::to_lowercase)?;
    let hours: f64 = file.periods.iter().map(|period| period.hours).sum();
    if hours > HOURS_A_DAY + 1e-9 {
        let was_set = list
            .items()
            .filter_map(|it| it.optional("hours"))
            .find(Field::is_argument);
        let each = listed(
            file.periods
                .iter()
                .map(|it| format!("{} {}", it.name, it.hours)),
        );
        return Err(was_set.unwrap_or(list).error(format!(
            "the periods come to {} hours ({each}); a day has {HOURS_A_DAY}",
            (hours * 1e6).round() / 1e6
        )));
    }
    Ok(())
}

pub fn read_on_duty(
    file: &ScenarioFile,
    root: &Field,
    scenario: &mut Scenario,
    assumptions: &mut Vec<String>,
) -> Result<()> {
    let fleets = || scenario.fleets.iter().map(|fleet| fleet.name.as_str());
    for (written, period) in file.periods.iter().zip(scenario.periods.iter_mut()) {
        let key = format!("periods.{}.on_duty", period.name);
        let assume = |key: &str| format!("{key} is not given, so it is 1");
        match &written.on_duty {
            None => assumptions.push(assume(&key)),
            Some(OnDutyFile::All(share)) => period.on_duty = OnDuty::all(*share),
            Some(OnDutyFile::ByFleet(shares)) => {
                if let Some(name) = shares
                    .keys()
                    .find(|&name| fleets().all(|fleet| fleet != name))
                {
                    let problem = format!(
                        "in {key} there is no fleet {}; {}",
                        quoted(name),
                        did_you_mean(name, fleets())
                    );
                    return Err(root.error_at(&format!("{key}.{name}"), problem));
                }
                let unnamed = fleets().filter(|&fleet| !shares.contains_key(fleet));
                assumptions.extend(unnamed.map(|fleet| assume(&format!("{key}.{fleet}"))));
                period.on_duty.by_fleet = shares.clone().into_iter().collect();
            }
        }
    }
    Ok(())
}
