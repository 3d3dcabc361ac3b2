//! Charts as files: each point stands where its figure belongs on the axes.

use roxmltree::{Document, Node};

use crate::common::{assert_says, number};
use crate::town::{Town, items, words};

/// A series as a reader would take it off the axes.
struct Line {
    name: String,
    points: Vec<[f64; 2]>,
    /// How near the reading can be: a thousandth of each axis.
    slack: [f64; 2],
}

impl Line {
    fn assert_is(&self, expected: &[[f64; 2]]) {
        let is_near = |(ours, theirs): (&[f64; 2], &[f64; 2])| {
            (0..2).all(|axis| (ours[axis] - theirs[axis]).abs() <= self.slack[axis])
        };
        assert!(
            self.points.len() == expected.len() && self.points.iter().zip(expected).all(is_near),
            "{}: {:?}, not {expected:?}",
            self.name,
            self.points
        );
    }
}

fn charts(svg: &str) -> Vec<Vec<Line>> {
    let document = Document::parse(svg).expect("the chart is XML");
    document
        .descendants()
        .filter(|it| it.has_attribute("aria-label"))
        .map(lines)
        .collect()
}

fn lines(chart: Node) -> Vec<Line> {
    let of_class = |class| {
        chart
            .children()
            .filter(move |it| it.attribute("class") == Some(class))
    };
    let figure = |text: Option<&str>| {
        text.expect("a figure")
            .replace(',', "")
            .parse::<f64>()
            .expect("a figure")
    };
    let axes = ["x", "y"].map(|axis| {
        let ticks = Vec::from_iter(
            of_class(axis).map(|it| [figure(it.attribute(axis)), figure(it.text())]),
        );
        let step = ticks[1][1] - ticks[0][1];
        assert!(
            ticks
                .windows(2)
                .all(|pair| (pair[1][1] - pair[0][1] - step).abs() < 1e-9),
            "{ticks:?}"
        );
        (ticks[0], ticks[ticks.len() - 1])
    });
    let line = |series: Node| Line {
        name: series
            .children()
            .find(|it| it.has_tag_name("title"))
            .and_then(|it| it.text())
            .unwrap_or_default()
            .into(),
        points: Vec::from_iter(
            series
                .children()
                .filter(|it| it.has_tag_name("circle"))
                .map(|dot| {
                    [(0, "cx"), (1, "cy")].map(|(axis, name)| {
                        let (low, high) = axes[axis];
                        low[1]
                            + (figure(dot.attribute(name)) - low[0]) / (high[0] - low[0])
                                * (high[1] - low[1])
                    })
                }),
        ),
        slack: axes.map(|(low, high)| 1e-3 * (high[1] - low[1])),
    };
    of_class("series").map(line).collect()
}

#[test]
fn a_sweep_crosses_two_keys_and_draws_a_line_for_each_value() {
    let town = Town::new();
    let sweep = "sweep town.yaml --period day --design vale --vary fleets.green.size=10,20,40 --cross fleets.yellow.size=50,70";
    let swept = town.run(&format!("{sweep} --json --out sweep.svg")).json();
    let (drawn, rows) = (charts(&town.read("sweep.svg")), items(&swept["rows"]));
    for (index, yellow) in [50, 70].into_iter().enumerate() {
        let own = || {
            rows.iter()
                .filter(|it| it["kind"] == "design" && it["values"]["fleets.yellow.size"] == yellow)
        };
        let size = |row: &serde_json::Value| number(&row["values"]["fleets.green.size"]);
        assert_eq!(Vec::from_iter(own().map(size)), [10.0, 20.0, 40.0]);
        assert_says(
            &drawn[1][index].name,
            &format!("fleets.yellow.size={yellow}"),
        );
        drawn[1][index].assert_is(&Vec::from_iter(
            own().map(|it| [size(it), 100.0 * number(&it["coverage"])]),
        ));
        drawn[4][index].assert_is(&Vec::from_iter(
            own().map(|it| [size(it), number(&it["fleets"][1]["trips"])]),
        ));
    }
    let alone = town.run("solve town.yaml --period day --design vale --set fleets.green.size=10 --set fleets.yellow.size=50 --json").json();
    town.run(&format!("{sweep} --out sweep.csv")).ok();
    for figure in ["trips", "profit"] {
        assert_eq!(
            town.table("sweep.csv")[0][&format!("{figure}.green")],
            alone["fleets"][1][figure].to_string()
        );
    }
    for (flags, mend) in [
        ("--cross demand_scale=2", "given twice"),
        ("--cross matching=1:9000:1", "at most 10,000"),
    ] {
        assert_says(
            &town
                .run(&format!("sweep town.yaml --vary demand_scale=1,2 {flags}"))
                .refused(),
            mend,
        );
    }
}

