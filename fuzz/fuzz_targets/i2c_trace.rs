//! Linux's I2C trace.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| textlcd_fuzz::read(input));
