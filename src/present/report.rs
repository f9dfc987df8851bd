//! A result as a person reads it.

use std::fmt::{self, Formatter};

use rug::Rational;

use crate::outcome::decimal::{Decimal, Direction};
use crate::{Cluster, Guess, Outcome, Span, Stats, Status};

/// A wider table gives way to one line for each coordinate.
const MAX_TABLE_WIDTH: usize = 120;
/// Regions listed for each kind of guess.
const MAX_REGIONS: usize = 8;

/// The readable report: what is proved, every certified root, and the undetermined regions in
/// short.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.headline())?;
        writeln!(f, "Domain: {}", self.named(&self.stated_domain(), |_| None))?;
        for warning in &self.warnings {
            writeln!(f, "Warning: {warning}")?;
        }
        if !self.solutions.is_empty() {
            writeln!(f)?;
            self.write_roots(f)?;
        }
        self.write_regions(f)?;
        for note in self.notes() {
            writeln!(f, "\nNote: {note}")?;
        }
        let Stats { boxes, seconds, precision } = self.stats;
        let (status, boxes) = (self.status() as u8, counted(boxes, "box", "boxes"));
        write!(
            f,
            "\nStatus {status}: {boxes}, {seconds:.3} s, up to {precision} bits of precision."
        )
    }
}

impl Outcome {
    pub(super) fn headline(&self) -> String {
        let roots = counted(self.solutions.len() as u64, "simple real root", "simple real roots");
        let within = if self.has_inequalities() { " within the inequalities" } else { "" };
        let rest = format!("root{within} lies in an undetermined region");
        match (self.status(), self.solutions.is_empty()) {
            (Status::Complete, true) => format!("Proved: the domain holds no real root{within}."),
            (Status::Complete, false) => {
                format!("Proved: the domain holds exactly {roots}{within}.")
            }
            (_, true) => format!("No root is certified. Any {rest}."),
            (_, false) => format!("Proved: {roots}. Any other {rest}."),
        }
    }

    /// A box in words. A coordinate that has a ball is given as that.
    fn named(&self, printed: &[[String; 2]], ball: impl Fn(usize) -> Option<String>) -> String {
        let coordinate =
            |(axis, (name, [lo, hi])): (usize, (&String, &[String; 2]))| match ball(axis) {
                Some(ball) => format!("{name} = {ball}"),
                None => format!("{name} in [{lo}, {hi}]"),
            };
        self.variables
            .iter()
            .zip(printed)
            .enumerate()
            .map(coordinate)
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn write_roots(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // The space in place of a sign keeps the digits in line.
        let signed =
            |text: &str| if text.starts_with('-') { text.into() } else { format!(" {text}") };
        let mut rows: Vec<Vec<String>> =
            vec![self.variables.iter().map(|name| signed(name)).collect()];
        rows.extend(
            self.solutions
                .iter()
                .map(|s| self.solution_balls(s).iter().map(|x| signed(x)).collect()),
        );
        let length = |text: &String| text.chars().count();
        let widest = |axis: usize| rows.iter().map(|row| length(&row[axis])).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.variables.len()).map(widest).collect();
        let margin = self.solutions.len().to_string().len().max("root".len());
        if margin + widths.iter().map(|width| width + 2).sum::<usize>() > MAX_TABLE_WIDTH {
            for (number, row) in rows.iter().enumerate().skip(1) {
                writeln!(f, "root {number}")?;
                for (name, value) in self.variables.iter().zip(row) {
                    writeln!(f, "  {name} = {value}")?;
                }
            }
            return Ok(());
        }
        for (number, row) in rows.iter().enumerate() {
            let label = if number == 0 { "root".into() } else { number.to_string() };
            let cells: String =
                row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
            writeln!(f, "{label:>margin$}{}", cells.trim_end())?;
        }
        Ok(())
    }

    /// How far a cluster keeps from the origin, if it does. A hull that goes round it hides that.
    fn remoteness(&self, cluster: &Cluster) -> Option<Decimal> {
        let distance = |span: &Span| {
            let (lo, hi) = (span.lo().finite().cloned(), span.hi().finite().map(|hi| -hi.clone()));
            lo.into_iter().chain(hi).fold(Rational::new(), Ord::max)
        };
        let boxes = cluster.members.iter().map(|&member| &self.undetermined[member].region);
        let least = boxes.filter_map(|region| region.iter().map(distance).max()).min()?;
        least.is_positive().then(|| Decimal::with_digits(&least, 2, Direction::Down))
    }

    fn write_regions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut kinds: Vec<(Guess, Vec<Cluster>)> = Vec::new();
        for cluster in self.clusters() {
            match kinds.iter_mut().find(|(guess, _)| *guess == cluster.guess) {
                Some((_, alike)) => alike.push(cluster),
                None => kinds.push((cluster.guess, vec![cluster])),
            }
        }
        for (guess, clusters) in kinds {
            let count =
                counted(clusters.len() as u64, "undetermined region", "undetermined regions, each");
            writeln!(f, "\n{count}: {}", guess.description())?;
            for cluster in clusters.iter().take(MAX_REGIONS) {
                let boxes = counted(cluster.members.len() as u64, "box", "boxes");
                let hull = self
                    .named(&self.printed_cluster(cluster), |axis| self.cluster_ball(cluster, axis));
                writeln!(f, "  {hull}  ({boxes}, reason: {})", cluster.reason.name())?;
                if let Some(size) = self.remoteness(cluster).filter(|_| guess == Guess::Far) {
                    writeln!(f, "    Each of its points has a coordinate of size {size} or more.")?;
                }
            }
            if clusters.len() > MAX_REGIONS {
                writeln!(
                    f,
                    "  and {} more; the JSON form lists them all",
                    clusters.len() - MAX_REGIONS
                )?;
            }
            writeln!(f, "  What to try: {}.", guess.advice())?;
        }
        Ok(())
    }
}

fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
