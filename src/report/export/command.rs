//! Commands that repeat a result, as they would be typed in a shell.

use std::path::Path;

use super::solved::Solved;
use crate::report::json;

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

/// One export of all the designs; or, if their parameters differ, a solve of each on its own line.
pub(super) fn repeating(designs: &[Solved], out: &Path) -> String {
    let first = &designs[0];
    if designs
        .iter()
        .any(|design| design.loaded.settings != first.loaded.settings)
    {
        return designs.iter().map(solving).collect::<Vec<_>>().join("\n");
    }
    let mut words = start("export", first);
    words.extend(designs.iter().flat_map(design_argument));
    let name = out.file_name().unwrap_or_default().to_string_lossy();
    command_line(words.into_iter().chain(["--out".into(), name.into()]))
}

/// Needs no file but the scenario's.
pub(super) fn solving(design: &Solved) -> String {
    command_line(
        start("solve", design)
            .into_iter()
            .chain(design_argument(design)),
    )
}

fn start(command: &str, design: &Solved) -> Vec<String> {
    let loaded = design.loaded;
    let mut words = vec![command.to_owned(), loaded.argument.clone()];
    words.extend(
        loaded
            .period
            .iter()
            .flat_map(|period| ["--period".into(), period.clone()]),
    );
    words.extend(
        loaded
            .settings
            .iter()
            .flat_map(|setting| ["--set".into(), setting.to_string()]),
    );
    words
}

fn design_argument(solved: &Solved) -> [String; 2] {
    let (scenario, design) = (solved.scenario(), &solved.equilibrium.design);
    let mut namesakes = scenario
        .designs
        .iter()
        .filter(|named| named.name == solved.name);
    let argument = if namesakes.any(|named| named.design == *design) {
        solved.name.to_owned()
    } else {
        serde_json::Value::from(json::design(scenario, design)).to_string()
    };
    ["--design".into(), argument]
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
