//! The test bench: its pins, buses, clock, assertions and recordings.

use std::task::{Context, Waker};

use embedded_hal::{
    delay::DelayNs,
    digital::{InputPin, OutputPin, StatefulOutputPin},
    i2c::{self, I2c},
    spi::{self, SpiBus, SpiDevice},
};
use embedded_hal_async as asynch;
use textlcd_sim::{Bench, BusError, Gpio, Limit, ParallelPins, Pin, Settings, Time, block_on};
use textlcd_spec::{
    MC21605G12W_VNMLR, Port, RC1602B_BIW_ESV, RC1602B4_LLH_JWV, Supply, WH1602A_GBB_CT,
};

use crate::host::{PLAIN, ns, rules, us};

/// A driver for eight wires, as small as one can be.
pub struct Wires {
    pub bench: Bench,
    pub pins: ParallelPins<8>,
    pub rw: Gpio,
}

impl Wires {
    pub fn new(bench: &Bench) -> Self {
        let (pins, rw) = (bench.parallel8(), bench.pin(Pin::Rw));
        let bench = bench.clone();
        let mut wires = Self { bench, pins, rw };
        wires.send(false, &[0x38, 0x0C]).unwrap();
        wires
    }

    pub fn send(&mut self, rs: bool, bytes: &[u8]) -> Result<(), BusError> {
        for byte in bytes {
            self.rw.set_low()?;
            self.pins.rs.set_state(rs.into())?;
            for (bit, pin) in self.pins.data.iter_mut().enumerate() {
                pin.set_as_output();
                pin.set_state((byte >> bit & 1 == 1).into())?;
            }
            self.pulse(us(1), |_| 0);
        }
        Ok(())
    }

    pub fn read(&mut self, rs: bool) -> u8 {
        self.pins.data.iter_mut().for_each(Gpio::set_as_input);
        self.read_after(rs, us(1))
    }

    fn read_after(&mut self, rs: bool, delay: Time) -> u8 {
        self.pins.rs.set_state(rs.into()).unwrap();
        self.rw.set_high().unwrap();
        let bit = |byte: u8, pin: &mut Gpio| byte * 2 + u8::from(!pin.is_low().unwrap());
        self.pulse(delay, |data| data.iter_mut().rev().fold(0, bit))
    }

    fn pulse(&mut self, delay: Time, sample: impl FnOnce(&mut [Gpio; 8]) -> u8) -> u8 {
        self.bench.wait(us(1));
        self.pins.e.set_high().unwrap();
        self.bench.wait(delay);
        let byte = sample(&mut self.pins.data);
        self.bench.wait(us(1));
        self.pins.e.set_low().unwrap();
        self.bench.wait(us(60));
        byte
    }
}

#[test]
fn data_pins_read_the_module_as_inputs_or_as_open_drain() {
    let bench = Bench::new(PLAIN);
    let mut wires = Wires::new(&bench);
    wires.send(true, b"Hi").unwrap();
    wires.send(false, &[0x80]).unwrap();
    assert_eq!([wires.read(true), wires.read(false)], [b'H', 0x01]);

    wires.pins.data = bench.parallel8().data.map(Gpio::open_drain);
    wires
        .pins
        .data
        .iter_mut()
        .for_each(|pin| pin.set_high().unwrap());
    assert_eq!(wires.read_after(true, us(1)), b'i');
    assert!(
        wires.pins.data[7].is_high().unwrap(),
        "the module has let go"
    );
    wires.send(true, b"!").unwrap();
    bench.assert_rows(["Hi!"]);
    bench.assert_no_findings();
    let counters = bench.counters();
    assert_eq!(
        (counters.instructions, counters.data_writes, counters.reads),
        (3, 3, 3)
    );
}

#[test]
fn outputs_that_are_left_on_in_a_read_contend_and_inputs_in_a_write_float() {
    let bench = Bench::new(PLAIN);
    let mut wires = Wires::new(&bench);
    bench.record();
    wires.read_after(false, us(1));
    assert_eq!(rules(&bench.findings()), ["bus-contention"]);
    assert!(bench.vcd().contains("\nxH\n"));
    bench.clear_findings();
    wires.read(false);
    wires.rw.set_low().unwrap();
    wires.pulse(us(1), |_| 0);
    assert_eq!(rules(&bench.findings())[0], "unknown-level");
}

