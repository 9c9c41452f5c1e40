//! Each format is read from files that these tests make, and from real ones where they are at hand.

mod csv;
mod dsview;
mod i2c_table;
mod i2c_trace;
mod input;
mod real;
mod resolution;
mod saleae;
mod sigrok;
mod support;
mod vcd;
