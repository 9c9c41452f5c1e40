//! The size in the name of a module of any make.

use crate::Geometry;

/// The widths that are sold. Other numbers in a name are not taken for one.
const USUAL_COLS: [u8; 6] = [8, 12, 16, 20, 24, 40];

/// The size in a name as sellers print it, such as `1602A`, `JHD162A`, `NHD-0216K1Z` or `LCD 2x16`.
///
/// A name tells no more than that, so try it as a [`PartNumber`](super::PartNumber) first.
///
/// ```
/// use textlcd_spec::{Geometry, part::size_in_name};
///
/// assert_eq!(size_in_name("HD44780 LCD2004"), Some(Geometry::SIZE_20X4));
/// assert_eq!(size_in_name("LCD12864"), None);
/// ```
pub fn size_in_name(name: &str) -> Option<Geometry> {
    if name.contains(char::is_control) {
        return None;
    }
    let is_sign = |c| "xX×*".contains(c);
    let words = name.split(|c: char| !c.is_ascii_digit() && !is_sign(c));
    let mut numbers = words.map(|word| word.trim_matches(is_sign));
    numbers.find_map(|number| {
        let (first, second) = match (number.split_once(is_sign), number.len()) {
            (Some(both), _) => both,
            // Both 162 and 802 give the columns first.
            (None, 3) if number.starts_with('8') => number.split_at(1),
            (None, 3 | 4) => number.split_at(2),
            _ => return None,
        };
        let (first, second) = (first.parse().ok()?, second.parse().ok()?);
        usual_size(first, second).or(usual_size(second, first))
    })
}

fn usual_size(cols: u8, rows: u8) -> Option<Geometry> {
    Geometry::new(cols, rows).filter(|_| USUAL_COLS.contains(&cols))
}
