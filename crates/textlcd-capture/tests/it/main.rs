//! From a capture file to a report.

mod causes;
mod evidence;
mod gaps;
mod i2c;
mod no_traffic;
mod parallel;
mod pins;
mod real;
mod report;
mod rules;
mod sample;
mod shapes;
mod short;
mod spi;
mod support;
