//! The brief's first paragraph. It ranks only designs that converged, and where welfare and
//! coverage disagree it states the price and leaves the choice to the reader.

use super::contents::Contents;
use super::findings::{coverage_change, losses};
use crate::equilibrium::Measures;
use crate::report::measures::{COVERAGE, WELFARE};
use crate::report::plan::PlanSummary;
use crate::report::sentence::area_in_words;
use crate::report::text::as_sentence;
use crate::report::{changes, names, number};
use crate::study::Solved;

/// In bytes; a longer description of an area stays out of the headline.
const LONGEST_AREA: usize = 70;

pub struct Recommendation {
    pub headline: String,
    /// The first sentence, in bold.
    pub advice: String,
    pub reasons: Vec<String>,
    pub caveats: Vec<String>,
    /// The position of the design that it is about.
    pub subject: Option<usize>,
}

/// How a design stands to the baseline, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    NoBetter,
    WelfareForCoverage,
    CoverageForWelfare,
    /// Better for the city, but some group or class of rider loses much.
    BetterButUneven,
    Better,
}

pub fn of(contents: &Contents) -> Recommendation {
    let before = &contents.baseline().equilibrium.measures;
    let rank = |design: &Solved| rank(contents, design);
    let best = contents.alternatives().max_by(|a, b| {
        let (a, b) = (rank(a), rank(b));
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
    });
    let subject = best.and_then(|best| {
        contents
            .designs
            .iter()
            .position(|design| std::ptr::eq(design, best))
    });
    match (best, contents.plan, contents.designs) {
        (Some(after), Some(plan), _) => Recommendation {
            subject,
            ..of_plan(contents, plan, after)
        },
        (Some(best), None, _) => Recommendation {
            subject,
            ..of_comparison(contents, best)
        },
        (None, _, [only]) if before.converged => of_one(contents, only),
        (None, ..) => Recommendation {
            headline: "No recommendation".into(),
            advice: "A solve did not converge, so the designs cannot be ranked.".into(),
            reasons: Vec::new(),
            caveats: Vec::new(),
            subject: None,
        },
    }
}

/// Within one merit: the cheapest coverage where it is bought, and otherwise the most welfare.
fn rank(contents: &Contents, design: &Solved) -> (Merit, f64) {
    let [before, after] = [contents.baseline(), design].map(|it| &it.equilibrium.measures);
    let gain = after.welfare - before.welfare;
    match (
        WELFARE.is_better(after, before),
        COVERAGE.is_better(after, before),
    ) {
        (Some(false), Some(true)) => (Merit::CoverageForWelfare, gain / points(after, before)),
        (Some(true), Some(false)) => (Merit::WelfareForCoverage, gain),
        (Some(true), _) | (_, Some(true)) if contents.heavy_losses(design).is_some() => {
            (Merit::BetterButUneven, gain)
        }
        (Some(true), _) | (_, Some(true)) => (Merit::Better, gain),
        _ => (Merit::NoBetter, gain),
    }
}

fn points(after: &Measures, before: &Measures) -> f64 {
    COVERAGE.value(after) - COVERAGE.value(before)
}

fn policy(contents: &Contents, design: &Solved) -> String {
    format!(
        "What “{}” changes: {}.",
        design.name,
        changes::policy(contents.baseline(), design)
    )
}

fn of_plan(contents: &Contents, plan: &PlanSummary, after: &Solved) -> Recommendation {
    let scenario = after.scenario();
    let area = scenario
        .fleet_named(&plan.fleet)
        .and_then(|fleet| after.equilibrium.design.area(fleet));
    let area = area.map(|area| format!(" for {}", area_in_words(&scenario.city, area)));
    let taxis = number::counted(plan.size, &format!("{} taxi", plan.fleet));
    let baseline = contents.baseline();
    let changes_anything = plan.size > 0 || baseline.fleet_named(&plan.fleet).is_some();
    let reasons = changes_anything.then(|| {
        vec![
            policy(contents, after),
            coverage_change(contents, after),
            changes::cost(baseline, after),
        ]
    });
    let at_most = if plan.interrupted { "at most " } else { "" };
    Recommendation {
        headline: match (plan.met, plan.size) {
            (false, _) => format!("No number of {} taxis meets the limits", plan.fleet),
            (true, 0) => format!("The limits are met without {} taxis", plan.fleet),
            (true, _) => format!(
                "License {at_most}{taxis}{}",
                area.filter(|area| area.len() <= LONGEST_AREA)
                    .unwrap_or_default()
            ),
        },
        advice: plan.sentences.recommendation.clone(),
        reasons: reasons.unwrap_or_default(),
        caveats: plan.notes.iter().map(|note| as_sentence(note)).collect(),
        subject: None,
    }
}

