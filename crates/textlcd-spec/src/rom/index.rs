//! The packed table from character to code, built from a [`Chart`] at compile time.
//!
//! It is a list of pages of 256 code points. A page is the low byte of its number, the
//! length of its entries in bytes (which is even, so bit 0 is free for the number's ninth bit),
//! and the entries in rising order. An entry is the low byte of a
//! code point and its ROM code, or [`RUN`] in place of the code: then the entry before it carries
//! on, code point and code rising together, up to this one.

use super::chart::{Chart, MAX_PAIRS};
use crate::FlashTable;

/// Free to serve as a marker, since code 0 shows CGRAM.
const RUN: u8 = 0;
const HEADER_LEN: usize = 2;

/// The part of ASCII that all ROMs share, and that the index leaves out.
#[inline]
pub(super) const fn is_in_every_rom(character: char) -> bool {
    character.is_ascii() && matches!(character as u8, b' '..=b'[' | b']'..=b'z')
}

pub(super) fn search(index: FlashTable, character: char) -> Option<u8> {
    let (page, wanted) = (u32::from(character) >> 8, character as u8);
    let (mut at, mut end, mut offset) = (0, 0, 0);
    loop {
        let (low, code) = (index.get(at)?, index.get(at + 1)?);
        let is_header = at == end;
        at += 2;
        if is_header {
            end = at + usize::from(code & !1);
            if u32::from(u16::from_le_bytes([low, code & 1])) != page {
                at = end;
            }
            continue;
        }
        if code != RUN {
            if low > wanted {
                return None;
            }
            offset = code.wrapping_sub(low);
        }
        if low >= wanted {
            return Some(wanted.wrapping_add(offset));
        }
    }
}

pub(super) const fn packed_len(chart: &Chart) -> usize {
    build(chart).1
}

pub(super) const fn pack<const LEN: usize>(chart: &Chart) -> [u8; LEN] {
    *build(chart).0.first_chunk().expect("LEN is packed_len")
}

const fn build(chart: &Chart) -> ([u8; 2 * MAX_PAIRS], usize) {
    let pairs = chart.pairs();
    let mut bytes = [0; 2 * MAX_PAIRS];
    let (mut len, mut header) = (0, 0);
    let mut previous = (u32::MAX, 0);
    let mut i = 0;
    while i < pairs.len {
        let (point, code) = pairs.items[i];
        i += 1;
        if is_in_every_rom(char::from_u32(point).expect("charts hold characters")) {
            continue;
        }
        let [0, plane @ (0 | 1), page, low] = point.to_be_bytes() else {
            panic!("charts end at U+1FFFF");
        };
        let same_page = point >> 8 == previous.0 >> 8;
        let carries_on = same_page && point - 1 == previous.0 && code - 1 == previous.1;
        previous = (point, code);
        if !same_page {
            header = len;
            (bytes[header], bytes[header + 1]) = (page, plane);
            len += HEADER_LEN;
        }
        if !(carries_on && bytes[len - 1] == RUN) {
            len += 2;
            bytes[header + 1] += 2;
        }
        bytes[len - 2] = low;
        bytes[len - 1] = if carries_on { RUN } else { code };
    }
    (bytes, len)
}
