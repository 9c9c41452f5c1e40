//! `Screen` on the emulator.

mod budget;
mod cursor;
#[allow(dead_code, reason = "its `main` runs as a doctest")]
#[path = "../../examples/custom_bus.rs"]
mod example;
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
