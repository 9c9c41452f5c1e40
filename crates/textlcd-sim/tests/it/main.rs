//! The emulator against the datasheets, with literal bytes and times.

mod backpacks;
mod bench;
mod diagnosis;
mod execution;
mod faults;
mod glass;
mod host;
mod i2c;
mod instructions;
mod last_bytes;
mod pin_timing;
mod recovery;
mod relatives;
mod reporting;
mod spi;
mod usage;
