//! Each fall-back of the solver, with a case of the soak that it settles.

use super::solve;
use crate::formats::ScenarioSource;
use crate::soak::Case;
use crate::soak::Kind::{Cruising, Paper, Street};

#[test]
fn each_fallback_settles_its_case() {
    let load = |source: &ScenarioSource| source.load(&[]).unwrap().scenario;
    let bundled = Vec::from_iter(ScenarioSource::bundled().iter().map(load));
    for (fallback, market, number) in [
        ("mixing", Paper, 100_008),
        ("mixing: short plain steps", Paper, 275_522),
        ("mixing: short steps", Street, 103_430),
        ("mixing: full plain steps", Street, 22_097),
        ("mixing: very short steps", Paper, 357_747),
        ("mixing: very short plain steps", Paper, 208_270),
        ("mixing: tiny plain steps", Paper, 458_826),
        ("slow rounds: bold", Paper, 159_876),
        ("slow rounds: shy", Paper, 309_965),
        ("careful steps", Paper, 100_636),
        ("careful steps: loose hours", Paper, 137_924),
        ("careful steps: towards any balance", Paper, 148_609),
        ("careful steps: slack hours", Paper, 274_240),
        ("careful steps: short, towards any balance", Paper, 320_656),
        ("closing the slowest draining stand", Paper, 20_876),
        ("sharpening the search", Paper, 132_673),
        ("relaxation", Street, 10_017),
        (
            "relaxation: a few stages towards any balance",
            Street,
            102_572,
        ),
        ("relaxation: stages with loose hours", Street, 104_042),
        ("relaxation: stages with firm hours", Street, 110_000),
        (
            "relaxation: short steps towards any balance",
            Street,
            34_232,
        ),
        (
            "relaxation: many stages towards any balance",
            Street,
            55_351,
        ),
        ("relaxation: many stages with slack hours", Street, 86_206),
        ("arclength", Street, 77_071),
        ("coming down from a larger wander", Cruising, 914),
        ("following a balance round a turn", Cruising, 526),
    ] {
        let result = solve(&Case::draw(0, number, market, &bundled));
        let used = Vec::from_iter(result.fallbacks.names());
        assert!(result.measures.converged, "case {number}");
        assert!(used.contains(&fallback), "case {number}: {used:?}");
    }
}
