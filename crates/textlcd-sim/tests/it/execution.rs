//! Execution times, the busy flag and power-on.

use textlcd_sim::{Connection, Limit, Pin, Settings, Severity, Time};
use textlcd_spec::{MC21605G12W_VNMLR, Module, RC1602B_BIW_ESV, Supply, WH1602A_GBB_CT};

use crate::host::{Host, NONE, PLAIN, assert_says, ns, us};

/// RS, R/W and the byte, for each row of the instruction table that takes 37 µs.
const ORDINARY: [(bool, bool, u8); 9] = [
    (false, false, 0x06),
    (false, false, 0x0C),
    (false, false, 0x14),
    (false, false, 0x18),
    (false, false, 0x38),
    (false, false, 0x40),
    (false, false, 0x80),
    (true, false, 0x41),
    (true, true, 0xFF),
];
const CLEAR_AND_HOME: [(bool, bool, u8); 2] = [(false, false, 0x01), (false, false, 0x02)];

fn rules_after(module: Module, khz: u32, first: (bool, bool, u8), gap: Time) -> Vec<&'static str> {
    let mut host = Host::eight_with(module, Settings::default().with_oscillator_khz(khz));
    host.send(&[0x80]).byte(first.0, first.1, first.2);
    host.after(gap).send(&[0x0C]).rules()
}

#[test]
fn every_instruction_takes_its_time_and_longer_on_the_slowest_chip() {
    for (module, khz, kinds, typical, slowest) in [
        (WH1602A_GBB_CT, 270, &ORDINARY[..], 37_000, 52_579),
        (WH1602A_GBB_CT, 270, &CLEAR_AND_HOME, 1_520_000, 2_160_000),
        (PLAIN, 270, &ORDINARY, 37_000, 52_579),
        (PLAIN, 270, &CLEAR_AND_HOME, 1_520_000, 2_160_000),
        (PLAIN, 350, &ORDINARY, 28_543, 52_579),
        (MC21605G12W_VNMLR, 540, &ORDINARY, 18_500, 26_290),
        (MC21605G12W_VNMLR, 540, &CLEAR_AND_HOME, 760_000, 1_080_000),
    ] {
        for &kind in kinds {
            let rules = |gap| rules_after(module, khz, kind, ns(gap));
            assert_eq!(rules(typical - 1), ["busy"], "{kind:02X?}");
            assert_eq!(rules(typical), ["busy-marginal"], "{kind:02X?}");
            assert_eq!(rules(slowest - 1), ["busy-marginal"], "{kind:02X?}");
            assert_eq!(rules(slowest), NONE, "{kind:02X?}");
        }
    }
    assert_eq!(rules_after(PLAIN, 190, ORDINARY[0], ns(52_578)), ["busy"]);
}

#[test]
fn bytes_40_us_apart_are_marginal_and_need_52_6() {
    for mut host in [Host::eight(), Host::four()] {
        let finding = host.write("A").after(us(40)).write("B").finding();
        assert_eq!(host.rows()[0], "AB");
        assert_eq!((finding.severity, finding.count), (Severity::Warning, 1));
        assert_says(&finding, &["40 µs", "52.6 µs", "190 kHz", "Wait 53 µs"]);
    }
}

#[test]
fn a_write_while_busy_is_lost_and_does_not_prolong_the_wait() {
    let mut host = Host::eight();
    let began = host.send(&[0x01]).now;
    host.after(us(1000)).write("A").after(us(1160)).write("B");
    let finding = host.finding();
    assert_eq!(host.rows()[0], "B");
    assert_eq!(finding.span, began..began + us(1000));
    assert_eq!(finding.required, Some(us(1520)));
    assert_says(
        &finding,
        &[
            "1 ms after \"clear display\"",
            "1.52 ms at 270 kHz",
            "2.2 ms",
        ],
    );
    let margins = host.lcd.margins();
    let clear = margins.iter().find(|it| it.limit == Limit::ClearTime);
    assert_eq!(clear.unwrap().measured, us(1000));
}

#[test]
fn an_ignored_strobe_does_not_advance_the_nibble_phase() {
    let mut host = Host::four();
    host.write("A").after(us(10)).strobe(true, false, 0x70);
    assert_eq!(host.write("B").rows()[0], "AB");
}

#[test]
fn a_data_read_while_busy_is_ignored_too() {
    let mut host = Host::eight();
    host.send(&[0x80]).after(us(10)).byte(true, true, 0xFF);
    assert_eq!((host.status(), host.rules()), (0x00, vec!["busy"]));
}

#[test]
fn a_strobe_is_ignored_only_if_the_resolution_proves_it_early() {
    for (gap, text, rule) in [(32, "A", "busy"), (33, "AB", "busy-marginal")] {
        let mut host = Host::eight_with(PLAIN, Settings::default().with_resolution(us(5)));
        host.write("A").after(us(gap)).write("B");
        assert_eq!((host.rows()[0].as_str(), host.rules()), (text, vec![rule]));
    }
}

#[test]
fn a_slow_clone_takes_longer_to_clear() {
    for (clear, gap, rules) in [
        (2400, 2399, 1),
        (2400, 2400, 0),
        (4000, 3999, 1),
        (4000, 4000, 0),
    ] {
        let mut host = Host::eight_with(PLAIN, Settings::default().with_clear_time(us(clear)));
        host.send(&[0x01]).after(us(gap)).write("A");
        assert_eq!(host.rules(), vec!["busy"; rules]);
    }
    let mut host = Host::eight_with(PLAIN, Settings::default().with_clear_time(us(4000)));
    let finding = host.send(&[0x01]).after(us(3000)).write("A").finding();
    assert_says(&finding, &["4 ms on this module", "Wait 4 ms"]);
}

