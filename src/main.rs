//! The `taxiscope` program.

fn main() -> std::process::ExitCode {
    taxiscope::run_command_line()
}
