//! Where text lands, and which codes it becomes.

use textlcd::{Direction, Geometry, Instruction, Lcd, Module, Pcf8574, Rom, Wiring};
use textlcd_sim::Bench;

use crate::rig::{Call, HEART, PLAIN, Rig, Wire};

fn rig(geometry: Geometry) -> Rig {
    let wire = if geometry.chips() == 2 {
        Wire::TwoEnables
    } else {
        Wire::Parallel4
    };
    Rig::new(wire, Module::generic(geometry))
}

#[track_caller]
fn shows(calls: &[Call<'_>], geometry: Geometry, rows: &[&str]) {
    let rig = rig(geometry);
    let (bench, mut lcd) = rig.start();
    lcd.calls(calls);
    rig.expect(&bench, rows);
    rig.expect_no_findings(&bench);
}

#[test]
fn column_0_of_each_row_is_at_the_makers_address() {
    for (geometry, starts) in [
        (Geometry::SIZE_16X4, [0x00, 0x40, 0x10, 0x50]),
        (Geometry::SIZE_20X4, [0x00, 0x40, 0x14, 0x54]),
    ] {
        let (bench, mut lcd) = rig(geometry).start();
        lcd.call(Call::Text("A\nB\nC\nD"));
        bench.assert_rows(["A", "B", "C", "D"]);
        assert_eq!(
            starts.map(|address| bench.snapshot().ddram(0)[address]),
            *b"ABCD"
        );
    }
}

#[test]
fn one_string_fills_a_20x4_in_reading_order_and_raw_bytes_do_not() {
    let [a, b, c, d] = ["A", "B", "C", "D"].map(|letter| letter.repeat(20));
    let all = format!("{a}{b}{c}{d}");
    shows(&[Call::Text(&all)], Geometry::SIZE_20X4, &[&a, &b, &c, &d]);
    shows(
        &[Call::Codes(all.as_bytes())],
        Geometry::SIZE_20X4,
        &[&a, &b, &c, &d],
    );
    shows(
        &[Call::Data(all.as_bytes())],
        Geometry::SIZE_20X4,
        &[&a, &c, &b, &d],
    );
}

#[test]
fn text_fills_every_size_of_glass_whole_or_in_pieces() {
    let sizes = "8x1 8x2 12x2 16x1 16x1-linear 16x2 16x4 20x2 20x4 24x2 40x2 40x4 1x1 27x4";
    for geometry in sizes
        .split(' ')
        .map(|size| size.parse::<Geometry>().unwrap())
    {
        let text: String = ('0'..='Z').cycle().take(geometry.cells().into()).collect();
        let pieces = |len| {
            text.as_bytes()
                .chunks(len)
                .map(|piece| str::from_utf8(piece).unwrap())
        };
        let rows: Vec<_> = pieces(geometry.cols().into()).collect();
        for len in [1, 7, 160] {
            shows(
                &pieces(len).map(Call::Text).collect::<Vec<_>>(),
                geometry,
                &rows,
            );
        }
    }
}

#[test]
fn text_past_the_last_cell_goes_on_in_the_first() {
    shows(
        &[Call::TextAt(1, 6, "abcd")],
        Geometry::SIZE_8X2,
        &["cd", "      ab"],
    );
}

#[test]
fn line_ends_leave_no_empty_row_after_a_full_one() {
    for end in ["\n", "\r\n"] {
        let calls = [
            Call::Underline(true),
            Call::Text("0123456789abcdef"),
            Call::Text(end),
            Call::Text("x\n\ny"),
        ];
        shows(
            &calls,
            Geometry::SIZE_16X4,
            &["0123456789abcdef", "x", "", "y"],
        );
    }
    shows(
        &[Call::Text("01234567\rab")],
        Geometry::SIZE_8X2,
        &["ab234567", ""],
    );
}

#[test]
fn a_visible_cursor_stands_where_the_next_character_goes() {
    for (geometry, text, cell) in [
        (Geometry::SIZE_20X4, "01234567890123456789", (1, 0)),
        (Geometry::SIZE_16X1, "01234567", (0, 8)),
        (Geometry::SIZE_16X2, "ab\n", (1, 0)),
        (Geometry::SIZE_8X2, "\n01234567", (0, 0)),
    ] {
        for calls in [
            [Call::Underline(true), Call::Text(text)],
            [Call::Text(text), Call::Underline(true)],
        ] {
            let (bench, mut lcd) = rig(geometry).start();
            lcd.calls(&calls);
            assert_eq!(
                bench.snapshot().underline(),
                Some(cell),
                "{calls:?} on {geometry}"
            );
        }
    }
}

#[test]
fn a_40x4_shows_a_glyph_in_both_halves_and_one_cursor() {
    let on_a_backpack = Wire::Backpack(Wiring::YWROBOT.with_e2(1), 400_000);
    for wire in [Wire::TwoEnables, Wire::PolledTwoEnables, on_a_backpack] {
        let rig = Rig::new(wire, Module::generic(Geometry::SIZE_40X4));
        let (bench, mut lcd) = rig.start();
        lcd.calls(&[Call::Underline(true), Call::Glyph(2, &HEART)]);
        lcd.calls(&[Call::TextAt(0, 0, "\x02"), Call::TextAt(3, 0, "\x02")]);
        for call in [Call::Text(""), Call::Resync] {
            lcd.call(call);
            let glass = bench.snapshot();
            assert_eq!(
                (glass.dots(0, 0), glass.dots(3, 0)),
                (&HEART[..], &HEART[..])
            );
            let cells = (0..4).flat_map(|row| (0..40).map(move |col| (row, col)));
            let underlined: Vec<_> = cells
                .filter(|&(row, col)| glass.dots(row, col)[7] != 0)
                .collect();
            assert_eq!(underlined, [(3, 1)], "on {wire:?}");
        }
        lcd.call(Call::Clear);
        assert_eq!(bench.snapshot().underline(), Some((0, 0)));
        assert_eq!(bench.snapshot().dots(2, 0), [0; 8]);
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn defining_a_glyph_keeps_the_cursor_and_the_other_glyphs() {
    let rig = rig(Geometry::SIZE_16X2);
    let (bench, mut lcd) = rig.start();
    let mut cgram = *bench.snapshot().cgram();
    lcd.calls(&[
        Call::Cursor(1, 3),
        Call::Text("ab"),
        Call::Glyph(5, &HEART[..6]),
        Call::Text("c"),
    ]);
    rig.expect(&bench, &["", "   abc"]);
    cgram[40..48].copy_from_slice(&HEART);
    assert_eq!(*bench.snapshot().cgram(), cgram);
    rig.expect_no_findings(&bench);
}

#[test]
fn each_character_takes_one_cell_with_the_code_of_the_modules_rom() {
    for (rom, text, codes) in [
        (Rom::A00, "21°C", &b"21\xDFC"[..]),
        (Rom::A00, "äöü ÄÖÜ", b"\xE1\xEF\xF5 ???"),
        (Rom::A02, "äöü ÄÖÜ", b"\xE4\xF6\xFC \xC4\xD6\xDC"),
        (Rom::ST_0T, "цена", b"\xE5e\xBDa"),
        (Rom::A02, "C:\\~", b"C:\\~"),
        // These two codes show ¥ and → there.
        (Rom::A00, "C:\\~", b"C:??"),
        // The low bytes of these are F, 5, =, 0, a newline and a custom glyph.
        (Rom::A00, "цĵĽİĊ😀", b"??????"),
        (Rom::A00, "e\u{301}\x1B\x07", b"e?\x07"),
    ] {
        let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN.with_rom(rom)).start();
        lcd.call(Call::Text(text));
        let mut row = codes.to_vec();
        row.resize(16, b' ');
        assert_eq!(bench.snapshot().codes()[0], row, "{text} in {rom}");
    }
}

#[test]
fn code_that_is_generic_over_a_writer_can_print() {
    let bench = Bench::new(PLAIN);
    let mut lcd = Lcd::new(
        Pcf8574::new(bench.pcf8574(0x27), 0x27),
        bench.delay(),
        PLAIN,
    )
    .unwrap();
    let writer: &mut dyn std::fmt::Write = &mut lcd;
    writeln!(writer, "{:>4}", 7).unwrap();
    ufmt::uwrite!(lcd, "{} rpm", 900).unwrap();
    bench.assert_rows(["   7", "900 rpm"]);
    assert_eq!(lcd.cursor(), (1, 7));
}

#[test]
fn a_run_of_plain_text_follows_the_entry_mode_and_stops_at_other_characters() {
    let mode = |direction, shift| Call::Execute(Instruction::EntryMode { direction, shift });
    let size = Geometry::SIZE_8X2;
    shows(&[Call::Text("ab°cd¥efghi")], size, &["ab°cd¥ef", "ghi"]);
    shows(
        &[mode(Direction::Left, false), Call::TextAt(0, 3, "abcdef")],
        size,
        &["dcba", "      fe"],
    );
    // Each character moves the display left by a cell, and a resync has to know how far it went.
    let shifting = [mode(Direction::Right, true), Call::TextAt(0, 4, "abc")];
    shows(&shifting, size, &[" abc", ""]);
    shows(
        &[shifting[0], shifting[1], Call::Resync],
        size,
        &[" abc", ""],
    );
}
