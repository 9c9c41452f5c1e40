//! The datasheets of HD44780-compatible character LCDs as data.
#![no_std]
