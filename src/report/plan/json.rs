//! What `plan --json` prints.

use serde::Serialize;
use serde_json::{Value, json};

use super::words::{account, cost, recommendation};
use crate::formats::DesignIds;
use crate::report::found::areas_json;
use crate::report::json::{Solution, design, groups, rider_classes, solution};
use crate::report::sensitivity::advice;
use crate::report::sentence::breach_sentence;
use crate::scenario::Segment;
use crate::study::plan::{CurvePoint, Plan, Verdict};

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    solution: Solution<'a>,
    plan: Value,
}

pub fn json(plan: &Plan) -> impl Serialize {
    let (scenario, constraints) = (plan.scenario(), &plan.task.constraints);
    let (before, after) = (&plan.without.measures, &plan.after().measures);

    let limits = constraints.min_coverage.iter().map(|limit| {
        json!({
            "group": limit.segment.name(scenario),
            "share": limit.share,
            "before": constraints.coverage(limit, before),
            "after": constraints.coverage(limit, after),
        })
    });
    let coverage = |it: Segment| json!({"coverage_before": before.coverage.of(it), "coverage_after": after.coverage.of(it)});
    let fleets = plan.after().fleets.iter().map(|result| {
        json!({
            "name": scenario.fleet(result.fleet).name,
            "profit_per_taxi_hour_before": before.profit_per_taxi_hour[result.fleet.index()],
            "profit_per_taxi_hour": after.profit_per_taxi_hour[result.fleet.index()],
            "subsidy": plan.subsidy(result.fleet),
        })
    });
    let confidence = plan.confidence.as_ref().map(|draws| {
        json!({
            "asked": draws.asked,
            "met": draws.met,
            "draws": draws.draws,
            "failed": draws.failed,
            "ruled_out": draws.ruled_out.draws,
            "ruled_out_by": Value::from_iter(draws.ruled_out.by_fact.iter().cloned()),
            "next_measurement": draws.advice.as_ref().map(advice::json),
            "central_size": draws.central_size,
        })
    });
    let (unmet, baseline) = (plan.breaches(), &plan.baseline);
    let unmet = unmet.iter().map(|breach| breach_sentence(breach, scenario));
    let curve = plan.curve.iter().map(|point| curve_point(plan, point));
    Json {
        solution: solution(&plan.solved),
        plan: json!({
            "fleet": scenario.fleet(plan.fleet).name,
            "size": plan.size,
            "welfare_change": plan.welfare_change(),
            "baseline": {
                "name": baseline.name,
                "welfare_change": after.welfare - baseline.equilibrium.measures.welfare,
                "coverage": baseline.equilibrium.measures.coverage.city,
                "settings": baseline.loaded().settings,
                "design": DesignIds::of(&baseline.equilibrium.design, baseline.scenario()),
            },
            "met": plan.is_met(),
            "verdict": match plan.verdict {
                Verdict::Met => "met",
                Verdict::NotMet { .. } => "not_met",
                Verdict::NoLicencesEnough => "no_licences_enough",
            },
            "working": plan.working(),
            "subsidy": plan.subsidy(plan.fleet),
            "limits": Value::from_iter(limits),
            "every_period": constraints.every_period,
            "unmet_constraints": Value::from_iter(unmet),
            "coverage_before": before.coverage.city,
            "groups": groups(scenario, None, &coverage),
            "rider_classes": rider_classes(scenario, &coverage),
            "fleets": Value::from_iter(fleets),
            "by": plan.task.by.name(),
            "areas": areas_json(scenario, &plan.after().design),
            "areas_weighed": plan.areas,
            "every_area": plan.every_area,
            "curve": (!plan.curve.is_empty()).then(|| Value::from_iter(curve)),
            "confidence": confidence,
            "interrupted": plan.interrupted,
            "evaluations": plan.evaluations,
            "solves": plan.solves,
            "seconds": plan.seconds,
            "notes": plan.notes,
            "sentences": {
                "recommendation": recommendation(plan),
                "cost": cost(plan),
                "account": account(plan),
            },
        }),
    }
}

fn curve_point(plan: &Plan, point: &CurvePoint) -> Value {
    let measures = &point.trial.measures;
    json!({
        "size": point.size,
        "working": measures.working[plan.fleet.index()],
        "design": design(plan.scenario(), &point.trial.design),
        "coverage": measures.coverage.city,
        "limits": point.coverage,
        "margin": point.margin,
        "welfare_change": point.welfare_change,
    })
}
