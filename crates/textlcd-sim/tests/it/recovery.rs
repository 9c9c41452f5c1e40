//! Start-up, bus width, nibble phase, and streams that begin late.

use textlcd_sim::{Connection, Level, Levels, Pin, Settings, Start};

use crate::host::{Host, NONE, PLAIN, assert_says, ns, us};

fn from(start: Start) -> Host {
    Host::cold_four(
        Settings::default()
            .with_start(start)
            .with_oscillator_khz(190),
    )
}

#[test]
fn the_hitachi_sequence_starts_from_all_18_states() {
    assert_eq!(Start::all().count(), 18);
    for start in Start::all() {
        let mut host = from(start);
        host.hitachi()
            .send(&[0x28, 0x08, 0x01, 0x06, 0x0C])
            .write("ok");
        assert_eq!(
            (host.rows()[0].as_str(), host.rules()),
            ("ok", vec![]),
            "{start:?}"
        );

        let mut host = Host::new(
            PLAIN,
            Connection::Parallel8,
            Settings::default().with_start(start),
        );
        host.send(&[0x30, 0x30, 0x30, 0x38, 0x08, 0x01, 0x06, 0x0C])
            .write("ok");
        assert_eq!(
            (host.rows()[0].as_str(), host.rules()),
            ("ok", vec![]),
            "{start:?}"
        );
    }
}

#[test]
fn it_is_legal_in_mid_run_after_any_half_byte_or_while_busy() {
    let heals = |host: &mut Host| {
        host.hitachi().send(&[0x28, 0x02]).write("ok");
        (host.rows().remove(0), host.rules())
    };
    for (rs, read) in [(false, false), (true, false), (false, true), (true, true)] {
        for nibble in 0..16 {
            let mut host = Host::four();
            host.write("no").strobe(rs, read, nibble << 4);
            assert_eq!(
                heals(&mut host),
                ("ok".into(), vec![]),
                "{rs} {read} {nibble}"
            );
        }
    }
    let mut host = Host::four();
    assert_eq!(heals(host.write("no").after(us(5))), ("ok".into(), vec![]));
}

#[test]
fn two_threes_are_not_that_sequence() {
    let mut host = Host::four();
    host.write("A").send(&[0xB3]);
    assert_eq!(host.rules(), ["bad-address"]);
    assert_eq!(host.nibble(0x3).nibble(0x8).rules(), ["bad-address"]);
}

#[test]
fn the_sequence_must_keep_its_own_waits() {
    let mut host = Host::four();
    host.write("A")
        .nibble(0x3)
        .nibble(0x3)
        .after(us(10))
        .nibble(0x3);
    assert_eq!(host.rules(), ["busy"]);
}

#[test]
fn a_start_up_with_a_single_three_is_weak() {
    let mut host = from(Start::EightBit);
    let began = host.nibble(0x3).now;
    host.nibble_gap = us(60);
    host.nibble(0x2)
        .send(&[0x28, 0x28, 0x0C, 0x01, 0x06])
        .write("ok");
    let finding = host.finding();
    assert_eq!(
        (finding.rule.name(), finding.first_at),
        ("weak-init", began)
    );
}

#[test]
fn the_st7066u_chart_counts_on_a_lost_strobe_and_is_weak() {
    let mut host = from(Start::EightBit);
    host.nibble(0x3);
    for instruction in [0x28, 0x28, 0x0C, 0x01] {
        host.after(us(53)).send(&[instruction]);
    }
    assert_eq!(host.write("ok").rows()[0], "ok");
    assert_eq!(host.rules(), ["weak-init"]);
}

#[test]
fn a_start_up_that_only_sends_the_nibble_2_is_weak() {
    let mut host = from(Start::EightBit);
    let began = host.nibble(0x2).now;
    host.send(&[0x28]);
    assert_eq!(host.rules(), NONE, "it may not be over yet");
    assert_eq!(host.send(&[0x0C]).rules(), ["weak-init"]);
    let finding = host.write("ok").finding();
    assert_eq!((finding.first_at, finding.count), (began, 1));
    assert_says(&finding, &["of the 17 other states", "4.1 ms"]);
    assert_eq!(host.hitachi().rules(), ["weak-init"]);
}

#[test]
fn a_weak_start_up_can_be_made_good_until_text_shows() {
    for instructions in [1, 500] {
        let mut host = from(Start::EightBit);
        host.nibble(0x2).send(&[0x28]).write("hidden");
        assert_eq!(host.send(&vec![0x0C; instructions]).rules(), ["weak-init"]);
        assert_eq!(host.hitachi().send(&[0x28]).write("ok").rules(), NONE);
    }
}

#[test]
fn the_first_wait_of_the_sequence_must_be_4_1_ms() {
    for (wait, rules) in [
        (4100, &[][..]),
        (4099, &["weak-init"]),
        (100, &["weak-init"]),
    ] {
        let mut host = from(Start::EightBit);
        host.nibble(0x3).after(us(wait)).nibble(0x3);
        host.after(us(100)).nibble(0x3).after(us(100)).nibble(0x2);
        host.send(&[0x28, 0x0C]).write("ok");
        assert_eq!(host.rules(), rules);
    }
}

