//! Ways to find a good design, behind one stepping interface.
