//! What programs send to a display. The figures are our own estimates.

use std::sync::LazyLock;

use crate::Word;

/// The shares of the different bytes that a program exchanges with a display.
const INSTRUCTIONS: f32 = 0.3;
const WRITES: f32 = 0.6;
const STATUS_READS: f32 = 0.07;
const DATA_READS: f32 = 0.03;

/// A nibble that goes alone is a 3 or a 2 of the start-up, or else a slip.
const WAKE_UP_NIBBLE: f32 = 0.1;
const STRAY_NIBBLE: f32 = 0.000_05;

/// The share of the bytes after a CGRAM address that are rows of dots. The rest is text gone astray.
pub const ROWS_IN_CGRAM: f32 = 0.8;

/// The kinds of data that a display is sent, each with its own chance for a code.
#[derive(Clone, Copy, Debug)]
pub enum Alphabet {
    Latin,
    Figures,
    /// Kana or Cyrillic, which the ROMs keep in their upper half; also UTF-8 that was sent raw.
    UpperHalf,
    GlyphRows,
}

impl Alphabet {
    pub const ALL: [Self; 4] = [Self::Latin, Self::Figures, Self::UpperHalf, Self::GlyphRows];
    pub const TEXT: [Self; 3] = [Self::Latin, Self::Figures, Self::UpperHalf];

    /// How often a code is sent, in no particular unit.
    fn popularity(self, code: u8) -> f32 {
        let by_alphabet = match code {
            b' ' => [6.0, 6.0, 6.0, 0.01],
            b'0'..=b'9' => [2.0, 5.0, 1.5, 0.01],
            b'.' | b':' | b'-' | b'%' | b',' | b'/' | b'!' | b'=' => [0.8, 2.0, 0.6, 0.01],
            b'a'..=b'z' => [1.8, 0.1, 0.7, 0.01],
            b'A'..=b'Z' => [1.3, 0.1, 0.6, 0.01],
            b'!'..=b'~' => [0.35, 0.2, 0.1, 0.01],
            // The degree sign and the full block of the common ROMs.
            0xDF | 0xFF => [1.0, 1.0, 1.0, 0.3],
            0xA1..=0xE6 => [0.02, 0.01, 1.5, 0.01],
            0x7F | 0xA0 | 0xE7..=0xFE => [0.04, 0.01, 0.15, 0.01],
            0x00..=0x07 => [0.7, 2.0, 0.6, 1.0],
            b'\n' | b'\r' => [0.2, 0.2, 0.2, 1.0],
            0x08..=0x1F => [0.02, 0.02, 0.02, 1.0],
            0x80..=0x9F => [0.005, 0.005, 0.08, 0.01],
        };
        by_alphabet[self as usize]
    }
}

/// How often programs send an instruction, in no particular unit.
pub fn popularity(byte: u8) -> f32 {
    match byte {
        0x80 | 0xC0 => 12.0,
        0x01 | 0x06 | 0x0C => 8.0,
        0x28 | 0x38 => 5.0,
        0x02 | 0x08 | 0x30 | 0x40 | 0x94 | 0xD4 => 2.5,
        0x0E | 0x0F | 0x18 | 0x1C | 0x20 | 0x90 | 0xD0 => 1.2,
        0x03 | 0x04 | 0x07 | 0x0D | 0x10 | 0x14 | 0x32 | 0x33 | 0x39 | 0x3C => 0.4,
        0x48..=0x78 if byte.is_multiple_of(8) => 0.4,
        0x81..=0x8F | 0xC1..=0xCF => 0.5,
        0x05 | 0x24 | 0x2C | 0x34 | 0x91..=0xA7 | 0xD1..=0xE7 => 0.12,
        // No instruction at all, and addresses that no mode has.
        0x00 | 0xE8..=0xFF => 0.003,
        _ => 0.012,
    }
}

/// Every whole byte, with its chance for each [`Alphabet`].
pub static BYTES: LazyLock<Vec<(Word, [f32; 4])>> = LazyLock::new(|| {
    let total = |popularity: &dyn Fn(u8) -> f32| (0..=u8::MAX).map(popularity).sum::<f32>();
    let instructions = total(&popularity);
    let codes = Alphabet::ALL.map(|alphabet| total(&|code| alphabet.popularity(code)));
    let chance = |word: Word, alphabet: Alphabet| {
        let code = alphabet.popularity(word.byte()) / codes[alphabet as usize];
        match (word.rs(), word.is_read()) {
            (false, false) => INSTRUCTIONS * popularity(word.byte()) / instructions,
            (true, false) => WRITES * code,
            (false, true) => STATUS_READS / 256.0,
            (true, true) => DATA_READS * code,
        }
    };
    (0..1 << Word::PINS.len())
        .map(Word)
        .map(|word| (word, Alphabet::ALL.map(|alphabet| chance(word, alphabet))))
        .collect()
});

/// Every nibble, with the chance that it is sent alone.
pub fn nibbles() -> impl Iterator<Item = (Word, f32)> {
    let chance = |word: Word| match word.sets_function() {
        true => WAKE_UP_NIBBLE,
        false => STRAY_NIBBLE,
    };
    (0..1 << Word::PINS.len())
        .step_by(0x10)
        .map(move |bits| (Word(bits), chance(Word(bits))))
}
