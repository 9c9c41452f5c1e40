//! The dots of a ROM's characters.

use super::{CODES, FIRST_CODE};

/// A shape is `height` groups of five bits, with the top row highest.
pub(super) enum Dots {
    /// A shape for each code from 0x10 up.
    Own {
        height: usize,
        shapes: &'static [u64; CODES],
    },
    /// Another ROM's shapes, cut to `height`, but for a few.
    Variant {
        height: usize,
        base: &'static Dots,
        changes: &'static [(u8, u64)],
    },
}

impl Dots {
    pub fn rows(&self, code: u8) -> [u8; 11] {
        let Some(index) = code.checked_sub(FIRST_CODE) else {
            return [0; 11];
        };
        match *self {
            Self::Own { height, shapes } => unpack(shapes[usize::from(index)], height),
            Self::Variant {
                height,
                base,
                changes,
            } => {
                if let Some(&(_, shape)) = changes.iter().find(|change| change.0 == code) {
                    return unpack(shape, height);
                }
                let mut rows = base.rows(code);
                rows[height..].fill(0);
                rows
            }
        }
    }
}

fn unpack(shape: u64, height: usize) -> [u8; 11] {
    core::array::from_fn(|row| match height.checked_sub(row + 1) {
        Some(rows_below) => (shape >> (5 * rows_below)) as u8 & 0x1F,
        None => 0,
    })
}
