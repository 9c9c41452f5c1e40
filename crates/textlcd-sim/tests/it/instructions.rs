//! The instruction table and the function description, statement by statement.

use textlcd_sim::{Address, Connection, EventKind, Settings};
use textlcd_spec::{MC21605G12W_VNMLR, WH1602A_GBB_CT};

use crate::host::{Host, NONE, PLAIN, ns, us};

#[test]
fn the_reset_leaves_one_line_of_spaces_switched_off_in_8_bit_mode() {
    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    assert_eq!(host.snapshot().ddram(0), &[0x20; 128]);
    assert_eq!(host.status(), 0x00);
    host.write("AB");
    let snapshot = host.snapshot();
    assert_eq!(host.rows(), ["AB", ""]);
    assert!(!snapshot.display_on() && !snapshot.is_driven(1, 0));
    assert_eq!(host.send(&[0x0C]).snapshot().underline(), None);
    assert_eq!(host.snapshot().blink(), None);
}

#[test]
fn clear_fills_ddram_with_spaces_and_undoes_the_address_and_the_shift() {
    let mut host = Host::eight();
    host.send(&[0x40]).write([0x15]);
    host.send(&[0xA7]).write("xy").send(&[0x18, 0x01]);
    assert_eq!(host.snapshot().ddram(0), &[0x20; 128]);
    assert_eq!(host.snapshot().cgram()[0], 0x15);
    assert_eq!(host.status(), 0x00);
    assert_eq!(host.write("A").rows(), ["A", ""]);
}

#[test]
fn clear_makes_the_counter_count_up_and_keeps_the_entry_shift() {
    let mut host = Host::eight();
    host.send(&[0x05, 0x01]).write("AB");
    assert_eq!(host.status(), 0x02);
    assert_eq!(host.send(&[0x1C]).rows(), ["B", ""]);
}

#[test]
fn home_undoes_the_address_and_the_shift_and_keeps_the_text() {
    for home in [0x02, 0x03] {
        let mut host = Host::eight();
        host.write("ABC").send(&[0x18, 0x48, home]);
        assert_eq!(host.status(), 0x00);
        assert_eq!(host.write("x").rows(), ["xBC", ""]);
    }
}

#[test]
fn entry_mode_sets_the_direction() {
    let mut host = Host::eight();
    host.send(&[0x04, 0x85]).write("ABC");
    host.send(&[0x06, 0xC5]).write("ABC");
    assert_eq!(host.rows(), ["   CBA", "     ABC"]);
}

#[test]
fn the_entry_shift_goes_left_when_counting_up_and_right_when_counting_down() {
    let mut up = Host::eight();
    assert_eq!(up.send(&[0x07, 0x85]).write("AB").rows(), ["   AB", ""]);
    let mut down = Host::eight();
    assert_eq!(
        down.send(&[0x05, 0x85]).write("AB").rows(),
        ["      BA", ""]
    );
}

#[test]
fn reads_and_cgram_writes_do_not_shift() {
    let mut host = Host::eight();
    host.write("AB").send(&[0x07, 0x80]).read();
    host.send(&[0x40]).write([1, 2]).send(&[0x40]).read();
    assert_eq!(host.rows(), ["AB", ""]);
}

#[test]
fn switching_the_display_off_keeps_the_text() {
    let mut host = Host::eight();
    let off = host.write("A").send(&[0x0B]).snapshot();
    assert!(!off.display_on());
    assert_eq!((off.codes()[0][0], off.dots(0, 0)), (0x41, &[0; 8][..]));
    assert_eq!((off.underline(), off.blink()), (None, None));
    assert_ne!(host.send(&[0x0C]).snapshot().dots(0, 0), [0; 8]);
}

#[test]
fn the_cursor_moves_without_changing_ddram() {
    let mut host = Host::eight();
    host.write("ABC");
    assert_eq!(host.send(&[0x10, 0x13]).status(), 0x01);
    assert_eq!(host.send(&[0x14]).status(), 0x02);
    assert_eq!(host.rows(), ["ABC", ""]);
}

