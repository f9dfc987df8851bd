//! Equation numbers, as in `x + y = 1   (2)` or `2. x + y = 1`, which the grammar would take for
//! factors.
//!
//! They are dropped where they have no other reading, or count up from line to line. Any other
//! stays a factor, with a warning.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Format;
use super::diagnostic::{Warning, is_line_break, quoted};
use super::syntax::{Kind, Lexer, Token, is_minus};

/// What joins a number to its equation, as in `x = 1 ----- (1)`.
const LEADERS: [char; 5] = ['-', '.', '…', '–', '—'];
const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
const MAX_LABEL_BYTES: usize = 8;

/// How a label is set off, and so whether it could also be a factor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `(2) …`
    Leading,
    /// `2. …`
    Dotted,
    /// `… (2)` and `… [2]`
    Trailing,
    /// `2) …`, `2: …`, `[2] …` and `… ---- (2)`.
    Unmistakable,
    /// `(2)x`, `2.x`, `… 3(2)` and `… - (2)`, which are usual ways to write a number.
    Faint { is_at_end: bool },
}

/// A word at one end of a line that may be an equation's number.
struct Mark<'a> {
    place: Range<usize>,
    label: &'a str,
    style: Style,
    is_at_end: bool,
}

/// The text with spaces in place of its equation numbers, so that no offset changes.
pub(super) fn without_numbers(text: &str) -> (Cow<'_, str>, Vec<Warning>) {
    let marks = beside_statements(text, candidates(text));
    let mut dropped: Vec<&Mark> = marks.iter().filter(|m| m.style == Style::Unmistakable).collect();
    let mut warnings = Vec::new();
    let faint = [false, true].map(|is_at_end| Style::Faint { is_at_end });
    for style in [Style::Leading, Style::Dotted, Style::Trailing].into_iter().chain(faint) {
        let alike: Vec<&Mark> = marks.iter().filter(|mark| mark.style == style).collect();
        let Some(first) = alike.first() else { continue };
        let spelling = |mark: &Mark| quoted(&text[mark.place.clone()]);
        let counts_up = alike.len() > 1
            && !first.label.starts_with("0.")
            && (is_numeral(first.label) || matches!(first.label, "a" | "i"))
            && alike.windows(2).all(|pair| follows(pair[0].label, pair[1].label));
        let is_habit = faint.contains(&style) || writes_factors_so(text, style, &alike);
        if counts_up && !is_habit {
            let message = format!(
                "{} and the like are read as equation numbers, and ignored; for a factor, write `*`",
                spelling(first)
            );
            warnings.push(Warning { at: first.place.start, message });
            dropped.extend(alike);
        } else if let Some(mark) = alike.iter().find(|mark| counts_up || is_numeral(mark.label))
            && (counts_up || !is_habit)
        {
            let message = format!(
                "{} is read as part of the equation; if it is an equation number, remove it, and \
                 if not, write `*`, or drop the parentheses",
                spelling(mark)
            );
            warnings.push(Warning { at: mark.place.start, message });
        }
    }
    let mut blanked = Cow::from(text);
    for Mark { place, .. } in dropped {
        blanked.to_mut().replace_range(place.clone(), &" ".repeat(place.len()));
    }
    (blanked, warnings)
}

