//! The measurements of a module's face.

use crate::Geometry;

/// A width and a height in micrometres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Size {
    /// Along a row.
    pub width_um: u32,
    /// Across the rows.
    pub height_um: u32,
}

impl Size {
    pub(crate) const fn new(width_um: u32, height_um: u32) -> Self {
        Self {
            width_um,
            height_um,
        }
    }

    const fn plus(self, margin: Self) -> Self {
        Self::new(
            self.width_um + margin.width_um,
            self.height_um + margin.height_um,
        )
    }
}

/// The face of a module, from the board inwards.
///
/// The four modules' figures are their datasheets'. Other glass gets the same dots and margins,
/// which suits a picture and not a mechanical drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Dimensions {
    /// The circuit board.
    pub board: Size,
    /// The window in the bezel.
    pub view_area: Size,
    /// The box around all dots.
    pub active_area: Size,
    /// From one character to the next.
    pub character_pitch: Size,
    /// One character of 5x8 dots.
    pub character: Size,
    /// From one dot to the next.
    pub dot_pitch: Size,
    /// One dot.
    pub dot: Size,
}

impl Dimensions {
    pub(crate) const fn new(geometry: Geometry, board_margin: Size) -> Self {
        let character = Size::new(2950, 5550);
        let character_pitch = Size::new(3550, 5950);
        let active_area = character.plus(Size::new(
            character_pitch.width_um * (geometry.cols() as u32 - 1),
            character_pitch.height_um * (geometry.rows() as u32 - 1),
        ));
        let view_area = active_area.plus(Size::new(9800, 4500));
        Self {
            board: view_area.plus(board_margin),
            view_area,
            active_area,
            character_pitch,
            character,
            dot_pitch: Size::new(600, 700),
            dot: Size::new(550, 650),
        }
    }
}
