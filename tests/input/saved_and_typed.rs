//! Files as people save and type them read the same as clean ones.

use subdivision_solver::input;

use crate::{assert_same, read};

const SAMPLES: [&str; 4] = [
    "# café\nx in [-2, 2]\ny in [-inf, inf]\nx^2 + 2*y^2 = 1\n-x - 3*y\n",
    "# café\nx, y\n0\nx^2 + 2*y^2 - 1,\n-x - 3*y\n",
    "// café\nVariables\nx in [-2, 2];\ny;\nConstraints\nx^2 + 2*y^2 = 1;\n-x - 3*y = 0;\nend\n",
    "2\nx^2 + 2*y^2 - 1;\n-x - 3*y;\nTITLE : café\n",
];

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        all.push(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        all.push(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        all.push(text.into_bytes());
    }
    if !text.contains('ß') {
        all.extend(text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<u8>>>());
    }
    all
}

#[test]
fn every_format_reads_the_same_in_every_spelling_and_encoding() {
    let replacements = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", " \t\n\n  "),
        (" ", "\t"),
        (" ", "\u{a0}"),
        ("^", "**"),
        ("^2", "²"),
        ("-", "\u{2212}"),
        ("-", "–"),
        ("*", "×"),
        ("*", "·"),
        ("*", ""),
        (" in ", " IN "),
        (" in ", "∈"),
        ("inf", "Inf"),
        ("inf", "oo"),
        ("inf", "∞"),
        ("[-inf, inf]", "(-Infinity, +Infinity)"),
        ("=", "=="),
        ("y", "θ₁"),
        ("y", "größe"),
        ("y", "高さ"),
    ];
    for sample in SAMPLES {
        let clean = read(sample);
        let mut variants = replacements.map(|(old, new)| sample.replace(old, new)).to_vec();
        variants.extend([sample.trim_end().into(), format!("\n\n{sample}\x1a")]);
        for bytes in variants.iter().flat_map(|variant| encodings(variant)) {
            let found = input::read(&bytes, None).unwrap_or_else(|e| panic!("{bytes:?}: {e}"));
            assert_eq!(found.format, clean.format);
            assert_same(&found, &clean);
        }
    }
}

#[test]
fn separators_may_trail() {
    for ending in [";\n", ",\n", "; // note\n", "\n% note\n"] {
        assert_same(&read(&SAMPLES[0].replace('\n', ending)), &read(SAMPLES[0]));
    }
    assert_same(&read("x, y,\n0;\nx^2 + 2*y^2 - 1,\n-x - 3*y;"), &read(SAMPLES[1]));
}

#[test]
fn names_keep_their_spelling() {
    assert_eq!(read("α + x[1] + y'\nα²\nx[1]").system.variables(), ["α", "x[1]", "y'"]);
}

#[test]
fn what_is_not_text_is_named() {
    let message = |bytes: &[u8]| input::read(bytes, None).unwrap_err().to_string();
    assert!(message(b"\x1f\x8b\x08\0").contains("compressed"));
    // α in the Greek code page is á in the Western one, and "sygnał" would be sygna³.
    assert!(message(b"\xe1 - 1").contains("UTF-8"));
    assert!(message(b"sygna\xb3 - 8").contains("UTF-8"));
    assert!(message(b"\xff\xfex\0-\x001\x002").contains("damaged"));
}
