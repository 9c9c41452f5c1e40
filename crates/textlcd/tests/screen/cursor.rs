//! The cursor, and the other settings that a flush carries.

use textlcd_spec::{FontSize, Geometry, Lines, Module};

use crate::rig::{Rig, Via};

#[test]
fn each_kind_of_cursor_returns_to_its_cell() {
    let mut rig = Rig::sized(Geometry::SIZE_20X4).with_font();
    rig.screen.set_cursor(2, 3).unwrap();
    for (underline, blink, text) in [
        (true, false, "one"),
        (false, true, "ż"),
        (true, true, "three"),
        (false, false, "four"),
    ] {
        rig.screen.set_underline(underline);
        rig.screen.set_blink(blink);
        rig.show(&[text]);
        let glass = rig.bench.snapshot();
        assert_eq!(glass.underline(), underline.then_some((2, 3)));
        assert_eq!(glass.blink(), blink.then_some((2, 3)));
        assert_eq!(rig.traffic(), []);
    }
}

#[test]
fn typing_a_letter_or_moving_the_cursor_costs_one_byte() {
    let mut rig = Rig::sized(Geometry::SIZE_16X2);
    rig.screen.set_blink(true);
    rig.screen.flush().unwrap();
    rig.screen.at(0, 0).write_str("a").unwrap();
    rig.screen.set_cursor(0, 1).unwrap();
    assert_eq!(rig.traffic(), [(true, b'a')]);
    rig.screen.set_cursor(1, 2).unwrap();
    assert_eq!(rig.traffic(), [(false, 0xC2)]);
}

#[test]
fn the_cell_before_the_cursor_is_written_last() {
    let mut rig = Rig::sized(Geometry::SIZE_16X2);
    rig.screen.set_underline(true);
    rig.screen.set_cursor(0, 5).unwrap();
    rig.screen.flush().unwrap();
    rig.screen.at(0, 4).write_str("a").unwrap();
    rig.screen.at(1, 0).write_str("b").unwrap();
    let bytes: Vec<u8> = rig.traffic().iter().map(|&(_, byte)| byte).collect();
    assert_eq!(bytes, [0x0C, 0xC0, b'b', 0x84, b'a', 0x0E]);
}

#[test]
fn a_40x4_shows_a_glyph_in_both_halves_and_one_cursor() {
    for via in Via::all_for(Geometry::SIZE_40X4) {
        let mut rig = Rig::on(via, Module::generic(Geometry::SIZE_40X4)).with_font();
        rig.screen.set_underline(true);
        for (row, col) in [(3, 7), (0, 9), (2, 0)] {
            rig.screen.set_cursor(row, col).unwrap();
            rig.show(&["ż", "", "", "ż"]);
            let picture = rig.picture();
            assert_eq!(picture[0][..5], *"..#..");
            assert!((0..8).all(|line| picture[line][..5] == picture[24 + line][..5] || row == 2));
            assert_eq!(
                picture
                    .iter()
                    .skip(7)
                    .step_by(8)
                    .filter(|line| line.contains('#'))
                    .count(),
                1
            );
            assert_eq!(rig.bench.snapshot().underline(), Some((row, col)));
        }
        rig.bench.assert_no_findings();
    }
}

#[test]
fn the_display_and_the_backlight_switch_at_the_flush() {
    for via in Via::BACKPACKS {
        let mut rig = Rig::on(via, Module::generic(Geometry::SIZE_16X2));
        rig.show(&["kept"]);
        for (display, backlight) in [(false, true), (false, false), (true, false), (true, true)] {
            rig.screen.set_display(display);
            rig.screen.set_backlight(backlight);
            for _ in 0..2 {
                rig.screen.flush().unwrap();
                let glass = rig.bench.snapshot();
                assert_eq!(
                    (glass.display_on(), glass.backlight()),
                    (display, backlight)
                );
                rig.screen.request_resync();
            }
            rig.screen.flush().unwrap();
        }
        assert_eq!(rig.rows()[0], "kept");
    }
}

#[test]
fn lines_and_font_can_be_changed_and_changed_back() {
    let mut rig = Rig::sized(Geometry::SIZE_20X4).with_font();
    rig.screen.set_function(Lines::One, FontSize::Tall);
    rig.draw(&["a", "b", "c", "ż"]);
    assert!(rig.traffic().contains(&(false, 0x24)));
    assert_eq!(rig.rows(), ["a", "", "c", ""]);
    assert_eq!(rig.traffic(), []);

    rig.screen.set_function(Lines::Two, FontSize::Normal);
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["a", "b", "c", "ż"]);
    rig.bench.assert_no_findings();
}

#[test]
fn the_cursor_is_hidden_while_the_cell_under_it_is_written() {
    let mut rig = Rig::sized(Geometry::SIZE_16X2);
    rig.screen.set_underline(true);
    rig.screen.flush().unwrap();
    rig.screen.at(0, 0).write_str("7").unwrap();
    let bytes: Vec<u8> = rig.traffic().iter().map(|&(_, byte)| byte).collect();
    assert_eq!(bytes, [0x0C, b'7', 0x80, 0x0E]);
}
