//! Reading results back from JSON, refusing what no search could have written.

use std::collections::HashSet;

use super::document::{self, Header, Proved, RESULT_FORMAT, SHARE_FORMAT, StatsEntry, VERSION};
use crate::limits::{MAX_DIGITS, MAX_PRECISION, MAX_VARIABLES};
use crate::state::exact_text::{self, Exact};
use crate::state::{Boxes, Facts, Known, Origin, SearchLimits, State, Subject};
use crate::{
    Bound, Error, Outcome, Region, Result, Root, Share, Solution, Span, Stats, Undetermined,
};

type Document = document::Document<Exact>;
type Entry = document::Entry<Exact>;

/// A value, or what is wrong with the file.
type Checked<T> = std::result::Result<T, String>;

impl Outcome {
    /// Reads what [`to_json`](Self::to_json) or the command line wrote, in this release or an
    /// earlier one.
    ///
    /// The form is checked, but the proofs are not run again.
    pub fn from_json(text: &str) -> Result<Self> {
        outcome(read(text, RESULT_FORMAT)?).map_err(invalid)
    }
}

impl Share {
    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        let document = read(text, SHARE_FORMAT)?;
        let id = document.share.ok_or_else(|| invalid("the key \"share\" is missing"))?;
        Ok(Self { id, state: outcome(document).map_err(invalid)?.state })
    }
}

/// Refuses a text that names a later version of the format, whatever else it holds.
pub(crate) fn refuse_newer_version(text: &[u8]) -> Result<()> {
    serde_json::from_slice(text).map_or(Ok(()), |header| check_version(&header))
}

fn check_version(header: &Header) -> Result<()> {
    match header.version {
        Some(version) if version > VERSION && header.format.is_some() => {
            Err(Error::Saved(format!(
                "the file has format version {version}, which is newer than this release reads \
             (version {VERSION}): upgrade subdivision-solver"
            )))
        }
        _ => Ok(()),
    }
}

fn invalid(fault: impl std::fmt::Display) -> Error {
    Error::Saved(format!("not a valid saved result: {fault}"))
}

fn read(text: &str, format: &str) -> Result<Document> {
    let text = text.trim_start_matches('\u{feff}');
    let header: Header = serde_json::from_str(text).map_err(invalid)?;
    if header.format.as_deref() != Some(format) {
        return Err(invalid(format!("its \"format\" is not \"{format}\"")));
    }
    check_version(&header)?;
    serde_json::from_str(text).map_err(invalid)
}

fn require(holds: bool, fault: &str) -> Checked<()> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

fn outcome(mut document: Document) -> Checked<Outcome> {
    let (notes, warnings) = (document.notes.clone(), std::mem::take(&mut document.warnings));
    let digits = document.digits.filter(|digits| (1..=MAX_DIGITS).contains(digits));
    let starts = std::mem::take(&mut document.starts);
    let (hidden_state, shown) = (document.hidden_state.take(), state(document)?);
    let (axes, boxes) = (shown.subject.domain.len(), shown.boxes.clone());
    let last = starts.iter().flatten().max();
    require(
        last.is_none_or(|&last| last < boxes.roots().len()),
        "a start names a root that is not listed",
    )?;
    let Some(hidden_state) = hidden_state else {
        return Ok(Outcome { state: shown, axes, boxes, notes, warnings, starts, digits });
    };
    let (mut state, own) = (state(*hidden_state)?, shown.subject);
    let is_extension =
        state.subject.domain.len() > axes && state.subject.domain[..axes] == own.domain;
    require(is_extension, "its two domains differ")?;
    require(state.subject.origin == own.origin, "its two fingerprints differ")?;
    state.subject.variables.splice(..axes, own.variables);
    Ok(Outcome { state, axes, boxes, notes, warnings, starts, digits })
}

