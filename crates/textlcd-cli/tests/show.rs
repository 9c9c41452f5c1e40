//! `textlcd show` on the emulator.

mod support;

use serde_json::json;
use support::{Run, run, run_with_input, textlcd};

fn show(args: &[&str]) -> Run {
    run(&[&["show", "--format", "json"], args].concat())
}

fn wires(device: &str, module: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wires.vcd");
    let run = show(&[
        "--device",
        device,
        "--module",
        module,
        "--vcd",
        path.to_str().unwrap(),
        "Hi",
    ]);
    assert_eq!(run.status, Some(0), "{run:?}");
    let vcd = std::fs::read_to_string(path).unwrap();
    let variables = vcd.lines().filter(|line| line.starts_with("$var wire 1 "));
    let mut names: Vec<_> = variables
        .map(|line| line.split(' ').nth(4).unwrap().to_owned())
        .collect();
    names.sort();
    names
}

#[test]
fn cyrillic_gets_the_codes_of_the_winstar_rom() {
    let run = show(&["--module", "wh1602a-gbb-ct", "Привет, мир!", "21.5 C"]);
    assert_eq!(
        run.json()["codes"][0],
        json!([
            0xA8, 0x70, 0xB8, 0xB3, 0x65, 0xBF, 0x2C, 0x20, 0xBC, 0xB8, 0x70, 0x21, 32, 32, 32, 32
        ])
    );
    assert_eq!(run.rows(), ["Привет, мир!", "21.5 C"]);
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn an_emulated_rw1063_part_takes_each_port_of_its_controller_with_a_warning() {
    for (part, own) in [
        ("RC1602B4-LLH-JWV", "spi"),
        ("MC21605G12W-VNMLR", "parallel"),
    ] {
        for bus in ["parallel4", "parallel8", "pcf8574", "i2c", "spi"] {
            let device = format!("sim:{bus}");
            let run = show(&[
                "--module",
                part,
                "--device",
                &device,
                "--oscillator",
                "380",
                "Hi",
            ]);
            assert_eq!(run.rows(), ["Hi", ""]);
            assert_eq!((run.status, &run.json()["findings"]), (Some(0), &json!([])));
            let is_own = bus.replace("pcf8574", "parallel").starts_with(own);
            assert_eq!(run.stderr.contains("strapped for"), !is_own, "{run:?}");
        }
    }
}

#[test]
fn a_pipe_gets_one_line_of_text_for_each_row() {
    assert_eq!(
        run(&["show", "--module", "8x2", "Hello"]).stdout,
        "Hello   \n        \n"
    );
}

#[test]
fn the_glass_is_in_colour_unless_that_is_unwanted() {
    let glass = |no_colour| {
        let output = textlcd()
            .env("NO_COLOR", no_colour)
            .args(["show", "--format", "glass", "Hi"])
            .output();
        Run::from(output.unwrap()).stdout
    };
    assert!(glass("").contains("\x1b["));
    assert!(glass("1").contains('█') && !glass("1").contains('\x1b'));
}

#[test]
fn each_module_is_on_its_own_bus_by_default() {
    for (module, bus, slowest) in [
        ("RC1602B4-LLH-JWV", "spi", "380"),
        ("RC1602B-BIW-ESV", "parallel4", "190"),
        ("WH1602A-GBB-CT#", "parallel4", "190"),
        ("MC21605G12W-VNMLR", "parallel4", "380"),
        ("MC21605C6W-BNMLWI-V2", "i2c", "380"),
    ] {
        let run = show(&["--module", module, "--oscillator", slowest, "21°C", "C:\\~"]);
        assert_eq!(run.rows(), ["21°C", "C:\\~"], "{module}");
        let report = run.json();
        assert_eq!(
            (&report["bus"], &report["findings"]),
            (&json!(bus), &json!([])),
            "{module}"
        );
        assert_eq!(report["display_on"], true);
        assert_eq!(report["cgram"].as_array().unwrap().len(), 64);
    }
}

#[test]
fn every_bus_is_free_of_findings_at_both_ends_of_the_oscillator_range() {
    let parallel = ["parallel4", "parallel8", "parallel4,rw", "parallel8,rw"];
    let backpacks = [
        "pcf8574",
        "pcf8574,wiring=mjkdz,address=0x3f",
        "mcp23008",
        "mcp23017",
        "74hc595",
    ];
    let hitachi = parallel
        .into_iter()
        .chain(backpacks)
        .map(|bus| (bus, ["190", "350"]));
    for (bus, clocks) in hitachi.chain([("i2c", ["380", "700"]), ("spi", ["380", "700"])]) {
        for khz in clocks {
            let device = format!("sim:{bus}");
            let run = show(&[
                "--device",
                &device,
                "--module",
                "20x4",
                "--oscillator",
                khz,
                "a",
                "Łódź",
                "c",
                "d",
            ]);
            assert_eq!(run.rows(), ["a", "Łódź", "c", "d"], "{bus}");
            assert_eq!(run.json()["findings"], json!([]), "{bus} at {khz} kHz");
        }
    }
}

#[test]
fn a_module_may_be_named_as_its_seller_does() {
    for (name, size) in [
        ("1602", "16x2"),
        ("LCD2004", "20x4"),
        ("40*2", "40x2"),
        ("4x16", "16x4"),
        ("NHD-0208AZ", "8x2"),
    ] {
        assert_eq!(
            show(&["--module", name, "Hi"]).json(),
            show(&["--module", size, "Hi"]).json()
        );
        assert_eq!(run(&["info", name]).stdout, run(&["info", size]).stdout);
    }
    show(&["--module", "WG12864A-TMI"]).assert_refused(&["graphic"]);
}

#[test]
fn a_40x4_gets_a_second_enable() {
    for device in ["sim", "sim:parallel8,rw", "sim:pcf8574"] {
        let run = show(&["--device", device, "--module", "40x4", "Ä", "b", "c", "Ä"]);
        assert_eq!(run.rows(), ["Ä", "b", "c", "Ä"], "{device}");
    }
}

#[test]
fn a_chip_slower_than_its_maker_allows_gives_an_error_finding() {
    let run = show(&["--oscillator", "100", "Hello"]);
    assert_eq!(run.status, Some(1));
    assert_eq!(run.json()["findings"][0]["rule"], "busy");
}

#[test]
fn the_recording_has_the_wired_pins_alone() {
    assert_eq!(wires("sim", "16x2"), ["D4", "D5", "D6", "D7", "E", "RS"]);
    assert_eq!(
        wires("sim:parallel4,rw", "40x4"),
        ["D4", "D5", "D6", "D7", "E", "E2", "RS", "RW"]
    );
    assert_eq!(wires("sim:pcf8574", "16x2"), ["SCL", "SDA"]);
    assert_eq!(wires("sim:i2c", "16x2"), ["SCL", "SDA"]);
    assert_eq!(wires("sim:spi", "16x2"), ["CSB", "RS", "SCLK", "SID"]);
}

#[test]
fn long_text_is_cut_with_a_warning() {
    let run = show(&["0123456789abcdefXYZ", "fits"]);
    assert_eq!(run.rows(), ["0123456789abcdef", "fits"]);
    assert_eq!(run.status, Some(0));
    assert!(run.stderr.starts_with("warning: row 0 was cut"), "{run:?}");
}

#[test]
fn characters_that_cannot_be_drawn_are_named_and_never_reach_the_terminal_raw() {
    let run = run(&["show", "你\u{9b}31m👍🏽"]);
    assert_eq!(run.stdout.lines().next().unwrap().trim_end(), "??31m?");
    assert!(run.stderr.contains("for \\u{9b}你👍:"), "{run:?}");
}

#[test]
fn colours_and_other_terminal_escapes_are_dropped() {
    let run = show(&[
        "\x1b[01;31m\x1b[KЖар\x1b(B\x1b[m ok",
        "\x1b]8;;file:///\x1b\\link\x1b]8;;\x07",
    ]);
    assert_eq!(run.rows(), ["Жар ok", "link"]);
    assert_eq!(run.stderr, "");
}

#[test]
fn a_newline_starts_a_row() {
    assert_eq!(show(&["one\r\ntwo\n"]).rows(), ["one", "two"]);
    assert_eq!(
        show(&["--module", "20x4", "a\n\nc", "d"]).rows(),
        ["a", "", "c", "d"]
    );
    assert_eq!(show(&["", "b"]).rows(), ["", "b"]);
}

#[test]
fn lines_may_be_piped_in_and_more_than_fit_point_to_stream() {
    let piped = |args: &[&str], text: &str| {
        run_with_input(
            &[&["show", "--format", "json"], args].concat(),
            text.as_bytes(),
        )
    };
    assert_eq!(piped(&[], "hi\nthere\n").rows(), ["hi", "there"]);
    assert_eq!(piped(&["--row", "1"], "hi").rows(), ["", "hi"]);
    assert_eq!(
        piped(&["--big"], "1\n").rows(),
        show(&["--big", "1"]).rows()
    );
    assert_eq!(piped(&["given"], "hi").rows(), ["given", ""]);
    piped(&[], "1\n2\n3\n").assert_refused(&["too many rows", "textlcd stream"]);
    piped(&["--big"], "").assert_refused(&["--big needs"]);
}

#[test]
fn a_pipe_that_never_ends_is_left_with_a_warning() {
    let (reader, _held_open) = std::io::pipe().unwrap();
    let run = Run::from(textlcd().arg("show").stdin(reader).output().unwrap());
    assert_eq!(run.status, Some(0));
    assert!(run.stderr.contains("textlcd stream"), "{run:?}");
}

#[test]
fn a_row_may_start_with_a_dash() {
    assert_eq!(
        show(&["-3.5°C", "-- Menu --", "--align", "left"]).rows(),
        ["-3.5°C", "-- Menu --"]
    );
    assert_eq!(show(&["-12", "--", "-v"]).rows(), ["-12", "-v"]);
}

#[test]
fn rows_can_be_placed_and_aligned() {
    assert_eq!(
        show(&["--row", "1", "--align", "right", "12:30"]).rows(),
        ["", "           12:30"]
    );
    assert_eq!(
        show(&["--align", "center", "Menu"]).rows(),
        ["      Menu", ""]
    );
}

#[test]
fn a_bar_takes_the_row_below_the_text() {
    assert_eq!(show(&["Volume", "--bar", "25%"]).rows(), ["Volume", "████"]);
    let overshot = show(&["--bar", "101", "--bar", "-5%"]);
    assert_eq!(overshot.rows(), ["████████████████", ""]);
}

#[test]
fn big_digits_take_the_rows_that_text_leaves() {
    let rows = show(&["--module", "20x4", "--big", "8", "rpm"]).rows();
    assert!(
        rows[..3].iter().all(|row| row.chars().count() == 3),
        "{rows:?}"
    );
    assert_eq!(rows[3], "rpm");
}

#[test]
fn a_marquee_moves_only_what_is_too_long() {
    let run = show(&[
        "--marquee",
        "--steps",
        "4",
        "Too long for sixteen columns",
        "short",
    ]);
    assert_eq!(run.rows(), ["long for sixteen", "short"]);
    assert_eq!(run.stderr, "");
}

#[test]
fn the_backlight_can_be_switched_off_on_any_bus() {
    for device in ["sim", "sim:pcf8574", "sim:spi"] {
        assert_eq!(
            show(&["--device", device, "a"]).json()["backlight_on"],
            true
        );
        assert_eq!(
            show(&["--device", device, "--backlight", "off", "a"]).json()["backlight_on"],
            false
        );
    }
}

#[test]
fn the_environment_supplies_defaults_and_options_overrule_it() {
    let with_environment = |args: &[&str]| {
        let settings = [
            ("TEXTLCD_DEVICE", "sim:pcf8574"),
            ("TEXTLCD_MODULE", ""),
            ("TEXTLCD_ROM", "A02"),
        ];
        let mut command = textlcd();
        command
            .envs(settings)
            .args(["show", "--format", "json", "é"])
            .args(args);
        Run::from(command.output().unwrap()).json()
    };
    let report = with_environment(&[]);
    assert_eq!(
        (&report["bus"], &report["codes"][0][0]),
        (&json!("pcf8574"), &json!(0xE9))
    );
    assert_eq!(with_environment(&["--rom", "0b"])["codes"][0][0], 0x82);
}

#[test]
fn pictures_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [png, svg] = ["a.png", "a.svg"].map(|name| folder.path().join(name));
    show(&[
        "--png",
        png.to_str().unwrap(),
        "--svg",
        svg.to_str().unwrap(),
        "<b>&",
    ]);
    assert!(
        std::fs::read(png)
            .unwrap()
            .starts_with(b"\x89PNG\r\n\x1a\n")
    );
    assert!(
        std::fs::read_to_string(svg)
            .unwrap()
            .contains("&lt;b&gt;&amp;")
    );
}

