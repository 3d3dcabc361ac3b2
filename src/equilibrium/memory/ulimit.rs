//! The shell's limits on memory. The program's allocator reads them too.

/// The tighter of the limits on addresses and on data, in bytes. It allocates nothing.
#[cfg(unix)]
pub fn bytes() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()
}

#[cfg(not(unix))]
pub fn bytes() -> Option<u64> {
    None
}
