//! Every write instruction, against the bytes of the datasheet's table.

use textlcd::{
    BusWidth,
    Direction::{Left, Right},
    FontSize, Geometry,
    Instruction::{self, *},
    Lines, Module,
};

use crate::rig::{Call, HEART, PLAIN, Rig, Wire};

const RIGHT_TO_LEFT: Call<'_> = Call::Execute(EntryMode {
    direction: Left,
    shift: false,
});

#[test]
fn calls_send_the_datasheets_bytes() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN).start();
    let control = DisplayControl {
        display: true,
        cursor: false,
        blink: false,
    };
    for (call, bytes) in [
        (Call::Clear, &[0x01][..]),
        (Call::Home, &[0x02]),
        (Call::Cursor(1, 2), &[0xC2]),
        (Call::Underline(true), &[0x0E]),
        (Call::Blink(true), &[0x0F]),
        (Call::Display(false), &[0x0B]),
        (Call::Execute(control), &[0x0C]),
        (Call::Execute(ShiftDisplay(Left)), &[0x18]),
        (Call::Execute(ShiftDisplay(Right)), &[0x1C]),
        (Call::Execute(ShiftCursor(Right)), &[0xC3]),
        (
            Call::Glyph(7, &[0x1F]),
            &[0x78, 0x1F, 0, 0, 0, 0, 0, 0, 0, 0xC3],
        ),
        (Call::Execute(SetCgramAddress(9)), &[0x49]),
        (Call::Execute(SetDdramAddress(0x27)), &[0xA7]),
        (
            Call::Execute(EntryMode {
                direction: Left,
                shift: true,
            }),
            &[0x05],
        ),
        (Call::Execute(ClearDisplay), &[0x01]),
        (Call::Execute(ReturnHome), &[0x02]),
        (Call::Backlight(false), &[]),
    ] {
        bench.take_events();
        lcd.call(call);
        let sent: Vec<_> = bench.take_events().iter().map(|event| event.byte).collect();
        assert_eq!(sent, bytes, "{call:?}");
    }
}

#[test]
fn text_runs_right_to_left_and_down() {
    let rig = Rig::new(Wire::Parallel4, Module::generic(Geometry::SIZE_8X2));
    let (bench, mut lcd) = rig.start();
    lcd.calls(&[
        RIGHT_TO_LEFT,
        Call::TextAt(0, 1, "abcd"),
        Call::Resync,
        Call::Text("e\nf"),
    ]);
    rig.expect(&bench, &["ba     f", "     edc"]);
    lcd.calls(&[Call::Clear, Call::Text("gh")]);
    rig.expect(&bench, &["gh", ""]);
    rig.expect_no_findings(&bench);
}

#[test]
fn right_to_left_text_crosses_the_middle_of_a_split_16x1() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, Module::generic(Geometry::SIZE_16X1)).start();
    lcd.calls(&[RIGHT_TO_LEFT, Call::TextAt(0, 9, "abcd")]);
    bench.assert_rows(["      dcba"]);
}

#[test]
fn a_glyph_stays_upright_while_the_counter_counts_down() {
    let (bench, mut lcd) = Rig::new(Wire::Polled4, PLAIN).start();
    lcd.calls(&[RIGHT_TO_LEFT, Call::Glyph(1, &HEART)]);
    assert_eq!(bench.snapshot().cgram()[8..16], HEART);
    assert_eq!(lcd.call(Call::ReadGlyph(1)), HEART);
}

#[test]
fn the_cursor_shifts_in_reading_order() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, Module::generic(Geometry::SIZE_20X4)).start();
    lcd.calls(&[Call::Underline(true), Call::Cursor(1, 19)]);
    for (way, cell) in [(Right, (2, 0)), (Left, (1, 19)), (Left, (1, 18))] {
        lcd.call(Call::Execute(ShiftCursor(way)));
        assert_eq!(bench.snapshot().underline(), Some(cell));
    }
    lcd.calls(&[Call::Home, Call::Execute(ShiftCursor(Left))]);
    assert_eq!(bench.snapshot().underline(), Some((3, 19)));
}

