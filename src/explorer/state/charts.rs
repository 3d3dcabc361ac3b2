//! The chart in front, as a file would hold it.

use super::{App, Chart, Curve, Page, Ranges};
use crate::explorer::case::Case;
use crate::explorer::keys::View;
use crate::report::chart::{self, Charted, Figure};
use crate::study::Best;

/// `None` where the view has no chart, or nothing on it yet.
pub fn in_front(app: &App) -> Option<Figure> {
    match (app.view, app.trade_off.chart) {
        (View::Explore, _) => None,
        (View::Search, _) => progress(app),
        (View::Compare, _) => Some(ranges_in_front(app)?.drawn.as_ref()?.figure()),
        (View::TradeOff, Chart::Front) => front(app),
        (View::TradeOff, Chart::Sweep) => Some(app.sweep.as_ref()?.swept.as_ref()?.figure()),
        (View::TradeOff, Chart::Plan) => Some(
            app.plan
                .as_ref()?
                .study
                .answer()
                .filter(|it| !it.curve.is_empty())?
                .figure(),
        ),
    }
}

pub fn ranges_in_front(app: &App) -> Option<&Ranges> {
    let is_in_front = (app.view, app.compare.page) == (View::Compare, Page::Ranges);
    (app.ranges.as_ref())
        .filter(|it| is_in_front && it.summary().is_some() && it.question == app.compared())
}

fn progress(app: &App) -> Option<Figure> {
    let run = app
        .searches
        .run
        .as_ref()
        .filter(|it| !it.curve.points.is_empty())?;
    let curves = Vec::from_iter(app.searches.comparable_with(run).chain([&run.curve]));
    let history = |curve: &&Curve| {
        Vec::from_iter(curve.points.iter().map(|it| Best {
            evaluations: it.evaluations,
            fleets: it.fleets,
            measures: it.measures.clone(),
        }))
    };
    let histories = Vec::from_iter(curves.iter().map(history));
    let searches = curves
        .iter()
        .zip(&histories)
        .map(|(curve, it)| (&*curve.label, &it[..], curve.evaluations));
    let setup = run.variant().setup(run.curve.time);
    let charts = chart::progress(
        setup.scenario(),
        run.task.objective,
        &Vec::from_iter(searches),
    );
    Some(Figure::new(&setup.loaded, "the best design so far", charts))
}

fn front(app: &App) -> Option<Figure> {
    let (variant, points) = (&app.case().variant, app.points());
    let designs = Vec::from_iter(points.iter().map(|point| {
        let name = app
            .designs
            .name_of(&Case::new(variant, point.design.clone()));
        (name.unwrap_or_default(), point.measures, point.on_front)
    }));
    let setup = variant.setup(app.time);
    (!designs.is_empty()).then(|| {
        Figure::new(
            &setup.loaded,
            "the designs seen",
            vec![chart::front(setup.scenario(), &designs)],
        )
    })
}
