//! Wirings, backlights, message sizes and shared buses.

use std::cell::RefCell;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use embedded_hal_bus::i2c::RefCellDevice;
use textlcd::{
    Backlit, Backpack, Config, Expander, Geometry, Lcd, Module, NativeI2c, Pcf8574, Polarity,
    Wiring,
};
use textlcd_sim::{Bench, I2cBus, Pin};

use crate::rig::{Call, PLAIN, Rig, TOUR, TOUR_ROWS, Wire};

/// Keeps the address and the bytes of each write.
pub struct Tap {
    bus: I2cBus,
    pub writes: Vec<(u8, Vec<u8>)>,
}

impl Tap {
    pub fn new(bus: I2cBus) -> Self {
        Self {
            bus,
            writes: Vec::new(),
        }
    }
}

impl ErrorType for Tap {
    type Error = <I2cBus as ErrorType>::Error;
}

impl I2c for Tap {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        assert_eq!(
            operations.len(),
            1,
            "Linux would send these as separate messages"
        );
        if let [Operation::Write(bytes)] = operations {
            self.writes.push((address, bytes.to_vec()));
        }
        self.bus.transaction(address, operations)
    }
}

#[test]
fn every_known_wiring_and_custom_ones_show_text_and_switch_their_light() {
    let across_ports = Wiring::new(Expander::Mcp23017, [0, 9, 2, 15], 8, 7)
        .with_backlight(3, Polarity::ActiveHigh);
    let scrambled = Wiring::new(Expander::Pcf8574, [7, 0, 5, 2], 3, 1).with_rw(6);
    for wiring in Wiring::KNOWN
        .iter()
        .map(|known| known.1)
        .chain([across_ports, scrambled])
    {
        let rig = Rig::new(Wire::Backpack(wiring, 400_000), PLAIN);
        let (bench, mut lcd) = rig.start();
        lcd.calls(&TOUR);
        rig.expect(&bench, &TOUR_ROWS);
        assert!(bench.snapshot().backlight(), "{wiring:?}");
        lcd.calls(&[Call::Backlight(false), Call::Text("!")]);
        assert_eq!(
            bench.snapshot().backlight(),
            wiring.backlight_mask() == 0,
            "{wiring:?}"
        );
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn the_usual_backpack_gets_four_bytes_for_each_and_one_for_rs() {
    let bench = Bench::new(PLAIN);
    let bus = Pcf8574::new(Tap::new(bench.pcf8574(0x27)), 0x27);
    let mut lcd = Lcd::with_config(bus, bench.delay(), PLAIN, Wire::USUAL_BACKPACK.told()).unwrap();
    lcd.write_at(1, 2, "A").unwrap();
    let writes = lcd.release().0.release().writes;
    // From all high, E falls alone.
    assert_eq!(writes[0].1, [0xFB, 0x08]);
    assert_eq!(
        writes.last().unwrap().1,
        [0xCC, 0xC8, 0x2C, 0x28, 0x09, 0x4D, 0x49, 0x1D, 0x19]
    );
}

#[test]
fn the_native_port_gets_the_datasheets_control_bytes() {
    for (hz, bytes) in [
        (100_000, &[0x80, 0xC2, 0x40, b'A', b'B'][..]),
        (400_000, &[0x80, 0xC2, 0xC0, b'A', 0x40, b'B']),
    ] {
        let module = textlcd::RC1602B4_LLH_JWV;
        let bench = Bench::new(module);
        let bus = NativeI2c::new(Tap::new(bench.native_i2c(0x3D).with_clock_hz(hz)), 0x3D);
        let mut lcd = Lcd::with_config(bus, bench.delay(), module, Wire::I2c(hz).told()).unwrap();
        lcd.write_at(1, 2, "AB").unwrap();
        assert_eq!(lcd.release().0.release().writes.last().unwrap().1, bytes);
    }
}

#[test]
fn no_message_is_longer_than_the_adapter_allows() {
    for limit in [11, 12, 13, 32, 71] {
        let config = Config::new().with_max_message_len(limit);
        for wiring in [
            Some(Wiring::YWROBOT),
            Some(Wiring::ADAFRUIT_I2C),
            Some(Wiring::ADAFRUIT_RGB),
            None,
        ] {
            let (bench, text) = (Bench::new(PLAIN), "0123456789abcdefghijklmnopqrstuv");
            let mut tap = Tap::new(wiring.map_or_else(
                || bench.native_i2c(0x3C),
                |wiring| bench.backpack(wiring, 0x20),
            ));
            match wiring {
                Some(wiring) => Lcd::with_config(
                    Backpack::new(&mut tap, 0x20, wiring),
                    bench.delay(),
                    PLAIN,
                    config,
                )
                .and_then(|mut lcd| lcd.write_str(text)),
                None => Lcd::with_config(
                    NativeI2c::new(&mut tap, 0x3C),
                    bench.delay(),
                    PLAIN,
                    config.with_bus_clock_hz(100_000),
                )
                .and_then(|mut lcd| lcd.write_str(text)),
            }
            .unwrap();
            assert!(tap.writes.iter().all(|(_, bytes)| bytes.len() <= limit));
            bench.assert_rows([&text[..16], &text[16..]]);
            bench.assert_no_findings();
        }
    }
}

#[test]
fn displays_share_a_bus() {
    let large = Module::generic(Geometry::SIZE_20X4);
    let left = Bench::new(PLAIN);
    let right = left.beside(large);
    right.pcf8574(0x3F);
    let i2c = RefCell::new(left.pcf8574(0x27));
    let start = |address, module| {
        Lcd::new(
            Pcf8574::new(RefCellDevice::new(&i2c), address),
            left.delay(),
            module,
        )
    };
    let (mut one, mut two) = (start(0x27, PLAIN).unwrap(), start(0x3F, large).unwrap());
    for letter in 'a'..='c' {
        write!(one, "{letter}").unwrap();
        writeln!(two, "{letter}").unwrap();
    }
    left.assert_rows(["abc", ""]);
    right.assert_rows(["a", "b", "c", ""]);
    left.assert_no_findings();
    right.assert_no_findings();
}

#[test]
fn a_backlight_pin_follows_its_polarity_and_is_written_only_to_change_it() {
    let bench = Bench::new(PLAIN);
    let bus = Backlit::active_low(
        NativeI2c::new(bench.native_i2c(0x3C), 0x3C),
        bench.pin(Pin::Backlight),
    );
    let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
    // The bench's light is active high, so it shows the pin's level.
    assert!(!bench.snapshot().backlight());
    let before = bench.counters().operations;
    for on in [true, false, false] {
        lcd.set_backlight(on).unwrap();
    }
    assert!(bench.snapshot().backlight());
    assert_eq!(bench.counters().operations - before, 1);
}