#[test]
fn a_sweep_draws_a_line_for_each_area() {
    let town = Town::new();
    let swept = town
        .run("sweep four-zones --vary split.A=700,890 --all-areas --json --out areas.svg")
        .json();
    let welfare = &charts(&town.read("areas.svg"))[0];
    assert_eq!(
        welfare
            .iter()
            .filter(|line| line.name != "no areas")
            .count(),
        15
    );
    let centre = items(&swept["rows"])
        .iter()
        .filter(|it| it["kind"] == "area" && it["design"]["A"] == serde_json::json!(["1", "2"]));
    let expected = Vec::from_iter(
        centre.map(|it| [&it["values"]["split.A"], &it["welfare_vs_benchmark"]].map(number)),
    );
    welfare
        .iter()
        .find(|line| line.name == "Centre and Harbour")
        .unwrap()
        .assert_is(&expected);
}

#[test]
fn a_search_draws_its_front_and_its_progress() {
    let town = Town::new();
    let found = town
        .run("search four-zones --front --json --out search.svg --out design.yaml")
        .json();
    let drawn = charts(&town.read("search.svg"));
    let front = items(&found["front"]).iter().rev();
    drawn[0][0].assert_is(&Vec::from_iter(front.map(|it| {
        [
            number(&it["wait_gap_minutes_per_pair"]),
            number(&it["welfare"]) - number(&found["welfare"]),
        ]
    })));
    let progress = &drawn[1][0].points;
    assert!(progress.is_sorted_by(|a, b| a[1] <= b[1]));
    assert_eq!(
        progress.last().unwrap()[0].round(),
        number(&found["search"]["evaluations"])
    );
    assert_eq!(
        town.run("solve four-zones --design design.yaml --json")
            .json()["design"],
        found["design"]
    );
}

#[test]
fn each_fleet_of_a_greedy_search_has_a_chart_to_itself() {
    let town = Town::new();
    town.replace("town.yaml", "designs:", "  - {name: blue, rule: pickup, size: 10, fare: {per_km: 1, per_hour: 5}, cost: {per_km: 0.2, per_hour: 15}, search_dispersion: 0.3}\ndesigns:");
    town.run(
        "search town.yaml --period day --method greedy --by group --no-comparison --out search.svg",
    )
    .ok();
    let drawn = charts(&town.read("search.svg"));
    assert_eq!(drawn.len(), 2);
    let [first, second] = [0, 1].map(|it| &drawn[it][0].points);
    assert_eq!(first.last().unwrap()[0].round(), second[0][0].round());
}

#[test]
fn a_plan_draws_its_curve() {
    let town = Town::new();
    let plan = town.run("plan town.yaml --min-coverage Vale=0.6 --by group --period day --curve --json --out curve.svg").json();
    let curve = items(&plan["plan"]["curve"])
        .iter()
        .map(|it| [number(&it["size"]), 100.0 * number(&it["limits"][0])]);
    charts(&town.read("curve.svg"))[0][0].assert_is(&Vec::from_iter(curve));
}

#[test]
fn sensitivity_draws_each_draw_and_names_stay_text() {
    let town = Town::new();
    town.replace("town.yaml", "vale", "<script>");
    let run =
        "sensitivity town.yaml today <script> --period day --vary demand_scale=0.8..1.2 --draws 4";
    let drawn = town.run(&format!("{run} --json --out draws.svg")).json();
    let mut gains = Vec::from_iter(
        items(&drawn["draws"])
            .iter()
            .map(|it| number(&it["welfare"][1]) - number(&it["welfare"][0])),
    );
    gains.sort_by(f64::total_cmp);
    let expected = [12.5, 37.5, 62.5, 87.5]
        .into_iter()
        .zip(gains)
        .map(<[f64; 2]>::from);
    charts(&town.read("draws.svg"))[0][0].assert_is(&Vec::from_iter(expected));
    town.run(&format!("{run} --out draws.HTML")).ok();
    let page = town.read("draws.HTML");
    assert!(page.starts_with("<!doctype html>") && !page.contains("<script"));
    assert_says(&words(&page), "<script> raises coverage");
    town.run(&format!("{run} --out nowhere/draws.svg"))
        .refused();
}
