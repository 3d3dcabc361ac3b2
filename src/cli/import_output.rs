//! What every import shares: where it writes, and the account that it ends with.
