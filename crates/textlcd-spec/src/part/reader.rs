//! Cutting a part number into fields.

use super::{Field, ParsePartNumberError};
use crate::Geometry;

/// Nearly twice the longest number seen.
const MAX_LEN: usize = 40;

/// A code, its meaning in words, and what it says about the module.
pub(super) type Code<T> = (&'static str, &'static str, T);

/// A part number in capitals, without spaces and with plain hyphens.
#[derive(Clone, Debug)]
pub(super) struct Text {
    bytes: [u8; MAX_LEN],
    len: usize,
}

impl Text {
    pub fn new(typed: &str) -> Option<Self> {
        let mut text = Self {
            bytes: [0; MAX_LEN],
            len: 0,
        };
        for character in typed.chars().filter(|character| !character.is_whitespace()) {
            *text.bytes.get_mut(text.len)? = match character {
                // A number copied from a datasheet or a shop brings its typesetter's dashes.
                '-' | '_' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FF0D}' => b'-',
                'a'..='z' | 'A'..='Z' | '0'..='9' | '#' | '.' | '/' => {
                    character.to_ascii_uppercase() as u8
                }
                _ => return None,
            };
            text.len += 1;
        }
        Some(text)
    }

    pub fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
    }

    /// Whether it is `number`, hyphens and `#` aside.
    pub fn spells(&self, number: &str) -> bool {
        let matters = |byte: &u8| !matches!(byte, b'-' | b'#');
        self.as_str()
            .bytes()
            .filter(matters)
            .eq(number.bytes().filter(matters))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    name: &'static str,
    meaning: Option<&'static str>,
    start: u8,
    end: u8,
}

/// The fields of a [`Text`].
#[derive(Clone, Debug, Default)]
pub(super) struct Fields {
    /// Room for the longest scheme, Midas's, and what follows it.
    spans: [Span; 24],
    len: usize,
}

impl Fields {
    pub fn of<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Field<'a>> {
        self.spans[..self.len].iter().map(|span| Field {
            name: span.name,
            code: &text[span.start.into()..span.end.into()],
            meaning: span.meaning,
        })
    }
}

/// Takes codes off the front of a number. No code reaches across a hyphen.
pub(super) struct Reader<'a> {
    text: &'a str,
    at: usize,
    fields: Fields,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            fields: Fields::default(),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// What is left before the next hyphen or `#`.
    pub fn group(&self) -> &'a str {
        self.rest().split(['-', '#']).next().unwrap_or_default()
    }

    /// How many of the next characters are of a kind.
    pub fn count(&self, is_of_kind: fn(&u8) -> bool) -> usize {
        self.group().bytes().take_while(is_of_kind).count()
    }

    /// Makes a field of the next `len` characters, which may be none.
    pub fn field(&mut self, name: &'static str, len: usize, meaning: Option<&'static str>) {
        let (start, end) = (self.at as u8, (self.at + len) as u8);
        if let Some(span) = self.fields.spans.get_mut(self.fields.len) {
            *span = Span {
                name,
                meaning,
                start,
                end,
            };
            self.fields.len += 1;
        }
        self.at += len;
    }

    /// The first of `codes` that comes next, if one does.
    pub fn optional<T: Copy>(&mut self, name: &'static str, codes: &[Code<T>]) -> Option<T> {
        let &(code, meaning, value) = codes
            .iter()
            .find(|(code, ..)| self.rest().starts_with(code))?;
        self.field(name, code.len(), Some(meaning));
        Some(value)
    }

    /// Like `optional`, but any other character in this place is an unknown code.
    pub fn required<T: Copy>(&mut self, name: &'static str, codes: &[Code<T>]) -> Option<T> {
        let value = self.optional(name, codes);
        if value.is_none() && !self.group().is_empty() {
            self.field(name, 1, None);
        }
        value
    }

    /// The next `len` characters, which the caller has counted as digits.
    pub fn number(&mut self, name: &'static str, len: usize, meaning: &'static str) -> u8 {
        let number = self.rest()[..len].parse().unwrap_or_default();
        self.field(name, len, Some(meaning));
        number
    }

    pub fn series(&mut self, len: usize) {
        if len > 0 {
            self.field("series", len, Some("the maker's name for the board"));
        }
    }

    /// Moves past the next hyphen, or on to the second group of a number typed without any.
    pub fn next_group(&mut self) {
        if self.rest().contains('-') && !self.group().is_empty() {
            self.field("other", self.group().len(), None);
        }
        self.at = self.text.len() - self.rest().trim_start_matches('-').len();
    }

    /// What no field has taken is one unknown code.
    pub fn finish(mut self) -> Fields {
        self.at = self.text.len() - self.rest().trim_start_matches('-').len();
        if !matches!(self.rest(), "" | "#") {
            self.field("other", self.rest().len(), None);
        }
        self.fields
    }
}

pub(super) fn geometry(cols: u8, rows: u8) -> Result<Geometry, ParsePartNumberError> {
    Geometry::new(cols, rows).ok_or(ParsePartNumberError::NoSuchGlass { cols, rows })
}
