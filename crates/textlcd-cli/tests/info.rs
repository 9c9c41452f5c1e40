//! `textlcd info`. The expected figures are worked by hand from the datasheets.

mod support;

use serde_json::{Value, json};
use support::run;

const WINSTAR: &str = "WH1602A-GBB-CT#";
const RAYSTAR_3V3: &str = "RC1602B-BIW-ESV";
const RAYSTAR_SPI: &str = "RC1602B4-LLH-JWV";
const MIDAS: &str = "MC21605G12W-VNMLR";

fn info(line: &str) -> Value {
    let args: Vec<_> = ["info", "--format", "json"]
        .into_iter()
        .chain(line.split(' '))
        .collect();
    run(&args).json()
}

/// The text on one line, so that wrapping does not matter.
fn text(line: &str) -> String {
    let run = run(&Vec::from_iter(["info"].into_iter().chain(line.split(' '))));
    assert_eq!(run.status, Some(0), "{run:?}");
    assert!(
        run.stdout.lines().all(|line| line.chars().count() <= 80),
        "{}",
        run.stdout
    );
    run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn pick(object: &Value, keys: &str) -> Value {
    keys.split(' ').map(|key| object[key].clone()).collect()
}

#[test]
fn json_has_the_size_the_rom_and_the_bus() {
    for (part, wanted) in [
        ("wh1602a-gbb-ct", json!([16, 2, "0t", "parallel"])),
        (RAYSTAR_3V3, json!([16, 2, "0b", "parallel"])),
        (RAYSTAR_SPI, json!([16, 2, "rw1063", "spi"])),
        (MIDAS, json!([16, 2, "rw1063", "parallel"])),
        ("MC42005A6W-SPTLYI-V2", json!([20, 4, "rw1063", "i2c"])),
        ("40X4", json!([40, 4, "a00", "parallel"])),
        ("--module 8x2 --rom A02", json!([8, 2, "a02", "parallel"])),
    ] {
        assert_eq!(pick(&info(part), "cols rows rom bus"), wanted, "{part}");
    }
}

#[test]
fn the_summary_says_where_the_rows_and_the_chip_are() {
    let page = text("MC42005A6W-SPTLYI-V2");
    assert!(page.contains("0x00 0x40 0x14 0x54"), "{page}");
    assert!(page.contains("i2c, at 0x3C to 0x3F"), "{page}");
    assert!(text("16x1").contains("right half at 0x40"));
    assert!(text("40x4").contains("lower two behind E2"));
}

#[test]
fn the_whole_page_for_a_datasheet_module() {
    insta::assert_snapshot!(run(&["info", RAYSTAR_3V3]).stdout);
}

#[test]
fn v0_follows_the_supply_and_the_temperature() {
    for (part, options, wanted) in [
        (WINSTAR, "", json!([1.3, "typical", false, false])),
        (
            WINSTAR,
            " --supply 4.5V",
            json!([0.8, "typical", false, false]),
        ),
        (
            WINSTAR,
            " --temperature 0",
            json!([-0.2, "limit", true, false]),
        ),
        (
            WINSTAR,
            " --temperature 10°C",
            json!([0.4, "interpolated", false, false]),
        ),
        (
            WINSTAR,
            " --temperature 60",
            json!([1.8, "not-stated", false, false]),
        ),
        (RAYSTAR_3V3, "", json!([-0.4, "typical", true, true])),
        (
            RAYSTAR_3V3,
            " --temperature -20",
            json!([-1.9, "limit", true, true]),
        ),
        (
            RAYSTAR_3V3,
            " --temperature 70 --supply 3,6",
            json!([0.4, "limit", false, true]),
        ),
        (RAYSTAR_SPI, "", json!([-1.5, "typical", true, true])),
        (MIDAS, "", json!([-1.8, "typical", true, true])),
        (
            MIDAS,
            " --temperature 0",
            json!([-1.8, "not-stated", true, true]),
        ),
    ] {
        let contrast = &info(&format!("{part}{options}"))["wiring"]["contrast"];
        let found = pick(
            contrast,
            "v0_volts basis needs_negative_rail has_negative_rail",
        );
        assert_eq!(found, wanted, "{part}{options}");
    }
    assert!(
        text("WH1602A-GBB-CT --temperature 0").contains("negative rail, which this module lacks")
    );
    assert!(text("WH1602A-GBB-CT --temperature 10").contains("interpolated"));
    assert!(text("MC21605G12W-VNMLR --temperature 10").contains("not stated"));
}

#[test]
fn bare_leds_get_a_resistor_that_is_safe_for_the_lowest_led_voltage() {
    let resistor = |line: &str| {
        pick(
            &info(line)["wiring"]["led"]["resistor"],
            "ohms watts fit_ohms fit_watts",
        )
    };
    // 0.9 V at 130 mA. 6.8 Ω would pass 162 mA at 3.9 V, over the 156 mA allowed.
    assert_eq!(resistor(WINSTAR), json!([6.92, 0.117, 7.5, 0.5]));
    assert_eq!(
        resistor("WH1602A-GBB-CT --led-supply 12"),
        json!([60.77, 1.027, 62.0, 3.0])
    );
    // 1.5 V at 32 mA, from 5 V since 3.3 V is below the LED's 3.5 V.
    assert_eq!(resistor(RAYSTAR_3V3), json!([46.88, 0.048, 47.0, 0.125]));
    assert!(text(RAYSTAR_3V3).contains("The 3.3 V supply is too low"));
    assert!(text("RC1602B-BIW-ESV --led-supply 3V3").contains("no room for a resistor"));
}

#[test]
fn a_backlight_rated_at_the_supply_needs_no_resistor() {
    for part in [RAYSTAR_SPI, MIDAS] {
        assert_eq!(
            pick(&info(part)["wiring"]["led"], "resistor_on_board resistor"),
            json!([true, null])
        );
        assert!(text(part).contains("add no resistor"));
    }
}

#[test]
fn the_host_is_held_against_the_input_levels() {
    for (part, options, wanted) in [
        (WINSTAR, "", json!([3.5, false, false, false])),
        (WINSTAR, " --supply 4.7", json!([3.29, true, false, false])),
        (WINSTAR, " --host 5", json!([3.5, true, false, true])),
        (RAYSTAR_3V3, "", json!([2.31, true, false, true])),
        (RAYSTAR_3V3, " --host 5", json!([2.31, true, true, true])),
        (RAYSTAR_SPI, "", json!([2.5, true, false, null])),
        (MIDAS, " --host 1.8", json!([2.5, false, false, false])),
    ] {
        let host = &info(&format!("{part}{options}"))["wiring"]["host"];
        let found = pick(
            host,
            "input_high_volts meets_input_high exceeds_input_maximum can_read",
        );
        assert_eq!(found, wanted, "{part}{options}");
    }
}

#[test]
fn three_of_the_four_warn_of_pin_15() {
    for part in [RAYSTAR_3V3, RAYSTAR_SPI, MIDAS] {
        assert!(
            text(part).contains("Pin 15 is a negative-voltage output"),
            "{part}"
        );
    }
    assert_eq!(info(WINSTAR)["warnings"], json!([]));
    assert!(text("WH1604A-YYH-CTV#").contains("Pin 15 may be"));
    assert_eq!(info("RC2004A-BIW-ESX")["warnings"], json!([]));
}

#[test]
fn conditions_outside_the_ratings_are_warned_of() {
    let page = text("MC21605G12W-VNMLR --supply 6 --temperature -30");
    for words in [
        "supply range of 4.5 to 5.5 V",
        "absolute maximum of 5.5 V",
        "operating range of -20 to 70 °C",
    ] {
        assert!(page.contains(words), "{words}: {page}");
    }
    assert!(text("20x4 --supply 5").contains("cannot be worked out"));
}

#[test]
fn an_unknown_code_is_reported_beside_the_rest() {
    let page = text("WH2004A-ZMI-CT#");
    assert!(
        page.contains("Z backlight unknown code M glass STN negative, blue"),
        "{page}"
    );
    assert_eq!(
        info("WH2004A-ZMI-CT#")["fields"][5],
        json!({"name": "backlight", "code": "Z", "meaning": null})
    );
}

#[test]
fn a_chart_lists_the_rom() {
    assert!(text("WH1602A-GBB-CT --chart").contains("A_ Б Г Ё Ж З И Й Л П У Ф Ч Ш Ъ Ы Э"));
    for rom in ["a00", "0a", "rw1063", "a02", "0b", "0t"] {
        assert!(
            text(&format!("--rom {rom}")).contains("4_ @ A B C D E F G H I J K L M N O"),
            "{rom}"
        );
    }
    let chart = &info("--chart")["chart"];
    assert_eq!(
        [&chart[0x00], &chart[0x5C], &chart[0xFF]],
        [&json!(null), &json!("¥"), &json!("█")]
    );
}

#[test]
fn what_cannot_be_explained_is_refused() {
    run(&["info"]).assert_refused(&["part number"]);
    run(&["info", "LCD1602\x1b"]).assert_refused(&[
        "LCD1602\\u{1b}",
        "unknown part number",
        "16x2",
    ]);
    run(&["info", "WG12864A-TMI-V#N"]).assert_refused(&["graphic"]);
    run(&["info", "WH1603A-YYH-JT"]).assert_refused(&["16x3", "1, 2 or 4 rows"]);
    run(&["info", "80x2"]).assert_refused(&["80x2", "1 to 40 columns"]);
    run(&["info", WINSTAR, "--supply", "NaN"]).assert_refused(&["--supply", "volts"]);
    run(&["info", WINSTAR, "--temperature", "-300"]).assert_refused(&["--temperature"]);
}