/// Looks only at the ends of each statement, which spares a large file a second pass of the lexer.
fn candidates(text: &str) -> Vec<Mark<'_>> {
    let place = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let pieces = text.split('\n').flat_map(|line| {
        // This loop has no branch, and is many times as quick as looking for the separators.
        let is_special =
            |x: u8| !(b'&'..=b'~').contains(&x) & (x != b' ') | (x == b',') | (x == b';');
        let most =
            if line.bytes().fold(false, |any, x| any | is_special(x)) { usize::MAX } else { 1 };
        line.splitn(most, |c| is_line_break(c) || matches!(c, ',' | ';' | '#' | '%'))
    });
    let split_at = |mark: &'static str| {
        move |piece| str::splitn(piece, if piece.contains('/') { usize::MAX } else { 1 }, mark)
    };
    let mut marks = Vec::new();
    for piece in pieces.flat_map(split_at("//")).flat_map(split_at("/*")).flat_map(split_at("*/")) {
        let code = piece.trim().trim_start_matches('\u{feff}').trim_end_matches('.');
        let word = code.split(char::is_whitespace).next().unwrap_or_default();
        let spaced = leading_label(word).map(|(label, style)| (word, label, style));
        let leading = spaced.filter(|x| is_label(x.1)).or_else(|| faint_leading_label(code));
        let leading = leading.filter(|(word, label, _)| is_label(label) && word.len() < code.len());
        let rest = &code[leading.map_or(0, |(word, ..)| word.len())..];
        let trailing = trailing_label(rest).filter(|x| is_label(x.1));
        for (found, is_at_end) in [(leading, false), (trailing, true)] {
            let mark = |(word, label, style)| Mark { place: place(word), label, style, is_at_end };
            marks.extend(found.map(mark));
        }
    }
    marks
}

fn faint_leading_label(code: &str) -> Option<(&str, &str, Style)> {
    let end =
        code.bytes().take(2 * MAX_LABEL_BYTES).position(|byte| matches!(byte, b')' | b'.'))?;
    let (word, rest) = code.split_at(end + 1);
    let dotted = || word.strip_suffix('.').filter(|_| rest.starts_with(char::is_alphabetic));
    let label = word.strip_prefix('(').and_then(|x| x.strip_suffix(')')).or_else(dotted)?.trim();
    is_numeral(label).then_some((word, label, Style::Faint { is_at_end: false }))
}

fn leading_label(word: &str) -> Option<(&str, Style)> {
    let between = |open, close| word.strip_prefix(open)?.strip_suffix(close);
    let dotted = word.strip_suffix('.').filter(|label| is_numeral(label));
    let closed = || between('[', ']').or_else(|| word.strip_suffix([')', ':']));
    (between('(', ')').map(|label| (label, Style::Leading)))
        .or(dotted.map(|label| (label, Style::Dotted)))
        .or_else(|| Some((closed()?, Style::Unmistakable)))
}

/// The mark with its leader, and its label.
fn trailing_label(code: &str) -> Option<(&str, &str, Style)> {
    let is_bracketed = code.ends_with(']');
    let inside = code.strip_suffix([')', ']'])?;
    let (before, label) = inside.rsplit_once(if is_bracketed { '[' } else { '(' })?;
    let leader = before.trim_end();
    let equation = leader.trim_end_matches(LEADERS);
    let (word, dashes) = (&code[before.len()..], &leader[equation.len()..]);
    if dashes.len() > 2 && !matches!(dashes, "–" | "—") {
        Some((&code[equation.len()..], label, Style::Unmistakable))
    } else if leader.ends_with(['^', '*', '/', '+', '=', '<', '>']) {
        None
    } else if (leader.len() < before.len() || before.is_empty())
        && !leader.ends_with(is_minus)
        && !label.contains([' ', '-'])
    {
        Some((word, label, Style::Trailing))
    } else {
        is_numeral(label.trim()).then_some((word, label.trim(), Style::Faint { is_at_end: true }))
    }
}

fn is_numeral(label: &str) -> bool {
    label.starts_with(|c: char| c.is_ascii_digit())
}

/// `12`, `2.3`, `2-3`, `1b`, `b` or `iv`.
fn is_label(label: &str) -> bool {
    let digits = label.strip_suffix(|c: char| c.is_ascii_lowercase()).unwrap_or(label);
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    (1..=MAX_LABEL_BYTES).contains(&label.len())
        && (digits.is_empty() || digits.split(['.', '-']).all(is_number) || ROMAN.contains(&label))
}

