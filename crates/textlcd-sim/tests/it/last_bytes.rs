//! A nibble slip in the last run of text, with no instruction after it to give it away.

use textlcd_sim::Time;

use crate::host::{Host, NONE, assert_says, ns, us};

/// Writes with this long between a byte's nibbles, and 5 ms between bytes.
fn paced(nibble_gap: Time) -> Host {
    let mut host = Host::four();
    host.nibble_gap = nibble_gap;
    host.write("AB");
    host
}

#[test]
fn pauses_that_move_into_the_bytes_show_a_slip() {
    let mut host = paced(us(4500));
    let stray = host.strobe(true, false, 0x30).now;
    assert_eq!(host.write("3").rules(), NONE, "once may be an interrupt");
    let finding = host.write("3").finding();
    assert_eq!(
        (finding.rule.name(), finding.first_at),
        ("nibble-slip", stray)
    );
    assert_says(&finding, &["pauses within"]);
}

#[test]
fn a_host_whose_pauses_are_always_within_its_bytes_has_not_slipped() {
    let mut host = paced(us(6000));
    assert_eq!(host.write("CDEF").strobe(true, false, 0x40).rules(), NONE);
}

#[test]
fn codes_that_are_text_one_nibble_later_show_a_slip() {
    let mut host = paced(us(5000));
    host.strobe(true, false, 0x50).write("world");
    assert_says(&host.finding(), &["paired the other way"]);

    // Katakana and a bar of custom glyphs, each cut within a byte.
    for codes in [b"\xBA\xDD\xC6\xC1\xCA", b"\x05\x05\x05\x05\x05"] {
        let mut host = paced(us(5000));
        assert_eq!(host.write(codes).strobe(true, false, 0x00).rules(), NONE);
    }
}

#[test]
fn a_slip_in_the_last_characters_of_plain_text_is_seen() {
    for end in ["!", "d!", "ld!"] {
        let mut host = paced(us(5000));
        host.write("Hello").strobe(true, false, 0xE0).write(end);
        assert_eq!(host.rules(), ["nibble-slip"], "{end}");

        let mut cut = paced(us(5000));
        cut.write("Hello").write(end).strobe(true, false, 0x40);
        assert_eq!(cut.rules(), NONE, "{end}");
    }
}

#[test]
fn a_host_that_once_paused_within_a_byte_is_given_longer() {
    let mut host = paced(us(300));
    host.nibble_gap = us(3);
    host.write("C").strobe(true, false, 0x40);
    assert_eq!(host.wait(us(600)).rules(), NONE);
    assert_eq!(host.wait(ns(1)).rules(), ["nibble-slip"]);
}
