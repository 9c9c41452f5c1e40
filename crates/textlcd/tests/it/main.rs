//! `Lcd` and its buses, on the emulator.

mod asynch;
mod backpacks;
mod detect;
mod errors;
mod healing;
mod instructions;
mod model;
mod pins;
mod reading;
mod rig;
mod speed;
mod start_up;
mod text;
mod timing;
