//! From registers to dots and text.

use textlcd_sim::{Connection, Pin, Settings, Time};
use textlcd_spec::{Geometry, MC21605G12W_VNMLR, Module, Rom};

use crate::host::{Host, PLAIN, us};

/// Pattern 1 of the RW1063's table 2.
const A: [u8; 8] = [0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11, 0x00];
const HEART: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x1F, 0x0E, 0x04, 0x00];

fn sized(geometry: Geometry) -> Host {
    Host::eight_with(Module::generic(geometry), Settings::default())
}

fn reads(rom: Rom, codes: &[u8]) -> String {
    let module = Module::generic(Geometry::SIZE_40X2).with_rom(rom);
    let mut host = Host::eight_with(module, Settings::default());
    host.write(codes).rows().remove(0)
}

#[test]
fn rom_characters_have_their_dots() {
    let snapshot = Host::eight().write("T").snapshot();
    assert_eq!(snapshot.dots(0, 0), [0x1F, 4, 4, 4, 4, 4, 4, 0]);
    assert_eq!(snapshot.dots(1, 15), [0; 8]);
    assert!(snapshot.dots(2, 0).is_empty() && snapshot.dots(0, 16).is_empty());
}

#[test]
fn code_bits_0_to_2_choose_a_glyph_and_five_bits_of_each_row_show() {
    let mut host = Host::eight();
    host.send(&[0x78]).write(A.map(|row| row | 0xE0));
    let snapshot = host.send(&[0x80]).write([0x07, 0x0F, 0x17]).snapshot();
    assert_eq!([snapshot.dots(0, 0), snapshot.dots(0, 1)], [A, A]);
    assert_eq!(snapshot.dots(0, 2), [0; 8]);
}

