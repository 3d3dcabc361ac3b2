//! The Search view: the phase, the area on trial, and a sentence on what became of it.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::shading::Shading;
use super::widgets::{Canvas, Panel};
use super::{candidates, curves, map_panel};
use crate::explorer::case::Case;
use crate::explorer::layout::{SearchPanels, cut_right, cut_top};
use crate::explorer::state::{App, Pick, Run};
use crate::report::{breach_sentence, measures, names, number, sentence, text};
use crate::scenario::Design;
use crate::search::{Event, Method, Stop, Verdict};

pub fn draw(app: &App, canvas: &mut Canvas) -> String {
    let panels = SearchPanels::new(app.screen().body, &app.geometry);
    let Some(run) = &app.searches.run else {
        return introduction(app, canvas, &panels);
    };
    phases(canvas, panels.phases.inner(Margin::new(1, 0)), run);
    map(app, canvas, panels.map, run);
    candidates::draw(app, canvas, panels.designs, run);
    curves::draw(app, canvas, panels.curves, run);
    match (run.event(), run.ending()) {
        (Some(event), Some(stop)) if run.pick != Pick::Trial => {
            ending(app, canvas, panels.sentence, run, event, stop);
        }
        (Some(event), _) => step(canvas, panels.sentence, run, event),
        (None, _) => {
            let inner = canvas.panel(panels.sentence, Panel::new("Step 1"));
            canvas.line(inner, canvas.faint(" solving the first designs…"));
        }
    }
    hint(app, run)
}

fn hint(app: &App, run: &Run) -> String {
    let behind = run.latest() - run.event().map_or(0, |event| event.number);
    if *run.variant() != app.case().variant {
        format!(
            "This search has {}, unlike the design in Explore.",
            run.variant().describe_settings()
        )
    } else if run.curve.time != app.time {
        format!(
            "This search is for another time of day: {}.",
            app.case().variant.period_name(run.curve.time)
        )
    } else if run.ending().is_some() {
        "Enter edits the design on the map, s keeps it, and a tries another method.".into()
    } else if let Some(caveat) = run.caveats.first().filter(|it| !it.contains("not placed")) {
        format!("Note: {caveat}.")
    } else if run.is_running() {
        "Running; r pauses. The other views work meanwhile.".into()
    } else if behind > 0 {
        format!(
            "Looking back {}; n goes forward again.",
            number::counted(behind, "step")
        )
    } else {
        "n steps, > jumps to the next improvement, p ends the phase, and r runs.".into()
    }
}

fn introduction(app: &App, canvas: &mut Canvas, panels: &SearchPanels) -> String {
    let body = panels.phases.union(panels.sentence);
    let mut map = body;
    let side = cut_right(&mut map, panels.designs.width);
    map_panel::preview(
        app,
        canvas,
        map,
        Panel::new("Map").about(app.title()),
        app.case(),
    );
    let inner = canvas.panel(side, Panel::new("The greedy search").focused(true));
    let mut inner = inner.inner(Margin::new(1, u16::from(inner.height > 24)));
    let mut write = |heading: Span, prose: &str| {
        canvas.line(cut_top(&mut inner, u16::from(heading.width() > 0)), heading);
        let used = canvas.prose(inner, prose, Style::new());
        cut_top(&mut inner, used + 1);
    };
    write(
        Span::default(),
        "It draws an area for each restricted fleet in turn, in three phases.",
    );
    for (phase, number) in Method::Greedy.phases().iter().zip(1..) {
        write(
            Span::styled(format!("{number}. {}", phase.name()), app.theme.key()),
            phase.about(),
        );
    }
    write(
        Span::default(),
        "Press n to watch one step at a time, or r to let it run.",
    );
    "a chooses another method, the objective and limits.".into()
}

fn phases(canvas: &mut Canvas, mut area: Rect, run: &Run) {
    let (theme, event) = (canvas.theme, run.event());
    let state = match run.ending() {
        Some(_) => Span::styled("✓ finished", theme.good().bold()),
        None if run.is_running() => Span::styled("▸ running", theme.accent().bold()),
        None if run.goal.is_some() => Span::styled("○ solving", theme.warning()),
        None => canvas.faint("paused"),
    };
    canvas.line(cut_right(&mut area, 11), Line::from(state).right_aligned());
    let mut line = Line::from(run.task.method.name().bold());
    line.push_span(format!(" for {} ", run.task.objective.name()));
    for (index, &phase) in run.task.method.phases().iter().enumerate() {
        line.push_span(canvas.faint(if index > 0 { "›" } else { " " }));
        line.push_span(match event.is_some_and(|event| event.phase == phase) {
            true => Span::styled(format!("[{}]", phase.name()), theme.selected()),
            false => canvas.faint(format!(" {} ", phase.name())),
        });
    }
    if let Some((done, total)) = event.and_then(|it| Some((it.progress.done, it.progress.total?))) {
        let room = usize::from(area.width)
            .saturating_sub(line.width() + 4)
            .min(30);
        let filled = (room as u64 * done / total.max(1)).min(room as u64) as usize;
        if room >= 10 {
            line.push_span(Span::styled(
                format!("  {}", "━".repeat(filled)),
                theme.accent(),
            ));
            line.push_span(canvas.faint("·".repeat(room - filled)));
        }
    }
    canvas.line(area, line);
}

