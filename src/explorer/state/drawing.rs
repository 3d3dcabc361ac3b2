//! Drawing the selected fleet's area. Each tool, and each stroke of the pen, is one step to undo.

use super::picker::{Choice, Entry, Picker};
use super::{App, Dialog, zone_in_words};
use crate::explorer::case::Case;
use crate::explorer::edit;
use crate::explorer::keys::Tool;
use crate::report::number;
use crate::scenario::{Area, FleetId, GroupId, ZoneId};

pub const NO_AREA_TO_EDIT: &str = "Every fleet here may work anywhere; F adds one with an area.";

/// While it is down, the zones that the cursor reaches join the area or leave it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pen {
    pub erases: bool,
    /// Held by a mouse button, and lifted with it.
    pub is_dragged: bool,
    /// The stroke has changed something, and so has its step to undo.
    has_marked: bool,
}

impl Pen {
    pub(super) fn new(erases: bool, is_dragged: bool) -> Self {
        Self {
            erases,
            is_dragged,
            has_marked: false,
        }
    }
}

/// What keeps a design from being solved: an area that is empty or in pieces.
pub struct Draft {
    pub fleet: FleetId,
    /// The largest first.
    pub pieces: Vec<Area>,
    /// `None` if no roads join the pieces.
    pub joining: Option<Vec<ZoneId>>,
}

impl Draft {
    pub(super) fn of(case: &Case, selected: Option<FleetId>) -> Option<Self> {
        let city = &case.scenario().city;
        let broken = case
            .design
            .areas()
            .filter(|(_, area)| !area.is_one_piece(city));
        let (fleet, area) = broken.min_by_key(|&(fleet, _)| Some(fleet) != selected)?;
        Some(Self {
            fleet,
            pieces: area.pieces(city),
            joining: edit::joining_zones(area, city),
        })
    }
}

impl App {
    /// What is wrong with the draft, and what mends it.
    pub fn draft_in_words(&self) -> Option<String> {
        let draft = self.draft.as_ref()?;
        let (name, count) = (&self.scenario().fleet(draft.fleet).name, draft.pieces.len());
        Some(match &draft.joining {
            _ if count == 0 => {
                format!("The area of {name} is empty: space or d draws, x leaves it out.")
            }
            None => format!("The area of {name} is in {count} pieces that no roads join."),
            Some(zones) => {
                let through = zones_in_words(self, zones);
                format!("The area of {name} is in {count} pieces: C joins them through {through}.")
            }
        })
    }
}

pub fn use_tool(app: &mut App, tool: Tool) {
    if app.explore.fleet.is_none() {
        return app.warn(NO_AREA_TO_EDIT);
    }
    let city = app.scenario().city.clone();
    let area = app
        .edited_area()
        .cloned()
        .unwrap_or_else(|| Area::empty(&city));
    match tool {
        Tool::Pen | Tool::Eraser => put_pen_down(app, tool == Tool::Eraser),
        Tool::Grow | Tool::Shrink | Tool::Clear if area.is_empty() => {
            app.tell("The area has no zones yet; space starts it.");
        }
        Tool::Grow => match &area.neighbours(&city)[..] {
            [] => app.tell("The area has no neighbours left to take."),
            ring => mark(app, ring, false, None),
        },
        Tool::Shrink => match &edit::rim(&area, &city)[..] {
            [] => app.tell("The area has no edge to shrink from; remove a zone first."),
            ring => mark(app, ring, true, None),
        },
        Tool::Clear => mark(app, &Vec::from_iter(area.iter()), true, None),
        Tool::WholeCity => mark(
            app,
            &Vec::from_iter(city.zone_ids()),
            false,
            Some("the whole city"),
        ),
        Tool::GroupAtCursor | Tool::PickGroup if city.groups().is_empty() => {
            app.warn("This scenario has no groups; they come from a `group` column of its zones.");
        }
        Tool::GroupAtCursor => match city.group_of(app.explore.cursor) {
            Some(group) => take_or_drop_group(app, group),
            None => app.warn("This zone is in no group; G lists the groups."),
        },
        Tool::PickGroup => pick_group(app, &area),
        Tool::Matches if app.explore.matches.is_empty() => {
            app.tell("Nothing is found yet; / finds zones, and * then takes them all.");
        }
        Tool::Matches => take_or_drop(app, &app.explore.matches.clone(), None),
        Tool::Join => join(app),
    }
}