/// Whether `next` is the label after `label`.
fn follows(label: &str, next: &str) -> bool {
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let (all_but_last, last) = label.split_at(label.len() - 1);
    let successor = match label[stem.len()..].parse::<u32>() {
        Ok(number) => format!("{stem}{}", number + 1),
        Err(_) => format!("{all_but_last}{}", char::from(last.as_bytes()[0] + 1)),
    };
    next == successor || ROMAN.windows(2).any(|pair| pair == [label, next])
}

fn ends_operand(token: Token) -> bool {
    use Kind::{Close, CloseBracket, Name, Number, Superscript};
    matches!(token.kind, Number | Name | Superscript | Close | CloseBracket) && !token.is_in()
}

/// The marks that stand just before or after a statement, and not in a comment or in the middle
/// of one that runs over several lines.
fn beside_statements<'a>(text: &'a str, candidates: Vec<Mark<'a>>) -> Vec<Mark<'a>> {
    let (mut lexer, mut depth) = (Lexer::new(text, 0, Format::Text), 0usize);
    let (mut marks, mut previous) = (Vec::new(), lexer.previous);
    for mut mark in candidates {
        while lexer.can_advance() && lexer.token.end() <= mark.place.start {
            previous = lexer.advance();
            match previous.kind {
                Kind::Open | Kind::OpenBracket => depth += 1,
                Kind::Close | Kind::CloseBracket => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        let is_separated = matches!(previous.kind, Kind::End | Kind::Comma | Kind::Semicolon);
        let after = Lexer::new(text, mark.place.end, Format::Text);
        let is_beside = if mark.is_at_end {
            !lexer.token.starts_line
        } else {
            let is_factor = matches!(after.token.kind, Kind::Times | Kind::Divide | Kind::Caret);
            let is_side = matches!(after.token.kind, Kind::Equal | Kind::Less | Kind::Greater);
            (lexer.token.starts_line || is_separated) && !is_factor && !is_side
        };
        let is_faint = matches!(mark.style, Style::Faint { .. });
        if lexer.token.at == mark.place.start
            && depth == 0
            && is_beside
            && (is_separated || ends_operand(previous) || is_faint && mark.is_at_end)
        {
            if is_faint {
                marks.push(mark);
                continue;
            }
            // As a statement of its own, it would say that a number is zero.
            if mark.is_at_end && is_separated && is_numeral(mark.label) && mark.label != "0" {
                mark.style = Style::Unmistakable;
            }
            lexer = after;
            lexer.token.starts_line = mark.is_at_end;
            marks.push(mark);
        }
    }
    marks
}

/// Whether other factors are spelled like the marks, as in `2. x + 3. y`, `(2) x + (3) y` or
/// `(a) x + a`.
fn writes_factors_so(text: &str, style: Style, marks: &[&Mark]) -> bool {
    let is_marked = |at: usize| {
        let next = marks.partition_point(|mark| mark.place.end <= at);
        marks.get(next).is_some_and(|mark| mark.place.contains(&at))
    };
    let labels: FxHashSet<&str> = marks.iter().map(|mark| mark.label).collect();
    let is_factor =
        |token: Token| matches!(token.kind, Kind::Name | Kind::Open) && !token.starts_line;
    let mut lexer = Lexer::new(text, 0, Format::Text);
    while lexer.can_advance() {
        let token = lexer.advance();
        let mut ahead = lexer.ahead();
        let mut is_next = |kind| ahead.next().is_some_and(|next| next.kind == kind);
        let is_alike = match (style, token.kind) {
            (Style::Dotted, Kind::Number) => token.text.ends_with('.'),
            (Style::Leading | Style::Trailing, Kind::Open) => {
                is_next(Kind::Number) && is_next(Kind::Close)
            }
            _ => false,
        };
        let is_label = token.kind == Kind::Name && labels.contains(token.text);
        if (is_label || is_alike && ahead.next().is_some_and(is_factor)) && !is_marked(token.at) {
            return true;
        }
    }
    false
}
