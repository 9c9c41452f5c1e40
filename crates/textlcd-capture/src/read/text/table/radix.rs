//! A byte in any of the ways that Saleae's software can show it.

use crate::read::number;

/// Whether this can only be from a table in ASCII, where `4` stands for 0x34.
pub fn is_ascii(cell: &[u8]) -> bool {
    !cell.is_empty() && numeric(cell).is_none() && character(cell).is_some()
}

pub fn byte(cell: &[u8], table_is_ascii: bool) -> Option<u8> {
    match cell {
        [_] if table_is_ascii => character(cell),
        _ => numeric(cell).or_else(|| character(cell)),
    }
}

/// `0x4E`, `78`, `0b0100 1110`, or `N (0x4E)`.
fn numeric(cell: &[u8]) -> Option<u8> {
    let value = match cell {
        [b'0', b'x' | b'X', digits @ ..] => number::integer(digits, 16),
        [b'0', b'b' | b'B', digits @ ..] => number::integer(
            &digits
                .iter()
                .copied()
                .filter(|&c| c != b' ')
                .collect::<Vec<_>>(),
            2,
        ),
        [.., b'(', b'0', b'x', high, low, b')'] => number::integer(&[*high, *low], 16),
        _ => number::integer(cell, 10),
    };
    value?.try_into().ok()
}

/// `N`, or for what cannot be shown so, `'8'` in Logic 1 and `\x08` in Logic 2.
fn character(cell: &[u8]) -> Option<u8> {
    match cell {
        [character] => Some(*character),
        b"' '" => Some(b' '),
        b"COMMA" => Some(b','),
        b"\"\"" => Some(b'"'),
        br"\0" => Some(0),
        br"\t" => Some(b'\t'),
        br"\n" => Some(b'\n'),
        br"\r" => Some(b'\r'),
        br"\\" => Some(b'\\'),
        [b'\\', b'x', digits @ ..] => number::integer(digits, 16)?.try_into().ok(),
        // A spreadsheet may take the first apostrophe for its own mark of text.
        [b'\'', digits @ .., b'\''] | [digits @ .., b'\''] => {
            number::integer(digits, 10)?.try_into().ok()
        }
        _ => None,
    }
}
