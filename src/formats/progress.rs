//! The file from which a long run resumes.
