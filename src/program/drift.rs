//! How far small changes of the weights move the values of a program. This proves nothing.

use super::graph::Node;
use super::tape::Tape;
use super::weights::Number;
use crate::arith::magnitude;

impl<I: Number> Tape<'_, I> {
    /// By equation, about the most that it changes if each use of a weight changes by its margin, to first
    /// order. All nodes must just have been run and differentiated.
    pub fn drifts(&self, margins: &[f64]) -> Vec<f64> {
        let times =
            |x: &I, drift: f64| if drift == 0.0 { 0.0 } else { drift * magnitude(&x.to_double()) };
        let mut drifts = Vec::with_capacity(self.values.len());
        for (node, slopes) in self.program.nodes.iter().zip(&self.slopes) {
            let term = |&(weight, a): &(usize, usize)| {
                times(&self.weights[weight], drifts[a]) + times(&self.values[a], margins[weight])
            };
            let drift = match *node {
                Node::Variable(_) => 0.0,
                Node::Sum { constant, ref terms } => {
                    constant.map_or(0.0, |x| margins[x]) + terms.iter().map(term).sum::<f64>()
                }
                Node::Product(a, b) => {
                    times(&self.values[b], drifts[a]) + times(&self.values[a], drifts[b])
                }
                Node::Power(a, _) => times(&slopes[0], drifts[a]),
                Node::Call(_, [a, b]) => {
                    times(&slopes[0], drifts[a]) + times(&slopes[1], drifts[b])
                }
            };
            drifts.push(drift);
        }
        self.program.equations.iter().map(|row| drifts[row.result()]).collect()
    }
}
