//! Values of dense polynomials on a tiny box, from one table of monomials.
//!
//! Horner's rule takes a product of two long numbers for each term. Here each monomial is split into an
//! *outer* and an *inner* one, of which there are few. The terms that share an outer monomial are
//! summed exactly, by products of a coefficient, which is mostly short, and an inner monomial.
//!
//! The centre x of the box has no coordinate 0, so a derivative is Σ k·a·xᵏ divided by a coordinate or
//! two. If each coordinate varies by a share ρ, each of its terms does by at most (1 + ρ)ᵈ − 1. Each also
//! meets a known count of roundings. So one share of the sum of their magnitudes bounds the error.

mod at_point;
mod exact_sum;
mod plan;

pub(super) use plan::SharedPowers;
