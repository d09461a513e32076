//! The `trivue` program.

fn main() -> std::process::ExitCode {
    trivue::run()
}