fn map(app: &App, canvas: &mut Canvas, area: Rect, run: &Run) {
    let scenario = run.variant().scenario();
    let (event, picked) = (run.event(), run.trial(run.pick));
    let design = picked.map_or(&run.task.start, |trial| &trial.design);
    let fleet = event.and_then(|event| event.fleet);
    let rival = event.and_then(|event| event.rival.as_ref());
    // A step on the whole design is shown as a change too, if it moves one fleet only.
    let changed = rival.and_then(|rival| {
        let fleets = scenario.restricted_fleets();
        let mut changed = fleets.filter(|&it| design.area(it) != rival.design.area(it));
        changed.next().filter(|_| changed.next().is_none())
    });
    let shading = match (run.pick, rival, changed) {
        (Pick::Trial, Some(rival), Some(fleet)) => {
            Shading::trial(scenario, design, &rival.design, fleet)
        }
        _ => Shading::areas(
            scenario,
            design,
            fleet.or(app.fleet_in(&Case::new(run.variant(), Design::default()))),
        ),
    };
    let mut panel = Panel::new(match run.pick {
        Pick::Trial => "On trial",
        Pick::Rival => "It would replace",
        Pick::Best if run.ending().is_some() => "Best found",
        Pick::Best => "Best so far",
        Pick::Candidate(_) => "Candidate",
    });
    if let Some(fleet) = fleet.or(changed).filter(|_| run.pick != Pick::Best) {
        panel = panel.about(format!("fleet {}", scenario.fleet(fleet).name));
    }
    map_panel::draw(app, canvas, area, panel, &shading);
}

fn step(canvas: &mut Canvas, area: Rect, run: &Run, event: &Event) {
    let (theme, scenario) = (canvas.theme, run.variant().scenario());
    let mut about = event.phase.name().to_owned();
    if let Some(total) = event.progress.total {
        about += &format!(
            ", {} of {}",
            number::count(event.progress.done),
            number::count(total)
        );
    }
    let verdict = match event.verdict {
        Verdict::Entered => Span::styled("+ entered", theme.accent().bold()),
        Verdict::Kept(_) => Span::styled("✓ kept", theme.good().bold()),
        Verdict::Dropped(_) => Span::styled("✗ dropped", theme.bad().bold()),
    };
    let panel = Panel::new(format!("Step {}", number::count(event.number)));
    let panel = panel
        .about(about)
        .aside(verdict)
        .footer(canvas.faint(effort(event)));
    let mut inner = canvas.panel(area, panel).inner(Margin::new(1, 0));
    canvas.line(cut_top(&mut inner, 1), canvas.faint(event.phase.about()));
    let used = canvas.prose(inner, &sentence(event, scenario), Style::new().bold());
    cut_top(&mut inner, used.max(2));
    let earlier = (1..event.number)
        .rev()
        .map_while(|number| run.step_numbered(number));
    let recall = |it: &Event| {
        format!(
            "Step {}: {}",
            number::count(it.number),
            sentence(it, scenario)
        )
    };
    canvas.lines(
        inner,
        earlier.map(|it| Line::styled(recall(it), theme.faint())),
    );
}

fn ending(app: &App, canvas: &mut Canvas, area: Rect, run: &Run, last: &Event, stop: Stop) {
    let scenario = run.variant().scenario();
    let panel =
        Panel::new(format!("The search {}", stop.about())).footer(canvas.faint(effort(last)));
    let mut inner = canvas.panel(area, panel).inner(Margin::new(1, 0));
    let Some(best) = last.best.as_ref().filter(|best| best.measures.converged) else {
        canvas.prose(inner, "No design converged.", app.theme.warning());
        return;
    };
    let mut warnings = run
        .caveats
        .iter()
        .map(|it| format!("Note: {it}."))
        .collect::<Vec<_>>();
    if let Some(breach) = run
        .task
        .constraints
        .breaches(&best.design, &best.measures)
        .first()
    {
        let breach = breach_sentence(breach, scenario);
        warnings.insert(
            0,
            format!("No design meets the limits. In the nearest, {breach}."),
        );
    }
    let welfare = match app.baseline_at(run.curve.time) {
        Some(baseline) => format!(
            "changes by {} against {}",
            number::signed_money(best.measures.welfare - baseline.welfare, &scenario.currency),
            app.baseline.name
        ),
        None => format!(
            "is {}",
            number::money(best.measures.welfare, &scenario.currency)
        ),
    };
    let mut design = sentence::design_in_words(scenario, &best.design);
    if text::width(&design) > inner.width.into() || scenario.city.groups().is_empty() {
        design = names::design(scenario, &best.design, usize::from(inner.width) / 3);
    }

    let result = format!(
        "Found {design}. Welfare {welfare}, and coverage is {}%.",
        measures::COVERAGE.show(&best.measures)
    );
    let height = if warnings.is_empty() {
        inner.height
    } else {
        inner.height / 2
    };
    let used = canvas.prose(Rect { height, ..inner }, &result, Style::new().bold());
    cut_top(&mut inner, used);
    canvas.prose(inner, &warnings.join(" "), app.theme.warning());
}

fn effort(event: &Event) -> String {
    let designs = number::counted(event.evaluations, "design");
    format!("{designs} tried in {}", number::duration(event.seconds))
}
