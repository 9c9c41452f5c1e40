//! Each limit of the parallel port, just inside and just outside.

use textlcd_sim::{Connection, Level, Limit, Margin, Pin, Settings, Severity, Time, Verdict};
use textlcd_spec::{MC21605G12W_VNMLR, Module, RC1602B_BIW_ESV, Supply, WH1602A_GBB_CT};

use crate::host::{Host, NONE, PLAIN, assert_says, ns, us};

/// Cycle, pulse, read pulse, address set-up, address hold, data set-up and data hold, in ns.
const DATASHEETS: [(Module, [i64; 7]); 6] = [
    (WH1602A_GBB_CT, [1200, 140, 140, 0, 10, 40, 10]),
    (RC1602B_BIW_ESV, [1200, 460, 480, 0, 10, 80, 10]),
    (MC21605G12W_VNMLR, [500, 230, 230, 40, 10, 80, 10]),
    (
        MC21605G12W_VNMLR.with_supply(Supply::V3_3),
        [1000, 450, 450, 60, 20, 195, 10],
    ),
    (PLAIN, [500, 230, 230, 40, 10, 80, 10]),
    (
        PLAIN.with_supply(Supply::V3_3),
        [1000, 450, 450, 60, 20, 195, 10],
    ),
];

const LATER: Time = Time::from_ms(5);

/// Plays edges, each at its time from a common zero.
fn play(host: &mut Host, edges: &[(Time, Pin, bool)]) {
    let (mut edges, zero) = (edges.to_vec(), host.now + LATER);
    edges.sort_by_key(|edge| edge.0);
    for (time, pin, high) in edges {
        host.set(zero + time - host.now, &[(pin, high)]);
    }
    host.latched = host.now;
}

fn at_the_limit(column: usize, rule: &str, edges: impl Fn(Time) -> Vec<(Time, Pin, bool)>) {
    for (module, limits) in DATASHEETS {
        let rules = |span| {
            let mut host = Host::eight_with(module, Settings::default());
            play(&mut host, &edges(span));
            host.rules()
        };
        let limit = ns(limits[column]);
        assert_eq!(rules(limit), NONE, "{module:?}");
        assert_eq!(rules(limit - Time::from_ps(1)), [rule], "{module:?}");
    }
}

fn pulse(width: Time) -> Vec<(Time, Pin, bool)> {
    vec![(Time::ZERO, Pin::E, true), (width, Pin::E, false)]
}

/// A pulse of 1 µs from zero, and another edge.
fn pulse_and(time: Time, pin: Pin) -> Vec<(Time, Pin, bool)> {
    [vec![(time, pin, true)], pulse(us(1))].concat()
}

#[test]
fn enable_cycle() {
    at_the_limit(0, "enable-cycle", |cycle| {
        let second = [(cycle, Pin::E, true), (cycle + ns(480), Pin::E, false)];
        [&[(us(-1), Pin::Rw, true)][..], &pulse(ns(480)), &second].concat()
    });
}

#[test]
fn enable_pulse() {
    at_the_limit(1, "enable-pulse", pulse);
    at_the_limit(2, "enable-pulse", |width| {
        [vec![(us(-1), Pin::Rw, true)], pulse(width)].concat()
    });
}

#[test]
fn address_setup_and_hold() {
    for pin in [Pin::Rs, Pin::Rw] {
        at_the_limit(3, "address-setup", |span| pulse_and(Time::ZERO - span, pin));
        at_the_limit(4, "address-hold", |span| pulse_and(us(1) + span, pin));
    }
}

#[test]
fn data_setup_and_hold() {
    for pin in [Pin::D0, Pin::D7] {
        at_the_limit(5, "data-setup", |span| pulse_and(us(1) - span, pin));
        at_the_limit(6, "data-hold", |span| pulse_and(us(1) + span, pin));
    }
}

