//! How surprising a character is after another, in the kind of text that displays show.

use std::sync::LazyLock;

use crate::infer::weights::text::*;

/// Words common on displays. Only the frequencies of their letter pairs are used.
const WORDS: &str = include_str!("words.txt");

/// In the order of [`NEXT_CLASS`].
#[derive(Clone, Copy)]
enum Class {
    Lower,
    Upper,
    Digit,
    Space,
    Punctuation,
    UpperHalf,
    Custom,
}

static SURPRISE: LazyLock<Vec<[f32; 256]>> = LazyLock::new(|| {
    let pairs = LetterPairs::count();
    let bits = |last: u8, code: u8| {
        let of_class = NEXT_CLASS[class(last) as usize][class(code) as usize] / 100.0;
        let chance = (1.0 - REPEAT - SUCCESSOR) * of_class * share_of_class(&pairs, last, code)
            + if code == last { REPEAT } else { 0.0 }
            + if code == last.wrapping_add(1) {
                SUCCESSOR
            } else {
                0.0
            };
        -chance.log2()
    };
    (0..=u8::MAX)
        .map(|last| std::array::from_fn(|code| bits(last, code as u8)))
        .collect()
});

/// The information in `code` when it follows `last`, in bits.
pub fn surprise(last: u8, code: u8) -> f32 {
    SURPRISE[usize::from(last)][usize::from(code)]
}

/// The same in Russian or Japanese. The ROMs keep those scripts in their upper half, but for the
/// letters that look like Latin ones.
pub fn national_surprise(code: u8) -> f32 {
    match code {
        b' ' => NATIONAL_SPACE,
        b'a' | b'c' | b'e' | b'o' | b'p' => BORROWED_LETTER,
        0xB1..=0xC7 => COMMON_LETTER,
        0xA0..=0xE6 | b'0'..=b':' | b'.' | b'x' | b'y' => OTHER_LETTER,
        0x21..=0x5A => CAPITAL_OR_SIGN,
        _ => FOREIGN_CODE,
    }
}

/// The same in UTF-8, which a host may send by mistake; `None` where UTF-8 has no such pair.
pub fn utf8_surprise(last: u8, code: u8) -> Option<f32> {
    match (last, code) {
        (0xC2..=0xEF, 0x80..=0xBF) => Some(SECOND_BYTE),
        (0xC2..=0xEF, _) => None,
        (0x80..=0xBF, 0x80..=0xBF) => Some(THIRD_BYTE),
        (0x80..=0xBF, 0xD0 | 0xD1) => Some(MORE_CYRILLIC),
        (_, 0xC2 | 0xC3 | 0xD0 | 0xE2 | 0xE3) => Some(COMMON_LEAD),
        (_, 0xC4..=0xEF) => Some(RARE_LEAD),
        (_, 0x20..=0x7E) => Some(surprise(last, code) + ASCII_IN_UTF8),
        _ => None,
    }
}

fn class(code: u8) -> Class {
    match code {
        b'a'..=b'z' => Class::Lower,
        b'A'..=b'Z' => Class::Upper,
        b'0'..=b'9' => Class::Digit,
        b' ' => Class::Space,
        0x00..=0x1F => Class::Custom,
        0x80..=0xFF => Class::UpperHalf,
        _ => Class::Punctuation,
    }
}

fn share_of_class(pairs: &LetterPairs, last: u8, code: u8) -> f32 {
    match (class(code), code) {
        (Class::Lower | Class::Upper, _) => pairs.chance(last, code),
        (Class::Digit, b'0') => ZERO,
        (Class::Digit, b'1' | b'2') => ONE_OR_TWO,
        (Class::Digit, _) => OTHER_DIGIT,
        (Class::Space, _) => 1.0,
        (Class::Punctuation, b':' | b'.') => POINT_OR_COLON,
        (Class::Punctuation, b',' | b'!' | b'-' | b'/' | b'%' | b'=' | b'>') => COMMON_SIGN,
        (Class::Punctuation, _) => RARE_SIGN,
        // The degree sign and the full block of the common ROMs.
        (Class::UpperHalf, 0xDF | 0xFF) => DEGREE_OR_BLOCK,
        (Class::UpperHalf, 0xA0..) => UPPER_HALF,
        (Class::UpperHalf, _) => UNUSED_CODE,
        (Class::Custom, 0x00..=0x07) => GLYPH,
        (Class::Custom, _) => UNUSED_CODE,
    }
}

/// How often each letter follows each letter, and in the last row how often it begins a word.
struct LetterPairs {
    after: [[f32; 26]; 27],
    overall: [f32; 26],
}

impl LetterPairs {
    const WORD_START: usize = 26;

    fn index(code: u8) -> usize {
        match code.to_ascii_lowercase() {
            letter @ b'a'..=b'z' => usize::from(letter - b'a'),
            _ => Self::WORD_START,
        }
    }

    fn count() -> Self {
        let (mut after, mut overall) = ([[0.0; 26]; 27], [UNSEEN_LETTER; 26]);
        for pair in WORDS.as_bytes().windows(2) {
            if pair[1].is_ascii_alphabetic() {
                after[Self::index(pair[0])][Self::index(pair[1])] += 1.0;
                overall[Self::index(pair[1])] += 1.0;
            }
        }
        let total: f32 = overall.iter().sum();
        let overall = overall.map(|count| count / total);
        Self { after, overall }
    }

    fn chance(&self, last: u8, letter: u8) -> f32 {
        let (row, letter) = (&self.after[Self::index(last)], Self::index(letter));
        (row[letter] + SMOOTHING * self.overall[letter]) / (row.iter().sum::<f32>() + SMOOTHING)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chances_after_any_character_add_up_to_one() {
        for last in 0..=u8::MAX {
            let total: f32 = (0..=u8::MAX)
                .map(|code| (-surprise(last, code)).exp2())
                .sum();
            assert!((total - 1.0).abs() < 0.02, "{total} after {last:#04x}");
        }
    }
}
