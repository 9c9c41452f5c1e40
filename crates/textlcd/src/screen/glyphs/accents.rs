//! Which letter and which mark make up an accented letter.
//!
//! One list serves to join decomposed text, to find a base letter, and to draw the font.

use textlcd_spec::{FlashTable, flash_table};

/// For letters with a stroke and ligatures, which have a base letter but do not decompose.
const NO_MARK: char = '\u{31F}';

/// Each mark, with pairs of a base letter and what the mark makes of it.
const PAIRS: &[(char, &str)] = &[
    ('\u{300}', "AÀ EÈ IÌ OÒ UÙ aà eè iì oò uù ЕЀ ИЍ еѐ иѝ"),
    ('\u{301}', "AÁ CĆ EÉ IÍ LĹ NŃ OÓ RŔ SŚ UÚ YÝ ZŹ"),
    ('\u{301}', "aá cć eé ií lĺ nń oó rŕ sś uú yý zź"),
    ('\u{301}', "ΑΆ ΕΈ ΗΉ ΙΊ ΟΌ ΥΎ ΩΏ ГЃ КЌ"),
    ('\u{301}', "αά εέ ηή ιί οό υύ ωώ ϊΐ ϋΰ гѓ кќ"),
    ('\u{302}', "AÂ CĈ EÊ GĜ HĤ IÎ JĴ OÔ SŜ UÛ WŴ YŶ"),
    ('\u{302}', "aâ cĉ eê gĝ hĥ iî jĵ oô sŝ uû wŵ yŷ"),
    ('\u{303}', "AÃ IĨ NÑ OÕ UŨ aã iĩ nñ oõ uũ"),
    ('\u{304}', "AĀ EĒ IĪ OŌ UŪ aā eē iī oō uū"),
    ('\u{306}', "AĂ EĔ GĞ IĬ OŎ UŬ aă eĕ gğ iĭ oŏ uŭ ИЙ УЎ ий уў"),
    ('\u{307}', "CĊ EĖ GĠ Iİ ZŻ cċ eė gġ zż"),
    ('\u{308}', "AÄ EË IÏ OÖ UÜ YŸ aä eë iï oö uü yÿ"),
    ('\u{308}', "ΙΪ ΥΫ ιϊ υϋ ЕЁ ІЇ её ії"),
    ('\u{30A}', "AÅ UŮ aå uů"),
    ('\u{30B}', "OŐ UŰ oő uű"),
    ('\u{30C}', "CČ DĎ EĚ LĽ NŇ RŘ SŠ TŤ ZŽ"),
    ('\u{30C}', "cč dď eě lľ nň rř sš tť zž"),
    ('\u{30C}', "AǍ IǏ OǑ UǓ aǎ iǐ oǒ uǔ"),
    ('\u{326}', "SȘ TȚ sș tț"),
    ('\u{327}', "CÇ GĢ KĶ LĻ NŅ RŖ SŞ TŢ cç gģ kķ lļ nņ rŗ sş tţ"),
    ('\u{328}', "AĄ EĘ IĮ UŲ aą eę iį uų"),
    (NO_MARK, "AÆ DÐ DĐ HĦ IĲ LĿ LŁ NŊ OØ OŒ PÞ TŦ"),
    (
        NO_MARK,
        "aæ dð dđ hħ iı iĳ kĸ lŀ lł nŉ nŋ oø oœ pþ sß sſ tŧ",
    ),
    (NO_MARK, "uµ x× <« >» ГҐ гґ ЕЄ еє σς"),
];

/// A letter, and what it is made of.
#[derive(Clone, Copy)]
pub(super) struct Accented {
    pub letter: char,
    pub base: char,
    pub mark: char,
}

pub(super) const COUNT: usize = list::<0>().1;

/// For use at compile time. At run time there is [`TABLE`].
pub(super) const LIST: [Accented; COUNT] = list().0;

/// Three bytes a letter: eleven bits of it, five of its mark, and the low byte of its base letter.
const TABLE: FlashTable = flash_table!(pack());

/// The letter that `mark` makes of `base`.
pub(super) fn compose(base: char, mark: char) -> Option<char> {
    let mark = mark_number(mark)?;
    let entry =
        entries().find(|entry| u32::from(entry.base) == base.into() && entry.mark == mark)?;
    char::from_u32(entry.letter.into())
}

/// A letter less its last mark.
pub(super) fn base_of(letter: char) -> Option<char> {
    let entry = entries().find(|entry| u32::from(entry.letter) == letter.into())?;
    char::from_u32(entry.base.into())
}

struct Entry {
    letter: u16,
    base: u16,
    mark: u8,
}

fn entries() -> impl Iterator<Item = Entry> {
    (0..COUNT).map_while(|index| {
        let byte = |offset| TABLE.get(3 * index + offset);
        Some(unpack([byte(0)?, byte(1)?, byte(2)?]))
    })
}

const fn unpack([low, high, base]: [u8; 3]) -> Entry {
    let page = high & 7;
    // Greek and Cyrillic letters share a page with their base letters; Latin ones are on ASCII.
    let base_page = if page >= 3 { page } else { 0 };
    Entry {
        letter: u16::from_le_bytes([low, page]),
        base: u16::from_le_bytes([base, base_page]),
        mark: high >> 3,
    }
}

/// Numbers the marks that have letters from 0 to 15.
const fn mark_number(mark: char) -> Option<u8> {
    match mark {
        '\u{300}'..='\u{30C}' => Some(mark as u8),
        '\u{326}'..='\u{328}' => Some(mark as u8 - 0x26 + 13),
        _ => None,
    }
}

const fn pack() -> [u8; 3 * COUNT] {
    let mut bytes = [0; 3 * COUNT];
    let mut i = 0;
    while i < COUNT {
        let Accented { letter, base, mark } = LIST[i];
        let [low, page] = (letter as u16).to_le_bytes();
        let mark = match mark_number(mark) {
            Some(number) => number,
            None => 16,
        };
        let packed = [low, mark << 3 | page, base as u8];
        let entry = unpack(packed);
        assert!(entry.letter as u32 == letter as u32 && entry.base as u32 == base as u32);
        [bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2]] = packed;
        i += 1;
    }
    bytes
}

/// The first `N` pairs, and how many there are.
const fn list<const N: usize>() -> ([Accented; N], usize) {
    let blank = Accented {
        letter: ' ',
        base: ' ',
        mark: ' ',
    };
    let (mut list, mut len) = ([blank; N], 0);
    let mut group = 0;
    while group < PAIRS.len() {
        let (mark, text) = PAIRS[group];
        let mut text = super::utf8::Reader(text.as_bytes());
        while let (Some(base), Some(letter)) = (text.next(), text.next()) {
            if len < N {
                list[len] = Accented { letter, base, mark };
            }
            len += 1;
            assert!(matches!(text.next(), Some(' ') | None), "not a pair");
        }
        group += 1;
    }
    (list, len)
}
