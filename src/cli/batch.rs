//! Progress, resuming and shards for long runs.
