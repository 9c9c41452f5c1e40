//! `Screen` on the emulator.

mod budget;
mod cursor;
mod flicker;
mod flushing;
mod glyphs;
mod healing;
mod layout;
mod random;
mod rig;
mod speed;
mod text;
mod twins;
mod widgets;
