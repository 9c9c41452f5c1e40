//! Each rule from file to finding, with a capture that breaks it and one that just passes. The
//! channels have no names, so a fault must also survive the inference. The limits are those of a
//! 5 V HD44780U and a 5 V RW1063. `no-ack` and `wrong-protocol` are with the tests of I2C.

use fastrand::Rng;
use textlcd_capture::{Report, Topic};
use textlcd_sim::{Settings, Time};

use crate::support::{
    hosts::{Parallel, serial, spi},
    *,
};

fn greeting() -> Program {
    Program::four_bit().frame(ROWS)
}

fn anonymous(wave: Wave, settings: Settings) -> Report {
    Check {
        settings,
        ..Check::default()
    }
    .wave(&wave.anonymous(&mut Rng::with_seed(1)))
}

#[track_caller]
fn assert_rule(rule: &str, breaking: Wave, passing: Wave) -> Report {
    let passed = anonymous(passing, Settings::default());
    assert!(!rules(&passed).contains(&rule), "{:#?}", passed.findings);
    let broken = anonymous(breaking, Settings::default());
    assert_eq!(
        rules(&broken).first(),
        Some(&rule),
        "{}: {:#?}",
        broken.pins,
        broken.findings
    );
    broken
}

#[track_caller]
fn assert_content_rule(rule: &str, breaking: Program, passing: Program) -> Report {
    assert_rule(
        rule,
        Parallel::FOUR.run(&breaking),
        Parallel::FOUR.run(&passing),
    )
}

fn host(change: impl FnOnce(&mut Parallel)) -> Wave {
    let mut host = Parallel::FOUR;
    change(&mut host);
    // An odd nanosecond shows that the time stamps are exact.
    host.run(&greeting().wait(1).text(" "))
}

/// Bytes whose latching edges are so far apart, after an initialisation with time to spare.
fn paced(ns: i64) -> Wave {
    let host = Parallel {
        execution: 0,
        ..Parallel::EIGHT
    };
    let strobe = host.setup + host.pulse + host.hold;
    let start = Program::eight_bit()
        .0
        .into_iter()
        .flat_map(|step| [step, Step::Wait(60 * US + 1)]);
    let text = "Boiler and pump"
        .bytes()
        .flat_map(|code| [Step::Write(true, code), Step::Wait(ns - strobe)]);
    host.run(&Program::default().then(start).then(text))
}

/// Moves every edge of some channels.
fn skewed(mut wave: Wave, names: &[&str], ns: i64) -> Wave {
    for name in names {
        wave.track(name)
            .levels
            .iter_mut()
            .skip(1)
            .for_each(|level| level.0 += ns);
    }
    wave
}

#[test]
fn busy() {
    let report = assert_rule("busy", paced(36_900), paced(37_100));
    assert_eq!(rows(&report)[0], "Bie n up");
    let hasty_clear = Program::four_bit()
        .then([Step::Write(false, 0x01)])
        .frame(ROWS);
    assert_content_rule("busy", hasty_clear, greeting());
}

#[test]
fn busy_marginal_gives_the_time_that_the_slowest_chip_needs() {
    assert_rule("busy-marginal", paced(52_500), paced(52_700));
    let report = check(&paced(40_000));
    assert!(report.findings[0].message().contains("52.6 µs") && !report.has_errors());
}

#[test]
fn enable_pulse() {
    assert_rule(
        "enable-pulse",
        host(|host| host.pulse = 228),
        host(|host| host.pulse = 230),
    );
}

#[test]
fn enable_cycle() {
    let cycle = |ns: i64| host(|host| (host.setup, host.pulse, host.hold) = (100, 300, ns - 400));
    assert_rule("enable-cycle", cycle(498), cycle(500));
}

#[test]
fn address_setup() {
    assert_rule(
        "address-setup",
        host(|host| host.setup = 38),
        host(|host| host.setup = 40),
    );
}

#[test]
fn address_hold() {
    let hold = |ns: i64| {
        let mut wave = host(|_| ());
        let falls = wave.track("E").levels.clone();
        for change in wave.track("RS").levels.iter_mut().skip(1) {
            change.0 = falls[falls.partition_point(|fall| fall.0 < change.0) - 1].0 + ns;
        }
        wave
    };
    assert_rule("address-hold", hold(4), hold(10));
}

#[test]
fn data_setup() {
    let setup = |ns: i64| skewed(host(|_| ()), &["D5"], 2_310 - ns);
    assert_rule("data-setup", setup(78), setup(80));
}

#[test]
fn data_hold() {
    assert_rule(
        "data-hold",
        host(|host| host.hold = 8),
        host(|host| host.hold = 10),
    );
}

#[test]
fn a_limit_that_the_samples_are_too_coarse_for_raises_nothing() {
    assert_shows(
        &host(|host| (host.setup, host.hold) = (0, 2 * US)).sampled(US),
        &ROWS,
    );
}

#[test]
fn serial_timing() {
    let clocked = |half| spi(half, &serial(&Program::eight_bit().frame(ROWS)));
    assert_rule("serial-timing", clocked(238), clocked(240));
}

#[test]
fn power_on() {
    let powered_at = |ms| {
        anonymous(
            host(|_| ()),
            Settings::default().with_power_on(Time::from_ms(ms)),
        )
    };
    assert_eq!(rules(&powered_at(36))[0], "power-on");
    assert_eq!(rules(&powered_at(35)), [""; 0]);
}

