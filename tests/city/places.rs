//! Where trips start and end, and zones whose ids, names or outlines could mislead.

use serde_json::{Value, json};

use crate::common::{assert_near, assert_says};
use crate::times::{iso, quiet};
use crate::town::{self, Desk, NAMES, degrees, feature, number, square};

/// Twenty trips an hour from the middle of zone 1 to that of zone 6, whose ends `ends` writes.
fn trips(
    header: &str,
    place: fn([f64; 2]) -> [f64; 2],
    ends: impl Fn([f64; 2], [f64; 2]) -> String,
) -> String {
    let row = |trip: u32| {
        let near = |zone| place(town::middle(zone).map(|km| km + f64::from(trip) / 1000.0));
        format!(
            "{},{}\n",
            iso(4, 7 + trip / 20, trip % 20 * 3),
            ends(near(1), near(6))
        )
    };
    format!(
        "start_time,{header}\n{}",
        String::from_iter((0..60).map(row))
    )
}

const AXES: &str = "pickup_lon,pickup_lat,dropoff_lon,dropoff_lat";

fn in_columns([a, b]: [f64; 2], [c, d]: [f64; 2]) -> String {
    format!("{a},{b},{c},{d}")
}

fn latitude_first(km: [f64; 2]) -> [f64; 2] {
    let [east, north] = degrees(km);
    [north, east]
}

/// The town, moved to a longitude that no city has for its latitude.
fn far_east(km: [f64; 2]) -> [f64; 2] {
    let [east, north] = degrees(km);
    [east + 100.0, north]
}

fn area(desk: &Desk) -> f64 {
    desk.table("town/zones.csv")
        .iter()
        .map(|zone| number(zone, "area_km2"))
        .sum()
}

fn write_zones(desk: &Desk, features: Vec<Value>) {
    desk.write("zones.geojson", town::collection(features));
}

#[test]
fn ends_may_be_points_in_one_cell_or_the_ends_of_a_route() {
    type Ends = fn([f64; 2], [f64; 2]) -> String;
    let layouts: [(&str, Ends); 5] = [
        ("POLYLINE", |a, b| format!("\"{:?}\"", [a, [9.01, 50.0], b])),
        ("track", |[a, b], [c, d]| {
            format!("\"{:?}\"", [[b, a], [d, c]])
        }),
        ("the_geom", |[a, b], [c, d]| {
            format!("\"LINESTRING ({a} {b}, {c} {d})\"")
        }),
        ("pickup_location,dropoff_location", |[a, b], [c, d]| {
            format!("POINT ({a} {b}),POINT({c} {d})")
        }),
        ("origin,destination", |[a, b], [c, d]| {
            format!("\"({b}, {a})\",\"({d}, {c})\"")
        }),
    ];
    let desk = Desk::new();
    for (header, ends) in layouts {
        quiet(desk.import_trips(trips(header, degrees, ends), ""));
        assert_eq!(desk.demand(), "1>6 20", "{header}");
    }
}

#[test]
fn swapped_axes_are_mended_where_only_one_file_can_be_wrong() {
    let swapped = |km| {
        let [east, north] = far_east(km);
        [north, east]
    };
    let desk = Desk::new();
    for (zones, points) in [
        (far_east as fn(_) -> _, swapped as fn(_) -> _),
        (swapped, far_east),
        (swapped, swapped),
    ] {
        write_zones(&desk, town::features(zones));
        assert_says(
            &desk
                .import_trips(trips(AXES, points, in_columns), "")
                .ok()
                .stderr,
            "swapped",
        );
        assert_eq!(desk.demand(), "1>6 20");
        assert_near(area(&desk), 7.0, 1e-3);
    }
    write_zones(&desk, town::features(degrees));
    let one_end = trips(AXES, degrees, |from, [east, north]| {
        in_columns(from, [north, east])
    });
    desk.import_trips(one_end, "").ok();
    assert_eq!(desk.demand(), "1>6 20");
}

#[test]
fn swapped_axes_are_refused_where_either_file_could_be_wrong() {
    let desk = Desk::new();
    for (zones, points, order) in [
        (
            degrees as fn(_) -> _,
            latitude_first as fn(_) -> _,
            "lon-lat",
        ),
        (latitude_first, degrees, "lat-lon"),
    ] {
        write_zones(&desk, town::features(zones));
        let trips = trips(AXES, points, in_columns);
        assert_says(
            &desk.import_trips(&trips, "").refused(),
            "--zone-axes lat-lon",
        );
        quiet(desk.import_trips(&trips, &format!("--zone-axes {order}")));
        assert_eq!(desk.demand(), "1>6 20");
        assert_near(area(&desk), 7.0, 1e-3);
    }
}

#[test]
fn a_few_points_that_recur_are_taken_for_the_centres_of_coarser_areas() {
    let centres = trips(AXES, degrees, |_, _| {
        in_columns(degrees(town::middle(1)), degrees(town::middle(6)))
    });
    let desk = Desk::new();
    assert_says(
        &desk.import_trips(centres, "").ok().stderr,
        "only 2 distinct points, in 2 of the 7 zones",
    );
    quiet(desk.import_trips(trips(AXES, degrees, in_columns), ""));
}

