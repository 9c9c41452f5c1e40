//! Part numbers and datasheet ratings, against the makers' own words.

mod datasheets;
mod numbers;
mod sizes;
