//! Commands that repeat a result, as they would be typed in a shell.

use super::Export;
use crate::formats::{Loaded, NamedOption};
use crate::scenario::Proposal;
use crate::search::Unit;
use crate::study::Solved;
use crate::study::plan::PlanRequest;
use crate::study::sensitivity::Summary;

/// `taxiscope` with these arguments, each quoted if a shell would act on it.
pub fn command_line(arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let word = |word: &str| {
        let is_plain = |letter: char| letter.is_alphanumeric() || "-_./=,:+%@".contains(letter);
        if !word.is_empty() && word.chars().all(is_plain) {
            format!(" {word}")
        } else {
            format!(" '{}'", word.replace('\'', r"'\''"))
        }
    };
    let words = arguments
        .into_iter()
        .map(|argument| word(argument.as_ref()));
    ["taxiscope".to_owned()].into_iter().chain(words).collect()
}

/// A command's arguments.
struct Words(Vec<String>);

impl Words {
    fn new(command: &str, loaded: &Loaded) -> Self {
        let mut words = Self(vec![command.to_owned(), loaded.argument.clone()]);
        words
            .flag("--period", &loaded.period)
            .flag("--set", &loaded.settings);
        words
    }

    /// Once for each value.
    fn flag(&mut self, flag: &str, values: impl IntoIterator<Item = impl ToString>) -> &mut Self {
        (self.0).extend(
            values
                .into_iter()
                .flat_map(|value| [flag.to_owned(), value.to_string()]),
        );
        self
    }

    fn switch(&mut self, flag: &str, is_on: bool) -> &mut Self {
        self.0.extend(is_on.then(|| flag.to_owned()));
        self
    }
}

/// The one command that makes the brief again, with its plan and its ranges.
pub(super) fn repeating(
    export: &Export,
    loaded: &Loaded,
    solved: &[Solved],
    ranges: Option<&Summary>,
) -> String {
    let mut words = match export.plan.as_ref().and_then(|plan| plan.request.as_ref()) {
        Some(request) => planning(request, loaded),
        None => {
            let mut words = Words::new("export", loaded);
            words.flag(
                "--design",
                solved.iter().map(|it| argument(it, &it.option(), loaded)),
            );
            words
        }
    };
    words
        .flag("--title", &export.title)
        .flag("--question", &export.question)
        .flag("--shift-hours", export.hours.shift)
        .flag("--year-hours", export.hours.year)
        .flag("--draws", ranges.map(|it| it.planned))
        .switch("--no-ranges", ranges.is_none());
    words.flag("--out", export.path.file_name().map(|it| it.display()));
    command_line(words.0)
}

fn planning(request: &PlanRequest, loaded: &Loaded) -> Words {
    let (limits, how) = (&request.search.limits, &request.search.how);
    let named = |name: &Option<String>, value: &dyn ToString| {
        name.iter()
            .map(|name| format!("{name}="))
            .collect::<String>()
            + &value.to_string()
    };
    let mut words = Words::new("plan", loaded);
    words
        .flag("--fleet", &request.fleet)
        .flag("--from", &request.search.start)
        .flag("--against", &request.against)
        .flag(
            "--min-coverage",
            limits.min_coverage.iter().map(|it| named(&it.0, &it.1)),
        )
        .switch("--every-period", limits.every_period)
        .flag("--max-wait", limits.max_wait_h.map(|hours| 60.0 * hours))
        .flag("--max-unserved", limits.max_zones_without_taxis)
        .flag(
            "--min-profit",
            limits.min_profit.iter().map(|it| named(&it.0, &it.1)),
        )
        .flag(
            "--require",
            limits.required.iter().map(|it| named(&it.0, &it.1)),
        )
        .flag(
            "--forbid",
            limits.forbidden.iter().map(|it| named(&it.0, &it.1)),
        )
        .flag("--by", (how.by != Unit::default()).then(|| how.by.name()))
        .flag(
            "--border-cost",
            (how.border_cost > 0.0).then_some(how.border_cost),
        )
        .flag("--max-size", request.max_size)
        .flag("--confidence", request.confidence);
    words
}

/// Needs no file but the scenario's.
pub(super) fn solving(solved: &Solved) -> String {
    let areas = Proposal::new(&solved.name, solved.equilibrium.design.clone());
    let mut words = Words::new("solve", solved.loaded());
    words.flag("--design", [argument(solved, &areas, solved.loaded())]);
    command_line(words.0)
}

/// The option's name if that means the same in `loaded`, and else the option in place.
fn argument(solved: &Solved, option: &Proposal, loaded: &Loaded) -> String {
    let is_same = |known: Proposal| {
        (&known.name, &known.design) == (&option.name, &option.design)
            && known.beneath(&loaded.settings).settings == option.settings
    };
    match loaded
        .scenario
        .proposals()
        .chain([loaded.today()])
        .any(is_same)
    {
        true => option.name.clone(),
        false => NamedOption::of(option, solved.scenario()).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shell_acts_on_no_argument() {
        assert_eq!(
            command_line([
                "a.b=1",
                "Far South=0.5",
                "$(x)",
                "O'Hare",
                "fleets.*.size=1",
                ""
            ]),
            r"taxiscope a.b=1 'Far South=0.5' '$(x)' 'O'\''Hare' 'fleets.*.size=1' ''"
        );
    }
}
