//! From a capture file to a report.

mod causes;
mod evidence;
mod gaps;
mod i2c;
mod libraries;
mod no_traffic;
mod other_devices;
mod parallel;
mod pins;
mod real;
mod rebuilt;
mod relatives;
mod report;
mod rules;
mod sample;
mod shapes;
mod short;
mod spi;
mod support;
