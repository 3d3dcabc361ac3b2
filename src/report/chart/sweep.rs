//! A sweep along its first key: a line for each answer, area or value of a crossed key.

use itertools::Itertools;

use super::{Chart, Charted, Figure, Series, Style, heading};
use crate::report::measures::{COVERAGE, WAIT_GAP};
use crate::report::number;
use crate::report::sentence::design_in_words;
use crate::study::sweep::{Kind, SweepRow, Swept, Work};

/// More lines than this cannot be told apart.
const MOST_AREAS: usize = 16;

/// The rows of one line, each with the position of its point.
struct Line<'a> {
    name: String,
    kind: Kind,
    rows: Vec<(usize, &'a SweepRow)>,
}

impl Charted for Swept {
    fn figure(&self) -> Figure {
        let has_areas = self.rows().any(|(_, row)| row.kind == Kind::Area);
        let blocks = self
            .rows()
            .into_group_map_by(|(point, _)| point / self.values.along)
            .into_iter()
            .sorted_by_key(|it| it.0);
        let blocks = blocks.map(|(block, rows)| {
            (
                self.values.crossed_label(block * self.values.along),
                lines(self, rows),
            )
        });
        // Areas fill a chart by themselves, so each crossed value then has charts of its own.
        let charts = match has_areas {
            true => blocks
                .flat_map(|(label, lines)| charts(self, &lines, &label))
                .collect(),
            false => {
                let named = blocks.flat_map(|(label, lines)| {
                    lines.into_iter().map(move |line| Line {
                        name: [&line.name, &label]
                            .into_iter()
                            .filter(|it| !it.is_empty())
                            .join(", "),
                        ..line
                    })
                });
                let is_crossed = self.values.along < self.points.len();
                charts(
                    self,
                    &named
                        .filter(|it| !is_crossed || it.kind != Kind::Benchmark)
                        .collect_vec(),
                    "",
                )
            }
        };
        let mut figure = Figure::new(&self.setup.loaded, &self.subject(), charts);
        figure.warnings = self.warning().into_iter().chain(self.failure()).collect();
        figure = figure.doubting(&self.setup);
        if self.rows().any(|(_, row)| row.kind == Kind::Benchmark) {
            figure = figure.noted("With no areas, the unrestricted fleet has all the taxis.");
        }
        let areas = self
            .rows()
            .filter(|(_, row)| row.kind == Kind::Area)
            .counts_by(|(point, _)| point);
        match areas.into_values().max().filter(|&most| most > MOST_AREAS) {
            Some(most) => figure.noted(format!(
                "Of {} areas, the {MOST_AREAS} with the most welfare are drawn.",
                number::count(most)
            )),
            None => figure,
        }
    }
}

/// Where every area is listed, the answers are among them and need no lines.
fn lines<'a>(swept: &Swept, rows: Vec<(usize, &'a SweepRow)>) -> Vec<Line<'a>> {
    let has_areas = rows.iter().any(|(_, row)| row.kind == Kind::Area);
    let drawn = rows
        .into_iter()
        .filter(|(_, row)| !(has_areas && row.kind.is_answer()));
    let by_line = drawn.into_group_map_by(|(_, row)| {
        (
            row.kind,
            (row.kind == Kind::Area).then(|| format!("{:?}", row.design)),
        )
    });
    let mut lines = by_line
        .into_iter()
        .sorted_by(|a, b| a.0.cmp(&b.0))
        .map(|((kind, _), rows)| {
            let (scenario, design) = (swept.points[rows[0].0].setup.scenario(), &rows[0].1.design);
            let name = match kind {
                Kind::Area => {
                    design_in_words(scenario, &design.resolve(scenario).unwrap_or_default())
                }
                Kind::Benchmark => "no areas".to_owned(),
                Kind::Design => String::new(),
                _ => format!("best for {}", kind.name()),
            };
            Line { name, kind, rows }
        })
        .collect_vec();
    let areas = lines.partition_point(|it| it.kind != Kind::Benchmark);
    if has_areas && areas > MOST_AREAS {
        let mean = |line: &Line| {
            line.rows
                .iter()
                .map(|it| {
                    it.1.measures
                        .as_ref()
                        .map_or(f64::NEG_INFINITY, |it| it.welfare)
                })
                .sum::<f64>()
                / line.rows.len() as f64
        };
        lines[..areas].sort_by(|a, b| mean(b).total_cmp(&mean(a)));
        lines.drain(MOST_AREAS..areas);
    }
    lines
}

