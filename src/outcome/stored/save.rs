//! Writing results as JSON.

use std::io::{self, Write};

use serde::Serialize;

use super::document::{
    ClusterEntry, Document, Entry, Proved, RESULT_FORMAT, RootEntry, SHARE_FORMAT, StatsEntry,
    VERSION,
};
use super::exact_text::Exact;
use crate::outcome::State;
use crate::{Cluster, Outcome, Root, Share, Solution, Span, Stats, Undetermined};

impl Outcome {
    /// The result in the command line's JSON format, which [`from_json`](Self::from_json) reads
    /// back without loss.
    pub fn to_json(&self) -> String {
        let mut document = self.document();
        let entries = document.solutions.iter_mut().chain(&mut document.undetermined);
        let printed = self.printed_solutions().into_iter().chain(self.printed_undetermined());
        entries.zip(printed).for_each(|(entry, printed)| entry.printed = printed);
        document.domain.printed = self.printed_domain();
        document.clusters = self.clusters().into_iter().map(|c| self.cluster_entry(c)).collect();
        let root_entry = |root: &Root| RootEntry {
            printed: self.printed_root(root),
            proved: proved(root),
            point: point(&root.boxed),
        };
        document.roots = self.roots().iter().map(root_entry).collect();
        write(&document)
    }

    /// All that must be stored, without the derived keys.
    fn document(&self) -> Document {
        let Stats { boxes, seconds, precision } = self.stats;
        Document {
            format: RESULT_FORMAT.into(),
            version: VERSION,
            share: None,
            status: self.status() as u8,
            variables: self.variables.clone(),
            complete: self.is_complete(),
            roots: Vec::new(),
            solutions: self.solutions.iter().map(certified_entry).collect(),
            undetermined: self.undetermined.iter().map(undetermined_entry).collect(),
            clusters: Vec::new(),
            notes: self.notes.clone(),
            warnings: self.warnings.clone(),
            stats: StatsEntry { boxes, seconds, precision },
            domain: entry(&self.domain),
            inequalities: self.inequalities,
            strict_inequalities: self.strict_inequalities.clone(),
            degenerate: Some(self.is_degenerate),
            max_precision: self.max_precision,
            min_width: self.min_width.to_string(),
            digits: self.digits,
            searched: self.searched.as_ref().map(|searched| searched.document().into()),
            parts: self.parts.iter().map(Self::document).collect(),
            fingerprint: self.origin.fingerprint().into(),
        }
    }

    fn cluster_entry(&self, cluster: Cluster) -> ClusterEntry {
        ClusterEntry {
            printed: self.printed_cluster(&cluster),
            reason: cluster.reason.name(),
            guess: cluster.guess.name(),
            description: cluster.description(),
            advice: cluster.advice(),
            members: cluster.members,
        }
    }
}

impl Share {
    /// The share as JSON, to be sent to a worker or back.
    pub fn to_json(&self) -> String {
        write(&Document {
            format: SHARE_FORMAT.into(),
            share: Some(self.id),
            complete: false,
            ..self.part.document()
        })
    }
}

fn entry(region: &[Span]) -> Entry {
    let (printed, reason, isolation, precision, point, root, resumption) = Default::default();
    Entry {
        printed,
        reason,
        exact: Exact(region.to_vec()),
        isolation,
        precision,
        point,
        root,
        resumption,
    }
}

fn point(root: &Solution) -> Option<Vec<String>> {
    Some(root.point()?.iter().map(ToString::to_string).collect())
}

fn proved(root: &Root) -> Proved {
    Proved { multiplicity: root.multiplicity(), on_boundary: root.is_on_boundary() }
}

fn certified_entry(root: &Solution) -> Entry {
    Entry {
        isolation: Some(Exact(root.isolation().to_vec())),
        precision: Some(root.precision()),
        point: point(root),
        ..entry(root.region())
    }
}

fn undetermined_entry(undetermined: &Undetermined) -> Entry {
    let region = &undetermined.region;
    let known = match &undetermined.state {
        State::Proved(root) => Entry { root: Some(proved(root)), ..certified_entry(&root.boxed) },
        State::Boundary(root) | State::Unconfirmed(root) => certified_entry(root),
        State::Precision | State::Width | State::Far => entry(region),
        State::Pending(resumption) => {
            Entry { resumption: Some(resumption.clone()), ..entry(region) }
        }
    };
    Entry { reason: Some(undetermined.reason().name().into()), ..known }
}

fn write(document: &Document) -> String {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, Lines::default());
    document.serialize(&mut serializer).expect("a document holds only what JSON can express");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Puts each top-level key, and each box of a list, on a line of its own.
#[derive(Default)]
struct Lines {
    objects: usize,
    arrays: usize,
}

impl serde_json::ser::Formatter for Lines {
    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects += 1;
        writer.write_all(if (self.objects, self.arrays) == (2, 1) { b"\n  {" } else { b"{" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects -= 1;
        writer.write_all(if self.objects == 0 { b"\n}" } else { b"}" })
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays -= 1;
        writer.write_all(b"]")
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        writer.write_all(if first { b"" } else { b"," })?;
        writer.write_all(if self.objects == 1 { b"\n " } else { b"" })
    }
}