#[test]
fn what_cannot_be_shown_is_refused_with_its_cause() {
    show(&["a", "b", "c"]).assert_refused(&["too many rows", "16x2"]);
    show(&["a", "b", "--bar", "5"]).assert_refused(&["too many rows"]);
    show(&["--big", "1", "a"]).assert_refused(&["--big takes two rows"]);
    show(&["--row", "2", "a"]).assert_refused(&["--row 2", "0 to 1"]);
    show(&["--module", "XYZ123", "a"]).assert_refused(&["XYZ123"]);
    show(&["--module", "16x3", "a"]).assert_refused(&["16x3", "1, 2 or 4 rows"]);
    show(&["--rom", "a01", "a"]).assert_refused(&["a01", "a00"]);
    show(&["--device", "sim:uart", "a"]).assert_refused(&["sim:uart", "pcf8574"]);
    show(&["--device", "sim:spi", "--module", "WH1602A-GBB-CT#"]).assert_refused(&["no spi port"]);
    show(&["--oscillator", "0"]).assert_refused(&["--oscillator"]);
    show(&["--bar", "NaN"]).assert_refused(&["0 to 100"]);
    for option in ["--png", "--svg", "--vcd"] {
        show(&[option, "no/such/folder/file", "a"]).assert_refused(&["no/such/folder/file"]);
    }
}
