//! Reads logic captures of character LCDs and replays them on the emulator.
