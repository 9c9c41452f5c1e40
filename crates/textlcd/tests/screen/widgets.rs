//! Marquees, bars and big digits.

use textlcd::screen::Align;
use textlcd_spec::{Geometry, Module, Rom};

use crate::rig::Rig;

#[test]
fn a_marquee_goes_round() {
    let mut rig = Rig::sized(Geometry::SIZE_8X1).with_font();
    for (step, wanted) in [
        (0, "Grün ｶﾞl"),
        (3, "n ｶﾞlong"),
        (6, "ﾞlong"),
        (10, "g   Grün"),
        (14, "Grün ｶﾞl"),
        (14_000 + 1, "rün ｶﾞlo"),
    ] {
        rig.screen
            .row(0)
            .marquee("Gru\u{308}n ガlong", step)
            .unwrap();
        rig.screen.flush().unwrap();
        assert_eq!(rig.rows(), [wanted], "step {step}");
    }
}

#[test]
fn a_marquee_that_fits_stands_still() {
    let mut rig = Rig::sized(Geometry::SIZE_8X2);
    rig.screen.row(0).marquee("12345678", 3).unwrap();
    rig.screen
        .row(1)
        .align(Align::Centre)
        .marquee("ab", 3)
        .unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["12345678", "   ab"]);
}

#[test]
fn a_horizontal_bar_grows_dot_by_dot() {
    // A02 has no full block.
    for rom in [Rom::A00, Rom::A02] {
        let mut rig = Rig::new(Module::generic(Geometry::SIZE_16X2).with_rom(rom));
        for value in 0..=80 {
            rig.screen.row(1).horizontal_bar(value, 80).unwrap();
            rig.screen.flush().unwrap();
            let wanted = "#".repeat(value as usize) + &".".repeat(80 - value as usize);
            assert_eq!(rig.picture()[8..], vec![wanted; 8]);
        }
    }
}

#[test]
fn a_vertical_bar_rises_dot_by_dot() {
    let mut rig = Rig::sized(Geometry::SIZE_20X4);
    for value in 0..=32 {
        rig.screen.area(.., ..2).vertical_bar(value, 32).unwrap();
        rig.screen.flush().unwrap();
        for (height, line) in (0..).zip(rig.picture().iter().rev()) {
            let wanted = if height < value {
                "##########."
            } else {
                "..........."
            };
            assert_eq!(&line[..11], wanted, "{value} at {height}");
        }
    }
}

#[test]
fn bars_take_any_numbers() {
    let mut rig = Rig::sized(Geometry::SIZE_40X2);
    for (value, max, dots) in [
        (7, 5, 200),
        (1, 0, 0),
        (1, 3, 67),
        (u32::MAX, u32::MAX, 200),
        (u32::MAX / 4, u32::MAX, 50),
        (1, u32::MAX, 0),
    ] {
        rig.screen.row(0).horizontal_bar(value, max).unwrap();
        rig.screen.flush().unwrap();
        assert_eq!(rig.picture()[0].matches('#').count(), dots, "{value}/{max}");
    }
}

#[test]
fn a_spectrum_of_every_height_fits_the_slots() {
    let mut rig = Rig::new(Module::generic(Geometry::SIZE_16X1).with_rom(Rom::A02));
    for col in 0..9 {
        rig.screen
            .area(.., col..=col)
            .vertical_bar(col.into(), 8)
            .unwrap();
    }
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), [" ▁▂▃▄▅▆▇█"]);
}

#[test]
fn a_bar_that_has_been_everywhere_loads_no_more_glyphs() {
    let mut rig = Rig::sized(Geometry::SIZE_16X2);
    for value in 0..=80 {
        rig.screen.row(0).horizontal_bar(value, 80).unwrap();
        let bytes = rig.traffic().len();
        assert!(value < 5 || bytes <= 2, "{bytes} bytes at {value}");
    }
}

fn big(geometry: Geometry, rows: u8, text: &str) -> Vec<String> {
    let mut rig = Rig::sized(geometry);
    rig.screen.area(..rows, ..).big_digits(text).unwrap();
    rig.screen.flush().unwrap();
    rig.rows()[..rows.into()].to_vec()
}

#[test]
fn big_digits_fill_two_rows() {
    assert_eq!(
        big(Geometry::SIZE_40X2, 2, "0123456789"),
        [
            "█▔█   █ ⚌⚌█ ⚌⚌█ █▂█ █⚌⚌ █⚌⚌ ▔▔█ █⚌█ █⚌█",
            "█▂█   █ █▂▂ ▂▂█   █ ▂▂█ █▂█   █ █▂█ ▂▂█",
        ]
    );
    assert_eq!(
        big(Geometry::SIZE_16X2, 2, "20: 8"),
        ["⚌⚌█ █▔█･    █⚌█", "█▂▂ █▂█･    █▂█"]
    );
    assert_eq!(
        big(Geometry::SIZE_16X2, 2, "-4.0 V"),
        ["▂▂▂ █▂█ █▔█", "      █.█▂█ V"]
    );
}

#[test]
fn big_digits_are_as_tall_as_their_area() {
    assert_eq!(
        big(Geometry::SIZE_20X4, 4, "2:5"),
        ["▔▔█ █▔▔", "▂▂█･█▂▂", "█  ･  █", "█▂▂ ▂▂█"]
    );
    assert_eq!(
        big(Geometry::SIZE_20X4, 3, "2:5"),
        ["▔▔█･█▔▔", "█━█ █━█", "█▂▂･▂▂█"]
    );
    assert_eq!(big(Geometry::SIZE_16X1, 1, "2:5"), ["2:5"]);
}

#[test]
fn big_digits_align_and_report_a_cut() {
    let mut rig = Rig::sized(Geometry::SIZE_8X2);
    let mut area = rig.screen.area(.., ..);
    area.big_digits(888).unwrap();
    assert!(area.is_cut());
    rig.screen
        .area(.., ..)
        .align(Align::Right)
        .big_digits("7e\u{301}")
        .unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["    ▔▔█", "      █e"]);
}

#[test]
fn widgets_text_and_pinned_glyphs_share_the_slots() {
    let mut rig = Rig::sized(Geometry::SIZE_20X4).with_font();
    let pinned = rig.screen.pin([1, 2, 4, 8, 16, 8, 4, 2]).unwrap();
    rig.screen.area(..2, ..8).big_digits(20).unwrap();
    rig.screen.area(..2, 8..9).vertical_bar(10, 16).unwrap();
    rig.screen.area(2..3, ..4).horizontal_bar(7, 20).unwrap();
    write!(rig.screen.row(3), "żółw{pinned}").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows()[..3], ["⚌⚌█ █▔█ ▂", "█▂▂ █▂█ █", "█▍"]);
    assert!(rig.rows()[3].starts_with("żółw"));
    assert_eq!(rig.bench.snapshot().dots(3, 4), [1, 2, 4, 8, 16, 8, 4, 2]);
}
