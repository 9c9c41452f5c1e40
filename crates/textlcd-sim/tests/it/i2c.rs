//! I2C on the wires and as bytes, and the RW1063's own port.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use textlcd_sim::{
    Bench, BusError, Connection, Emulator, I2cDecoder, I2cEvent, Level, Pin, Settings, Time,
};
use textlcd_spec::{Module, Port, Supply, Wiring};

use crate::host::{Host, NONE, PLAIN, assert_says, ns, rows, rules, us};

const NATIVE: Module = PLAIN.with_port(Port::I2c);

/// The levels of SCL and SDA for a write that is acknowledged, with SDA changing as SCL falls.
fn waveform(bytes: &[u8]) -> Vec<(bool, bool)> {
    let mut levels = vec![(true, true), (true, false)];
    for word in bytes.iter().map(|&byte| u16::from(byte) << 1) {
        for sda in (0..9).rev().map(|bit| word >> bit & 1 == 1) {
            levels.extend([(false, sda), (true, sda)]);
        }
    }
    levels.extend([(false, false), (true, false), (true, true)]);
    levels
}

fn decode(glitch: Time, levels: impl IntoIterator<Item = (Time, (bool, bool))>) -> Vec<I2cEvent> {
    let (mut decoder, mut events) = (I2cDecoder::new(glitch), Vec::new());
    for (time, (scl, sda)) in levels {
        decoder.feed(time, scl, sda, |_, event| events.push(event));
    }
    decoder.advance(Time::MAX, |_, event| events.push(event));
    events
}

fn timed(levels: Vec<(bool, bool)>) -> impl Iterator<Item = (Time, (bool, bool))> {
    (0..).map(|n| us(5 * n)).zip(levels)
}

fn write_to(address: u8, ack: bool) -> I2cEvent {
    let read = false;
    I2cEvent::Address { address, read, ack }
}

fn byte(value: u8) -> I2cEvent {
    I2cEvent::Byte { value, ack: true }
}

#[test]
fn sda_may_change_in_the_instant_of_either_edge_of_scl() {
    let wanted = [write_to(0x27, true), byte(0xA5), I2cEvent::Stop];
    let mut levels = waveform(&[0x4E, 0xA5]);
    assert_eq!(decode(Time::ZERO, timed(levels.clone())), wanted);
    levels.remove(1);
    assert_eq!(decode(Time::ZERO, timed(levels)), wanted, "even for START");

    let mut levels = waveform(&[0x4E, 0xA5]);
    for n in (2..levels.len() - 3).step_by(2) {
        levels[n].1 = levels[n - 1].1;
    }
    assert_eq!(decode(us(1), timed(levels)), wanted);
}

#[test]
fn nothing_is_decoded_before_the_first_start() {
    let levels = [&waveform(&[0x4E, 0xA5, 0xA5])[4..], &waveform(&[0x78])].concat();
    assert_eq!(
        decode(Time::ZERO, timed(levels)),
        [write_to(0x3C, true), I2cEvent::Stop]
    );
}

#[test]
fn glitches_on_either_wire_are_dropped_up_to_the_filters_width() {
    let clean = decode(Time::ZERO, timed(waveform(&[0x4E, 0xA5])));
    for on_scl in [true, false] {
        let noisy = |width| {
            timed(waveform(&[0x4E, 0xA5])).flat_map(move |(time, (scl, sda))| {
                let glitch = (time + us(1), (scl ^ on_scl, sda ^ !on_scl));
                [
                    (time, (scl, sda)),
                    glitch,
                    (time + us(1) + width, (scl, sda)),
                ]
            })
        };
        assert_eq!(decode(ns(63), noisy(ns(63))), clean);
        assert_ne!(decode(ns(63), noisy(ns(64))), clean);
    }
}

fn play(host: &mut Host, bytes: &[u8], period: i64, setup: i64) {
    for (scl, sda) in waveform(bytes) {
        if scl && host.levels.get(Pin::Scl) == Level::Low {
            host.set(ns(1000 - setup), &[(Pin::Sda, sda)]);
            host.set(ns(setup), &[(Pin::Scl, true)]);
        } else if scl {
            host.set(us(100), &[(Pin::Sda, sda)]);
        } else {
            host.set(ns(period - 1000), &[(Pin::Scl, false)]);
        }
    }
}

