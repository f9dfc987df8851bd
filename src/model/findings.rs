//! What the tests of a model computed, kept for isolating a root and for choosing a cut.

use super::lanes::Vector;

/// These describe the model p that was judged last.
pub(super) struct Findings<const L: usize> {
    /// The sum of the coefficients' magnitudes in each degree.
    pub norms: Vec<Vector<L>>,
    /// The sum of those norms from each degree up.
    pub tails: Vec<Vector<L>>,
    /// The reciprocal of each equation's variation, which is the sum of its remainder and its norms
    /// from degree 1 up. It is zero in lanes without an equation.
    pub weights: Vector<L>,
    /// The same for the rows of Y·p, if Y was found.
    pub row_weights: Option<Vector<L>>,
    /// The columns of Y, which approximately inverts the linear part.
    pub inverse: [Vector<L>; L],
    /// The row of Y·p in which each axis has the coefficient 1, if there is one.
    pub rows: [Option<usize>; L],
    /// Bounds |Y·G − Y·p| on the box, with Y·p as it is computed.
    pub error: Vector<L>,
    /// The share of each equation's variation that is remainder.
    pub noise: Vector<L>,
    /// The coefficients of the combination y·p of the equations that was tried, in blocks.
    pub combined: Vec<Vector<L>>,
    /// Each axis's smear Σ kⱼ·|y·cₖ| in that combination, if it is to decide where to cut.
    pub smears: Option<Vector<L>>,
}

impl<const L: usize> Findings<L> {
    pub fn new(degree: usize) -> Self {
        let [weights, error, noise] = [Vector::ZERO; 3];
        let (row_weights, inverse, rows) = (None, [Vector::ZERO; L], [None; L]);
        let norms = vec![Vector::ZERO; degree + 2];
        Self {
            tails: norms.clone(),
            norms,
            weights,
            row_weights,
            inverse,
            rows,
            error,
            noise,
            combined: Vec::new(),
            smears: None,
        }
    }
}
