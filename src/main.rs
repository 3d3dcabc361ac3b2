//! The `taxiscope` program.

// A solve makes many short-lived rows, which the system's allocator hands back to the kernel.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    taxiscope::run_command_line()
}
