//! The RW1063's SPI port.

use textlcd_sim::{Connection, Level, Levels, Pin, Settings, Time};
use textlcd_spec::{Module, RC1602B4_LLH_JWV, Supply};

use crate::host::{Host, NONE, assert_says, ns, us};

/// A byte's edges in ns. The defaults are generous.
#[derive(Clone, Copy)]
struct Shape {
    low: i64,
    high: i64,
    sid_setup: i64,
    rs_setup: i64,
    rs_hold: i64,
    csb_setup: i64,
    csb_hold: i64,
}

const EASY: Shape = Shape {
    low: 1000,
    high: 1000,
    sid_setup: 1000,
    rs_setup: 20_000,
    rs_hold: 5000,
    csb_setup: 2000,
    csb_hold: 2000,
};

fn send(host: &mut Host, rs: bool, byte: u8, shape: Shape) {
    let period = shape.low + shape.high;
    let last = 7 * period;
    let mut edges = vec![
        (-shape.csb_setup, Pin::Csb, false),
        (last + shape.csb_hold, Pin::Csb, true),
        (last - shape.rs_setup, Pin::Rs, rs),
        (last + shape.rs_hold, Pin::Rs, !rs),
    ];
    for bit in 0..8 {
        let rise = bit * period;
        edges.push((rise - shape.low, Pin::Sclk, false));
        edges.push((rise - shape.sid_setup, Pin::Sid, byte << bit & 0x80 != 0));
        edges.push((rise, Pin::Sclk, true));
    }
    edges.sort_by_key(|edge| edge.0);
    let zero = host.now + us(100);
    for (time, pin, high) in edges {
        host.set(zero + ns(time) - host.now, &[(pin, high)]);
    }
}

fn cold(module: Module) -> Host {
    let levels = Levels::IDLE.with(Pin::Csb, true);
    Host::opening(module, Connection::Spi, Settings::default(), levels)
}

fn ready(module: Module) -> Host {
    let mut host = cold(module);
    send(&mut host, false, 0x38, EASY);
    send(&mut host, false, 0x0C, EASY);
    host.set(us(1), &[(Pin::Rs, false)]);
    host
}

/// Clocks out the top bits of a byte at 1 MHz, leaving CSB and RS alone.
fn clock(host: &mut Host, byte: u8, bits: u8) {
    for bit in 0..bits {
        host.set(
            ns(500),
            &[(Pin::Sclk, false), (Pin::Sid, byte << bit & 0x80 != 0)],
        );
        host.set(ns(500), &[(Pin::Sclk, true)]);
    }
}

fn at_the_limit(name: &str, limits: [i64; 2], shape: impl Fn(i64) -> Shape) {
    for (supply, limit) in [Supply::V3_3, Supply::V5].into_iter().zip(limits) {
        let module = RC1602B4_LLH_JWV.with_supply(supply);
        let (mut inside, mut outside) = (ready(module), ready(module));
        send(&mut inside, true, 0x55, shape(limit));
        assert_eq!((inside.rows()[0].as_str(), inside.rules()), ("U", vec![]));
        send(&mut outside, true, 0x55, shape(limit - 1));
        let finding = outside.finding();
        assert_eq!(finding.rule.name(), "serial-timing");
        assert_says(
            &finding,
            &[&format!("{name} was {} ns", limit - 1), "RW1063"],
        );
    }
}

#[test]
fn each_limit() {
    at_the_limit("SCLK pulse", [320, 240], |low| Shape { low, ..EASY });
    at_the_limit("SCLK pulse", [320, 240], |high| Shape { high, ..EASY });
    at_the_limit("SID set-up", [160, 40], |sid_setup| Shape {
        sid_setup,
        ..EASY
    });
    at_the_limit("SID hold", [80, 40], |hold| Shape {
        sid_setup: 2000 - hold,
        ..EASY
    });
    at_the_limit("RS set-up", [120, 80], |rs_setup| Shape {
        rs_setup,
        ..EASY
    });
    at_the_limit("RS hold", [80, 40], |rs_hold| Shape { rs_hold, ..EASY });
    at_the_limit("CSB set-up", [160, 20], |csb_setup| Shape {
        csb_setup,
        ..EASY
    });
    at_the_limit("CSB hold", [240, 160], |csb_hold| Shape {
        csb_hold,
        ..EASY
    });
}

#[test]
fn the_clock_period() {
    for (supply, half) in [(Supply::V3_3, 320), (Supply::V5, 240)] {
        for (low, broken) in [(half, false), (half - 1, true)] {
            let mut host = ready(RC1602B4_LLH_JWV.with_supply(supply));
            let shape = Shape {
                low,
                high: half,
                sid_setup: 200,
                ..EASY
            };
            send(&mut host, true, 0x41, shape);
            let mut margins = host.lcd.margins().into_iter();
            let period = margins.find(|it| it.limit.name() == "SCLK period").unwrap();
            assert_eq!(
                (period.required, period.measured),
                (ns(2 * half), ns(half + low))
            );
            assert_eq!(host.rules().len(), usize::from(broken));
        }
    }
}