#[test]
fn the_counter_wraps() {
    // Function set, address, cursor shift, and the address after it.
    for (function, from, shift, to) in [
        (0x38, 0x27, 0x14, 0x40),
        (0x38, 0x67, 0x14, 0x00),
        (0x38, 0x40, 0x10, 0x27),
        (0x38, 0x00, 0x10, 0x67),
        (0x38, 0x4F, 0x14, 0x50),
        (0x30, 0x27, 0x14, 0x28),
        (0x30, 0x40, 0x10, 0x3F),
        (0x30, 0x4F, 0x14, 0x00),
        (0x30, 0x00, 0x10, 0x4F),
    ] {
        let mut host = Host::eight();
        assert_eq!(host.send(&[function, 0x80 | from, shift]).status(), to);
        let entry_mode = if shift == 0x14 { 0x06 } else { 0x04 };
        host.send(&[entry_mode, 0x80 | from]).write("x");
        assert_eq!(host.status(), to);
    }
}

#[test]
fn the_cgram_counter_wraps_both_ways() {
    let mut host = Host::eight();
    host.send(&[0x7F]).write([1, 2]);
    host.send(&[0x04, 0x41]).write([3]).send(&[0x10]).write([4]);
    let snapshot = host.snapshot();
    assert_eq!(snapshot.cgram()[..2], [2, 3]);
    assert_eq!(snapshot.cgram()[63], 4);
    assert_eq!(snapshot.address_counter(0), Address::Cgram(0x3E));
}

/// Every cell holds its own address plus 0x20.
fn numbered(function: u8) -> Host {
    let mut host = Host::eight();
    host.send(&[function]);
    for _ in 0..80 {
        let address = host.status();
        host.write([address + 0x20]);
    }
    host
}

fn addresses(host: &Host, row: usize) -> Vec<u8> {
    let codes = host.snapshot().codes().remove(row);
    codes.iter().map(|code| code - 0x20).collect()
}

#[test]
fn two_lines_shift_together_and_each_within_itself_as_in_figure_6() {
    let mut host = numbered(0x38);
    assert_eq!(addresses(&host, 1), Vec::from_iter(0x40..=0x4F));
    host.send(&[0x85, 0x18]);
    assert_eq!(addresses(&host, 0), Vec::from_iter(0x01..=0x10));
    assert_eq!(addresses(&host, 1), Vec::from_iter(0x41..=0x50));
    host.send(&[0x1C, 0x1F]);
    assert_eq!(addresses(&host, 0)[..3], [0x27, 0x00, 0x01]);
    assert_eq!(addresses(&host, 1)[..3], [0x67, 0x40, 0x41]);
    assert_eq!(host.status(), 0x05, "a shift leaves the counter alone");
    host.send(&[0x1C; 39]);
    assert_eq!(addresses(&host, 0), Vec::from_iter(0x00..=0x0F));
}

#[test]
fn one_line_shifts_through_80_cells_as_in_figure_3() {
    let mut host = numbered(0x30);
    assert_eq!(addresses(host.send(&[0x18]), 0)[..2], [0x01, 0x02]);
    assert_eq!(addresses(host.send(&[0x1C, 0x1C]), 0)[..2], [0x4F, 0x00]);
    assert_eq!(addresses(host.send(&[0x18; 41]), 0)[..2], [0x28, 0x29]);
}

#[test]
fn text_survives_a_change_of_lines() {
    let mut host = Host::eight();
    host.write("top").send(&[0xC0]).write("bottom");
    assert_eq!(host.send(&[0x30]).rows(), ["top", ""]);
    assert_eq!(host.send(&[0x3B]).rows(), ["top", "bottom"]);
}

#[test]
fn bytes_for_addresses_that_do_not_exist_are_lost() {
    let mut host = Host::eight();
    host.send(&[0xBE]).write("ABC").send(&[0xFF]).write("DE");
    assert_eq!(host.rows(), ["E", "C"]);
    assert_eq!(host.snapshot().ddram(0)[0x3E], 0x20);
}

