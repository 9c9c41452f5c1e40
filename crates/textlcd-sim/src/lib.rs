//! An emulator of HD44780-compatible character LCDs, exact at the pins.