#[test]
fn the_very_first_byte_is_judged_too() {
    let mut host = cold(RC1602B4_LLH_JWV);
    send(
        &mut host,
        false,
        0x38,
        Shape {
            csb_setup: 5,
            ..EASY
        },
    );
    for instruction in [0x0C, 0x38, 0x38, 0x38] {
        send(&mut host, false, instruction, EASY);
    }
    assert_eq!(host.finding().pins, [Pin::Csb, Pin::Sclk]);
}

#[test]
fn bytes_can_follow_each_other_but_must_wait_for_the_chip() {
    for (pause, text, rules) in [
        (ns(10_499), "A", &["busy"][..]),
        (ns(10_500), "AB", &["busy-marginal"]),
        (ns(18_290), "AB", &[]),
    ] {
        let mut host = ready(RC1602B4_LLH_JWV);
        host.set(us(100), &[(Pin::Csb, false), (Pin::Rs, true)]);
        clock(&mut host, b'A', 8);
        clock(host.wait(pause), b'B', 8);
        assert_eq!((host.rows()[0].as_str(), &host.rules()[..]), (text, rules));
    }
}

#[test]
fn clocks_without_csb_are_for_another_device_and_csb_drops_a_partial_byte() {
    let mut host = ready(RC1602B4_LLH_JWV);
    host.set(us(100), &[(Pin::Rs, true)]);
    clock(&mut host, b'x', 8);
    clock(host.set(us(1), &[(Pin::Csb, false)]), 0xFF, 5);
    host.set(us(1), &[(Pin::Csb, true)]);
    host.set(ns(1), &[(Pin::Sclk, false)])
        .set(ns(1), &[(Pin::Sclk, true)]);
    send(&mut host, true, b'A', EASY);
    assert_eq!((host.rows()[0].as_str(), host.rules()), ("A", vec![]));
}

#[test]
fn coarse_samples_can_merge_the_last_clock_with_rs_and_csb() {
    let mut host = ready(RC1602B4_LLH_JWV);
    host.lcd.set_resolution(ns(500));
    host.set(us(100), &[(Pin::Csb, false), (Pin::Rs, true)]);
    clock(&mut host, b'A', 7);
    host.set(ns(500), &[(Pin::Sclk, false)]);
    let merged = [
        (Pin::Sclk, true),
        (Pin::Sid, true),
        (Pin::Rs, false),
        (Pin::Csb, true),
    ];
    assert_eq!(host.set(ns(500), &merged).rows()[0], "A");
    assert_eq!(host.rules(), NONE);
}

#[test]
fn the_serial_start_up_chart_keeps_every_rule_on_the_slowest_chip() {
    let settings = Settings::default()
        .with_power_on(Time::ZERO)
        .with_oscillator_khz(380);
    let levels = Levels::IDLE.with(Pin::Csb, true);
    let mut host = Host::opening(RC1602B4_LLH_JWV, Connection::Spi, settings, levels);
    for (wait, instruction) in [(40_000, 0x38), (0, 0x0C), (0, 0x01), (10_000, 0x06)] {
        send(host.wait(us(wait)), false, instruction, EASY);
    }
    send(&mut host, true, b'A', EASY);
    assert_eq!((host.rows()[0].as_str(), host.rules()), ("A", vec![]));
}

#[test]
fn dl_must_be_one() {
    let mut host = ready(RC1602B4_LLH_JWV);
    send(&mut host, false, 0x28, EASY);
    send(&mut host, true, b'A', EASY);
    assert_eq!(
        (host.rows()[0].as_str(), host.rules()),
        ("A", vec!["bus-width"])
    );
    assert_says(&host.finding(), &["DL=0", "0x38"]);
}

#[test]
fn x_on_sid_or_rs_is_an_unknown_level() {
    for pin in [Pin::Sid, Pin::Rs] {
        let mut host = ready(RC1602B4_LLH_JWV);
        clock(host.set(us(100), &[(Pin::Csb, false)]), 0x80, 7);
        host.set(us(1), &[(Pin::Sclk, Level::Low), (pin, Level::Unknown)]);
        host.set(us(1), &[(Pin::Sclk, true)]);
        send(host.set(us(1), &[(Pin::Csb, true)]), true, b'A', EASY);
        let finding = host.finding();
        assert_eq!(
            (finding.rule.name(), finding.count, finding.pins),
            ("unknown-level", 1, vec![pin])
        );
    }
}

#[test]
fn a_stream_that_begins_within_a_byte_finds_the_next_at_a_pause() {
    let settings = Settings::default().with_mid_stream(true);
    let levels = Levels::IDLE.with(Pin::Rs, true);
    let mut host = Host::opening(RC1602B4_LLH_JWV, Connection::Spi, settings, levels);
    clock(host.wait(Time::from_ms(1)), 0xFF, 3);
    clock(host.wait(us(30)), b'o', 8);
    clock(host.wait(us(30)), b'k', 4);
    clock(host.wait(Time::from_ms(1)), b'k' << 4, 4);
    assert_eq!((host.rows()[0].as_str(), host.rules()), ("ok", vec![]));
}