fn charts(swept: &Swept, lines: &[Line], crossed: &str) -> Vec<Chart> {
    let (scenario, values) = (swept.setup.scenario(), &swept.values);
    let typed = values.points[..values.along]
        .iter()
        .map(|point| &point[values.leading_key()]);
    let numbers: Option<Vec<f64>> = typed
        .clone()
        .map(|it| it.parse().ok().filter(|it: &f64| it.is_finite()))
        .collect();
    let key = &values.keys[values.leading_key()];
    let chart = |title: String, read: &dyn Fn(&SweepRow) -> Option<f64>| {
        let series = lines.iter().map(|line| {
            let place = |point: usize| {
                numbers
                    .as_ref()
                    .map_or((point % values.along) as f64, |it| it[point % values.along])
            };
            let points = line
                .rows
                .iter()
                .filter_map(|&(point, row)| Some((place(point), read(row)?)));
            let style = if line.kind == Kind::Benchmark {
                Style::Reference
            } else {
                Style::Line
            };
            Series::new(
                &line.name,
                style,
                points.sorted_by(|a, b| a.0.total_cmp(&b.0)),
            )
        });
        Chart {
            title,
            x_title: if crossed.is_empty() {
                swept.key_in_words(key)
            } else {
                format!("{}, with {crossed}", swept.key_in_words(key))
            },
            x_names: typed
                .clone()
                .filter(|_| numbers.is_none())
                .cloned()
                .collect(),
            series: series.filter(|it| !it.points.is_empty()).collect(),
            ..Chart::default()
        }
    };
    let money = number::per_hour(&scenario.currency);
    let welfare = |row: &SweepRow| Some(row.measures.as_ref()?.welfare);
    let is_solved = swept.points.iter().all(|it| it.work == Work::Solve);
    let has_benchmark = swept
        .rows()
        .any(|(_, row)| row.welfare_vs_benchmark.is_some());
    let first = swept
        .rows()
        .find_map(|(_, row)| welfare(row))
        .unwrap_or(0.0);
    let fairness = if scenario.market().leads_with_coverage {
        COVERAGE
    } else {
        WAIT_GAP
    };
    let mut charts = vec![
        match has_benchmark && !(is_solved && values.are_comparable()) {
            true => chart(format!("Welfare over no areas, {money}"), &|row| {
                row.welfare_vs_benchmark
            }),
            false => chart(
                format!("Change in welfare from the first value, {money}"),
                &|row| Some(welfare(row)? - first),
            ),
        },
        chart(heading(&fairness, scenario), &|row| {
            Some(fairness.value(row.measures.as_ref()?))
        }),
    ];
    for name in scenario
        .fleets
        .iter()
        .map(|it| &it.name)
        .filter(|_| is_solved)
    {
        let own = |row: &SweepRow| {
            row.fleets
                .iter()
                .find(|it| it.name == *name && row.kind.is_answer())
                .cloned()
        };
        charts.push(chart(format!("Trips an hour, fleet {name}"), &|row| {
            Some(own(row)?.trips)
        }));
        charts.push(chart(
            format!("Profit a taxi, fleet {name}, {money}"),
            &|row| own(row).map(|it| it.profit / it.working),
        ));
    }
    charts.retain(|chart| !chart.series.is_empty());
    charts
}