#[test]
fn both_rams_read_back_all_eight_bits() {
    for mut host in [Host::eight(), Host::four()] {
        host.send(&[0x48]).write([0xFF, 0xA5]);
        host.send(&[0xC3]).write("Zq").send(&[0x48]);
        assert_eq!(
            [host.read(), host.read(), host.status()],
            [0xFF, 0xA5, 0x0A]
        );
        host.send(&[0x04, 0xC4]);
        assert_eq!(
            [host.read(), host.read(), host.status()],
            [b'q', b'Z', 0x42]
        );
        assert_eq!(host.rules(), NONE);
    }
}

#[test]
fn a_read_after_a_write_gives_the_previous_data_and_the_second_is_good() {
    let mut host = Host::eight();
    host.write("ABCD").send(&[0x80]).write("x");
    assert_eq!([host.read(), host.read()], *b"xC");
}

#[test]
fn a_cursor_shift_fetches_from_ddram_but_not_from_cgram() {
    let mut host = Host::eight();
    assert_eq!(host.write("AB").send(&[0x10, 0x10]).read(), b'A');
    assert_eq!(host.rules(), NONE);
    host.send(&[0x40]).write([1, 2]).send(&[0x40, 0x14]);
    assert_eq!((host.read(), host.rules()), (1, vec!["stale-read"]));
}

#[test]
fn the_hd44780u_moves_its_counter_one_and_a_half_clocks_after_it_is_ready() {
    for (module, gap, status) in [
        (PLAIN, ns(36_999), 0x80),
        (PLAIN, ns(42_555), 0x00),
        (PLAIN, ns(42_556), 0x01),
        (WH1602A_GBB_CT, us(37), 0x01),
        (MC21605G12W_VNMLR, ns(18_500), 0x01),
    ] {
        let mut host = Host::eight_with(module, Settings::default());
        assert_eq!(host.write("A").after(gap).status(), status, "{gap:?}");
    }
    assert_eq!(Host::eight().send(&[0x85]).after(us(37)).status(), 0x05);
}

#[test]
fn four_wires_carry_the_high_nibble_first_and_open_pins_are_ones() {
    let mut host = Host::cold_four(Settings::default());
    assert_eq!(host.nibble(0x2).last(EventKind::Instruction).byte, 0x2F);
    let mut other = Host::cold_four(Settings::default());
    other.strobe(false, false, 0x35);
    assert_eq!(other.last(EventKind::Instruction).byte, 0x3F);
    host.strobe(true, false, 0x40).strobe(true, false, 0x10);
    assert_eq!(host.last(EventKind::WriteData).byte, 0x41);
}

#[test]
fn eight_wires_can_run_in_4_bit_mode_and_back() {
    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    host.nibbles = true;
    host.hitachi().send(&[0x28, 0x0C]).write("A");
    assert_eq!(
        host.strobe(false, true, 0xFF)
            .strobe(false, true, 0xFA)
            .last(EventKind::ReadStatus)
            .byte,
        0x01
    );
    host.send(&[0x38]);
    host.nibbles = false;
    assert_eq!(host.write("B").rows(), ["AB", ""]);
    assert_eq!(host.rules(), NONE);
}

#[test]
fn zero_is_no_instruction_and_takes_no_time() {
    let mut host = Host::eight();
    host.send(&[0x00]).after(us(2)).write("A");
    assert_eq!((host.rows()[0].as_str(), host.rules()), ("A", vec![]));
}

#[test]
fn events_tell_what_was_done() {
    let mut host = Host::four();
    host.lcd.take_events();
    host.send(&[0x00, 0xC1]).write("A").after(us(2)).nibble(0x8);
    host.after(us(10)).byte(false, true, 0xFF);
    host.send(&[0x42])
        .byte(true, true, 0xFF)
        .byte(false, true, 0xFF);
    let events = host.lcd.take_events();
    assert_eq!(
        Vec::from_iter(events.iter().map(ToString::to_string)),
        [
            "no instruction (0x00)",
            "set DDRAM address 0x41",
            "write 0x41 to DDRAM 0x41",
            "strobe ignored: busy",
            "read status: busy, address 0x41",
            "set CGRAM address 0x02",
            "read 0x00 from CGRAM 0x02",
            "read status: ready, address 0x03",
        ]
    );
    assert_eq!(events[7].time, host.now);
    assert_eq!((events[2].instruction(), events[3].target), (None, None));
}
