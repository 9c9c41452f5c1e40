//! What a report says besides its findings.

use textlcd_capture::{Capture, Inference, Pins, Topic};
use textlcd_sim::{Settings, Time};
use textlcd_spec::{Geometry, Module, RC1602B4_LLH_JWV};

use crate::support::{
    hosts::{Board, Parallel, i2c},
    *,
};

fn after_start(program: Program) -> Wave {
    Parallel::FOUR.run(&Program::four_bit().then(program.0))
}

#[test]
fn a_faultless_capture_points_to_the_contrast_and_the_supply() {
    let report = assert_shows(&after_start(Program::default().frame(ROWS)), &ROWS);
    let [note] = &report.notes[..] else {
        panic!("{:?}", report.notes)
    };
    assert!(
        ["cannot judge contrast", "V0", "supply"]
            .iter()
            .all(|words| note.message.contains(words))
    );
}

#[test]
fn text_off_the_glass_suggests_the_size_that_shows_it() {
    for (address, text, size) in [
        (0x94, "third", "20x4"),
        (0xD0, "fourth", "16x4"),
        (0x8E, "spills", "20x2"),
        (0x8F, "a long way to the right", "40x2"),
    ] {
        let report = check(&after_start(Program::default().send(&[address]).text(text)));
        let note = note(&report, Topic::OffGlass).unwrap();
        assert!(
            note.contains(&format!("--module {size} ")) && note.contains(&text[2..]),
            "{note}"
        );
    }
    let scrolled = after_start(
        Program::default()
            .text("a line that is longer than the glass")
            .send(&[0x18]),
    );
    assert_eq!(note(&check(&scrolled), Topic::OffGlass), None);
}

#[test]
fn eighty_raw_bytes_fill_a_20x4_out_of_order() {
    let wave = after_start(
        Program::default().text(
            ["A", "B", "C", "D"]
                .map(|letter| letter.repeat(20))
                .concat(),
        ),
    );
    let report = Check {
        size: Some(Geometry::SIZE_20X4),
        ..Check::default()
    }
    .wave(&wave);
    assert_eq!(
        rows(&report),
        ["A", "C", "B", "D"].map(|letter| letter.repeat(20))
    );
}

#[test]
fn text_before_the_first_address_is_quoted_and_not_placed() {
    let report = check(
        &Parallel::FOUR.run(
            &Program::default()
                .text("running")
                .send(&[0xC0])
                .text("Pump"),
        ),
    );
    assert_eq!(rows(&report), ["", "Pump"]);
    assert!(
        note(&report, Topic::MidStream)
            .unwrap()
            .contains("\"running\"")
    );
}

#[test]
fn a_backlight_that_is_switched_off_is_pointed_out() {
    let mut messages = Board::USUAL.on_pcf8574(0x27, &Program::four_bit().frame(ROWS));
    messages.push(hosts::Message::To(0x27, vec![0x00]));
    assert!(
        note(&check(&i2c(2_500, &messages)), Topic::Backlight)
            .unwrap()
            .contains("backlight off")
    );
}

#[test]
fn a_module_with_another_port_is_pointed_out() {
    let serial = Check {
        module: Some(RC1602B4_LLH_JWV),
        ..Check::default()
    };
    let report = serial.wave(&after_start(Program::default().frame(ROWS)));
    assert!(note(&report, Topic::Hardware).unwrap().contains("parallel"));
}

#[test]
fn a_replay_gives_each_event_and_the_screen_at_any_time() {
    let wave = after_start(
        Program::default()
            .text("old")
            .wait(100 * MS)
            .send(&[0x01])
            .text("new"),
    );
    let capture = Capture::from_reader("capture", wave.vcd().as_bytes()).unwrap();
    let inference = Inference::new(&capture, &Pins::default()).unwrap();
    let replay = inference.replay(Module::generic(Geometry::SIZE_16X2), Settings::default());
    let mut replay = replay.with_screen_at(Time::from_ms(100));
    let bytes: Vec<u8> = replay.by_ref().map(|event| event.unwrap().byte).collect();
    assert!(
        bytes.ends_with(b"\x28\x08\x01\x06\x0Cold\x01new"),
        "{bytes:x?}"
    );
    assert_eq!(rows(&replay.finish().unwrap()), ["old", ""]);
}

#[test]
fn every_format_gives_the_same() {
    let wave = after_start(Program::default().frame(ROWS));
    for file in [wave.csv().into_bytes(), wave.sigrok(250)] {
        let report = Check::default().file(file).unwrap();
        assert_eq!(
            (rows(&report), rules(&report)),
            (ROWS.map(String::from).to_vec(), vec![])
        );
    }
}