#[test]
fn the_clock_and_the_data_set_up_have_limits() {
    for (supply, setup) in [(Supply::V3_3, 180), (Supply::V5, 80)] {
        let findings = |address, period, setup| {
            let connection = Connection::I2c { address: 0x3C };
            let mut host = Host::new(NATIVE.with_supply(supply), connection, Settings::default());
            play(&mut host, &[address, 0x00, 0x38], period, setup);
            host.lcd.findings()
        };
        assert_eq!(findings(0x78, 2500, setup), []);
        assert_says(
            &findings(0x78, 2499, setup)[0],
            &["SCL period was 2.499 µs", "400 kHz"],
        );
        assert_says(&findings(0x78, 2500, setup - 1)[0], &["SDA set-up"]);
        assert_eq!(findings(0x90, 1100, 1), [], "another device may go faster");
    }
}

#[test]
fn the_last_edges_pass_the_filter_when_time_does() {
    let settings = Settings::default().with_glitch_filter(ns(100));
    let mut host = Host::new(NATIVE, Connection::I2c { address: 0x3C }, settings);
    let levels = waveform(&[0x78, 0x40, b'A']);
    for &(scl, sda) in &levels[..levels.len() - 3] {
        host.set(us(5), &[(Pin::Scl, scl), (Pin::Sda, sda)]);
    }
    assert_eq!(host.wait(ns(100)).rows()[0], "");
    assert_eq!(host.wait(ns(1)).rows()[0], "A");
}

#[test]
fn z_is_a_one_and_x_is_unknown() {
    for (one, found) in [
        (Level::Floating, &[][..]),
        (Level::Unknown, &["unknown-level"]),
    ] {
        let mut host = Host::new(
            NATIVE,
            Connection::I2c { address: 0x3C },
            Settings::default(),
        );
        for (scl, sda) in waveform(&[0x78, 0x00, 0x38, 0x0C]) {
            let sda = if sda { one } else { Level::Low };
            host.set(us(5), &[(Pin::Scl, scl.into()), (Pin::Sda, sda)]);
        }
        assert!(host.snapshot().display_on());
        assert_eq!(host.rules(), found);
    }
}

#[test]
fn the_rw1063_answers_writes_at_its_one_address() {
    for strapped in 0x3C..=0x3F {
        let mut i2c = Bench::new(NATIVE).native_i2c(strapped);
        for address in 0x3C..=0x3F {
            assert_eq!(i2c.write(address, &[0x00]).is_ok(), address == strapped);
        }
        assert_eq!(
            i2c.read(strapped, &mut [0]),
            Err(BusError::AddressNoAck(strapped))
        );
    }
}

#[test]
fn control_bytes_choose_rs_for_one_byte_or_for_the_rest() {
    let bench = Bench::new(NATIVE);
    let mut i2c = bench.native_i2c(0x3E);
    i2c.write(0x3E, &[0x00, 0x38, 0x0C, 0x81]).unwrap();
    i2c.write(0x3E, &[0xC0, b'A', 0x80, 0xC0, 0x40, 0x40, b'B'])
        .unwrap();
    i2c.write(0x3E, &[0xC0]).unwrap();
    i2c.write(0x3E, &[0x00, 0x80]).unwrap();
    i2c.write(0x3E, &[0x40, b'>']).unwrap();
    bench.assert_rows([">A", "@B"]);
    bench.assert_no_findings();
}

#[test]
fn streaming_at_400_khz_outruns_the_slowest_chip_and_pairs_do_not() {
    for (bytes, found) in [
        (&b"\x40AB"[..], &["busy-marginal"][..]),
        (b"\xC0A\xC0B", &[]),
    ] {
        let bench = Bench::new(NATIVE);
        let mut i2c = bench.native_i2c(0x3C).with_clock_hz(400_000);
        i2c.write(0x3C, &[0x80, 0x38, 0x80, 0x0C]).unwrap();
        i2c.write(0x3C, bytes).unwrap();
        assert_eq!(rules(&bench.findings()), found);
    }
}

#[test]
fn backpack_traffic_to_a_native_module_is_the_wrong_protocol() {
    let bench = Bench::new(NATIVE);
    let mut i2c = bench.native_i2c(0x3F);
    i2c.write(0x3F, &[0x00, 0x38, 0x01, 0x01]).unwrap();
    i2c.write(0x3F, &[0x3C, 0x38]).unwrap();
    assert_eq!(rules(&bench.findings()), ["wrong-protocol", "busy"]);
    assert_says(&bench.findings()[0], &["0x3C", "PCF8574"]);
}

