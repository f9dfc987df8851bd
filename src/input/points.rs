//! A list of points, as `--starts` takes it.

use rug::Rational;

use super::budget::rational_words;
use super::diagnostic::is_line_break;
use super::{check_length, decode, parse_bound};
use crate::limits::{MAX_COORDINATES, MAX_EXPANSION_BYTES};
use crate::{Bound, Error, Result};

/// Reads points of so many coordinates. Each ends with its line, a closing bracket or `;`. Its numbers are
/// exact, with spaces or commas between them (or `;`, if the line has one point).
/// `#` starts a comment.
///
/// ```
/// # use subdivision_solver::input::read_points;
/// assert_eq!(read_points(b"0.5 -1/2\n1e-3, 2", 2)?, read_points(b"[[0.5, -0.5], [0.001, 2]]", 2)?);
/// # Ok::<(), subdivision_solver::Error>(())
/// ```
pub fn read_points(bytes: &[u8], coordinates: usize) -> Result<Vec<Vec<Rational>>> {
    check_length(bytes.len())?;
    let text = decode::decode(bytes).map_err(|fault| fault.into_error("", None))?;
    let (mut points, mut words) = (Vec::new(), 0);
    for (number, line) in (1..).zip(text.replace("\r\n", "\n").split(is_line_break)) {
        let refuse = |cause: String| Error::Option(format!("line {number}: {cause}"));
        let line = line.split('#').next().unwrap_or_default();
        let is_gap = |c: char| c.is_whitespace() || ",;[(\"\u{feff}".contains(c);
        // A spreadsheet may put `;` between the coordinates.
        let is_one = line.split(is_gap).filter(|text| !text.is_empty()).count() == coordinates;
        for piece in line.split(|c: char| matches!(c, ']' | ')') || c == ';' && !is_one) {
            let texts = piece.split(is_gap).filter(|text| !text.is_empty());
            match texts.clone().count() {
                0 => continue,
                count if count == coordinates => {}
                count => {
                    return Err(refuse(format!("{count} number(s) for {coordinates} variable(s)")));
                }
            }
            let mut point = Vec::new();
            for (place, text) in (1..).zip(texts) {
                let Ok(Bound::Finite(x)) = parse_bound(text) else {
                    return Err(refuse(format!(
                        "coordinate {place} is not a finite decimal or fraction within the limits"
                    )));
                };
                words += rational_words(&x);
                point.push(x);
            }
            points.push(point);
            if points.len() * coordinates > MAX_COORDINATES || 8 * words > MAX_EXPANSION_BYTES / 16
            {
                return Err(refuse(format!(
                    "the points are over the limit of {MAX_COORDINATES} coordinates or {} bytes of digits",
                    MAX_EXPANSION_BYTES / 16
                )));
            }
        }
    }
    if points.is_empty() { Err(Error::Option("there are no points".into())) } else { Ok(points) }
}