#[test]
fn a_start_up_that_gets_in_step_by_losing_a_strobe_is_weak_and_not_hasty() {
    let mut host = Host::cold_four(Settings::default());
    host.nibble_gap = us(180);
    host.send(&[0x30, 0x30, 0x30, 0x20, 0x28, 0x08, 0x01, 0x06, 0x0C]);
    assert_eq!(
        (host.write("ok").rows()[0].as_str(), host.rules()),
        ("ok", vec!["weak-init"])
    );
}

#[test]
fn data_on_four_wires_in_8_bit_mode_is_the_wrong_width() {
    let mut host = Host::cold_four(Settings::default());
    let set_at = host.hitachi().send(&[0x38]).now;
    host.send(&[0x0C, 0xA8]).write("A");
    assert_eq!(host.rules(), ["bus-width", "busy"]);
    let finding = host.lcd.findings().remove(0);
    assert_eq!(finding.first_at, set_at);
    assert_says(&finding, &["DL=1", "0x28, not 0x38"]);
}

#[test]
fn a_start_up_that_never_chooses_four_bits_is_the_cause_of_busy() {
    let threes = || {
        let mut host = Host::cold_four(Settings::default());
        host.nibble(0x3).nibble(0x3).nibble(0x3);
        host
    };
    let mut host = threes();
    assert_eq!(
        host.send(&[0x38, 0x0C]).write("A").rules(),
        ["bus-width", "busy"]
    );
    let mut host = threes();
    host.after(us(5)).nibble(0x2);
    assert_eq!(host.send(&[0x0C]).write("A").rules(), ["busy", "bus-width"]);
}

#[test]
fn bytes_on_eight_wires_in_4_bit_mode_are_the_wrong_width() {
    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    let set_at = host.send(&[0x28]).now;
    let finding = host.send(&[0x0C, 0x01, 0x06]).write("Hi").finding();
    assert_eq!(
        (finding.rule.name(), finding.first_at),
        ("bus-width", set_at)
    );
    assert_says(&finding, &["DL=0", "0x38, not 0x28"]);
}

#[test]
fn a_stray_pulse_shows_when_rs_next_changes() {
    let mut host = Host::four();
    host.nibble_gap = us(5000);
    host.write("A").strobe(true, false, 0x50).write("BC");
    let began = host.now;
    let finding = host.strobe(false, false, 0xC0).finding();
    assert_eq!(
        (finding.rule.name(), finding.span.clone()),
        ("nibble-slip", began..host.now)
    );
    assert_eq!(finding.pins, [Pin::Rs, Pin::Rw, Pin::E]);
}

#[test]
fn a_status_read_with_one_strobe_slips() {
    let mut host = Host::four();
    host.strobe(false, true, 0x00).strobe(false, false, 0x80);
    assert_says(&host.finding(), &["RS or R/W changed", "reads included"]);
}

#[test]
fn a_stray_pulse_among_quick_nibbles_is_the_cause_of_busy() {
    let mut host = Host::four();
    let stray = host.write("A").strobe(true, false, 0x50).now;
    host.write("B");
    assert_eq!(host.rules(), ["nibble-slip", "busy"]);
    assert_eq!(host.write("C").rules(), ["nibble-slip", "busy"]);
    let finding = host.lcd.findings().remove(0);
    assert_eq!((finding.first_at, finding.count), (stray, 1));
}

#[test]
fn busy_is_the_cause_when_it_loses_half_a_byte() {
    let mut host = Host::four();
    host.nibble_gap = us(30);
    assert_eq!(
        host.write("A").after(us(15)).write("B").rules()[..2],
        ["busy", "nibble-slip"]
    );
    let mut host = Host::four();
    assert_eq!(host.write("A").after(us(20)).write("BC").rules(), ["busy"]);
}

#[test]
fn half_a_byte_is_left_over_only_if_the_host_has_clearly_stopped() {
    for (nibble_gap, patience) in [(3, 50), (500, 1000)] {
        let mut host = Host::four();
        host.nibble_gap = us(nibble_gap);
        host.write("A").strobe(true, false, 0x40);
        assert_eq!(host.wait(us(patience)).rules(), NONE);
        assert_eq!(host.wait(ns(1)).rules(), ["nibble-slip"]);
        host.strobe(true, false, 0x20).write("C");
        assert_eq!(host.rules(), NONE, "it was only interrupted");
    }
    let mut host = from(Start::EightBit);
    assert_eq!(host.hitachi().nibble(0x2).wait(us(9000)).rules(), NONE);
}

fn twitch(host: &mut Host, rs: Level, data: u8) {
    host.set(us(1), &[(Pin::E, true)])
        .set(ns(5), &[(Pin::Rs, rs)]);
    let pins = Vec::from_iter((0..8).map(|bit| (Pin::DATA[bit], data >> bit & 1 == 1)));
    host.set(ns(5), &pins).set(ns(5), &[(Pin::E, false)]);
}

