//! The parts of a DSView capture.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| textlcd_fuzz::read_parts(input));
