//! The ST7032 and the AiP31068 in each command, on the emulator.

mod support;

use serde_json::json;
use support::{Run, run, run_with_input};

fn show(args: &[&str]) -> Run {
    run(&[&["show", "--format", "json", "21°C"], args].concat())
}

#[test]
fn a_controller_goes_with_a_size_and_chooses_the_bus() {
    for (name, bus, degree) in [
        ("hd44780u", "parallel4", 0xDF),
        ("st7066u", "parallel4", 0xDF),
        ("rw1063", "parallel4", 0xDF),
        ("st7032", "i2c", 0xF2),
        ("aip31068", "i2c", 0xDF),
    ] {
        let json = show(&["--controller", &name.to_uppercase(), "--module", "8x2"]).json();
        let found = json!([
            json["controller"],
            json["bus"],
            json["codes"][0][2],
            json["findings"]
        ]);
        assert_eq!(found, json!([name, bus, degree, []]));
    }
}

#[test]
fn what_a_module_cannot_do_is_refused_with_the_reason() {
    for (args, words) in [
        (&["--controller", "st7036"][..], "st7032 and aip31068"),
        (
            &["--controller", "st7032", "--module", "JHD1313"],
            "has an AiP31068",
        ),
        (
            &["--controller", "st7032", "--device", "sim:i2c,address=0x3c"],
            "always at 0x3e",
        ),
        (
            &["--controller", "aip31068", "--device", "sim:pcf8574"],
            "no parallel port",
        ),
        (
            &["--controller", "aip31068", "--device", "sim:spi"],
            "nine bits",
        ),
        (
            &["--module", "AQM0802A", "--device", "sim:spi"],
            "no spi port",
        ),
        (&["--contrast", "30"], "--controller st7032"),
        (&["--controller", "st7032", "--contrast", "64"], "0 to 63"),
        (&["--module", "AQM1602", "--colour", "red"], "no RGB light"),
        (&["--module", "Grove RGB", "--colour", "1,2"], "255,128,0"),
        (&["--supply", "12"], "3.3 or 5"),
    ] {
        show(args).assert_refused(&[words]);
    }
}

#[test]
fn the_start_up_suits_the_supply_and_the_contrast_is_the_users() {
    let contrast = |args: &[&str]| {
        let json = show(&[&["--module", "ERC1602-4", "--device", "sim:spi"], args].concat()).json();
        json!([json["contrast"]["level"], json["contrast"]["appearance"]])
    };
    assert_eq!(contrast(&[]), json!([32, "good"]));
    assert_eq!(contrast(&["--supply", "5V"]), json!([9, "good"]));
    assert_eq!(contrast(&["--contrast", "25%"]), json!([16, "faint"]));
}

#[test]
fn a_colour_is_taken_as_people_write_it() {
    for colour in ["Yellow", "#FFFF00", "ff0", "255, 255, 0"] {
        let args = [
            "stream",
            "--module",
            "Grove RGB V5",
            "--color",
            colour,
            "--format",
            "json",
        ];
        assert_eq!(
            run_with_input(&args, b"Hi").json()["backlight_colour"],
            "#ffff00"
        );
    }
}

#[test]
fn check_finds_what_show_sent_with_no_option() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("wires.vcd").display().to_string();
    for args in [
        &["--module", "AQM1602", "--contrast", "40"][..],
        &["--module", "MCCOG21605", "--supply", "5"],
        &["--controller", "st7032", "--device", "sim:parallel4"],
        &["--module", "DFR0464 V2.0", "--colour", "pink"],
        &["--module", "Waveshare LCD1602 I2C"],
        &["--module", "JHD1802"],
    ] {
        let shown = show(&[args, &["--vcd", &file]].concat()).json();
        let checked = run(&["check", &file, "--strict", "--format", "json"]);
        assert_eq!(checked.status, Some(0), "{checked:?}");
        for key in ["rows", "controller", "contrast", "backlight_colour"] {
            assert_eq!(checked.json()[key], shown[key], "{args:?}");
        }
    }
}

#[test]
fn info_gives_the_start_up_for_the_supply_and_the_chip_of_the_light() {
    let text = run(&["info", "WO1602G-TFH-AT#", "--supply", "5"]).stdout;
    assert!(
        text.contains("39 14 79 50 6C 38") && text.contains("at 0x3E\n"),
        "{text}"
    );
    let json = run(&["info", "JHD1313M3", "--format", "json"]).json();
    assert_eq!(
        json!([json["controller"], json["light_chip"]["address"]]),
        json!(["aip31068", 0x62])
    );
}

#[test]
fn selftest_steps_through_the_contrast_and_ends_on_the_usual_one() {
    let run = run(&[
        "selftest", "--module", "AQM0802A", "contrast", "--format", "json",
    ]);
    assert_eq!(
        (run.status, run.json()["patterns"].as_array().unwrap().len()),
        (Some(0), 9)
    );
    assert_eq!(run.json()["contrast"]["level"], 32);
}
