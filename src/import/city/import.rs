//! From a city's boundaries and trips to a scenario, with an account of how it was made.

use super::geometry::{Locator, raster};
use super::outlines::feature_collection;
use super::report::{EstimateReport, ImportReport, PeriodReport};
use super::request::Request;
use super::trips::{self, BytesDone, Ends, Places, Preview, TripRates};
use super::zones::Zoning;
use super::{demand, pickups, remarks, roads, street};
use crate::formats::message::{counted, grouped};
use crate::formats::number::rounded;
use crate::formats::{InputError, ScenarioDraft};
use crate::import::account::{Account, Basis};
use crate::scenario::limits::MAX_ZONES_WITH_TRIPS;
use crate::scenario::{City, Demand, DemandOrigin, MarketKind, Period, Periods, ZoneId};

pub struct ImportedCity {
    pub draft: ScenarioDraft,
    pub report: ImportReport,
    pub account: Account,
}

pub fn import(request: &Request, progress: BytesDone) -> Result<ImportedCity, InputError> {
    let mut account = Account::default();
    let (options, observed_options) = (&request.trip_options, request.observed_options());
    let of_trips = trips::preview(&request.trip_files, options, Ends::Both, &mut account)?;
    let of_taxis = trips::preview(
        &request.observed.files,
        &observed_options,
        Ends::OriginOnly,
        &mut account,
    )?;
    trips::check_choices(of_trips.iter().chain(&of_taxis), options)?;
    let known_zones: Vec<_> = of_trips.iter().flat_map(Preview::zone_names).collect();
    let zoning = Zoning::read(&request.boundaries, &known_zones, &mut account)?;
    let locator = Locator::new(&zoning.flat);
    warn_of_idle_options(options, [&of_trips, &of_taxis], &mut account);
    let named = named_links(request, &zoning)?;

    let (mut rates, estimate) = read_demand(request, &of_trips, &zoning, &mut account, progress)?;
    let (pairs, added_links) = roads::pairs(&zoning, &locator, &named, &rates.speeds);
    for (a, b) in named
        .iter()
        .map(|&(a, b)| (&zoning.zones[a.index()].id, &zoning.zones[b.index()].id))
    {
        if !added_links
            .iter()
            .any(|it| [(&it.from, &it.to), (&it.to, &it.from)].contains(&(a, b)))
        {
            account.warn(
                format!("the link from {a} to {b} did nothing, as they are neighbours already"),
                "check the two zones",
            );
        }
    }
    let mut report = ImportReport {
        id_field: zoning.id_field.clone(),
        name_field: zoning.name_field.clone(),
        group_field: zoning.group_field.clone(),
        neighbouring_pairs: pairs.len() - added_links.len(),
        added_links,
        trip_files: std::mem::take(&mut rates.reports),
        trips_per_hour_in_files: (!of_trips.is_empty()).then(|| rates.per_hour()),
        estimate,
        measured_speed_kmh: rates.speeds.city_kmh(),
        ..ImportReport::default()
    };
    let scale = request
        .trips_per_hour
        .map_or(1.0, |total| total / rates.per_hour());
    for trips in rates
        .periods
        .iter_mut()
        .flat_map(|period| &mut period.trips)
    {
        trips.per_hour = rounded(scale * trips.per_hour);
    }
    let mut periods = periods(request, &rates, &zoning)?;
    if let Some(by_taxi) =
        (request.observed.total_only).filter(|it| *it > pickups::MOST_BY_TAXI * rates.per_hour())
    {
        return Err(InputError::new(format!(
            "--taxi-trips-per-hour {by_taxi} leaves too few of the {:.0} trips an hour to go another way; the demand must hold all who might take a taxi",
            rates.per_hour()
        )));
    }
    if !of_taxis.is_empty() {
        let observed = pickups::add(
            &mut periods,
            &of_taxis,
            (request, &zoning),
            scale,
            &mut account,
            progress,
        )?;
        report.observed_files = observed.reports;
    }
    report.periods = period_reports(&rates, &periods);

    let loads: Vec<_> = rates
        .with_shares()
        .map(|(period, share)| (share, &period.trips[..]))
        .collect();
    let links = roads::links(&zoning, &pairs, &rates.speeds, request.speed_kmh, &loads);
    let mut city = City::new(zoning.zones.clone(), links, periods.mean_demand());
    city.raster = Some(raster(&locator, zoning.frame, &zoning.centres));
    let mut draft =
        ScenarioDraft::with_plausible_market(&request.name, city, periods.mean_demand().clone());
    draft.scenario.periods = periods;
    draft.scenario.demand_origin = match report.estimate {
        Some(_) => DemandOrigin::Estimated,
        None if of_trips.is_empty() => DemandOrigin::MadeUp,
        None => DemandOrigin::Counted,
    };
    draft.boundaries = zoning.outlines.as_ref().map(|outlines| {
        let properties =
            (zoning.zones.iter()).map(|zone| serde_json::json!({"id": zone.id, "name": zone.name}));
        feature_collection(outlines.iter().zip(properties)).into_bytes()
    });
    if request.market == MarketKind::Street {
        street::assume_market(&mut draft, request.hire);
    }
    street::size_fleets(&mut draft, request);

    let is_doubted = check(&mut account, request, &draft, &rates);
    remarks::describe(&mut draft, request, &report, &rates.speeds, is_doubted);
    account.notes.insert(0, report.fields_in_words());
    account.add_notes(report.notes(request));
    let labels = ["Periods"]
        .into_iter()
        .chain(std::iter::repeat(""))
        .map(str::to_owned);
    account
        .lines
        .extend(labels.zip(report.periods.iter().map(PeriodReport::in_words)));
    Ok(ImportedCity {
        draft,
        report,
        account,
    })
}

