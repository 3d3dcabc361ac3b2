//! How much memory this process may come to hold.

use std::sync::OnceLock;

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

/// Less than this is taken without a look at the machine.
const SMALL: f64 = 200e6;

/// The tightest of the limits.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub bytes: f64,
    /// What counts against it though it is never filled.
    pub reserved: f64,
    /// The words before the figure.
    pub source: &'static str,
    pub remedy: &'static str,
}

impl Allowance {
    pub fn usable(&self) -> f64 {
        self.bytes - self.reserved
    }
}

/// The limit that a need of so many bytes must heed; `None` for a small one.
pub(super) fn for_need(bytes: f64) -> Option<Allowance> {
    (bytes > SMALL).then(of_this_process).flatten()
}

/// As it was when first asked, which is before the solves have taken their share. `None` where the
/// system does not tell.
fn of_this_process() -> Option<Allowance> {
    static ALLOWANCE: OnceLock<Option<Allowance>> = OnceLock::new();
    *ALLOWANCE.get_or_init(|| {
        let limits = of_the_machine().into_iter().chain(of_the_shell()).flatten();
        limits
            .filter(|limit| limit.bytes > 0.0)
            .min_by(|a, b| a.usable().total_cmp(&b.usable()))
    })
}

fn of_the_machine() -> [Option<Allowance>; 2] {
    let Ok(mut system) = System::new() else {
        return [None; 2];
    };
    system.refresh_memory();
    let pid = Pid::from_u32(std::process::id());
    let memory = ProcessRefreshKind::nothing().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, memory);
    let own = system.process(pid);
    // Other systems compress what is in use to make room, so their figure for free memory says little.
    let free = if cfg!(target_os = "linux") {
        system.available_memory() + system.free_swap() + own.map_or(0, |own| own.memory())
    } else {
        system.total_memory()
    };
    let machine = Allowance {
        bytes: free as f64,
        reserved: 0.0,
        source: "this machine can spare",
        remedy: "close other programs, or use a larger machine",
    };
    let container = (own.and_then(|own| own.cgroup_limits()))
        .or_else(|| system.cgroup_limits())
        .filter(|limits| limits.total_memory < system.total_memory())
        .map(|limits| Allowance {
            bytes: limits.total_memory as f64,
            reserved: 0.0,
            source: "the container or job allows",
            remedy: "ask for more memory for it",
        });
    [Some(machine), container]
}

fn of_the_shell() -> [Option<Allowance>; 2] {
    // A large solve has threads of its own.
    let threads = (2 * rayon::current_num_threads() + 1) as f64;
    let allowance = |limit: Option<u64>, reserved| {
        Some(Allowance {
            bytes: limit? as f64,
            reserved,
            source: "`ulimit` allows",
            remedy: "raise that limit, or use fewer threads",
        })
    };
    // Addresses include the program's code, and 64 MiB that the C library sets aside for each thread.
    // Of a thread, only the stack counts as data.
    let [addresses, data] = super::ulimit::bytes();
    [
        allowance(addresses, 70e6 * threads + 130e6),
        allowance(data, 2.2e6 * threads),
    ]
}
