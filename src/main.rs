//! The `paneldesk` command.

fn main() -> std::process::ExitCode {
    paneldesk::main()
}
