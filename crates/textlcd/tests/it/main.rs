//! `Lcd` and its buses, on the emulator.

mod asynch;
mod backpacks;
mod custom;
mod detect;
mod errors;
#[allow(dead_code, reason = "its `main` runs as a doctest")]
#[path = "../../examples/custom_bus.rs"]
mod example;
mod healing;
mod instructions;
mod model;
mod pins;
mod reading;
mod relatives;
mod rig;
mod speed;
mod start_up;
mod switches;
mod text;
mod timing;
