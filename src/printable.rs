//! Users' names and paths, made safe for a terminal or a picture.

use std::path::Path;

use unicode_width::UnicodeWidthChar;

/// Replaces line breaks, the starts of escape sequences, changes of writing direction, and what XML
/// cannot hold.
pub(crate) fn printable_character(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ if character.width() == Some(0) && !unicode_ident::is_xid_continue(character) => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}

/// The text as one line that does nothing but show itself.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_character).collect()
}

/// The same for each line of a message.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

pub(crate) fn printable_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
