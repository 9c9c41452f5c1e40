//! The zip container itself: its directory, headers and compression.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| textlcd_fuzz::read(input));
