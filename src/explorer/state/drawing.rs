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
                let through = self.zones_in_words(zones);
                format!("The area of {name} is in {count} pieces: C joins them through {through}.")
            }
        })
    }

    pub(super) fn use_tool(&mut self, tool: Tool) {
        if self.explore.fleet.is_none() {
            return self.warn(NO_AREA_TO_EDIT);
        }
        let city = self.scenario().city.clone();
        let area = self
            .edited_area()
            .cloned()
            .unwrap_or_else(|| Area::empty(&city));
        match tool {
            Tool::Pen | Tool::Eraser => self.put_pen_down(tool == Tool::Eraser),
            Tool::Grow | Tool::Shrink | Tool::Clear if area.is_empty() => {
                self.tell("The area has no zones yet; space starts it.");
            }
            Tool::Grow => match &area.neighbours(&city)[..] {
                [] => self.tell("The area has no neighbours left to take."),
                ring => self.mark(ring, false, None),
            },
            Tool::Shrink => match &edit::rim(&area, &city)[..] {
                [] => self.tell("The area has no edge to shrink from; remove a zone first."),
                ring => self.mark(ring, true, None),
            },
            Tool::Clear => self.mark(&Vec::from_iter(area.iter()), true, None),
            Tool::WholeCity => self.mark(
                &Vec::from_iter(city.zone_ids()),
                false,
                Some("the whole city"),
            ),
            Tool::GroupAtCursor | Tool::PickGroup if city.groups().is_empty() => {
                self.warn(
                    "This scenario has no groups; they come from a `group` column of its zones.",
                );
            }
            Tool::GroupAtCursor => match city.group_of(self.explore.cursor) {
                Some(group) => self.take_or_drop_group(group),
                None => self.warn("This zone is in no group; G lists the groups."),
            },
            Tool::PickGroup => self.pick_group(&area),
            Tool::Matches if self.explore.matches.is_empty() => {
                self.tell("Nothing is found yet; / finds zones, and * then takes them all.");
            }
            Tool::Matches => self.take_or_drop(&self.explore.matches.clone(), None),
            Tool::Join => self.join(),
        }
    }

    pub(super) fn take_or_drop_group(&mut self, group: GroupId) {
        let group = self.scenario().city.group(group).clone();
        self.take_or_drop(&group.zones, Some(&group.name));
    }

    /// Drops the zones if the area has them all, and otherwise takes them.
    pub(super) fn take_or_drop(&mut self, zones: &[ZoneId], name: Option<&str>) {
        let has_all =
            (self.edited_area()).is_some_and(|area| zones.iter().all(|&it| area.contains(it)));
        self.mark(zones, has_all, name);
    }

    pub(super) fn leave_fleet_out(&mut self) {
        let Some(fleet) = self.explore.fleet else {
            return self.warn(NO_AREA_TO_EDIT);
        };
        let record = self.scenario().fleet(fleet);
        let (name, taxis) = (&record.name, number::whole(record.size));
        self.tell(match self.edited_area() {
            None => format!("Fleet {name} is not in the market; space starts its area."),
            Some(_) => format!("Fleet {name} leaves the market with its {taxis} taxis."),
        });
        self.editor.set_design(self.case().design.without(fleet));
    }

    /// Marks the cursor's zone, if the pen is down.
    pub(super) fn follow_pen(&mut self) {
        if let Some(pen) = self.explore.pen {
            self.mark(&[self.explore.cursor], pen.erases, None);
            self.notice = None;
        }
    }

    fn put_pen_down(&mut self, erases: bool) {
        let is_down = self
            .explore
            .pen
            .take()
            .is_some_and(|pen| pen.erases == erases);
        if !is_down {
            self.explore.pen = Some(Pen::new(erases, false));
            self.follow_pen();
        }
    }

    fn join(&mut self) {
        let Some(draft) = &self.draft else {
            return self.tell("Every area is in one piece already.");
        };
        match draft.joining.clone().filter(|zones| !zones.is_empty()) {
            Some(zones) => {
                self.explore.fleet = Some(draft.fleet);
                self.mark(&zones, false, None);
            }
            None => self.warn(self.draft_in_words().unwrap_or_default()),
        }
    }

    fn pick_group(&mut self, area: &Area) {
        let city = &self.scenario().city;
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
        self.dialog = Some(Dialog::Pick(picker));
    }

    /// Adds the zones to the selected fleet's area or erases them from it, and says what it did.
    fn mark(&mut self, zones: &[ZoneId], erases: bool, name: Option<&str>) {
        let Some(fleet) = self.explore.fleet else {
            return self.warn(NO_AREA_TO_EDIT);
        };
        let before = self.edited_area();
        let mut area = before
            .cloned()
            .unwrap_or_else(|| Area::empty(&self.scenario().city));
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
        let record = self.scenario().fleet(fleet);
        let what = name.map_or_else(|| self.zones_in_words(&changed), String::from);
        let (fleet_name, taxis) = (&record.name, number::whole(record.size));
        self.tell(match (before, erases) {
            (None, _) => format!("Fleet {fleet_name} enters the market, which adds {taxis} taxis."),
            (_, false) => format!("Added {what} to fleet {fleet_name}; u undoes it."),
            (_, true) => format!("Removed {what} from fleet {fleet_name}; u undoes it."),
        });
        let design = self.case().design.with_area(fleet, area);
        let goes_on = (self.explore.pen.as_mut())
            .is_some_and(|pen| std::mem::replace(&mut pen.has_marked, true));
        if goes_on {
            self.editor.amend_design(design);
        } else {
            self.editor.set_design(design);
        }
        // The hint says more: what is wrong with the draft.
        if !self.case().is_whole() {
            self.notice = None;
        }
    }

    fn zones_in_words(&self, zones: &[ZoneId]) -> String {
        match zones {
            [zone] => zone_in_words(&self.scenario().city, *zone),
            _ => number::counted(zones.len(), "zone"),
        }
    }
}