#[test]
fn data_is_valid_only_after_the_read_delay() {
    for (module, delay) in [
        (WH1602A_GBB_CT, 100),
        (RC1602B_BIW_ESV, 320),
        (MC21605G12W_VNMLR, 120),
        (MC21605G12W_VNMLR.with_supply(Supply::V3_3), 360),
        (PLAIN, 160),
        (PLAIN.with_supply(Supply::V3_3), 360),
    ] {
        let bench = Bench::new(module);
        let mut wires = Wires::new(&bench);
        wires.read(false);
        assert_eq!(wires.read_after(false, ns(delay)), 0x00);
        bench.assert_no_findings();
        assert_eq!(wires.read_after(false, ns(delay - 1)), 0xFF);
        assert_eq!(rules(&bench.findings()), ["data-setup"]);
    }
}

#[test]
fn pins_switch_in_no_time_unless_they_are_given_some() {
    for (cost, found) in [(0, &["enable-pulse"][..]), (230, &[])] {
        let bench = Bench::new(PLAIN);
        bench.set_pin_time(ns(cost));
        let mut e = bench.parallel4().e.infallible();
        let (Ok(()), Ok(high), Ok(())) = (e.set_high(), e.is_high(), e.set_low());
        assert!(high && e.is_high() == Ok(false) && e.is_low() == Ok(true));
        assert_eq!(
            (bench.now(), &rules(&bench.findings())[..]),
            (ns(5 * cost), found)
        );
        assert_eq!(bench.margins()[0].limit, Limit::EnablePulse);
    }
}

#[test]
fn a_pin_remembers_its_level() {
    let bench = Bench::new(PLAIN);
    let mut light = bench.pin(Pin::Backlight);
    assert_eq!(
        (light.is_set_high(), light.is_set_low()),
        (Ok(true), Ok(false))
    );
    light.toggle().unwrap();
    assert!(!bench.snapshot().backlight());
}

#[test]
fn delays_are_exact_or_early() {
    let bench = Bench::new(PLAIN);
    bench.delay().delay_ms(5000);
    assert_eq!(bench.now(), Time::from_ms(5000));
    let mut early = bench.delay().early(1000);
    early.delay_ns(600);
    block_on(asynch::delay::DelayNs::delay_us(&mut early, 53));
    assert_eq!(bench.now(), us(5_000_052));
}

#[test]
fn i2c_takes_nine_clocks_a_byte_and_one_each_for_start_and_stop() {
    let bench = Bench::new(PLAIN);
    bench.pcf8574(0x27).write(0x27, &[0x08; 140]).unwrap();
    let repaint = bench.counters();
    assert_eq!(
        (repaint.time, repaint.bytes, repaint.operations),
        (us(12_710), 141, 1)
    );

    use i2c::Operation::{Read, Write};
    let operations = &mut [Write(&[1]), Write(&[2]), Read(&mut [0]), Read(&mut [0])];
    bench
        .i2c()
        .with_clock_hz(400_000)
        .transaction(0x27, operations)
        .unwrap();
    let spent = bench.counters() - repaint;
    assert_eq!((spent.time, spent.bytes), (ns(2500 * (6 * 9 + 3)), 6));
}

#[test]
fn displays_share_a_bus_and_a_clock() {
    let first = Bench::new(PLAIN.with_port(Port::I2c));
    let second = first.beside(PLAIN.with_port(Port::I2c));
    let mut i2c = second.native_i2c(0x3D);
    for (address, text) in [(0x3C, b"\x40one"), (0x3D, b"\x40two")] {
        i2c.write(address, &[0x00, 0x38, 0x0C]).unwrap();
        i2c.write(address, text).unwrap();
    }
    first.assert_rows(["one"]);
    second.assert_rows(["two"]);
    assert_eq!(
        (first.now(), first.findings()),
        (second.now(), second.findings())
    );
}

#[test]
fn asking_for_the_same_bus_again_is_a_reset_of_the_host() {
    let bench = Bench::new(PLAIN);
    Wires::new(&bench).send(true, b"kept").unwrap();
    bench.parallel8();
    bench.assert_rows(["kept"]);
    bench.parallel4();
    bench.assert_rows([""]);
}

