//! The command, run as a user runs it.

mod checkpoint;
mod docs;
mod enclose;
mod flags;
mod plot;
mod proof;
mod support;
mod trace;