fn of_comparison(contents: &Contents, best: &Solved) -> Recommendation {
    let baseline = contents.baseline();
    let (after, before) = (&best.equilibrium.measures, &baseline.equilibrium.measures);
    let money = |amount: f64| number::money(amount.abs(), &best.scenario().currency);
    let (ours, theirs) = (&best.name, &baseline.name);
    let (gain, points) = (after.welfare - before.welfare, points(after, before));
    let shift = format!("{} points", number::fixed(points.abs(), 1));
    let (headline, advice) = match rank(contents, best).0 {
        Merit::BetterButUneven => (
            format!("“{ours}” does better than “{theirs}”, but not for everyone"),
            format!(
                "Adopt “{ours}” only if the losses named here are acceptable; if not, keep “{theirs}”."
            ),
        ),
        Merit::Better => (
            format!("“{ours}” does better than “{theirs}”"),
            format!(
                "On these figures, adopt “{ours}”: against “{theirs}” it gives up neither welfare nor the city's coverage."
            ),
        ),
        Merit::CoverageForWelfare => (
            format!(
                "“{ours}” adds {shift} of coverage, at a cost of {}",
                money(gain)
            ),
            format!(
                "Adopt “{ours}” if a point of the city's coverage is worth {}; if not, keep “{theirs}”.",
                money(gain / points)
            ),
        ),
        Merit::WelfareForCoverage => (
            format!(
                "“{ours}” gains {}, but loses {shift} of coverage",
                money(gain)
            ),
            format!(
                "Keep “{theirs}” if a point of the city's coverage is worth {}; if not, adopt “{ours}”.",
                money(gain / points)
            ),
        ),
        Merit::NoBetter => (
            format!("Nothing here does better than “{theirs}”"),
            format!(
                "On these figures, keep “{theirs}”: no other design here raises welfare or the city's coverage."
            ),
        ),
    };
    let mut reasons = vec![policy(contents, best), coverage_change(contents, best)];
    reasons.extend(contents.heavy_losses(best));
    reasons.push(format!(
        "Welfare changes by {}: {} for travellers and {} for the fleets.",
        number::signed_money(gain, &best.scenario().currency),
        number::signed(after.consumer_surplus - before.consumer_surplus, 0),
        number::signed(after.producer_surplus - before.producer_surplus, 0)
    ));
    reasons.extend(losses(contents, best));
    let taxis = changes::taxis_caveat(contents.designs.iter().map(|design| &*design.equilibrium));
    let caveats = taxis.map(str::to_owned).into_iter().collect();
    Recommendation {
        headline,
        advice,
        reasons,
        caveats,
        subject: None,
    }
}

fn of_one(contents: &Contents, only: &Solved) -> Recommendation {
    let measures = &only.equilibrium.measures;
    let target = names::minutes(only.scenario().target_wait_h);
    let shares = contents
        .parts()
        .filter_map(|group| Some((group, measures.coverage.of(group)?)));
    let worst = shares
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(group, share)| {
            format!(
                "Coverage is lowest {}, at {}%.",
                names::whose(only.scenario(), group),
                COVERAGE.show_stored(Some(share))
            )
        });
    Recommendation {
        headline: format!(
            "Under “{}”, {}% of trips would get a taxi within {target}",
            only.name,
            number::whole(COVERAGE.value(measures))
        ),
        advice: "This brief describes one design, and so recommends none.".into(),
        reasons: [changes::description(only)]
            .into_iter()
            .chain(worst)
            .chain(losses(contents, only))
            .collect(),
        caveats: Vec::new(),
        subject: Some(0),
    }
}