#[test]
fn spi_comes_as_a_device_and_as_a_bus() {
    use spi::Operation::{DelayNs, Transfer, TransferInPlace, Write};
    let bench = Bench::new(RC1602B4_LLH_JWV);
    let (mut device, mut rs, mut word) = (bench.spi(), bench.pin(Pin::Rs), [0x0C]);
    let pause = || DelayNs(20_000);
    device
        .transaction(&mut [Write(&[0x38]), pause(), TransferInPlace(&mut word), pause()])
        .unwrap();
    assert_eq!((bench.now(), word), (ns(56_050), [0xFF]));
    rs.set_high().unwrap();
    device
        .transaction(&mut [Transfer(&mut [], b"a"), pause()])
        .unwrap();

    let mut bus = device.with_clock_hz(100_000).into_bus();
    bus.write(b"unselected").unwrap();
    bench.pin(Pin::Csb).set_low().unwrap();
    bus.write(b"b")
        .and(bus.transfer(&mut [0], b"c"))
        .and(bus.flush())
        .unwrap();
    bus.transfer_in_place(&mut [b'd'])
        .and(bus.read(&mut word))
        .unwrap();
    block_on(async {
        asynch::spi::SpiBus::write(&mut bus, b"e").await?;
        asynch::spi::SpiBus::transfer(&mut bus, &mut [0], b"f").await?;
        asynch::spi::SpiBus::transfer_in_place(&mut bus, &mut [b'g']).await?;
        asynch::spi::SpiBus::read(&mut bus, &mut word).await?;
        asynch::spi::SpiBus::flush(&mut bus).await
    })
    .unwrap();
    bench.assert_rows(["abcd\0efg\0"]);
    bench.assert_no_findings();
}

fn drop_after(polls: usize, future: impl Future) {
    let (mut future, mut context) = (Box::pin(future), Context::from_waker(Waker::noop()));
    (0..polls).any(|_| future.as_mut().poll(&mut context).is_ready());
}

#[test]
fn a_future_can_be_dropped_before_every_byte_and_leaves_the_bus_idle() {
    let settings = Settings::default().with_mid_stream(true);
    for (polls, text) in [(1, "!"), (2, "a!"), (3, "ab!"), (4, "abc!")] {
        let bench = Bench::with_settings(RC1602B4_LLH_JWV, settings);
        let mut spi = bench.spi().with_clock_hz(100_000);
        bench.pin(Pin::Rs).set_high().unwrap();
        drop_after(polls, asynch::spi::SpiDevice::write(&mut spi, b"abc"));
        assert_eq!(bench.pin(Pin::Csb).is_set_high(), Ok(true));
        spi.write(b"!").unwrap();
        bench.assert_rows([text]);

        let bench = Bench::with_settings(PLAIN.with_port(Port::I2c), settings);
        let mut i2c = bench.i2c();
        drop_after(
            polls + 2,
            asynch::i2c::I2c::write(&mut i2c, 0x3C, b"\x40abc"),
        );
        i2c.write(0x3C, b"\x40!").unwrap();
        bench.assert_rows([text]);
    }
    let bench = Bench::new(PLAIN);
    drop_after(1, asynch::delay::DelayNs::delay_us(&mut bench.delay(), 5));
    assert_eq!(bench.now(), Time::ZERO);
}

#[test]
fn transactions_of_two_tasks_take_turns() {
    let settings = Settings::default().with_mid_stream(true);
    let bench = Bench::with_settings(PLAIN.with_port(Port::I2c), settings);
    let (mut first, mut second) = (bench.i2c(), bench.i2c());
    let mut tasks = [(&mut first, b"\x40ab"), (&mut second, b"\x40cd")]
        .map(|(i2c, bytes)| Some(Box::pin(asynch::i2c::I2c::write(i2c, 0x3C, bytes))));
    let mut context = Context::from_waker(Waker::noop());
    for turn in 0..20 {
        tasks[turn % 2].take_if(|task| task.as_mut().poll(&mut context).is_ready());
    }
    bench.assert_rows(["abcd"]);
}