#[test]
fn the_edges_of_a_host_powering_up_are_pardoned_by_its_first_initialisation() {
    for looks_like_a_function_set in [false, true] {
        let mut host = Host::cold_four(Settings::default());
        if looks_like_a_function_set {
            twitch(&mut host, Level::Low, 0x20);
            host.wait(us(100));
        }
        twitch(&mut host, Level::Unknown, 0xF0);
        twitch(&mut host, Level::High, 0x50);
        assert!(host.rules().contains(&"enable-pulse"));
        host.after(us(50_000))
            .hitachi()
            .send(&[0x28, 0x01, 0x0C])
            .write("ok");
        assert_eq!((host.rows()[0].as_str(), host.rules()), ("ok", vec![]));
        twitch(&mut host, Level::High, 0x50);
        assert!(host.hitachi().rules().contains(&"enable-pulse"));
    }
}

#[test]
fn pins_that_open_high_are_no_strobe_of_the_hosts() {
    let high = Pin::ALL
        .iter()
        .fold(Levels::IDLE, |all, &pin| all.with(pin, true));
    let mut host = Host::opening(PLAIN, Connection::Parallel4, Settings::default(), high);
    host.set(us(1), &[(Pin::Rw, false)]);
    host.set(
        us(1),
        &[(Pin::E, false), (Pin::Rs, false), (Pin::D7, false)],
    );
    assert!(
        host.lcd
            .findings()
            .iter()
            .all(|found| found.rule.name() == "display-off")
    );
    host.after(us(4))
        .hitachi()
        .send(&[0x28, 0x01, 0x0C])
        .write("ok");
    assert_eq!(host.rules(), NONE);
}

#[test]
fn e_may_go_high_before_the_other_pins_are_set_up_for_the_first_nibble() {
    let mut host = Host::cold_four(Settings::default());
    host.set(us(1), &[(Pin::Rs, true)])
        .set(us(1), &[(Pin::E, true)]);
    host.set(
        us(50_000),
        &[(Pin::Rs, false), (Pin::D4, true), (Pin::D5, true)],
    );
    assert_eq!(host.set(us(1000), &[(Pin::E, false)]).rules(), NONE);
}

#[test]
fn a_fault_in_the_initialisation_or_in_real_traffic_is_not_pardoned() {
    let mut host = Host::cold_four(Settings::default());
    twitch(&mut host, Level::Low, 0x30);
    assert_eq!(
        host.nibble(0x3).nibble(0x3).rules(),
        ["enable-pulse", "data-setup"]
    );

    let mut host = Host::eight();
    host.send(&[0x01]).after(us(100)).write("AB");
    assert_eq!(host.send(&[0x38; 3]).rules(), ["busy"]);

    for (text, rules) in [
        ("15 data strobes", &[][..]),
        ("16 data strobes!", &["busy"]),
    ] {
        let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
        host.send(&[0x01]).after(us(100)).write(text);
        assert_eq!(host.send(&[0x38, 0x0C]).rules(), rules);
    }
}

fn mid_stream() -> Settings {
    Settings::default().with_mid_stream(true)
}

#[test]
fn a_mid_stream_start_presumes_a_working_display() {
    for connection in [Connection::Parallel4, Connection::Parallel8] {
        let mut host = Host::new(PLAIN, connection, mid_stream());
        host.read();
        host.send(&[0xC2]).write("ok");
        assert_eq!(
            (host.rows(), host.rules()),
            (vec!["".into(), "  ok".into()], vec![])
        );
        assert!(host.snapshot().display_on());
        assert_eq!(host.snapshot().dots(0, 0), [0; 8], "no blocks");
        let function_set = if host.nibbles { 0x28 } else { 0x38 };
        host.after(us(5)).write("!").send(&[function_set]);
        assert_eq!(
            host.rules(),
            ["busy"],
            "a later Function Set pardons nothing"
        );
    }
}

#[test]
fn a_mid_stream_half_byte_is_dropped() {
    let mut host = Host::cold_four(mid_stream().with_start(Start::HalfByte(4)));
    host.strobe(true, false, 0x10).write("ok");
    assert_eq!((host.rows()[0].as_str(), host.rules()), ("ok", vec![]));
}

#[test]
fn text_before_the_first_address_has_no_place_once_one_comes() {
    let mut host = Host::cold_four(mid_stream());
    assert_eq!(host.write("tail").rows(), ["tail", ""]);
    assert_eq!(host.lcd.take_events()[0].to_string(), "write 0x74");
    assert_eq!(host.send(&[0xC0]).write("new").rows(), ["", "new"]);
    assert_eq!(host.lcd.unplaced_text(), b"tail");
    let mut host = Host::cold_four(mid_stream());
    assert_eq!(host.write([b'x'; 99]).lcd.unplaced_text().len(), 80);
}
