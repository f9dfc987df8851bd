//! The smallest units of the grammar.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Kind {
    Number,
    /// Minibex's `#3ff0000000000000`: the bits of a double.
    Hexadecimal,
    Name,
    /// An exponent such as `²` or `⁻¹²`.
    Superscript,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Colon,
    Equal,
    Less,
    Greater,
    /// Something that no format allows. It is a fault only if the parser reaches it.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::input) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// The byte offset.
    pub at: usize,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// Whether this is the word, in any case.
    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Name && self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_in(&self) -> bool {
        self.is_word("in") || self.text == "∈"
    }

    pub fn is_infinity(&self) -> bool {
        ["inf", "infinity", "oo", "∞"].iter().any(|word| self.is_word(word))
    }

    pub fn is_nan(&self) -> bool {
        self.is_word("nan")
    }

    /// Whether this is a number of digits alone.
    pub fn is_digits(&self) -> bool {
        self.kind == Kind::Number && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}
