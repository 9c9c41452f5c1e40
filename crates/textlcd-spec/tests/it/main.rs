//! The tables against bytes and figures typed in from the datasheets.

mod geometry;
mod instruction;
mod module;
mod relatives;
mod rom;
mod timing;
mod wiring;
