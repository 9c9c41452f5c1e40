//! Telling the controller, and the chip for its light, from the traffic.

use textlcd_capture::{Report, Topic};
use textlcd_spec::{Controller, modules};

use crate::support::{
    Check, MS, Program, Step, Wave, causes, check, errors,
    hosts::{Message, Parallel, i2c, native, serial, spi},
    note, rows,
};

const AT_100_KHZ: i64 = 2_500;
const AT_400_KHZ: i64 = 625;
const NONE: [&str; 0] = [];

fn st7032(settings: &[u8]) -> Program {
    let powered = Program::default()
        .wait(50 * MS)
        .send(&[0x38, 0x39])
        .send(settings);
    powered.wait(200 * MS).send(&[0x38, 0x0C, 0x01, 0x06])
}

fn controller(report: &Report) -> Controller {
    report.snapshot.module().controller()
}

#[track_caller]
fn assert_healthy(wave: &Wave, expected: Controller) -> Report {
    let report = check(wave);
    assert_eq!(
        (controller(&report), rows(&report)[0].as_str()),
        (expected, "Hello")
    );
    assert_eq!(
        (errors(&report), causes(&report)),
        Default::default(),
        "{}",
        report.diagnosis
    );
    report
}

#[test]
fn every_makers_start_up_is_an_st7032s_on_any_bus_and_whatever_its_supply() {
    for settings in [
        [0x14, 0x70, 0x56, 0x6C],
        [0x14, 0x79, 0x50, 0x6C],
        [0x14, 0x74, 0x54, 0x6F],
        [0x14, 0x78, 0x5D, 0x6D],
        [0x14, 0x78, 0x5E, 0x6A],
        [0x1C, 0x73, 0x51, 0x6C],
    ] {
        let program = st7032(&settings)
            .text("Hel")
            .send(&[0x39, settings[1], 0x38])
            .text("lo");
        assert_healthy(
            &i2c(AT_100_KHZ, &native(0x3E, &program)),
            Controller::St7032,
        );
        assert_healthy(&spi(500, &serial(&program)), Controller::St7032);
        assert_healthy(&Parallel::EIGHT.run(&program), Controller::St7032);
    }
}

#[test]
fn a_change_of_contrast_is_no_start_up() {
    let contrast = Program::default().send(&[0x39, 0x78, 0x56, 0x38]);
    let text = Program::default().send(&[0x80]).text("Hello");
    let late = (0..40).fold(Program::default(), |all, _| all.then(text.0.clone()));
    for program in [contrast.clone().then(text.0), late.then(contrast.0)] {
        let report = assert_healthy(
            &i2c(AT_100_KHZ, &native(0x3E, &program)),
            Controller::St7032,
        );
        assert!(report.is_mid_stream);
    }
}

#[test]
fn a_start_up_for_the_other_chip_at_that_address_is_named() {
    let on = |module, program: Program| {
        let options = Check {
            module: Some(module),
            ..Check::default()
        };
        causes(&options.wave(&i2c(AT_100_KHZ, &native(0x3E, &program.text("Hello")))))
    };
    assert_eq!(on(modules::AQM1602, Program::eight_bit()), ["no-contrast"]);
    assert_eq!(
        on(modules::GROVE_LCD_16X2, st7032(&[0x14, 0x70, 0x56, 0x6C])),
        ["other-controller"]
    );
    assert_eq!(on(modules::GROVE_LCD_16X2, Program::eight_bit()), NONE);
}

#[test]
fn a_stream_at_400_khz_is_too_fast_only_where_the_chip_must_be_an_aip31068() {
    let wave = |function| {
        let mut messages = native(0x3E, &Program::default().send(&[function, 0x0C, 0x01]));
        messages.push(Message::To(0x3E, b"\x40Hello".to_vec()));
        i2c(AT_400_KHZ, &messages)
    };
    assert_eq!(causes(&check(&wave(0x28))), ["busy"]);
    let report = assert_healthy(&wave(0x38), Controller::Rw1063);
    assert!(
        note(&report, Topic::Hardware)
            .unwrap()
            .contains("--controller aip31068")
    );
}

#[test]
fn the_light_is_read_beside_the_display_and_a_converter_is_no_light() {
    let with = |address, writes: &[[u8; 2]]| {
        let mut messages = native(
            0x3E,
            &Program::default().send(&[0x28, 0x0C, 0x01]).text("Hello"),
        );
        messages.extend(
            writes
                .iter()
                .map(|write| Message::To(address, write.to_vec())),
        );
        check(&i2c(AT_100_KHZ, &messages))
    };
    let ramp = Vec::from_iter((0..16).map(|high| [high, 0x00]));
    for (report, levels, found) in [
        (
            with(
                0x60,
                &[[0, 0], [8, 0xFF], [1, 0x20], [4, 1], [3, 2], [2, 3]],
            ),
            Some([1, 2, 3]),
            None,
        ),
        (
            with(0x30, &[[0, 7], [4, 0x15], [6, 0], [7, 255], [8, 0]]),
            Some([0, 255, 0]),
            None,
        ),
        (with(0x2D, &[[1, 7], [2, 8], [3, 9]]), Some([7, 8, 9]), None),
        (
            with(0x62, &[[4, 1], [3, 2], [2, 3]]),
            Some([0; 3]),
            Some("backlight-off"),
        ),
        (with(0x60, &ramp), None, None),
    ] {
        assert_eq!(
            (controller(&report), report.snapshot.light_levels()),
            (Controller::Aip31068, levels)
        );
        assert_eq!(
            (errors(&report), causes(&report)),
            (vec![], Vec::from_iter(found))
        );
    }
}

#[test]
fn relatives_that_are_not_modelled_are_named_and_get_no_error() {
    let data = |byte| [Step::Write(true, byte)];
    let send = |bytes| Program::default().wait(50 * MS).send(bytes);
    for (name, address, start_up) in [
        ("ST7036", 0x3C, send(&[0x38, 0x39, 0x14, 0x78, 0x5E, 0x6D])),
        (
            "ST7036",
            0x3E,
            send(&[0x39, 0x14, 0x55, 0x6D, 0x78, 0x3A, 0x18, 0x38]),
        ),
        (
            "ST7036",
            0x3E,
            send(&[0x39, 0x15, 0x55, 0x6E, 0x72, 0x38, 0x90]),
        ),
        (
            "US2066",
            0x3C,
            send(&[0x2A, 0x71]).then(data(0x00)).send(&[0x28, 0x08]),
        ),
        ("US2066", 0x3D, send(&[0x2A, 0x79, 0xD5, 0x70, 0x78, 0x28])),
        (
            "SSD1803A",
            0x3C,
            send(&[0x3A, 0x09, 0x06, 0x1E, 0x39, 0x1B, 0x6E, 0x57, 0x72, 0x38]),
        ),
    ] {
        let report = check(&i2c(
            AT_100_KHZ,
            &native(address, &start_up.send(&[0x0C, 0x01]).text("Hello, world")),
        ));
        assert_eq!(
            (errors(&report), causes(&report)),
            (vec![], vec!["other-controller"]),
            "{name}"
        );
        assert!(
            report.diagnosis.causes[0].message.contains(name),
            "{}",
            report.diagnosis
        );
    }
    // An ST7032 takes the bias of a three-line ST7036 for a frame rate.
    let program = st7032(&[0x15, 0x70, 0x56, 0x6C]).text("Hello");
    assert_healthy(
        &i2c(AT_100_KHZ, &native(0x3E, &program)),
        Controller::St7032,
    );
}
