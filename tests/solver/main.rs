//! The solver through its public API.

mod answers;
mod claims;
mod complete;
mod continuing;
mod extremes;
mod guesses;
mod large;
mod planted;
mod proofs;
mod properties;
mod routes;
mod scaling;
mod sparse;
mod support;
mod verify;
mod written;