pub fn take_or_drop_group(app: &mut App, group: GroupId) {
    let group = app.scenario().city.group(group).clone();
    take_or_drop(app, &group.zones, Some(&group.name));
}

/// Drops the zones if the area has them all, and otherwise takes them.
pub fn take_or_drop(app: &mut App, zones: &[ZoneId], name: Option<&str>) {
    let has_all = (app.edited_area()).is_some_and(|area| zones.iter().all(|&it| area.contains(it)));
    mark(app, zones, has_all, name);
}

pub fn leave_fleet_out(app: &mut App) {
    let Some(fleet) = app.explore.fleet else {
        return app.warn(NO_AREA_TO_EDIT);
    };
    let record = app.scenario().fleet(fleet);
    let (name, taxis) = (&record.name, number::whole(record.size));
    app.tell(match app.edited_area() {
        None => format!("Fleet {name} is not in the market; space starts its area."),
        Some(_) => format!("Fleet {name} leaves the market with its {taxis} taxis."),
    });
    app.editor.set_design(app.case().design.without(fleet));
}

/// Marks the cursor's zone, if the pen is down.
pub fn follow_pen(app: &mut App) {
    if let Some(pen) = app.explore.pen {
        mark(app, &[app.explore.cursor], pen.erases, None);
        app.notice = None;
    }
}

fn put_pen_down(app: &mut App, erases: bool) {
    let is_down = app
        .explore
        .pen
        .take()
        .is_some_and(|pen| pen.erases == erases);
    if !is_down {
        app.explore.pen = Some(Pen::new(erases, false));
        follow_pen(app);
    }
}

fn join(app: &mut App) {
    let Some(draft) = &app.draft else {
        return app.tell("Every area is in one piece already.");
    };
    match draft.joining.clone().filter(|zones| !zones.is_empty()) {
        Some(zones) => {
            app.explore.fleet = Some(draft.fleet);
            mark(app, &zones, false, None);
        }
        None => app.warn(app.draft_in_words().unwrap_or_default()),
    }
}

fn pick_group(app: &mut App, area: &Area) {
    let city = &app.scenario().city;
    let entry = |id| {
        let group = city.group(id);
        let held = group
            .zones
            .iter()
            .filter(|&&zone| area.contains(zone))
            .count();
        let note = format!(
            "{held} of {} in the area",
            number::counted(group.zones.len(), "zone")
        );
        Entry::new(&group.name, Choice::Group(id)).note(note)
    };
    let picker = Picker::new(
        "Take or drop a group",
        "take or drop",
        city.group_ids().map(entry),
    );
    app.dialog = Some(Dialog::Pick(picker));
}

/// Adds the zones to the selected fleet's area or erases them from it, and says what it did.
fn mark(app: &mut App, zones: &[ZoneId], erases: bool, name: Option<&str>) {
    let Some(fleet) = app.explore.fleet else {
        return app.warn(NO_AREA_TO_EDIT);
    };
    let before = app.edited_area();
    let mut area = before
        .cloned()
        .unwrap_or_else(|| Area::empty(&app.scenario().city));
    let changed = Vec::from_iter(
        zones
            .iter()
            .copied()
            .filter(|&it| area.contains(it) == erases),
    );
    if changed.is_empty() {
        return;
    }
    for &zone in &changed {
        if erases {
            area.remove(zone)
        } else {
            area.insert(zone)
        }
    }
    let record = app.scenario().fleet(fleet);
    let what = name.map_or_else(|| zones_in_words(app, &changed), String::from);
    let (fleet_name, taxis) = (&record.name, number::whole(record.size));
    app.tell(match (before, erases) {
        (None, _) => format!("Fleet {fleet_name} enters the market, which adds {taxis} taxis."),
        (_, false) => format!("Added {what} to fleet {fleet_name}; u undoes it."),
        (_, true) => format!("Removed {what} from fleet {fleet_name}; u undoes it."),
    });
    let design = app.case().design.with_area(fleet, area);
    let goes_on =
        (app.explore.pen.as_mut()).is_some_and(|pen| std::mem::replace(&mut pen.has_marked, true));
    if goes_on {
        app.editor.amend_design(design);
    } else {
        app.editor.set_design(design);
    }
    // The hint says more: what is wrong with the draft.
    if !app.case().is_whole() {
        app.notice = None;
    }
}

fn zones_in_words(app: &App, zones: &[ZoneId]) -> String {
    match zones {
        [zone] => zone_in_words(&app.scenario().city, *zone),
        _ => number::counted(zones.len(), "zone"),
    }
}