#[test]
fn raw_data_reaches_the_cells_beyond_the_glass() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN).start();
    lcd.calls(&[
        Call::Text("ab"),
        Call::Execute(SetDdramAddress(0x10)),
        Call::Data(b"XY"),
    ]);
    lcd.calls(&[Call::Text("c"), Call::Execute(ShiftDisplay(Left))]);
    bench.assert_rows(["bc             X", ""]);
    lcd.calls(&[Call::Execute(SetDdramAddress(0x42)), Call::Text("d")]);
    bench.assert_rows(["bc             X", " d"]);
}

#[test]
fn function_set_changes_the_font_and_keeps_the_text() {
    let rig = Rig::new(Wire::Parallel4, Module::generic(Geometry::SIZE_8X1));
    let (bench, mut lcd) = rig.start();
    let tall: Instruction = FunctionSet {
        width: BusWidth::Four,
        lines: Lines::One,
        font: FontSize::Tall,
    };
    lcd.calls(&[Call::Text("ab"), Call::Execute(tall), Call::Text("c")]);
    assert_eq!(bench.snapshot().dots(0, 0).len(), 11);
    rig.expect(&bench, &["abc"]);
    rig.expect_no_findings(&bench);
}

const SHIFT_LEFT: Call<'_> = Call::Execute(ShiftDisplay(Left));

#[test]
fn text_at_an_address_off_the_glass_can_be_shifted_into_view() {
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN);
        let (bench, mut lcd) = rig.start();
        lcd.calls(&[
            Call::Text("0123456789abcdef"),
            Call::Execute(SetDdramAddress(16)),
            Call::Text("gh"),
            Call::Glyph(0, &HEART),
            Call::Codes(b"i"),
            Call::Resync,
            Call::Text("j"),
            Call::Execute(SetDdramAddress(0x51)),
            Call::Format(7),
        ]);
        rig.expect(&bench, &["0123456789abcdef", ""]);
        lcd.calls(&[SHIFT_LEFT; 4]);
        rig.expect(&bench, &["456789abcdefghij", "             <7>"]);
    }
}

#[test]
fn text_comes_back_to_the_glass_at_a_newline_a_move_or_the_end_of_its_line() {
    for (address, calls, rows) in [
        (0x10, &[Call::Text("x\nab")][..], ["", "ab"]),
        (0x50, &[Call::Text("x\rab")], ["", "ab"]),
        (
            0x50,
            &[Call::Text("x"), Call::TextAt(0, 1, "a")],
            [" a", ""],
        ),
        // A line has 40 addresses.
        (0x26, &[Call::Text("xyab")], ["", "ab"]),
        (0x67, &[Call::Text("xab")], ["ab", ""]),
        (
            0x11,
            &[RIGHT_TO_LEFT, Call::Text("xyab")],
            ["              ba", ""],
        ),
    ] {
        let rig = Rig::new(Wire::Parallel4, PLAIN);
        let (bench, mut lcd) = rig.start();
        lcd.call(Call::Execute(SetDdramAddress(address)));
        lcd.calls(calls);
        rig.expect(&bench, &rows);
    }
}

#[test]
fn text_goes_off_the_glass_of_any_size() {
    // Each row ends just before the address.
    for (geometry, row, address) in [
        (Geometry::SIZE_8X1, 0, 0x08),
        (Geometry::SIZE_16X1, 0, 0x48),
        (Geometry::SIZE_16X4, 3, 0x60),
        (Geometry::new(24, 4).unwrap(), 3, 0x58),
    ] {
        let (bench, mut lcd) = Rig::new(Wire::TwoEnables, Module::generic(geometry)).start();
        let address = Call::Execute(SetDdramAddress(address));
        lcd.calls(&[Call::Cursor(row, 0), address, Call::Text("ab")]);
        lcd.calls(&[SHIFT_LEFT; 2]);
        assert!(
            bench.snapshot().rows()[usize::from(row)].ends_with(" ab"),
            "{geometry}"
        );
    }
}

#[test]
fn text_scrolls_in_from_beyond_the_glass_with_an_entry_shift() {
    let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN).start();
    let (direction, shift) = (Right, true);
    lcd.call(Call::Execute(SetDdramAddress(16)));
    lcd.calls(&[
        Call::Execute(EntryMode { direction, shift }),
        Call::Text("abc"),
    ]);
    bench.assert_rows(["             abc", ""]);
}
