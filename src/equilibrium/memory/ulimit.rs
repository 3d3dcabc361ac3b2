//! The shell's limits on memory. The program's allocator reads them too.

/// The limits on addresses and on data, in bytes. It allocates nothing.
#[cfg(unix)]
pub fn bytes() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current)
}

#[cfg(not(unix))]
pub fn bytes() -> [Option<u64>; 2] {
    [None; 2]
}
