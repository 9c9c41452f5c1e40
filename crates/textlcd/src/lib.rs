//! A driver for HD44780-compatible character LCDs.
#![no_std]