#[test]
fn nibble_slip() {
    let with = |steps: &[Step]| {
        greeting()
            .send(&[0x80])
            .text("Hot")
            .then(steps.to_vec())
            .text(" water")
            .send(&[0xC0])
            .text("Pump")
    };
    assert_content_rule(
        "nibble-slip",
        with(&[Step::Nibble(true, 2)]),
        with(&[Step::Nibble(true, 2), Step::Nibble(true, 1)]),
    );
}

#[test]
fn bus_width() {
    assert_content_rule(
        "bus-width",
        Program::four_bit().send(&[0x38]).frame(ROWS),
        greeting(),
    );
    let eight = |set| Parallel::EIGHT.run(&Program::eight_bit().send(&[set]).frame(ROWS));
    assert_rule("bus-width", eight(0x28), eight(0x38));
}

#[test]
fn unknown_level_and_bus_contention() {
    let program = greeting().then([Step::Read(false, 0x4D)]).wait(100 * US);
    let with_x = |strobes_back: usize| {
        let mut wave = Parallel::FOUR.run(&program);
        let e = wave.track("E").levels.clone();
        let fall = e[e.len() - 1 - 2 * strobes_back].0;
        let levels = &mut wave.track("D4").levels;
        let before = levels[levels.partition_point(|level| level.0 < fall) - 1].1;
        levels.extend([(fall - 500, 'x'), (fall + 100, before)]);
        levels.sort_unstable();
        wave
    };
    assert_rule("unknown-level", with_x(2), Parallel::FOUR.run(&program));
    assert_rule("bus-contention", with_x(0), Parallel::FOUR.run(&program));
}

#[test]
fn weak_init() {
    let short = Program::default()
        .wait(50 * MS)
        .nibble(2)
        .send(&[0x28, 0x0C, 0x01, 0x06])
        .frame(ROWS);
    assert_eq!(
        rows(&assert_content_rule("weak-init", short, greeting())),
        ROWS
    );
}

#[test]
fn bad_address() {
    assert_content_rule(
        "bad-address",
        greeting().send(&[0xA8]).text("x"),
        greeting().send(&[0xA7]).text("x"),
    );
}

#[test]
fn text_in_cgram() {
    let glyph = greeting()
        .send(&[0x40])
        .text([0x00, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0x00, 0x00]);
    assert_content_rule(
        "text-in-cgram",
        glyph.clone().text("Hello"),
        glyph.send(&[0x80]).text("Hello"),
    );
}

#[test]
fn utf8_text() {
    assert_content_rule(
        "utf8-text",
        greeting().send(&[0x80]).text("21°C"),
        greeting().send(&[0x80]).text(b"21\xDFC"),
    );
}

#[test]
fn display_off() {
    assert_content_rule(
        "display-off",
        greeting().send(&[0x08]),
        greeting().send(&[0x08, 0x0C]),
    );
}

#[test]
fn one_line_mode() {
    let mut one_line = greeting();
    one_line
        .0
        .iter_mut()
        .filter(|step| **step == Step::Write(false, 0x28))
        .for_each(|step| *step = Step::Write(false, 0x20));
    assert_content_rule("one-line-mode", one_line, greeting());
}

#[test]
fn stale_read() {
    let read = || ROWS[0].bytes().map(|code| Step::Read(true, code));
    let named = |program: Program| rules(&check(&Parallel::FOUR.run(&program)));
    assert_eq!(named(greeting().then(read())), ["stale-read"]);
    assert_eq!(named(greeting().send(&[0x80]).then(read())), [""; 0]);
}

#[test]
fn a_stuck_control_line_is_not_inferred_away() {
    for (name, level) in [("RS", '0'), ("RW", '1')] {
        let mut wave = host(|_| ());
        wave.track(name).levels = vec![(0, level)];
        let report = check(&wave);
        assert_eq!(
            (report.pins.as_str(), &rows(&report)[0][..]),
            ("RS=RS,RW=RW,E=E,D4=D4,D5=D5,D6=D6,D7=D7", "")
        );
    }
}

#[test]
fn a_fault_that_garbles_every_byte_is_still_a_display_with_a_fault() {
    let mut open_d6 = host(|_| ());
    open_d6.track("D6").levels = vec![(0, '0')];
    assert!(
        note(&check(&open_d6), Topic::Garbled)
            .unwrap()
            .starts_with("D6 never changes")
    );

    let mut low_first = Program::four_bit();
    low_first.0.extend(
        Program::default()
            .frame(ROWS)
            .0
            .iter()
            .map(|&step| match step {
                Step::Write(true, code) => Step::Write(true, code.rotate_left(4)),
                other => other,
            }),
    );
    let report = anonymous(Parallel::FOUR.run(&low_first), Settings::default());
    assert_eq!(causes(&report), ["swapped-nibbles"]);

    let whole_bytes = Parallel::EIGHT.run(&Program::eight_bit().frame(ROWS));
    let on_four_wires = ["D0", "D1", "D2", "D3"]
        .into_iter()
        .fold(whole_bytes, Wave::without);
    assert_eq!(
        rules(&check(
            &on_four_wires.renamed(|index, _| format!("D{index}"))
        ))[0],
        "bus-width"
    );
}
