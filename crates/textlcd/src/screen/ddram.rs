//! DDRAM in the order in which the address counter passes through it.
//!
//! A position is 0 to 79 on the first controller, and 80 to 159 on the second.

use textlcd_spec::{Geometry, Location};

use super::plan::Ring;

/// The positions of one controller.
pub(super) const RING: Ring = Ring(80);

/// With two lines, the counter skips the addresses from 0x28 to 0x3F.
const LINE_LENGTH: u8 = 40;
const SKIPPED: u8 = 0x40 - LINE_LENGTH;

/// Maps between positions, addresses and cells.
#[derive(Clone, Copy)]
pub(super) struct Ddram {
    pub geometry: Geometry,
    pub two_lines: bool,
}

impl Ddram {
    /// The positions of all controllers.
    pub fn all(self) -> Ring {
        Ring(RING.0 * self.geometry.chips())
    }

    pub fn location(self, position: u8) -> Location {
        let (chip, mut address) = split(position);
        if self.two_lines && address >= LINE_LENGTH {
            address += SKIPPED;
        }
        Location { chip, address }
    }

    /// The index of the cell that shows a position, if any does.
    pub fn cell(self, position: u8) -> Option<usize> {
        let (row, col) = self.geometry.position(self.location(position))?;
        Some(usize::from(row * self.geometry.cols() + col))
    }

    pub fn position(self, row: u8, col: u8) -> Option<u8> {
        let Location { chip, mut address } = self.geometry.locate(row, col)?;
        if self.two_lines && address >= LINE_LENGTH {
            address -= SKIPPED;
        }
        (address < RING.0).then_some(RING.0 * chip + address)
    }
}

/// A position's controller, and its place on that controller's ring.
pub(super) fn split(position: u8) -> (u8, u8) {
    match position.checked_sub(RING.0) {
        Some(place) => (1, place),
        None => (0, position),
    }
}
