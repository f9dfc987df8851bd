//! The solver through its public API.

mod answers;
mod claims;
mod complete;
mod continuing;
mod curves;
mod extremes;
mod fragile;
mod functions;
mod guesses;
mod large;
mod planted;
mod planted_curves;
mod planted_functions;
mod planted_zeros;
mod proofs;
mod properties;
mod routes;
mod scaling;
mod sparse;
mod support;
mod true_curve;
mod univariate;
mod verify;
mod verify_curves;
mod written;
mod zeros;
