//! Marks that a spreadsheet has put between the thousands of a time.

use std::borrow::Cow;

use crate::read::number;

/// The spaces are the no-break ones, in UTF-8 and in Windows-1252, and the plain one.
const MARKS: [&[u8]; 7] = [
    b",",
    b".",
    b"'",
    "\u{a0}".as_bytes(),
    "\u{202f}".as_bytes(),
    b"\xa0",
    b" ",
];

/// The mark that groups these stamps. `1,002` is a fraction unless the column then makes no sense,
/// or is known to hold whole numbers.
pub fn mark(stamps: &[Vec<u8>], are_whole: bool) -> Option<&'static [u8]> {
    let rise_without = |mark| {
        let times: Option<Vec<_>> = stamps
            .iter()
            .map(|stamp| number::time(&remove(stamp, mark)?, 12))
            .collect();
        times.is_some_and(|times| times.is_sorted())
    };
    let is_used = |mark: &&[u8]| {
        stamps
            .iter()
            .any(|stamp| stamp.windows(mark.len()).any(|bytes| bytes == *mark))
    };
    let mark = MARKS
        .into_iter()
        .filter(is_used)
        .find(|&mark| rise_without(Some(mark)))?;
    (are_whole || !rise_without(None)).then_some(mark)
}

/// The stamp without the mark, or `None` if the mark is anywhere but between thousands.
#[inline]
pub fn remove<'a>(stamp: &'a [u8], mark: Option<&[u8]>) -> Option<Cow<'a, [u8]>> {
    let Some(mark) = mark else {
        return Some(stamp.into());
    };
    let digits_in = |text: &[u8]| text.iter().take_while(|c| c.is_ascii_digit()).count();
    let (mut plain, mut rest) = (Vec::new(), stamp);
    while let Some(at) = memchr::memmem::find(rest, mark) {
        plain.extend(&rest[..at]);
        rest = &rest[at + mark.len()..];
        if digits_in(rest) != 3 || matches!(plain[..], [] | [b'0', ..] | [b'-', b'0', ..]) {
            return None;
        }
    }
    plain.extend(rest);
    Some(plain.into())
}
