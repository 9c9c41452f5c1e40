//! The packed table from character to code, built from a [`Chart`] at compile time.
//!
//! It is a list of pages of 256 code points. A page is its number (two bytes, high first), the
//! length of its entries in bytes, and the entries in rising order. An entry is the low byte of a
//! code point and its ROM code, or [`RUN`] in place of the code: then the entry before it carries
//! on, code point and code rising together, up to this one.

use super::chart::{Chart, MAX_PAIRS};
use crate::FlashTable;

/// Free to serve as a marker, since code 0 shows CGRAM.
const RUN: u8 = 0;
const HEADER_LEN: usize = 3;

/// The part of ASCII that all ROMs share, and that the index leaves out.
#[inline]
pub(super) const fn is_in_every_rom(character: char) -> bool {
    matches!(character, ' '..='[' | ']'..='z')
}

pub(super) fn search(index: FlashTable, character: char) -> Option<u8> {
    let [_, page_high, page_low, wanted] = u32::from(character).to_be_bytes();
    let mut at = 0;
    let end = loop {
        let found = index.get(at)? == page_high && index.get(at + 1)? == page_low;
        let end = at + HEADER_LEN + usize::from(index.get(at + 2)?);
        if found {
            break end;
        }
        at = end;
    };
    at += HEADER_LEN;
    let mut offset = 0;
    while at < end {
        let (low, code) = (index.get(at)?, index.get(at + 1)?);
        if code != RUN {
            if low > wanted {
                break;
            }
            offset = code.wrapping_sub(low);
        }
        if low >= wanted {
            return Some(wanted.wrapping_add(offset));
        }
        at += 2;
    }
    None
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
        let [_, page_high, page_low, low] = point.to_be_bytes();
        let same_page = point >> 8 == previous.0 >> 8;
        let carries_on = same_page && point - 1 == previous.0 && code - 1 == previous.1;
        previous = (point, code);
        if !same_page {
            header = len;
            bytes[header] = page_high;
            bytes[header + 1] = page_low;
            len += HEADER_LEN;
        }
        if !(carries_on && bytes[len - 1] == RUN) {
            len += 2;
            bytes[header + 2] += 2;
        }
        bytes[len - 2] = low;
        bytes[len - 1] = if carries_on { RUN } else { code };
    }
    (bytes, len)
}
