//! Injected faults, and input that makes no sense.

use embedded_hal::{
    digital::OutputPin,
    i2c::{Error, ErrorKind, I2c, NoAcknowledgeSource},
    spi::SpiDevice,
};
use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};
use textlcd_sim::{
    Address, Bench, BusError, Connection, Emulator, Fault, I2cEvent, Level, Pin, Settings, Start,
    Time, When,
};
use textlcd_spec::{Geometry, Module, Port, RC1602B4_LLH_JWV, Wiring};

use crate::{
    bench::Wires,
    host::{Host, PLAIN, rows, rules, us},
};

fn after(when: When, fault: Fault) -> (Bench, Result<(), BusError>) {
    let bench = Bench::with_settings(PLAIN.with_port(Port::I2c), Settings::default());
    let mut i2c = bench.i2c();
    i2c.write(0x3C, &[0x00, 0x38, 0x0C]).unwrap();
    bench.inject_at(when, fault);
    let result = [b"\x40ab", b"\x40cd"]
        .iter()
        .try_for_each(|bytes| i2c.write(0x3C, *bytes));
    (bench, result)
}

#[test]
fn a_pulse_strays_in_or_is_lost_at_any_strobe() {
    let stray = Fault::StrayPulse {
        rs: true,
        data: b'*',
    };
    for (n, with_stray, with_loss) in [
        (0, "*abcd", "bcd"),
        (1, "a*bcd", "acd"),
        (3, "abc*d", "abc"),
    ] {
        after(When::Strobe(n), stray).0.assert_rows([with_stray]);
        after(When::Strobe(n), Fault::LostPulse)
            .0
            .assert_rows([with_loss]);
    }
    let pending = |n| after(When::Strobe(n), Fault::LostPulse).0.pending_faults();
    assert_eq!([3, 4, 5].map(pending), [0, 1, 1]);
}

#[test]
fn a_stray_pulse_on_four_wires_is_a_nibble() {
    let bench = Bench::new(PLAIN);
    bench.parallel4();
    for (rs, data) in [(false, 0x20), (true, 0x40), (true, 0x10)] {
        bench.inject(Fault::StrayPulse { rs, data });
    }
    let bytes = Vec::from_iter(bench.take_events().iter().map(|event| event.byte));
    assert_eq!((bytes, bench.counters().strobes), (vec![0x2F, 0x41], 0));
}

#[test]
fn a_bus_fails_at_any_operation_or_byte() {
    use NoAcknowledgeSource::{Address, Data};
    for (when, fault, text, kind) in [
        (When::Operation(0), Fault::BusError, "", ErrorKind::Bus),
        (When::Operation(1), Fault::BusError, "ab", ErrorKind::Bus),
        (When::Byte(3), Fault::BusError, "a", ErrorKind::Bus),
        (
            When::Byte(3),
            Fault::NoAck,
            "a",
            ErrorKind::NoAcknowledge(Data),
        ),
        (
            When::Byte(4),
            Fault::NoAck,
            "ab",
            ErrorKind::NoAcknowledge(Address),
        ),
    ] {
        let (bench, result) = after(when, fault);
        assert_eq!(result.unwrap_err().kind(), kind);
        bench.i2c().write(0x3C, b"\x40!").unwrap();
        bench.assert_rows([format!("{text}!")]);
        bench.assert_no_findings();
    }
}

#[test]
fn pins_and_spi_fail_too() {
    let bench = Bench::new(RC1602B4_LLH_JWV);
    bench.inject(Fault::BusError);
    assert_eq!(bench.pending_faults(), 1);
    assert_eq!(bench.pin(Pin::Backlight).set_low(), Err(BusError::Injected));
    assert!(bench.snapshot().backlight());
    bench.inject_at(When::Byte(1), Fault::BusError);
    assert_eq!(bench.spi().write(&[0x38, 0x0C]), Err(BusError::Injected));
    assert_eq!(bench.counters().instructions, 1);

    bench.inject(Fault::BusError);
    bench.inject_at(When::Byte(0), Fault::BusError);
    bench.clear_faults();
    assert_eq!(bench.spi().write(&[0x38]), Ok(()));
}

#[test]
fn a_cable_that_is_plugged_back_in_is_a_power_cycle() {
    let (bench, result) = after(When::Byte(3), Fault::Unplugged);
    assert_eq!(result, Err(BusError::DataNoAck(0x3C)));
    let mut i2c = bench.i2c();
    assert_eq!(
        i2c.write(0x3C, &[]).unwrap_err().to_string(),
        "nothing answers at 0x3C"
    );
    bench.clear_faults();
    assert_eq!(rows(&bench.snapshot()), ["", ""]);
    i2c.write(0x3C, &[0x00, 0x38]).unwrap();
    assert_eq!(rules(&bench.findings()), ["power-on"]);
    bench.clear_findings();
    bench.wait(us(40_000));
    i2c.write(0x3C, b"\x80\x38\x80\x0C\x40ok").unwrap();
    bench.assert_rows(["ok"]);
    bench.assert_no_findings();
}

#[test]
fn a_power_cycle_resets_the_backpack_too() {
    let bench = Bench::new(PLAIN);
    let mut i2c = bench.pcf8574(0x27);
    i2c.write(0x27, &[0x00]).unwrap();
    bench.inject(Fault::PowerCycle);
    assert!(bench.snapshot().backlight());
    bench.inject_at(When::Byte(2), Fault::PowerCycle);
    assert_eq!(
        i2c.write(0x27, &[0x00, 0x00]),
        Err(BusError::DataNoAck(0x27))
    );
}

