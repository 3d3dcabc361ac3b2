//! The queues that jobs wait in, each with threads of its own.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Queue {
    /// The design being edited.
    Edit,
    /// The baseline, and the other designs on screen.
    Background,
    /// What estimates the next edit.
    Estimator,
    WhatIf,
    Search,
    Sweep,
    Plan,
    Ranges,
    Checks,
    /// Results that are solved and then written, which must not hold up the saving of edits.
    Export,
    Disk,
}

impl Queue {
    /// Files are written even if nobody waits to hear of it.
    pub(super) fn writes(self) -> bool {
        matches!(self, Self::Export | Self::Disk)
    }

    /// How readily its threads give way to others, as a Unix nice value. A higher one would all but
    /// stop the work on a server that others are using.
    pub(super) fn niceness(self) -> i32 {
        match self {
            Self::Disk => 0,
            Self::Edit => 1,
            Self::Background | Self::Estimator | Self::Export => 3,
            Self::WhatIf
            | Self::Search
            | Self::Sweep
            | Self::Plan
            | Self::Ranges
            | Self::Checks => 6,
        }
    }
}