#[test]
fn the_busy_flag_is_set_from_the_second_nibble_until_the_time_is_up() {
    let mut host = Host::eight();
    assert_eq!(host.send(&[0xC5]).after(ns(36_999)).status(), 0xC5);
    assert_eq!(host.send(&[0xC5]).after(ns(37_000)).status(), 0x45);
    let mut host = Host::four();
    assert_eq!(host.send(&[0x01]).after(us(1519)).status(), 0x80);
    assert_eq!(
        host.after(us(2)).status(),
        0x00,
        "a status read takes no time"
    );
    assert_eq!(host.rules(), NONE);
}

#[test]
fn a_host_that_honours_the_busy_flag_is_never_marginal() {
    for mut host in [Host::eight(), Host::four()] {
        for letter in *b"poll" {
            while host.after(us(2)).status() & 0x80 != 0 {}
            host.after(us(2)).write([letter]);
        }
        assert_eq!((host.rows()[0].as_str(), host.rules()), ("poll", vec![]));
    }
}

#[test]
fn a_host_that_reads_the_flag_as_set_and_goes_on_is_marginal() {
    for mut host in [Host::eight(), Host::four()] {
        assert_eq!(host.write("A").after(us(35)).status() & 0x80, 0x80);
        assert_eq!(host.after(us(5)).write("B").rules(), ["busy-marginal"]);
    }
}

#[test]
fn a_clear_flag_on_the_wires_shows_that_the_real_chip_is_faster() {
    for (wires, rules) in [(0x00, NONE.to_vec()), (0x80, vec!["busy"]), (0x08, vec![])] {
        let mut host = Host::four();
        host.write("A").after(us(20)).byte(false, true, wires);
        assert_eq!(host.after(us(2)).write("B").rules(), rules);
    }
    let mut host = Host::eight();
    host.send(&[0x80]).after(us(20)).byte(true, true, 0x00);
    assert_eq!(host.rules(), ["busy"], "only a status read has the flag");
}

#[test]
fn the_wires_cannot_show_how_long_ago_an_rw1063_became_ready() {
    let slow = Settings::default().with_oscillator_khz(100);
    let mut host = Host::eight_with(MC21605G12W_VNMLR, slow);
    host.write("A").after(us(50)).byte(false, true, 0x01);
    assert_eq!(host.after(us(2)).write("B").rules(), NONE);
}

#[test]
fn the_rw1063_needs_half_a_clock_after_its_flag_clears() {
    // At 100 kHz an instruction takes 99.9 µs, and half a clock 5 µs.
    for (gap, text) in [(4999, "A"), (5000, "AB")] {
        let slow = Settings::default().with_oscillator_khz(100);
        let mut host = Host::eight_with(MC21605G12W_VNMLR, slow);
        assert_eq!(host.write("A").after(ns(99_900)).status(), 0x01);
        assert_eq!(host.after(ns(gap)).write("B").rows()[0], text);
        match text {
            "A" => assert_says(&host.finding(), &["4.999 µs after the busy flag", "5 µs"]),
            _ => assert_eq!(host.rules(), NONE),
        }
    }
}

fn powered_at(module: Module, time: Time) -> Host {
    Host::new(
        module,
        Connection::Parallel8,
        Settings::default().with_power_on(time),
    )
}

#[test]
fn the_first_write_waits_for_power_on() {
    for (module, wait) in [
        (PLAIN, 15_000),
        (PLAIN.with_supply(Supply::V3_3), 40_000),
        (WH1602A_GBB_CT, 40_000),
        (RC1602B_BIW_ESV, 40_000),
        (MC21605G12W_VNMLR, 40_000),
    ] {
        let rules = |gap| {
            powered_at(module, us(-1000))
                .after(gap)
                .send(&[0x38])
                .rules()
        };
        assert_eq!(rules(us(wait - 1000)), NONE);
        assert_eq!(rules(us(wait - 1000) - ns(1)), ["power-on"]);
    }
}

#[test]
fn the_flag_is_set_during_the_reset_and_writes_are_lost() {
    let mut host = powered_at(PLAIN, Time::ZERO);
    assert_eq!(host.after(ns(9_999_999)).status(), 0x80);
    assert_eq!(host.after(us(2)).status(), 0x00);
    assert_eq!(host.rules(), NONE);

    let mut host = powered_at(PLAIN, Time::ZERO);
    host.after(us(1000))
        .send(&[0x38])
        .after(us(20_000))
        .send(&[0x0C]);
    assert_eq!(host.rules(), ["power-on", "one-line-mode"]);
    let finding = host.lcd.findings().remove(0);
    assert_says(&finding, &["1 ms after power-on", "15 ms"]);
    assert_eq!(finding.pins, [Pin::E]);
}

#[test]
fn the_st7066u_start_up_chart_suits_only_a_typical_chip() {
    let mut host = powered_at(WH1602A_GBB_CT, Time::ZERO);
    for (wait, byte) in [
        (40_000, 0x38),
        (39, 0x38),
        (37, 0x0C),
        (37, 0x01),
        (1530, 0x06),
    ] {
        host.after(us(wait)).send(&[byte]);
    }
    assert_eq!(host.write("A").rows()[0], "A");
    assert_eq!(
        (host.rules(), host.finding().count),
        (vec!["busy-marginal"], 4)
    );
}

#[test]
fn a_module_without_power_leaves_the_lines_open() {
    let mut host = powered_at(PLAIN, us(100_000));
    assert_eq!(host.status(), 0xFF);
    assert_eq!(powered_at(PLAIN, us(5000)).status(), 0x80);
    assert_says(&host.send(&[0x38]).finding(), &["90 ms before power-on"]);
}