#[test]
fn a_finding_marks_the_pin_that_changed_and_e() {
    for (time, pin) in [
        (999, Pin::D2),
        (1001, Pin::D2),
        (-1, Pin::Rs),
        (999, Pin::Rs),
        (1001, Pin::Rs),
    ] {
        let mut host = Host::eight();
        host.set(us(1), &[(pin, false)]);
        play(&mut host, &pulse_and(ns(time), pin));
        let pins = host.finding().pins;
        assert!(pins.len() == 2 && pins.contains(&pin) && pins.contains(&Pin::E));
    }
}

#[test]
fn rs_that_changes_as_e_rises_is_an_error_on_a_hosts_own_pins() {
    let mut host = Host::eight();
    host.set(LATER, &[(Pin::Rs, true), (Pin::E, true)]);
    let finding = host.set(us(1), &[(Pin::E, false)]).finding();
    assert_eq!(
        (finding.rule.name(), finding.severity),
        ("address-setup", Severity::Error)
    );
}

#[test]
fn data_lines_are_free_in_a_read_and_unwired_ones_always() {
    let mut host = Host::eight();
    let read = [(us(-1), Pin::Rw, true), (ns(1001), Pin::D6, true)];
    play(
        &mut host,
        &[&read[..], &pulse_and(ns(999), Pin::D7)].concat(),
    );
    assert_eq!(host.rules(), NONE);
    let mut host = Host::four();
    play(&mut host, &pulse_and(ns(999), Pin::D3));
    assert_eq!(host.rules(), NONE);
}

#[test]
fn a_change_of_rs_while_e_is_high_is_laid_to_the_nearer_edge() {
    for (time, words) in [
        (500, "RS changed 500 ns after E rose"),
        (501, "RS changed 499 ns before E fell"),
    ] {
        let mut host = Host::eight();
        play(&mut host, &pulse_and(ns(time), Pin::Rs));
        assert_says(&host.finding(), &[words]);
        assert_eq!(host.write("A").finding().count, 1);
    }
}

#[test]
fn a_falling_e_latches_the_levels_from_before_its_instant() {
    let mut host = Host::eight();
    host.write("A").set(LATER, &[(Pin::E, true)]);
    host.set(us(1), &[(Pin::E, false), (Pin::Rs, false), (Pin::D1, true)]);
    assert_eq!(host.rows()[0], "AA");
    assert_eq!(host.rules(), ["address-hold", "data-hold"]);
    let findings = host.lcd.findings();
    assert!(
        findings
            .iter()
            .all(|found| found.severity == Severity::Error)
    );
}

#[test]
fn a_finding_has_the_figures_the_place_and_the_count() {
    let mut host = Host::eight_with(RC1602B_BIW_ESV, Settings::default());
    play(&mut host, &pulse(Time::from_ps(459_700)));
    let fell = host.now;
    play(&mut host, &pulse(ns(100)));
    let finding = host.finding();
    assert_eq!((finding.count, finding.first_at), (2, fell));
    assert_eq!(finding.span, fell - Time::from_ps(459_700)..fell);
    assert_eq!(
        (finding.required, &finding.pins),
        (Some(ns(460)), &vec![Pin::E])
    );
    assert_eq!(
        finding.to_string(),
        "error[enable-pulse] at 15.0005 ms, 2 times: E was high for 459.7 ns; the RC1602B-BIW-ESV \
         datasheet (ST7066U at 3.3 V) asks for at least 460 ns (E pulse). Keep E high for longer: \
         500 ns suits every module."
    );
}

fn margin(host: &Host, limit: Limit) -> Margin {
    let mut margins = host.lcd.margins().into_iter();
    margins.find(|margin| margin.limit == limit).unwrap()
}

#[test]
fn only_what_the_resolution_proves_is_reported() {
    for (width, verdict) in [
        (130, Verdict::Broken),
        (131, Verdict::TooCoarse),
        (329, Verdict::TooCoarse),
        (330, Verdict::Met),
    ] {
        let mut host = Host::eight_with(PLAIN, Settings::default().with_resolution(ns(100)));
        play(&mut host, &pulse(ns(width)));
        let margin = margin(&host, Limit::EnablePulse);
        assert_eq!((margin.verdict, margin.at), (verdict, host.now));
        assert_eq!((margin.measured, margin.required), (ns(width), ns(230)));
        assert_eq!(host.rules().len(), usize::from(verdict == Verdict::Broken));
    }
}

