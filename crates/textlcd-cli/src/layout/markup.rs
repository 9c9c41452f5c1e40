//! The fields of `--markup`, read a character at a time.

use super::row::{Piece, Row};
use crate::{icons, values::parse_share};

/// A brace that is still open after this many bytes was only a brace.
const LONGEST_FIELD: usize = 64;

#[derive(Clone, Debug)]
pub enum Markup {
    /// Braces are characters like any other.
    Off,
    Text,
    /// With what has followed the opening brace.
    InField(String),
}

impl Markup {
    pub fn read_row(&mut self, text: &str) -> Row {
        let mut pieces = Vec::new();
        let mut emit = |piece| pieces.push(piece);
        for character in text.chars() {
            self.read(character, &mut emit);
        }
        self.give_up_field(&mut emit);
        Row::from_iter(pieces)
    }

    /// Emits the pieces that `character` completes.
    pub fn read(&mut self, character: char, emit: &mut impl FnMut(Piece)) {
        match (&mut *self, character) {
            (Self::Text, '{') => *self = Self::InField(String::new()),
            (Self::Off | Self::Text, _) => emit(Piece::Char(character)),
            (Self::InField(text), '{') if text.is_empty() => self.give_up_field(emit),
            (Self::InField(text), '}') if let Some(piece) = field(text) => {
                emit(piece);
                *self = Self::Text;
            }
            (Self::InField(text), _) if !"{}".contains(character) && text.len() < LONGEST_FIELD => {
                text.push(character);
            }
            (Self::InField(_), _) => {
                self.give_up_field(emit);
                self.read(character, emit);
            }
        }
    }

    /// Emits a field that is still open as the text that it is.
    pub fn give_up_field(&mut self, emit: &mut impl FnMut(Piece)) {
        if let Self::InField(text) = self {
            emit(Piece::Char('{'));
            text.chars().map(Piece::Char).for_each(emit);
            *self = Self::Text;
        }
    }
}

fn field(text: &str) -> Option<Piece> {
    let text = text.trim().to_ascii_lowercase();
    match text.split_once([' ', ':', '=']) {
        Some(("bar", value)) => parse_share(value).ok().map(Piece::Bar),
        None if text == "gap" => Some(Piece::Gap),
        _ => icons::named(&text).map(Piece::Icon),
    }
}
