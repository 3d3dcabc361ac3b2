//! Where a freed taxi finds its next fare, in the model and in drivers' records. No fit uses these.

use std::path::PathBuf;

use crate::equilibrium::Solver;
use crate::formats::ScenarioSource;

/// By the zone of a drop-off, a figure for each zone of the next pick-up.
type Matrix = Vec<Vec<f64>>;

/// The per cent of next fares that the model puts in the wrong zone, and that a guess does which
/// ignores where the taxi was freed.
fn misplaced(city: &str, period: Option<&str>, records: &str) -> [f64; 2] {
    let loaded = ScenarioSource::open(city)
        .unwrap()
        .load(&[])
        .unwrap()
        .in_period(period)
        .unwrap();
    let (city, zones) = (&loaded.scenario.city, loaded.scenario.city.zones().len());
    let mut observed = vec![vec![0.0; zones]; zones];
    let folder = PathBuf::from(std::env::var_os("TAXISCOPE_DATA").unwrap());
    for row in csv::Reader::from_path(folder.join("behaviour").join(records))
        .unwrap()
        .records()
    {
        let row = row.unwrap();
        if let (Some(freed), Some(next)) = (city.find(&row[0]), city.find(&row[1])) {
            observed[freed.index()][next.index()] = row[2].parse().unwrap();
        }
    }

    let solved = Solver::new(&loaded.scenario).solve(&loaded.today().design);
    let fleet = &solved.fleets[0];
    // A vacant taxi leaves a place with a fare or by a move, and after a move it is as if freed there.
    let mut chances = vec![vec![0.0; zones]; zones];
    for _ in 0..200 {
        for place in &fleet.cruising.as_ref().unwrap().places {
            let mut ends = vec![0.0; zones];
            ends[place.zone.index()] = fleet.rides(place.zone, None).trips;
            let leaving =
                ends[place.zone.index()] + place.moves.iter().map(|it| it.taxis).sum::<f64>();
            for it in &place.moves {
                (ends.iter_mut().zip(&chances[it.to.index()]))
                    .for_each(|(end, chance)| *end += it.taxis * chance);
            }
            chances[place.zone.index()] = ends.iter().map(|end| end / leaving).collect();
        }
    }
    let anywhere =
        Vec::from_iter((0..zones).map(|next| observed.iter().map(|row| row[next]).sum()));
    [chances, vec![anywhere; zones]].map(|guess| per_cent_wrong(&guess, &observed))
}

fn per_cent_wrong(guess: &Matrix, observed: &Matrix) -> f64 {
    let wrong = guess.iter().zip(observed).map(|(guess, observed)| {
        let scale = observed.iter().sum::<f64>() / guess.iter().sum::<f64>();
        guess
            .iter()
            .zip(observed)
            .map(|(a, b)| (a * scale - b).abs() / 2.0)
            .sum::<f64>()
    });
    (100.0 * wrong.sum::<f64>() / observed.iter().flatten().sum::<f64>()).round()
}

#[test]
#[ignore = "needs the public data files"]
fn next_fares_start_where_the_manual_says() {
    let new_york = misplaced(
        "new-york-history",
        None,
        "nyc_yellow_next_pickup_zone_matrix_2013-06.csv",
    );
    let chicago = misplaced(
        "chicago-weekday",
        Some("midday"),
        "chicago_next_pickup_midday_2022.csv",
    );
    assert_eq!([new_york, chicago], [[17.0, 63.0], [23.0, 49.0]]);
}
