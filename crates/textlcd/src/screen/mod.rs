//! Draw into a buffer, and send only what has changed.
//!
//! [`Screen`] owns the bus and flushes. It dereferences to a [`Canvas`], which holds the frame and
//! hands out an [`Area`] to write in.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod cell;
mod draw;
mod flush;
mod frame;
mod glyphs;

use core::fmt;

use crate::Error;

#[cfg(feature = "async")]
pub use asynch::AsyncScreen;
pub use blocking::Screen;
pub use cell::Cell;
pub use draw::{Align, Area, Canvas};
pub use glyphs::font::identify;

/// The cells of a 16x2, which is what a screen has room for unless it is told otherwise.
const DEFAULT_CELLS: usize = 32;

/// A shape of 5x8 dots: its rows from the top, with bit 4 on the left.
pub type Glyph = [u8; 8];

/// How far a flush with a time budget got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// The display shows the canvas.
    Done,
    /// Some was sent, and the next flush carries on.
    Pending,
}

/// Why something could not be drawn. `?` turns it into the [`Error`] of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DrawError {
    /// The glass has no such cell.
    OffGlass {
        /// The row, from 0.
        row: u8,
        /// The column, from 0.
        col: u8,
    },
    /// The glyph slots are 0 to 7.
    NoSuchSlot {
        /// The slot that was asked for.
        slot: u8,
    },
    /// All eight glyph slots are pinned or in a cell.
    NoFreeSlot,
    /// A `Display` implementation failed.
    Format,
}

impl<E> From<DrawError> for Error<E> {
    fn from(error: DrawError) -> Self {
        match error {
            DrawError::OffGlass { row, col } => Self::OffGlass { row, col },
            DrawError::NoSuchSlot { slot } => Self::NoSuchSlot { slot },
            DrawError::NoFreeSlot => Self::NoFreeSlot,
            DrawError::Format => Self::Format,
        }
    }
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Error::<core::convert::Infallible>::from(*self).fmt(f)
    }
}

impl core::error::Error for DrawError {}
