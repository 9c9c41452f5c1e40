//! Which rows get what.

use std::ops::Range;

use textlcd::{
    Canvas,
    screen::{Align, DrawError},
};

/// A bar's full length, in the hundredths of a percent that it is drawn from.
const FULL_BAR: u32 = 10_000;

#[derive(Debug)]
pub enum Item {
    Text(String),
    Marquee(String),
    BigDigits(String),
    Bar(f64),
}

/// Items from the top, one to a row. Big digits take the spare rows, which are otherwise blank.
#[derive(Debug)]
pub struct Layout {
    pub items: Vec<Item>,
    pub rows: Range<u8>,
    pub align: Align,
}

impl Layout {
    /// Draws it with its marquees at `step`, and returns the rows whose text was cut.
    pub fn draw(&self, canvas: &mut Canvas, step: usize) -> Result<Vec<u8>, DrawError> {
        for row in self.rows.clone() {
            canvas.row(row).write_str("")?;
        }
        let spare_rows = (self.rows.len() - self.items.len()) as u8;
        let mut cut_rows = Vec::new();
        let mut top = self.rows.start;
        for item in &self.items {
            let height = if matches!(item, Item::BigDigits(_)) {
                1 + spare_rows
            } else {
                1
            };
            let mut area = canvas.area(top..top + height, ..).align(self.align);
            match item {
                Item::Text(text) => area.write_str(text),
                Item::Marquee(text) => area.marquee(text, step),
                Item::BigDigits(text) => area.big_digits(text),
                Item::Bar(percent) => {
                    area.horizontal_bar((percent * 100.0).round() as u32, FULL_BAR)
                }
            }?;
            if area.is_cut() {
                cut_rows.push(top);
            }
            top += height;
        }
        Ok(cut_rows)
    }

    pub fn scrolls(&self, canvas: &Canvas) -> bool {
        let cols = usize::from(canvas.geometry().cols());
        let is_long =
            |item: &Item| matches!(item, Item::Marquee(text) if canvas.measure(text) > cols);
        self.items.iter().any(is_long)
    }
}