#[test]
fn a_power_cycle_pardons_nothing_that_came_before_it() {
    let bench = Bench::new(PLAIN);
    Wires::new(&bench).send(false, &[0x01, 0x80]).unwrap();
    bench.inject(Fault::PowerCycle);
    bench.wait(us(15_000));
    Wires::new(&bench);
    assert_eq!(rules(&bench.findings()), ["busy"]);
}

#[test]
fn findings_can_be_cleared_before_their_text_has_ended() {
    let bench = Bench::new(PLAIN);
    Wires::new(&bench).send(true, "€".as_bytes()).unwrap();
    assert_eq!(rules(&bench.findings()), ["utf8-text"]);
    bench.clear_findings();
    bench.assert_no_findings();
}

#[test]
fn ram_can_be_damaged_or_stuck() {
    let bench = Bench::new(PLAIN);
    let mut wires = Wires::new(&bench);
    let (address, value) = (Address::Cgram(9), 0x15);
    bench.inject(Fault::DamagedRam { address, value });
    assert_eq!(bench.snapshot().cgram()[9], 0x15);
    let (address, bit) = (Address::Ddram(1), 1);
    bench.inject(Fault::StuckRamBit {
        address,
        bit,
        high: true,
    });
    wires.send(true, b"AAA").unwrap();
    bench.assert_rows(["ACA"]);
}

#[test]
fn the_flag_or_a_line_can_stick() {
    let bench = Bench::new(PLAIN);
    bench.inject(Fault::StuckBusyFlag);
    let mut wires = Wires::new(&bench);
    wires.send(false, &[0x80]).unwrap();
    assert_eq!([wires.read(false), wires.read(true)], [0x80, 0x20]);
    bench.clear_faults();
    bench.inject(Fault::StuckDataLine {
        bit: 0,
        high: false,
    });
    bench.inject(Fault::StuckDataLine { bit: 1, high: true });
    wires.send(true, b"AA").unwrap();
    bench.assert_rows([" BB"]);
    assert_eq!(wires.read(false), 0x02);
    bench.clear_faults();
    assert_eq!(wires.read(false), 0x03);
}

#[test]
fn the_log_keeps_the_latest_events() {
    let mut host = Host::eight();
    host.write([b'.'; 65_535]).write("!");
    let events = host.lcd.take_events();
    assert_eq!(
        (events.len(), events[0].byte, events[65_535].byte),
        (65_536, b'.', b'!')
    );
    assert_eq!(host.lcd.take_events(), []);
}

fn any_time() -> impl Strategy<Value = Time> {
    let extremes = select(vec![Time::MIN, Time::ZERO, Time::MAX]);
    prop_oneof![
        extremes,
        any::<i64>().prop_map(Time::from_ps),
        (0..9999_i64).prop_map(us)
    ]
}

fn any_connection() -> impl Strategy<Value = Connection> {
    let backpack = |&(_, wiring)| Connection::Backpack {
        wiring,
        address: 0x27,
    };
    let native = [Connection::Spi, Connection::I2c { address: 0x27 }];
    let parallel = [Connection::Parallel4, Connection::Parallel8].repeat(4);
    select(
        [
            Vec::from_iter(Wiring::KNOWN.iter().map(backpack)),
            native.into(),
            parallel,
        ]
        .concat(),
    )
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(44780), failure_persistence: None, ..Config::default() })]

    #[test]
    fn noise_and_absurd_settings_never_panic(
        connection in any_connection(),
        geometry in select(vec![Geometry::SIZE_16X1, Geometry::SIZE_20X4, Geometry::SIZE_40X4]),
        khz in select(vec![0, 1, 270, u32::MAX]),
        times in [any_time(), any_time(), any_time(), any_time(), any_time()],
        (start, mid_stream) in (any::<u8>(), any::<bool>()),
        steps in vec((0..200_i64, select(Pin::ALL), 0..10_u8, any::<u8>()), 0..400),
    ) {
        let settings = Settings::default()
            .with_oscillator_khz(khz)
            .with_power_on(times[0])
            .with_clear_time(times[1])
            .with_resolution(times[2])
            .with_glitch_filter(times[3])
            .with_start(Start::HalfByte(start))
            .with_mid_stream(mid_stream);
        let mut lcd = Emulator::new(Module::generic(geometry), connection, settings);
        lcd.advance(times[4]);
        for (wait, pin, level, value) in steps {
            let (time, ack) = (lcd.now() + us(wait), level > 0);
            let level = [Level::Unknown, Level::Floating].get(usize::from(level)).copied();
            let odd = value % 2 == 1;
            lcd.set(time, &[(pin, level.unwrap_or(odd.into())), (Pin::E, (wait % 2 == 1).into())]);
            let address = I2cEvent::Address { address: 0x27, read: odd, ack };
            lcd.apply_i2c(time, times[1], if wait < 20 { address } else { I2cEvent::Byte { value, ack } });
        }
        let snapshot = lcd.snapshot();
        prop_assert!(snapshot.rows().iter().all(|row| !row.contains(char::is_control)));
        let (mut found, count) = (rules(&lcd.findings()), lcd.findings().len());
        found.sort_unstable();
        found.dedup();
        prop_assert_eq!(found.len(), count);
    }
}