fn state(document: Document) -> Checked<State> {
    let Document {
        variables,
        fingerprint,
        stats,
        max_precision,
        inequalities,
        strict_inequalities,
        ..
    } = document;
    let domain = document.domain.exact.0;
    let is_digest = fingerprint.len() == 64 && fingerprint.bytes().all(|b| b.is_ascii_hexdigit());
    require(document.version > 0, "there is no version 0")?;
    require(is_digest, "the fingerprint is not a SHA-256 digest")?;
    require(
        (1..=MAX_VARIABLES).contains(&variables.len()),
        "the number of variables is out of range",
    )?;
    require(
        HashSet::<&String>::from_iter(&variables).len() == variables.len(),
        "a variable is listed twice",
    )?;
    require(domain.len() == variables.len(), "the domain needs one interval for each variable")?;
    require(max_precision.max(stats.precision) <= MAX_PRECISION, "a precision is out of range")?;
    let min_width = match exact_text::parse(&document.min_width) {
        Some(Bound::Finite(width)) if !width.is_negative() => width,
        _ => return Err("the minimum width is not a number from 0 up".into()),
    };
    require(stats.seconds >= 0.0, "the time is negative")?;
    // Leaves room for later runs to add to the counts.
    require(i64::try_from(stats.boxes).is_ok(), "the number of boxes is out of range")?;
    let boxes = Boxes {
        solutions: each("solution", document.solutions, &domain, solution)?,
        undetermined: each("undetermined box", document.undetermined, &domain, undetermined)?,
    };
    require(boxes.status() as u8 == document.status, "the status contradicts the boxes")?;
    let (origin, StatsEntry { boxes: count, seconds, precision, route }) =
        (Origin::Fingerprint(fingerprint), stats);
    let is_degenerate = document.degenerate.unwrap_or(!document.notes.is_empty());
    Ok(State {
        subject: Subject { origin, variables, domain, inequalities, strict_inequalities },
        boxes: boxes.into(),
        facts: Facts { is_degenerate, ..document.facts },
        limits: SearchLimits { max_precision, min_width },
        stats: Stats { boxes: count, seconds, precision, route },
        parts: document.parts.into_iter().map(state).collect::<Checked<_>>()?,
    })
}

fn each<T>(
    kind: &str,
    entries: Vec<Entry>,
    domain: &[Span],
    convert: fn(Entry, &[Span]) -> Checked<T>,
) -> Checked<Vec<T>> {
    let checked = |(index, entry): (usize, Entry)| {
        require(entry.exact.0.len() == domain.len(), "it needs one interval for each variable")
            .and_then(|()| convert(entry, domain))
            .map_err(|fault| format!("{kind} {}: {fault}", index + 1))
    };
    entries.into_iter().enumerate().map(checked).collect()
}

fn solution(entry: Entry, domain: &[Span]) -> Checked<Solution> {
    let is_inside = |(span, all): (&Span, &Span)| all.lo() < span.lo() && span.hi() < all.hi();
    require(
        entry.exact.0.iter().zip(domain).all(is_inside),
        "it is not strictly inside the domain",
    )?;
    certified(entry)
}

fn certified(entry: Entry) -> Checked<Solution> {
    let enclosure = entry.exact.0;
    let isolation: Region = entry.isolation.ok_or("the key \"isolation\" is missing")?.0;
    let precision = entry.precision.ok_or("the key \"precision\" is missing")?;
    let number = |text: &String| exact_text::parse(text)?.finite().cloned();
    let point = entry.point.map(|point| point.iter().map(|x| number(&x.0)).collect::<Option<_>>());
    let point =
        point.map(|point| point.ok_or("a coordinate of its point is no number")).transpose()?;
    Ok(Solution::from_saved(enclosure, isolation, precision, point)?)
}

fn undetermined(entry: Entry, domain: &[Span]) -> Checked<Undetermined> {
    let meets = |(span, all): (&Span, &Span)| all.lo() <= span.hi() && span.lo() <= all.hi();
    let region = entry.exact.0.clone();
    let known = match entry.reason.as_deref() {
        Some("boundary" | "width")
            if let Some(Proved {
                multiplicity,
                local_dimension,
                on_boundary,
                has_multiplicity,
            }) = entry.root =>
        {
            let multiplicity = multiplicity.or(local_dimension).unwrap_or(0);
            let multiplicity = Some(multiplicity).filter(|_| has_multiplicity != Some(false));
            let is_in_range = multiplicity.is_none_or(|m| m > u32::from(!on_boundary));
            require(is_in_range, "its multiplicity is out of range")?;
            Known::Proved(Root::trusted(certified(entry)?, multiplicity, on_boundary))
        }
        Some("boundary") => {
            return Ok(Undetermined { region, known: Known::Boundary(certified(entry)?) });
        }
        Some("unconfirmed") => Known::Unconfirmed(certified(entry)?),
        Some("precision") => Known::Precision,
        Some("width") if entry.exact.0.iter().any(|span| span.width().is_none()) => Known::Far,
        Some("width") => Known::Width,
        Some("pending") => {
            Known::Pending(entry.resumption.ok_or("the key \"bookmark\" is missing")?)
        }
        _ => return Err("its reason is missing or unknown".into()),
    };
    require(region.iter().zip(domain).all(meets), "it lies outside the domain")?;
    Ok(Undetermined { region, known })
}