#[test]
fn a_margin_is_the_first_of_the_worst_and_the_resolution_can_get_finer() {
    let mut host = Host::eight_with(PLAIN, Settings::default().with_resolution(us(1)));
    play(&mut host, &pulse(ns(100)));
    host.lcd.set_resolution(ns(1));
    play(&mut host, &pulse(ns(200)));
    let first = host.now;
    play(&mut host, &pulse(ns(200)));
    play(&mut host, &pulse(ns(210)));
    let margin = margin(&host, Limit::EnablePulse);
    assert_eq!((margin.measured, margin.at), (ns(200), first));
}

#[test]
fn ignoring_timing_executes_every_strobe() {
    let settings = Settings::default().with_ignore_timing(true);
    let mut host = Host::eight_with(PLAIN, settings.with_power_on(Time::ZERO));
    host.write("A");
    for _ in 0..2 {
        host.set(ns(1), &[(Pin::E, true)])
            .set(ns(1), &[(Pin::E, false)]);
    }
    assert_eq!(host.rows()[0], "AAA");
    assert_eq!((host.rules(), host.lcd.margins()), (vec![], vec![]));
}

#[test]
fn x_and_z_count_only_on_pins_that_are_latched() {
    for level in [Level::Unknown, Level::Floating] {
        let rules = |mut host: Host, pin, during_pulse: bool| {
            host.set(LATER, &[(pin, level)]);
            if !during_pulse {
                host.set(us(1), &[(pin, false)]);
            }
            play(&mut host, &pulse(us(1)));
            host.rules()
        };
        for pin in [Pin::Rs, Pin::Rw, Pin::D0, Pin::D7] {
            assert_eq!(rules(Host::eight(), pin, true)[0], "unknown-level");
            assert_eq!(rules(Host::eight(), pin, false), NONE);
        }
        assert_eq!(rules(Host::four(), Pin::D0, true), NONE);
    }
    let mut host = Host::eight();
    host.set(
        LATER,
        &[(Pin::D1, Level::Floating), (Pin::D0, Level::Unknown)],
    );
    play(&mut host, &pulse(us(1)));
    assert_says(&host.finding(), &["X or Z on D0 and D1;"]);
    assert_eq!(
        host.snapshot().underline(),
        Some((0, 0)),
        "they read as ones"
    );
}

#[test]
fn x_or_z_on_e_is_no_edge() {
    let mut host = Host::eight();
    host.write("A").set(LATER, &[(Pin::E, Level::Floating)]);
    host.set(us(1), &[(Pin::E, false)])
        .set(us(1), &[(Pin::E, true)]);
    host.set(us(1), &[(Pin::E, Level::Unknown)]);
    assert_eq!(host.rows()[0], "A");
    assert_eq!(host.set(us(1), &[(Pin::E, false)]).rows()[0], "AA");
}

#[test]
fn an_x_on_the_data_lines_during_a_read_is_contention() {
    for (level, rules) in [
        (Level::Unknown, &["bus-contention"][..]),
        (Level::Floating, &[]),
        (Level::High, &[]),
    ] {
        let mut host = Host::eight();
        host.set(LATER, &[(Pin::Rw, true)])
            .set(us(1), &[(Pin::E, true)]);
        host.set(ns(100), &[(Pin::D5, level)])
            .set(ns(1), &[(Pin::D6, level)]);
        assert_eq!(host.set(us(1), &[(Pin::E, false)]).rules(), rules);
        assert!(host.lcd.findings().iter().all(|found| found.count == 1));
    }
}

#[test]
fn set_changes_only_the_pins_that_it_names() {
    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    let lcd = &mut host.lcd;
    lcd.set(us(1), &[(Pin::Rs, Level::High), (Pin::D6, Level::High)]);
    lcd.set(us(2), &[(Pin::E, Level::High)]);
    lcd.set(us(3), &[(Pin::E, Level::Low)]);
    lcd.advance(us(1));
    assert_eq!((lcd.now(), lcd.snapshot().codes()[0][0]), (us(3), 0x40));
}
