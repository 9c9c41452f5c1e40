//! The capture that the manual uses. Run with `UPDATE_SAMPLES=1` to make it again.

use std::fs;

use crate::support::{hosts::Parallel, *};

const PATH: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../docs/samples/missing-letters.vcd"
);

/// Firmware that waits 1 ms after Clear, on channels with an analyser's default names, at 8 MHz.
#[test]
fn missing_letters_is_what_this_host_sends() {
    let host = Parallel {
        execution: 180 * US,
        ..Parallel::FOUR
    };
    let hasty_clear = [Step::Write(false, 0x01), Step::Wait(MS)];
    let program = Program::four_bit()
        .then(hasty_clear)
        .text("Hello, world!")
        .send(&[0xC0])
        .text("21.5 C");
    let wave = host
        .run(&program)
        .without("RW")
        .renamed(|index, _| format!("D{index}"))
        .sampled(125);
    if std::env::var_os("UPDATE_SAMPLES").is_some() {
        fs::write(PATH, wave.vcd()).unwrap();
    }
    assert_eq!(
        fs::read_to_string(PATH).unwrap().replace('\r', ""),
        wave.vcd()
    );
    assert_eq!(rows(&check(&wave)), ["llo, world!", "21.5 C"]);
}
