//! The design being edited, with undo. A change of parameters is an edit like any other.

use std::collections::VecDeque;

use crate::explorer::case::{Case, NamedCase};
use crate::scenario::Design;

const UNDO_DEPTH: usize = 1_000;

pub struct Editor {
    /// Named after the design that it came from.
    current: NamedCase,
    undone: Vec<NamedCase>,
    earlier: VecDeque<NamedCase>,
}

impl Editor {
    pub fn new(current: NamedCase) -> Self {
        Self {
            current,
            undone: Vec::new(),
            earlier: VecDeque::new(),
        }
    }

    pub fn current(&self) -> &NamedCase {
        &self.current
    }

    pub fn case(&self) -> &Case {
        &self.current.case
    }

    pub fn rename(&mut self, name: &str) {
        self.current.name = name.into();
    }

    pub fn replace(&mut self, next: NamedCase) {
        let previous = std::mem::replace(&mut self.current, next);
        if previous.case == self.current.case {
            return;
        }
        if self.earlier.len() == UNDO_DEPTH {
            self.earlier.pop_front();
        }
        self.earlier.push_back(previous);
        self.undone.clear();
    }

    pub fn set_case(&mut self, case: Case) {
        self.replace(case.named(&self.current.name));
    }

    pub fn set_design(&mut self, design: Design) {
        self.set_case(Case::new(&self.case().variant, design));
    }

    /// Changes the design within the last step, so that one undo takes back both.
    pub fn amend_design(&mut self, design: Design) {
        self.current.case.design = design;
    }

    /// False when there is nothing to undo.
    pub fn undo(&mut self) -> bool {
        let Some(previous) = self.earlier.pop_back() else {
            return false;
        };
        (self.undone).push(std::mem::replace(&mut self.current, previous));
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(next) = self.undone.pop() else {
            return false;
        };
        (self.earlier).push_back(std::mem::replace(&mut self.current, next));
        true
    }
}