fn warn_of_idle_options(options: &trips::Options, lists: [&[Preview]; 2], account: &mut Account) {
    let mut files = lists.into_iter().flatten();
    if options.combine.is_some() && lists.iter().map(|it| it.len()).max() == Some(1) {
        account.warn(
            "--combine did nothing, as there is only one file",
            "leave it out",
        );
    }
    if options.date_order.is_some() && files.all(|it| it.description.date_order.is_none()) {
        account.warn(
            "--date-order did nothing, as no date is written like 03/04/2024",
            "leave it out",
        );
    }
}

fn named_links(request: &Request, zoning: &Zoning) -> Result<Vec<roads::Pair>, InputError> {
    let typed = request
        .links
        .iter()
        .map(|text| roads::named_link(zoning, text));
    let mut named = typed.collect::<Result<Vec<_>, _>>()?;
    if let Some(path) = &request.links_file {
        named.extend(roads::links_in_file(zoning, path)?);
    }
    Ok(named)
}

fn read_demand(
    request: &Request,
    previews: &[Preview],
    zoning: &Zoning,
    account: &mut Account,
    progress: BytesDone,
) -> Result<(TripRates, Option<EstimateReport>), InputError> {
    if previews.is_empty() {
        let mut rates = TripRates::new(zoning.zones.len(), &trips::Options::default());
        let estimate;
        (rates.periods[0].trips, estimate) = demand::without_trips(request, zoning, account)?;
        return Ok((rates, estimate));
    }
    let places = Places {
        zones: &zoning.lookup,
        road_km: Some(&|from, to| roads::road_km(zoning, from, to)),
    };
    Ok((
        trips::read(previews, &request.trip_options, places, account, progress)?,
        None,
    ))
}

fn periods(request: &Request, rates: &TripRates, zoning: &Zoning) -> Result<Periods, InputError> {
    let zones = zoning.zones.len();
    let demand = |period: &trips::PeriodRates| Demand::new(zones, period.trips.clone());
    let periods = match request.trip_options.periods {
        None => Periods::steady(demand(&rates.periods[0])),
        Some(_) => Periods::new(Vec::from_iter((rates.periods.iter()).map(|period| {
            Period::new(&period.name, period.hours.count() as f64, demand(period))
        }))),
    };
    match (0..zones)
        .filter(|&zone| periods.mean_demand().touches(ZoneId::new(zone)))
        .count()
    {
        ..=MAX_ZONES_WITH_TRIPS => Ok(periods),
        count => Err(InputError::at(
            request.boundaries.path.display(),
            format!(
                "{} would have trips, and the limit is {}; use larger zones, or merge them by a coarser --id-field",
                counted(count, "zone"),
                grouped(MAX_ZONES_WITH_TRIPS)
            ),
        )),
    }
}

fn period_reports(rates: &TripRates, periods: &Periods) -> Vec<PeriodReport> {
    let report = |(rates, period): (&trips::PeriodRates, &Period)| PeriodReport {
        name: rates.name.clone(),
        hours: rates.hours.count(),
        clock: rates.hours.in_words(),
        clock_covered: rates.hours_covered.in_words(),
        trips_per_hour: rates.per_hour(),
        pickups_per_hour: period
            .observed_pickups
            .as_ref()
            .map(|pickups| pickups.iter().sum()),
    };
    let named = rates
        .periods
        .iter()
        .zip(periods.iter())
        .filter(|_| periods.are_named());
    named.map(report).collect()
}

/// Returns whether anything about the trips is in doubt.
fn check(
    account: &mut Account,
    request: &Request,
    draft: &ScenarioDraft,
    rates: &TripRates,
) -> bool {
    let total_is_given = request.trips_per_hour.is_some() || request.trip_files.is_empty();
    let before = account.warnings.len();
    let basis = Basis {
        total_is_given,
        period_is_assumed: rates.period_is_assumed,
        speed_is_given: request.speed_kmh.is_some(),
        total_mend: "give the hours that they add up with --period-hours, such as 24 or 744, or the real total with --trips-per-hour",
        speed_mend: "name the units with --column minutes=HEADING or km=HEADING, or give --speed",
        area_mend: "give the boundaries' coordinate system with --crs",
    };
    account.check(&draft.scenario, basis);
    if let Some(doubt) = rates.doubt.filter(|_| !total_is_given) {
        account.warn(
            doubt,
            "give the real total with --trips-per-hour, or the hours covered with --period-hours",
        );
    }
    account.warnings[before..]
        .iter()
        .any(|warning| warning.contains("trips"))
}