#[test]
fn land_that_two_zones_share_counts_once() {
    let zone = |id: u8, corner, side| feature(json!({"id": id}), square(corner, side, degrees));
    let desk = Desk::new();
    for (second, km2) in [
        (zone(2, [1.5, 0.0], 1.0), 4.5),
        (zone(2, [0.5, 0.5], 1.0), 4.0),
    ] {
        write_zones(&desk, vec![zone(1, [0.0, 0.0], 2.0), second]);
        let run = desk.import_trips("from,to,trips\n1,2,50\n", "").ok();
        assert_says(&run.stderr, "warning: zones overlap: `1` and `2`");
        assert_near(area(&desk), km2, 1e-3);
        assert_eq!(desk.pairs(), "1-2");
    }
    write_zones(
        &desk,
        vec![zone(1, [0.0, 0.0], 2.0), zone(2, [0.0, 0.0], 2.0)],
    );
    assert_says(
        &desk.import_trips("from,to,trips\n1,2,50\n", "").ok().stderr,
        "counts twice",
    );
    write_zones(
        &desk,
        vec![zone(1, [0.0, 0.0], 2.0), zone(2, [1.995, 0.0], 1.0)],
    );
    quiet(desk.import_trips("from,to,trips\n1,2,50\n", ""));
}

#[test]
fn an_outline_that_crosses_or_covers_itself_has_the_land_inside_it() {
    let bow_tie = [[0., 0.], [2., 2.], [2., 0.], [0., 2.], [0., 0.]]
        .map(degrees)
        .to_vec();
    let [block, shifted, island] =
        [[0., 0.], [1., 0.], [0., 3.]].map(|corner| square(corner, 2.0, degrees));
    let desk = Desk::new();
    for (polygons, km2) in [
        (json!([[bow_tie]]), 2.0),
        (json!([[block], [shifted]]), 6.0),
        (json!([[block], [block]]), 4.0),
        (json!([[block, island]]), 8.0),
    ] {
        let geometry = json!({"type": "MultiPolygon", "coordinates": polygons});
        write_zones(
            &desk,
            vec![json!({"type": "Feature", "properties": {"id": 1}, "geometry": geometry})],
        );
        desk.import_trips("from,to,trips\n1,1,50\n", "").ok();
        assert_near(area(&desk), km2, 1e-3);
    }
}

fn with_properties(properties: impl Fn(usize) -> Value) -> Vec<Value> {
    let mut features = town::features(degrees);
    (features.iter_mut().enumerate())
        .for_each(|(index, feature)| feature["properties"] = properties(index));
    features
}

#[test]
fn a_unique_id_is_chosen_over_one_that_repeats() {
    let desk = Desk::new();
    let trips = trips(AXES, degrees, in_columns);
    write_zones(
        &desk,
        with_properties(|at| json!({"TAZ": at % 6, "GEOID": 36_000 + at})),
    );
    quiet(desk.import_trips(&trips, ""));
    assert_eq!(desk.demand(), "36000>36005 20");
    write_zones(
        &desk,
        with_properties(
            |at| json!({"tract": at % 6, "county": if at < 6 { "Kings" } else { "Queens" }}),
        ),
    );
    assert_says(
        &desk.import_trips(&trips, "").ok().stderr,
        "warning: records that share an id were merged",
    );
}

#[test]
fn times_serial_numbers_and_editors_are_not_names() {
    let desk = Desk::new();
    let properties = |at: usize| {
        json!({
            "zone_id": at + 1,
            "drawn": format!("June {}, 2021", at + 1),
            "uid": format!("{{6F9619FF-8B86-D011-B42D-00C04FC964F{at}}}"),
            "link": format!("https://example.org/{at}"),
            "editor_name": format!("clerk {at}"),
            "ref": format!("Z-0{at}"),
            "omrade": NAMES[at],
        })
    };
    write_zones(&desk, with_properties(properties));
    desk.import_trips(town::TABLE, "").ok();
    assert_eq!(
        Vec::from_iter(
            desk.table("town/zones.csv")
                .iter()
                .map(|zone| &zone["name"])
        ),
        NAMES
    );
}

#[test]
fn rounded_times_give_the_true_speed_or_none() {
    // Each trip is 3 km in 6 minutes, and one starts every minute.
    let trips = |step: u32, more: [&str; 2]| {
        let time = |minute: u32| iso(4, 7 + minute / 60, minute % 60 / step * step);
        let row = |minute| format!("{},{},1,2,3{}\n", time(minute), time(minute + 6), more[1]);
        format!(
            "start_time,end_time,from,to,km{}\n{}",
            more[0],
            String::from_iter((0..180).map(row))
        )
    };
    let desk = Desk::new();
    let speed = |trips: String| {
        desk.import_trips(trips, "--json").json()["import"]["measured_speed_kmh"].as_f64()
    };
    assert_eq!(speed(trips(60, ["", ""])), None);
    assert_eq!(speed(trips(30, ["", ""])), None);
    for trips in [
        trips(15, ["", ""]),
        trips(60, [",duration", ",360"]),
        trips(60, [",duration", ",6"]),
        trips(60, [",duration", ",0:06:00"]),
    ] {
        assert_near(speed(trips).unwrap(), 30.0, 1e-9);
    }
}
