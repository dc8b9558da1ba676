//! Links the command at a fixed address on Linux.
//!
//! The PDF, TLS and schema crates bring tables with about 57,000 pointers. In a position-independent
//! program the loader rewrites them all at every start, which takes about as long as checking a round.
//! The price is that the program's own code is not placed at random; its stack, heap and libraries
//! still are. A packager who wants that back sets `PANELDESK_PIE=1` when building.

use std::env;

fn main() {
    // The example sessions are built in, so a change there must rebuild the command too.
    println!("cargo::rerun-if-changed=sessions");
    println!("cargo::rerun-if-env-changed=PANELDESK_PIE");
    let has = |name: &str, value: &str| env::var(name).is_ok_and(|found| found.contains(value));
    // A static build is told `-static-pie`, which the linker cannot combine with `-no-pie`.
    let is_dynamic_glibc = has("TARGET", "-linux-gnu") && !has("CARGO_CFG_TARGET_FEATURE", "crt-static");
    if is_dynamic_glibc && env::var_os("PANELDESK_PIE").is_none() {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