#[test]
fn the_cursor_is_ored_with_the_eighth_row_and_moves_with_the_text() {
    let mut host = Host::eight();
    host.send(&[0x40]).write([1, 2, 3, 4, 5, 6, 7, 8]);
    host.send(&[0xC3]).write([0, 0]).send(&[0x10, 0x0E]);
    let snapshot = host.snapshot();
    assert_eq!(
        (snapshot.underline(), snapshot.blink()),
        (Some((1, 4)), None)
    );
    assert_eq!(snapshot.dots(1, 3), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(snapshot.dots(1, 4), [1, 2, 3, 4, 5, 6, 7, 0x1F]);
    assert_eq!(host.send(&[0x18]).snapshot().underline(), Some((1, 3)));
    assert_eq!(host.send(&[0xA0]).snapshot().underline(), None);
}

#[test]
fn blinking_alternates_between_all_dots_and_the_character() {
    for (module, khz, phase) in [
        (PLAIN, 250, us(409_600)),
        (MC21605G12W_VNMLR, 540, us(185_000)),
    ] {
        let mut host = Host::eight_with(module, Settings::default().with_oscillator_khz(khz));
        host.write("T").send(&[0x80, 0x0D]);
        for (time, lit) in [(phase - us(1), true), (phase, false), (phase * 2, true)] {
            host.lcd.advance(time);
            let snapshot = host.snapshot();
            assert_eq!(
                (snapshot.blink(), snapshot.underline()),
                (Some((0, 0)), None)
            );
            assert_eq!(snapshot.blink_lit(), lit);
            let row = if lit { 0x1F } else { 0x04 };
            assert_eq!((snapshot.dots(0, 0)[1], snapshot.dots(0, 1)[1]), (row, 0));
        }
    }
}

#[test]
fn blinking_counts_from_power_on() {
    let settings = Settings::default().with_power_on(Time::from_ms(-400));
    assert!(!Host::eight_with(PLAIN, settings).snapshot().blink_lit());
}

#[test]
fn the_tall_font_has_four_glyphs_of_eleven_rows() {
    let mut host = sized(Geometry::SIZE_8X1);
    host.send(&[0x34, 0x50]).write(Vec::from_iter(1..=16));
    let snapshot = host
        .send(&[0x80])
        .write([2, 11, 2])
        .send(&[0x10, 0x0E])
        .snapshot();
    assert_eq!(snapshot.dots(0, 0), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    assert_eq!(snapshot.dots(0, 1), snapshot.dots(0, 0));
    assert_eq!(snapshot.dots(0, 2), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0x1F]);
    assert_eq!(host.send(&[0x3C]).snapshot().dots(0, 0).len(), 8, "N=1");
}

#[test]
fn the_tall_font_spills_into_a_second_row() {
    let mut host = Host::eight();
    host.send(&[0x34, 0x40]).write(Vec::from_iter(1..=11));
    let snapshot = host.send(&[0x81]).write([0]).snapshot();
    assert_eq!(snapshot.dots(0, 1), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(snapshot.dots(1, 1), [9, 10, 11, 0, 0, 0, 0, 0]);
    assert_eq!(host.send(&[0x30]).snapshot().dots(1, 1), [0; 8]);
}

#[test]
fn an_uninitialised_module_shows_blocks_on_its_first_line() {
    let module = Module::generic(Geometry::SIZE_20X4);
    let mut host = Host::new(module, Connection::Parallel8, Settings::default());
    let first_dots = |host: &Host| [0, 1, 2, 3].map(|row| host.snapshot().dots(row, 19)[0]);
    assert_eq!(first_dots(&host), [0x1F, 0, 0x1F, 0]);
    assert_eq!(host.rows(), ["", "", "", ""]);
    assert_eq!(first_dots(host.send(&[0x38])), [0; 4]);
}

#[test]
fn four_rows_fold_two_lines() {
    let text = ["A", "B", "C", "D"].map(|letter| letter.repeat(20));
    let [a, b, c, d] = text.clone();
    assert_eq!(
        sized(Geometry::SIZE_20X4).write(text.concat()).rows(),
        [a, c, b, d]
    );

    let mut host = sized(Geometry::SIZE_16X4);
    for (address, letter) in [(0x80, "a"), (0xC0, "b"), (0x90, "c"), (0xD0, "d")] {
        host.send(&[address]).write(letter);
    }
    assert_eq!(host.rows(), ["a", "b", "c", "d"]);
}

#[test]
fn a_split_16x1_shows_its_second_line_on_the_right() {
    let mut host = sized(Geometry::SIZE_16X1);
    host.write("01234567lost").send(&[0xC0]).write("89abcdef");
    assert_eq!(host.rows(), ["0123456789abcdef"]);
    assert_eq!(host.send(&[0x30]).rows(), ["01234567"]);
}

#[test]
fn a_40x4_has_two_controllers() {
    let mut host = sized(Geometry::SIZE_40X4);
    host.write("upper").enable = Pin::E2;
    host.after(us(2)).send(&[0x38, 0x0E, 0x40]).write(HEART);
    host.send(&[0xC0]).write("lower");
    let snapshot = host.snapshot();
    assert_eq!(host.rows(), ["upper", "", "", "lower"]);
    assert_eq!(snapshot.underline(), Some((3, 5)));
    assert_eq!((snapshot.cgram()[1], snapshot.chip_cgram(1)[1]), (0, 0x0A));
    assert!(
        host.rules().is_empty(),
        "one is free while the other is busy"
    );
    let finding = host.after(us(2)).write("!").finding();
    assert_eq!(finding.pins, [Pin::E2]);
}

#[test]
fn custom_glyphs_read_as_printable_characters() {
    let mut host = Host::eight();
    let t = [0x1F, 4, 4, 4, 4, 4, 4, 0];
    let half = [0, 0, 0, 0, 0x1F, 0x1F, 0x1F, 0x1F];
    host.send(&[0x40])
        .write([HEART, t, half, [0x18; 8], [0; 8]].concat());
    let snapshot = host.send(&[0x80]).write([0, 1, 2, 3, 4, 5, 8]).snapshot();
    assert_eq!(host.rows()[0], "⓪T▄▍ ⑤⓪");
    let named = snapshot.rows_with(|dots| (*dots == HEART).then_some('♥'));
    assert_eq!(named[0].trim_end(), "♥T▄▍ ⑤♥");
    assert_eq!(snapshot.rows_with(|_| Some('\x1B')), snapshot.rows());
}

#[test]
fn look_alikes_are_read_in_context() {
    let encode =
        |rom: Rom, text: &str| Vec::from_iter(text.chars().map(|c| rom.encode(c).unwrap()));
    for (rom, text) in [
        (Rom::ST_0T, "Привет, мир!"),
        (Rom::ST_0T, "Бойлер 21.5°C"),
        (Rom::ST_0T, "Ток и сопротивление"),
        (Rom::ST_0T, "Wi-Fi сеть: home"),
        (Rom::ST_0T, "Copy 21.5 C"),
        (Rom::ST_0T, "Чай с сахаром"),
        (Rom::A00, "Gain β 2 MΩ"),
        (Rom::A02, "ПРИВЕТ, МИР"),
        (Rom::A02, "Größe: café"),
        (Rom::A00, "21°C 5 kΩ 3 µA"),
        (Rom::A00, "Straße für"),
        (Rom::A00, "ﾊﾟﾝ"),
    ] {
        assert_eq!(reads(rom, &encode(rom, text)), text, "{rom}");
    }
}

#[test]
fn blank_codes_read_as_spaces() {
    assert_eq!(reads(Rom::A00, b"a\x10\x80\xA0b"), "a   b");
}

#[test]
fn a_snapshot_prints_in_a_frame() {
    let text = sized(Geometry::SIZE_8X2).write("Hi").snapshot().to_string();
    assert_eq!(text, "┌────────┐\n│Hi      │\n│        │\n└────────┘");
}

#[test]
fn the_backlight_follows_its_pin() {
    let mut host = Host::eight();
    assert!(host.snapshot().backlight());
    assert!(
        !host
            .set(us(1), &[(Pin::Backlight, false)])
            .snapshot()
            .backlight()
    );
}
