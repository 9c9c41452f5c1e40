//! The parts of a sigrok session.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| textlcd_fuzz::read_parts(input));
