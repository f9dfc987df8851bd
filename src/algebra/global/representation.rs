//! All complex roots in terms of one number t: Rouillier's rational univariate representation.
//!
//! Let t be a linear form, and χ(T) the product of T − t(p) over the roots p, with their
//! multiplicities. For any polynomial v, let Gᵥ/χ be the sum of v(p)/(T − t(p)). At a root τ of χ,
//! the residue of Gᵥ/χ is the sum of v over the roots with t(p) = τ. So G₁ counts those, and if
//! they are one point, v is Gᵥ/G₁ there.

use rug::Integer;

use super::quotient::Quotient;
use super::univariate::Univariate;
use super::vector::{RationalVector, lcm};
use crate::algebra::meter::{Meter, product_cost, words};

/// Gᵥ, without the factor that all share, times a positive `scale`.
pub(super) struct Numerator {
    pub polynomial: Univariate,
    pub scale: Integer,
}

pub(super) struct Representation<'a> {
    pub quotient: &'a Quotient,
    /// The linear forms that take v to the coefficients of Gᵥ, from the top down.
    rows: Vec<RationalVector>,
    /// A multiple of their denominators.
    denominator: Integer,
    /// gcd(χ, χ′), which divides each Gᵥ.
    repeated: Univariate,
    /// χ with each root once.
    pub minimal: Univariate,
    /// χ′ over the same factor. At a root, its ratio to the derivative of `minimal` is the count.
    pub count: Univariate,
}

impl<'a> Representation<'a> {
    /// Newton's identities give χ, and Horner's rule on it the rows: Faddeev and Le Verrier's method.
    pub async fn new(
        quotient: &'a Quotient,
        trace: &RationalVector,
        weights: &[Integer],
        meter: &Meter,
    ) -> Self {
        let (size, one) = (quotient.dimension(), Integer::from(1));
        let mut columns = Vec::new();
        for index in 0..size {
            let terms: Vec<_> = weights
                .iter()
                .enumerate()
                .map(|(axis, c)| (c, quotient.column(axis, index)))
                .collect();
            columns.push(RationalVector::combination(size, &terms, &one, meter).await);
        }
        let columns: Vec<&RationalVector> = columns.iter().collect();
        let (mut rows, mut kept) = (vec![trace.clone()], 0);
        let mut coefficients = vec![(one.clone(), one.clone())];
        for k in 1..=size {
            let next = rows[k - 1].times(&columns, meter).await;
            let (numerator, denominator) = (-next.entries[0].clone(), next.denominator.clone() * k);
            let mut part = trace.clone();
            part.denominator *= &denominator;
            let terms = [(&one, &next), (&numerator, &part)];
            rows.push(RationalVector::combination(size, &terms, &one, meter).await);
            coefficients.push((numerator, denominator));
            kept += rows[k].words();
            meter.keep(kept).await;
        }
        // The last row is zero, by Cayley and Hamilton.
        rows.pop();
        let denominator = lcm(rows.iter().map(|row| &row.denominator).collect(), meter).await;
        let common = lcm(coefficients.iter().map(|(_, x)| x).collect(), meter).await;
        meter.spend(2 * size as u64 * product_cost(words(&common), words(&common))).await;
        let whole = coefficients.into_iter().rev().map(|(a, b)| a * common.clone().div_exact(&b));
        let all = Univariate(whole.collect()).primitive(meter).await;
        let derivative = all.derivative();
        let repeated = all.gcd(&derivative, meter).await;
        let minimal = all.over(&repeated, meter).await.expect("a gcd divides");
        let count = derivative.over(&repeated, meter).await.expect("a gcd divides");
        Self { quotient, rows, denominator, repeated, minimal, count }
    }

    pub async fn numerator(&self, element: &RationalVector, meter: &Meter) -> Numerator {
        let mut coefficients = Vec::new();
        for row in self.rows.iter().rev() {
            let dot = row.dot(element, meter).await;
            meter.spend(2 * product_cost(words(&dot), words(&self.denominator))).await;
            coefficients.push(dot * self.denominator.clone().div_exact(&row.denominator));
        }
        let polynomial = Univariate::new(coefficients).over(&self.repeated, meter).await;
        let polynomial = polynomial.expect("each root of χ is a simple pole at most");
        Numerator { polynomial, scale: element.denominator.clone() }
    }

    /// Whether each root of χ of multiplicity up to `most` is proved to stand for one point.
    ///
    /// If the means of x, x², …, xᵐ over m numbers are the powers of one number, all equal that.
    pub async fn separates(&self, unit: &Univariate, most: u32, meter: &Meter) -> bool {
        let multiple = self.minimal.gcd(&self.repeated, meter).await;
        for axis in 0..self.quotient.axes() {
            let mut power = self.quotient.column(axis, 0).clone();
            let first = self.numerator(&power, meter).await;
            let mut last = None;
            for _ in 1..most {
                power = self.quotient.multiple(&power, axis, meter).await;
                let (next, lower) =
                    (self.numerator(&power, meter).await, last.as_ref().unwrap_or(&first));
                let scale = Integer::from(&lower.scale * &first.scale);
                let left = next.polynomial.product(unit, &scale, meter).await;
                let right = lower.polynomial.product(&first.polynomial, &next.scale, meter).await;
                if left.minus(&right).over(&multiple, meter).await.is_none() {
                    return false;
                }
                last = Some(next);
            }
        }
        true
    }
}
