//! Captures of a handful of bytes, where there is little traffic to overrule a doubt.

use crate::support::{
    hosts::{Board, Message, Parallel, i2c, native},
    *,
};

const STANDARD: i64 = 2_500;

fn starts() -> [Program; 2] {
    [Program::default(), Program::default().send(&[0x38, 0x0C])]
}

#[test]
fn a_few_bytes_to_a_native_port_are_shown() {
    for start in starts() {
        for text in ["A", "Hi", "Hello"] {
            let wave = i2c(STANDARD, &native(0x3C, &start.clone().text(text)));
            assert_shows(&wave, &[text, ""]);
        }
    }
}

#[test]
fn any_codes_may_follow_a_short_initialisation() {
    let program = Program::default().send(&[0x38, 0x0C]).text(b"\xCD\xD4\xD6");
    let wave = i2c(STANDARD, &native(0x3C, &program));
    assert_shows(&wave, &[r"\xcd\xd4\xd6", ""]);
}

#[test]
fn a_few_bytes_to_a_backpack_are_shown() {
    let messages = Board::USUAL.on_pcf8574(0x27, &Program::default().text("A"));
    assert_shows(&i2c(STANDARD, &messages), &["A", ""]);
}

#[test]
fn their_faults_are_found() {
    for start in starts() {
        for (program, rule) in [
            (start.clone().send(&[0xB0]).text("A"), "bad-address"),
            (start.clone().text("Hi").send(&[0x08]), "display-off"),
            (start.clone().text("Привет"), "utf8-text"),
            (start.clone().text("21°C"), "utf8-text"),
        ] {
            let on_i2c = i2c(STANDARD, &native(0x3C, &program));
            for wave in [on_i2c, Parallel::EIGHT.run(&program)] {
                assert_eq!(rules(&check(&wave)), [rule], "{program:?}");
            }
        }
    }
}

#[test]
fn so_is_the_wrong_protocol() {
    let to_a_backpack = native(0x27, &Program::default().send(&[0x38, 0x0C]).text("Hi"));
    let report = check(&i2c(STANDARD, &to_a_backpack));
    assert_eq!(rules(&report)[0], "wrong-protocol");

    let to_a_module = Board::USUAL.on_pcf8574(0x3C, &Program::four_bit());
    let told = Check {
        pins: "bus=i2c",
        ..Check::default()
    };
    let report = told.wave(&i2c(STANDARD, &to_a_module));
    assert_eq!(rules(&report)[0], "wrong-protocol");
}

#[test]
fn a_few_bytes_to_another_device_are_still_refused() {
    let blinking = [0x04, 0x00, 0x04, 0x00].map(|leds| Message::To(0x27, vec![leds]));
    refusal(&i2c(STANDARD, &blinking));
    refusal(&i2c(STANDARD, &[Message::To(0x3C, vec![0x00, 0xAE])]));
    refusal(&i2c(STANDARD, &[Message::To(0x20, vec![0x00, 0x38])]));
}
