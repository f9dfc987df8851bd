//! From a file's bytes to its text.

use std::borrow::Cow;

use super::diagnostic::{Parsed, refuse};

/// How wide a code unit is, and whether its high byte comes first.
#[derive(Clone, Copy)]
struct Wide {
    bytes: usize,
    big_endian: bool,
}

/// Reads UTF-8, UTF-16 or UTF-32, or what is safe to read of a legacy code page.
///
/// Byte-order marks stay, as the lexer takes them for spaces.
pub(super) fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    if let Some(kind) = binary_kind(bytes) {
        return refuse(0, format!("this is {kind}, not a text file"));
    }
    Ok(match wide_encoding(bytes) {
        Some(encoding) => decode_wide(bytes, encoding).into(),
        None => str::from_utf8(bytes).map_or_else(|_| decode_legacy(bytes).into(), Cow::from),
    })
}

fn binary_kind(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x1f, 0x8b, ..] | [0xfd, b'7', b'z', b'X', b'Z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            Some("a compressed file")
        }
        [b'P', b'K', 3, 4, ..] => Some("a zip archive or an office document"),
        [b'%', b'P', b'D', b'F', b'-', ..] => Some("a PDF document"),
        [b'{', b'\\', b'r', b't', b'f', ..] => Some("a rich text document"),
        _ => None,
    }
}

/// Goes by the byte-order mark, else by the zero bytes that ASCII characters leave.
fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    let wide = |bytes, big_endian| Some(Wide { bytes, big_endian });
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, _, 0, 0, ..] => wide(4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => wide(4, true),
        [0xff, 0xfe, ..] => wide(2, false),
        [0xfe, 0xff, ..] => wide(2, true),
        _ => {
            let pairs = || bytes.chunks_exact(2).take(256);
            let is_ascii_at = |low: usize| {
                let ascii = pairs().filter(|pair| pair[low] != 0 && pair[1 - low] == 0);
                4 * ascii.count() > pairs().count()
            };
            (0..2).find(|&low| is_ascii_at(low)).and_then(|low| wide(2, low == 1))
        }
    }
}

fn decode_wide(bytes: &[u8], encoding: Wide) -> String {
    let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes.chunks(encoding.bytes).map(|unit| match encoding.big_endian {
        _ if unit.len() < encoding.bytes => char::REPLACEMENT_CHARACTER.into(),
        true => unit.iter().fold(0, append),
        false => unit.iter().rfold(0, append),
    });
    let or_replacement = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
    if encoding.bytes == 4 {
        units.map(char::from_u32).map(or_replacement).collect()
    } else {
        let characters = char::decode_utf16(units.map(|unit| unit as u16));
        characters.map(Result::ok).map(or_replacement).collect()
    }
}

/// Nothing tells the code page, so only the operators that the Western ones share are kept.
/// Other bytes become U+FFFD, which is refused outside comments.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let ends_in_word = text
                .as_bytes()
                .last_chunk::<2>()
                .is_some_and(|last| last.iter().all(u8::is_ascii_alphabetic));
            text.push(match char::from(byte) {
                '\u{96}' => '–',
                symbol @ ('\u{a0}' | '²' | '·' | '×' | '÷') => symbol,
                // This byte is also the Polish ł.
                '³' if !ends_in_word => '³',
                _ => char::REPLACEMENT_CHARACTER,
            });
        }
    }
    text
}
