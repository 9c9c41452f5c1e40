//! The `textlcd` program.

fn main() {}
