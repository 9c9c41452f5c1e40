//! The glass at each step, kept small: a row or a cell that comes again is stored once.

use std::{collections::HashMap, hash::Hash};

use serde::{Serialize, Serializer};
use textlcd_sim::{Snapshot, picture::Palette};
use textlcd_spec::{Module, Size};

use crate::checked::GlyphNames;

/// What never changes. Lengths are in micrometres.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Glass {
    window: [u32; 2],
    active: [u32; 2],
    cell_pitch: [u32; 2],
    dot_pitch: [u32; 2],
    dot: [u32; 2],
}

#[derive(PartialEq, Eq, Hash, Serialize)]
struct Colours {
    background: String,
    unlit: String,
    lit: String,
}

impl Glass {
    pub fn of(module: Module) -> Self {
        let dimensions = module.dimensions();
        let pair = |size: Size| [size.width_um, size.height_um];

        Self {
            window: pair(dimensions.view_area),
            active: pair(dimensions.active_area),
            cell_pitch: pair(dimensions.character_pitch),
            dot_pitch: pair(dimensions.dot_pitch),
            dot: pair(dimensions.dot),
        }
    }
}

#[derive(Serialize)]
pub struct Frames<'a> {
    #[serde(skip)]
    glyph_names: GlyphNames<'a>,
    shapes: Numbered<Option<Vec<u8>>>,
    rows: Numbered<Row>,
    palettes: Numbered<Colours>,
}

#[derive(PartialEq, Eq, Hash, Serialize)]
struct Row {
    text: String,
    cells: Vec<u32>,
}

impl<'a> Frames<'a> {
    pub fn new(glyph_names: GlyphNames<'a>) -> Self {
        Self {
            glyph_names,
            shapes: Numbered(HashMap::new()),
            rows: Numbered(HashMap::new()),
            palettes: Numbered(HashMap::new()),
        }
    }

    /// The number of a snapshot's colours.
    pub fn add_palette(&mut self, screen: &Snapshot) -> u32 {
        let palette = Palette::of(screen);
        self.palettes.number(Colours {
            background: palette.background.to_string(),
            unlit: palette.unlit.to_string(),
            lit: palette.lit.to_string(),
        })
    }

    /// The numbers of a snapshot's rows.
    pub fn add(&mut self, screen: &Snapshot) -> Vec<u32> {
        let cols = screen.module().geometry().cols();
        let add_row = |(row, text)| {
            let shape = |col| {
                screen
                    .is_driven(row, col)
                    .then(|| screen.dots(row, col).to_vec())
            };
            let cells = (0..cols)
                .map(|col| self.shapes.number(shape(col)))
                .collect();
            self.rows.number(Row { text, cells })
        };
        (0..)
            .zip(screen.rows_with(self.glyph_names))
            .map(add_row)
            .collect()
    }
}

/// Numbers distinct values from 0, and is written as a list of them.
struct Numbered<T>(HashMap<T, u32>);

impl<T: Eq + Hash> Numbered<T> {
    fn number(&mut self, value: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(value).or_insert(next)
    }
}

impl<T: Serialize> Serialize for Numbered<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut values: Vec<_> = self.0.iter().collect();
        values.sort_by_key(|(_, number)| **number);
        serializer.collect_seq(values.into_iter().map(|(value, _)| value))
    }
}
