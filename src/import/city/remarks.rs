//! Puts into an imported scenario what a later reader must know of its making.

use super::report::ImportReport;
use super::request::Request;
use super::roads;
use super::trips::Speeds;
use crate::formats::ScenarioDraft;
use crate::formats::message::{counted, grouped, listed};

/// `is_doubted` says that the import warned of its trips.
pub fn describe(
    draft: &mut ScenarioDraft,
    request: &Request,
    report: &ImportReport,
    speeds: &Speeds,
    is_doubted: bool,
) {
    draft.remark("links", roads_in_words(request, report, speeds));
    draft.remark(
        "zones",
        "areas and centres (km) measured from the boundaries",
    );
    let (mut trips, mut remark) = demand_in_words(request, report);
    if is_doubted && !report.trip_files.is_empty() {
        trips += " The import doubted their total.";
    }
    if !report.observed_files.is_empty() {
        let files = listed(report.observed_files.iter().map(|report| &report.file));
        trips += &format!(" Taxi pick-ups from {files}.");
    }
    if report.periods.is_empty() {
        draft.remark("demand", remark);
    } else {
        let clocks = report
            .periods
            .iter()
            .map(|period| format!("; {} is {}", period.name, period.clock));
        remark.extend(clocks);
        draft.remark("periods", remark);
    }
    let boundaries = request
        .boundaries
        .path
        .file_name()
        .unwrap_or_default()
        .display();
    draft.scenario.about =
        format!("Zones from {boundaries}. {trips} Roads, fleets and behaviour are assumed.");
}

fn roads_in_words(request: &Request, report: &ImportReport, speeds: &Speeds) -> String {
    let speed = match (request.speed_kmh, speeds.city_kmh()) {
        (Some(kmh), _) => format!("{kmh} km/h, as given"),
        (None, Some(kmh)) => format!(
            "speeds from {} ({kmh:.0} km/h on average)",
            counted(speeds.trips() as usize, "timed trip")
        ),
        (None, None) => format!("{} km/h", roads::USUAL_KMH),
    };
    let added = report
        .added_links
        .iter()
        .map(|link| format!("{}-{}", link.from, link.to));
    let added = Some(listed(added)).filter(|list| !list.is_empty());
    format!(
        "assumed: roads join neighbouring zones{} and are {} times the distance between their centres; {speed}; \
         room for {} vehicles an hour, or for the traffic if that is more",
        added
            .map(|list| format!(" and the pairs {list},"))
            .unwrap_or_default(),
        roads::DETOUR,
        grouped(roads::LEAST_CAPACITY as usize)
    )
}

/// A sentence for `about`, and the remark on the demand.
fn demand_in_words(request: &Request, report: &ImportReport) -> (String, String) {
    if let Some(estimate) = &report.estimate {
        let (fields, km) = (estimate.fields.join(" and "), estimate.mean_trip_km);
        let residents = grouped(estimate.residents.round() as usize);
        return (
            format!(
                "The demand is estimated from {fields} ({residents} residents), with a mean trip of {km} km."
            ),
            format!(
                "assumed: estimated from {fields} by a gravity model, with a mean trip of {km} km"
            ),
        );
    } else if report.trip_files.is_empty() {
        let remark =
            "assumed: made up, with the same number of trips from every zone to those nearest it";
        return (
            "The demand is made up, as no trips were given.".into(),
            remark.into(),
        );
    }
    let files = listed(report.trip_files.iter().map(|report| &report.file));
    let filter = request.trip_options.filter;
    let when = [
        filter.days.map(|days| days.to_string()),
        filter.hours.map(|hours| hours.to_string()),
    ];
    let when: String = when
        .iter()
        .flatten()
        .map(|part| format!(", {part}"))
        .collect();
    let mut periods: Vec<_> = report
        .trip_files
        .iter()
        .map(|report| report.period.as_str())
        .collect();
    periods.dedup();
    let (scaled, rate) = match request.trips_per_hour {
        Some(total) => (
            format!(", scaled to {total} an hour"),
            "scaled to the total given".to_owned(),
        ),
        None => (
            String::new(),
            format!("counts over {}", periods.join(" and ")),
        ),
    };
    let remark = format!("assumed: these are all who might take a taxi; {rate}");
    (format!("Trips from {files}{when}{scaled}."), remark)
}
