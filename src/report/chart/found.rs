//! What `search` draws: its front if it traced one, and its progress.

use itertools::Itertools;

use super::{Charted, Figure, front, progress};
use crate::report::sentence::design_in_words;
use crate::study::Found;

impl Charted for Found {
    fn figure(&self) -> Figure {
        let (scenario, task) = (self.solved.scenario(), self.search.task());
        let mut charts = progress(
            scenario,
            task.objective,
            &[("", &self.history, self.search.evaluations())],
        );
        if task.trace_front {
            let designs = self
                .search
                .front()
                .iter()
                .map(|it| ("", &it.measures, true));
            charts.insert(0, front(scenario, &designs.collect_vec()));
        }
        let subject = format!(
            "a search for {}, by method {}",
            task.objective.name(),
            task.method.name()
        );
        let best = design_in_words(scenario, &self.solved.equilibrium.design);
        let mut figure = Figure::new(self.solved.loaded(), &subject, charts).noted(format!(
            "The search {}. Its design is {best}.",
            self.stop.about()
        ));
        figure
            .warnings
            .extend(self.check().err().map(|it| it.to_string()));
        figure.doubting(&self.solved.setup)
    }
}
