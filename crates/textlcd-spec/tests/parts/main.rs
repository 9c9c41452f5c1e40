//! Part numbers and datasheet ratings, against the makers' own words.

mod datasheets;
mod names;
mod numbers;
mod sizes;
