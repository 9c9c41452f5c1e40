//! `textlcd selftest` on the emulator. Its unit tests add faulty modules.

mod support;

use serde_json::{Value, json};
use support::{Run, run};

fn selftest(line: &str) -> Run {
    run(&Vec::from_iter(
        ["selftest"].into_iter().chain(line.split_whitespace()),
    ))
}

fn report(line: &str) -> Value {
    selftest(&format!("{line} --format json")).json()
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[key].clone())
        .collect()
}

#[test]
fn a_sound_module_passes_on_every_bus_that_reads_and_breaks_no_rule() {
    for (bus, module) in [
        ("pcf8574", "16x2"),
        ("pcf8574", "WH1602A-GBB-CT"),
        ("pcf8574", "16x1"),
        ("parallel4,rw", "MC21605G12W-VNMLR"),
        ("parallel4,rw", "8x1"),
        ("parallel4,rw", "40x4"),
        ("parallel8,rw", "RC1602B-BIW-ESV"),
        ("parallel8,rw", "20x4"),
    ] {
        let report = report(&format!("--device sim:{bus} --module {module}"));
        assert_eq!(
            each(&report["measurements"], "verdict"),
            json!(["pass", "pass", "pass", "pass"]),
            "{bus} {module}: {report}"
        );
        assert_eq!(report["findings"], json!([]), "{bus} {module}");
    }
}

#[test]
fn a_bus_that_only_writes_skips_the_measurements_and_shows_the_patterns() {
    for bus in [
        "parallel4",
        "parallel8",
        "spi",
        "i2c",
        "mcp23008",
        "74hc595",
    ] {
        let run = selftest(&format!("--device sim:{bus} --format json"));
        let report = run.json();
        assert_eq!(
            (run.status, &report["findings"]),
            (Some(0), &json!([])),
            "{bus}"
        );
        assert_eq!(
            each(&report["measurements"], "verdict"),
            json!(["skipped", "skipped", "skipped", "skipped"])
        );
        assert_eq!(report["patterns"].as_array().unwrap().len(), 4 * 2 + 8 + 2);
    }
}

#[test]
fn each_pattern_fills_the_glass_and_ends_inverted() {
    for (pattern, glyph) in [
        ("dots", [0, 0]),
        ("rows", [0, 0b11111]),
        ("columns", [0b01010, 0b01010]),
        ("CHEQUERS", [0b01010, 0b10101]),
    ] {
        let report = report(&format!("{pattern} --module 20x4"));
        assert_eq!(report["codes"], json!(vec![[0; 20]; 4]));
        assert_eq!(
            report["cgram"].as_array().unwrap()[..8],
            glyph.repeat(4)[..],
            "{pattern}"
        );
    }
    assert!(
        selftest("dots")
            .stdout
            .contains("████████████████\n████████████████\n")
    );
}

#[test]
fn every_character_is_shown_once() {
    for (size, cells) in [
        ("8x1", 8),
        ("16x1", 16),
        ("16x2", 32),
        ("20x4", 80),
        ("40x4", 160),
    ] {
        let pages = each(
            &report(&format!("characters --module {size}"))["patterns"],
            "codes",
        );
        let pages: Vec<Vec<Vec<u8>>> = serde_json::from_value(pages).unwrap();
        assert_eq!(pages.len(), 240_usize.div_ceil(cells));
        assert_eq!(
            pages.concat().concat()[..240],
            Vec::from_iter(0x10..=0xFF),
            "{size}"
        );
    }
}

#[test]
fn the_rom_pattern_matches_one_line_of_its_key() {
    for (rom, symbols) in [
        ("a00", "αäβε"),
        ("rw1063", "αäβε"),
        ("a02", "àáâã"),
        ("0b", "βγδε"),
        ("0t", "ДЦЩд"),
    ] {
        let printed = selftest(&format!("rom --rom {rom}")).stdout;
        assert!(printed.contains(&format!("\nROM {symbols}")), "{printed}");
        let keys: Vec<_> = printed
            .lines()
            .filter(|line| line.starts_with(&format!("  {symbols}")))
            .collect();
        assert!(matches!(keys[..], [key] if key.contains(rom)), "{printed}");
    }
}

#[test]
fn the_oscillator_is_measured_closely_and_never_as_slower_than_it_is() {
    // On I2C the driver's look at the busy flag may come 25 µs late.
    for (bus, late_us) in [("parallel4,rw", 5), ("parallel8,rw", 5), ("pcf8574", 25)] {
        for (module, khz) in [
            ("16x2", 100),
            ("16x2", 190),
            ("16x2", 350),
            ("WH1602A-GBB-CT", 270),
            ("MC21605G12W-VNMLR", 380),
            ("MC21605G12W-VNMLR", 700),
        ] {
            let run = selftest(&format!(
                "oscillator --device sim:{bus} --module {module} --oscillator {khz} --format json"
            ));
            let measured = run.json()["measurements"][0]["khz"]
                .as_u64()
                .unwrap_or_else(|| panic!("{run:?}"));
            // Return Home takes 1.52 ms at 270 kHz.
            let fastest = 410_400_u64.div_ceil(410_400 / khz - late_us);
            assert!(
                (khz..=fastest).contains(&measured),
                "{bus} {module}: {measured} for {khz}"
            );
            assert_eq!(run.status, Some(i32::from(khz == 100)), "{run:?}");
        }
    }
}

#[test]
fn a_slow_bus_says_what_it_cannot_tell() {
    assert!(
        selftest("oscillator --device sim:pcf8574")
            .stdout
            .contains("could be as slow as")
    );
    assert!(
        !selftest("oscillator --device sim:parallel4,rw")
            .stdout
            .contains("could be")
    );
    assert!(
        selftest("oscillator --device sim:pcf8574 --oscillator 2000")
            .stdout
            .contains("too slow to tell")
    );
}

#[test]
fn a_slow_clock_fails_that_test_alone() {
    let report = report("ddram,cgram,oscillator --device sim:parallel4,rw --oscillator 122");
    assert_eq!(
        each(&report["measurements"], "verdict"),
        json!(["pass", "pass", "fail"])
    );
}

#[test]
fn patterns_are_held_between_frames() {
    let folder = tempfile::tempdir().unwrap();
    let last_time = |hold: &str| {
        let file = folder.path().join("wires.vcd");
        assert_eq!(
            run(&[
                "selftest",
                "dots",
                "--hold",
                hold,
                "--vcd",
                file.to_str().unwrap()
            ])
            .status,
            Some(0)
        );
        let vcd = std::fs::read_to_string(file).unwrap();
        assert!(vcd.contains("1 ns") || vcd.contains("1ns"), "{vcd:.200}");
        vcd.lines()
            .rev()
            .find_map(|line| line.strip_prefix('#')?.parse::<u64>().ok())
            .unwrap()
    };
    assert_eq!(last_time("0.125") - last_time("0"), 125_000_000);
}

#[test]
fn bad_options_are_refused() {
    selftest("stripes").assert_refused(&["stripes", "chequers"]);
    selftest("--hold soon").assert_refused(&["--hold", "seconds"]);
    selftest("--module 16x3").assert_refused(&["16x3"]);
}