#[test]
fn native_traffic_to_a_backpack_is_the_wrong_protocol() {
    let separate: &[&[u8]] = &[&[0x00, 0x38], &[0x00, 0x0C], &[0x00, 0x01], b"\x40Hi"];
    let pairs: &[&[u8]] = &[&[0x80, 0x38, 0x80, 0x0C, 0x80, 0x01]];
    for writes in [separate, pairs, &separate[..2]] {
        let bench = Bench::new(PLAIN);
        let mut i2c = bench.pcf8574(0x3F);
        writes
            .iter()
            .for_each(|bytes| i2c.write(0x3F, bytes).unwrap());
        assert_eq!(rules(&bench.findings())[0], "wrong-protocol");
    }
}

#[test]
fn a_dark_backpack_and_its_detection_are_not() {
    let dark: &[&[u8]] = &[&[0x80, 0x84, 0x80, 0x00, 0x04, 0x00], &[0x00, 0x34, 0x30]];
    let probe: &[&[u8]] = &[&[0x00, 0xFF], &[0x00], &[0x00, 0xFF], &[0x00]];
    for writes in [dark, probe, &probe[..1]] {
        let bench = Bench::new(PLAIN);
        let mut i2c = bench.pcf8574(0x3F);
        writes
            .iter()
            .for_each(|bytes| i2c.write(0x3F, bytes).unwrap());
        assert!(!rules(&bench.findings()).contains(&"wrong-protocol"));
    }
}

#[test]
fn writes_that_nothing_answers() {
    let found = |addresses: &[u8]| {
        let bench = Bench::new(PLAIN);
        let mut i2c = bench.pcf8574(0x3F);
        assert!(i2c.read(0x26, &mut [0]).is_err());
        for &address in addresses {
            assert_eq!(i2c.write(address, &[]).is_ok(), address == 0x3F);
            bench.delay().delay_ms(1);
        }
        bench.findings()
    };
    assert_eq!(
        (rules(&found(&[0x27, 0x27])), found(&[0x27, 0x27])[0].count),
        (vec!["no-ack"], 2)
    );
    assert_says(&found(&[0x38])[0], &["0x38", "pull-ups"]);
    assert_eq!(
        found(&[0x1E, 0x28, 0x37, 0x48]),
        [],
        "no display lives there"
    );
    assert_says(&found(&[0x3F >> 1])[0], &["0x1F"]);
    assert_eq!(found(&[0x20, 0x27, 0x3F]), [], "a scan");
}

fn backpack() -> Emulator {
    let (wiring, address) = (Wiring::YWROBOT, 0x27);
    let settings = Settings::default().with_mid_stream(true);
    Emulator::new(PLAIN, Connection::Backpack { wiring, address }, settings)
}

#[test]
fn what_the_display_does_not_acknowledge_is_lost() {
    let refused = I2cEvent::Byte {
        value: 0x49,
        ack: false,
    };
    for (address_ack, last) in [(false, byte(0x49)), (true, refused)] {
        let mut lcd = backpack();
        for event in [
            write_to(0x27, true),
            write_to(0x27, address_ack),
            byte(0x4D),
            last,
        ] {
            lcd.apply_i2c(lcd.now() + us(90), Time::ZERO, event);
        }
        assert_eq!(rules(&lcd.findings()), ["no-ack"]);
        assert_eq!(lcd.margins(), []);
    }
}

#[test]
fn decoded_traffic_is_judged_only_as_far_as_its_times_prove() {
    let clear_then_a = [0x08, 0x0C, 0x08, 0x1C, 0x18, 0x09, 0x4D, 0x49, 0x1D, 0x19];
    for (uncertainty, text, found) in [
        (Time::MAX, "A", &NONE[..]),
        (us(2161), "A", &[]),
        (us(1521), "A", &["busy-marginal"]),
        (us(1520), "", &["busy"]),
    ] {
        let mut lcd = backpack();
        for event in [write_to(0x27, true)]
            .into_iter()
            .chain(clear_then_a.map(byte))
        {
            lcd.apply_i2c(us(7), uncertainty, event);
        }
        assert_eq!(
            (
                rows(&lcd.snapshot())[0].as_str(),
                &rules(&lcd.findings())[..]
            ),
            (text, found)
        );
    }
}
