//! paneldesk as its users meet it: the binary, the library, real folders and real child processes.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test's helpers fail the test")]

mod support;

mod audit;
mod commands;
mod contracts;
mod decisions;
mod distractions;
mod fix;
mod issues;
mod layouts;
mod limits;
mod models;
mod next_round;
mod order;
mod papers;
mod possible;
mod registry;
mod rules;
mod signing;
mod spellings;
mod steps;
mod strangers;
mod waivers;

#[cfg(unix)]
mod agents;
#[cfg(unix)]
mod terminal;
