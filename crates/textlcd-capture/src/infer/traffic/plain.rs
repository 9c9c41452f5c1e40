//! A handful of bytes is too few to weigh against chance. On wires that are known to be a
//! display's kind, it is enough that none of them is out of place.

use textlcd_sim::{Sample, Word};
use textlcd_spec::BusWidth;

use super::{model, pairing::units};

/// An initialisation's last Function Set is among this many first bytes.
const OPENING: usize = 24;

/// Whether strobes are plain bytes, after any lone nibbles of an initialisation.
pub fn is_plain(strobes: &[Sample], width: BusWidth) -> bool {
    let bytes = match (strobes, width) {
        // The model would sooner take these for the halves of two bytes that were cut.
        ([high, low], BusWidth::Four) => high.word.with_low(low.word).map(|word| vec![word]),
        _ => units(strobes, width)
            .into_iter()
            .map(|unit| (unit.is_whole || unit.word.sets_function()).then_some(unit.word))
            .collect(),
    };
    bytes.is_some_and(|words| plain_text_length(&words).is_some())
}

/// How many characters these bytes write, if they are nothing but usual instructions, glyphs and
/// legible text. One instruction may be odd, since that may be the fault, and after an
/// initialisation anything may follow.
pub fn plain_text_length(words: &[Word]) -> Option<usize> {
    let initialises = |pair: &[Word]| {
        matches!(
            (pair[0].0, pair[1].0),
            (0x28 | 0x38, 0x01 | 0x06 | 0x08 | 0x0C..=0x0F)
        )
    };
    if words.windows(2).take(OPENING).any(initialises) {
        return Some(words.iter().filter(|word| word.rs()).count());
    }
    let (mut text, mut odd, mut in_cgram, mut sets_up) = (Vec::new(), 0, false, false);
    for word in words.iter().filter(|word| !word.is_read()) {
        match (word.rs(), word.byte()) {
            (true, 0x00..=0x1F) if in_cgram => {}
            // The degree sign of the Japanese ROMs.
            (true, 0xDF) => text.push(b'o'),
            (true, code) => text.push(code),
            (false, byte) => {
                odd += usize::from(!model::is_usual(byte));
                in_cgram = matches!(byte, 0x40..=0x7F);
                sets_up |= matches!(byte, 0x01 | 0x0C | 0x28 | 0x38);
            }
        }
    }
    let text = str::from_utf8(&text).ok()?;
    let is_legible = !text.contains(char::is_control);
    (is_legible && odd <= 1 && (sets_up || !text.is_empty())).then(|| text.chars().count())
}
