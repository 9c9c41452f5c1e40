//! Finding a display, and telling what it is.

use embedded_hal::i2c::{Error as _, ErrorKind, ErrorType, I2c, Operation};
use textlcd::{
    Backpack, Error, Expander, Lcd, Pcf8574, SetupError, Wiring,
    detect::{Identity, identify, scan},
};
use textlcd_sim::{Bench, Fault, I2cBus, Settings, Start};

use crate::{backpacks::Tap, rig::PLAIN};

#[test]
fn a_scan_finds_each_kind_and_writes_only_where_a_read_could_lock_a_module_up() {
    let bench = Bench::new(PLAIN);
    bench.beside(PLAIN).backpack(Wiring::ADAFRUIT_I2C, 0x20);
    bench.beside(PLAIN).native_i2c(0x3C);
    bench.beside(PLAIN).pcf8574(0x3F);
    let mut tap = Tap::new(bench.pcf8574(0x27));
    assert_eq!(
        scan(&mut tap).unwrap().collect::<Vec<_>>(),
        [0x20, 0x27, 0x3C, 0x3F]
    );
    assert_eq!(
        tap.writes,
        [0x3C, 0x3D, 0x3E, 0x3F].map(|address| (address, vec![0x80]))
    );
}

#[test]
fn a_scan_reports_a_broken_bus_and_an_empty_one_differently() {
    let bench = Bench::new(PLAIN);
    let mut i2c = bench.pcf8574(0x27);
    bench.inject(Fault::BusError);
    assert!(matches!(scan(&mut i2c), Err(Error::Bus(_))));
    bench.inject(Fault::Unplugged);
    assert_eq!(scan(&mut i2c).unwrap().count(), 0);
}

#[test]
fn pcf8574_wirings_are_proven_whatever_state_the_module_is_in() {
    for wiring in [
        Wiring::YWROBOT,
        Wiring::LCM1602,
        Wiring::MJKDZ,
        Wiring::LCDXIO,
    ] {
        for (start, address) in Start::all().flat_map(|start| [(start, 0x20), (start, 0x3F)]) {
            let bench = Bench::with_settings(PLAIN, Settings::default().with_start(start));
            let mut i2c = bench.backpack(wiring, address);
            assert_eq!(
                identify(&mut i2c, address).unwrap(),
                Identity::Backpack(wiring),
                "{start:?}"
            );
            let mut lcd = Lcd::new(
                Backpack::new(&mut i2c, address, wiring),
                bench.delay(),
                PLAIN,
            )
            .unwrap();
            lcd.write_str("found").unwrap();
            bench.assert_rows(["found", ""]);
            assert_eq!(
                identify(&mut i2c, address).unwrap(),
                Identity::Backpack(wiring),
                "in use"
            );
        }
    }
}

#[test]
fn mcp_boards_are_told_by_their_chip_and_their_backlight() {
    for wiring in [
        Wiring::ADAFRUIT_I2C,
        Wiring::WIDE_HK,
        Wiring::ELECFREAKS,
        Wiring::MLT_BLUE,
        Wiring::ADAFRUIT_RGB,
    ] {
        let bench = Bench::new(PLAIN);
        let mut i2c = bench.backpack(wiring, 0x20);
        assert_eq!(
            identify(&mut i2c, 0x20).unwrap().wiring(),
            Some(wiring),
            "fresh"
        );
        Lcd::new(Backpack::new(&mut i2c, 0x20, wiring), bench.delay(), PLAIN).unwrap();
        assert_eq!(
            identify(&mut i2c, 0x20).unwrap().wiring(),
            Some(wiring),
            "in use"
        );
    }
}

#[test]
fn a_native_module_is_sent_only_a_control_byte() {
    let mut tap = Tap::new(Bench::new(PLAIN).native_i2c(0x3E));
    assert_eq!(identify(&mut tap, 0x3E).unwrap(), Identity::Native);
    assert_eq!(tap.writes, [(0x3E, vec![0x80])]);
    assert!(matches!(
        identify(&mut tap, 0x3D),
        Err(Error::NoAck { address: 0x3D, .. })
    ));
    assert!(matches!(
        identify(&mut tap, 0x50),
        Err(Error::Setup(SetupError::Address(0x50)))
    ));
}

#[test]
fn a_board_that_cannot_read_is_only_guessed() {
    let grounded = Wiring::new(Expander::Pcf8574, [4, 5, 6, 7], 0, 2);
    let mut i2c = Bench::new(PLAIN).backpack(grounded, 0x27);
    assert_eq!(
        identify(&mut i2c, 0x27).unwrap(),
        Identity::Guess(Wiring::YWROBOT)
    );
}

#[test]
fn a_silent_address_is_named_with_the_likely_one_and_nothing_goes_elsewhere() {
    let bench = Bench::new(PLAIN);
    let mut tap = Tap::new(bench.pcf8574(0x3F));
    let error = Lcd::new(Pcf8574::new(&mut tap, 0x27), bench.delay(), PLAIN)
        .err()
        .unwrap();
    assert!(matches!(error, Error::NoAck { address: 0x27, .. }));
    let message = error.to_string();
    assert!(
        message.contains("I2C address 0x27") && message.contains("try 0x3F"),
        "{message}"
    );
    assert!(tap.writes.iter().all(|&(address, _)| address == 0x27));
}

/// A Raspberry Pi under linux-embedded-hal, which has no name for a missing acknowledge.
struct RaspberryPi(I2cBus);

impl ErrorType for RaspberryPi {
    type Error = ErrorKind;
}

impl I2c for RaspberryPi {
    fn transaction(&mut self, address: u8, all: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        self.0
            .transaction(address, all)
            .map_err(|error| match error.kind() {
                ErrorKind::NoAcknowledge(_) => ErrorKind::Other,
                kind => kind,
            })
    }
}

#[test]
fn a_missing_acknowledge_need_not_be_called_one() {
    let bench = Bench::new(PLAIN);
    bench.beside(PLAIN).native_i2c(0x3C);
    let mut i2c = RaspberryPi(bench.pcf8574(0x27));
    assert_eq!(Vec::from_iter(scan(&mut i2c).unwrap()), [0x27, 0x3C]);
    assert_eq!(identify(&mut i2c, 0x3C), Ok(Identity::Native));
}

/// An nRF, whose DMA reaches only RAM. Here that is the stack around the call.
struct Nrf(I2cBus);

impl ErrorType for Nrf {
    type Error = <I2cBus as ErrorType>::Error;
}

impl I2c for Nrf {
    fn transaction(&mut self, address: u8, all: &mut [Operation<'_>]) -> Result<(), Self::Error> {
        let stack = (&raw const address).addr();
        if let [Operation::Write(bytes)] = all {
            let is_on_the_stack = bytes.as_ptr().addr().abs_diff(stack) < 0x1_0000;
            assert!(is_on_the_stack, "{bytes:02X?} is a constant");
        }
        self.0.transaction(address, all)
    }
}

#[test]
fn every_byte_is_sent_from_ram() {
    for (wiring, address) in [
        (Wiring::YWROBOT, 0x3F),
        (Wiring::ADAFRUIT_I2C, 0x20),
        (Wiring::ADAFRUIT_RGB, 0x20),
    ] {
        let bench = Bench::new(PLAIN);
        let mut i2c = Nrf(bench.backpack(wiring, address));
        assert_eq!(Vec::from_iter(scan(&mut i2c).unwrap()), [address]);
        assert_eq!(identify(&mut i2c, address).unwrap().wiring(), Some(wiring));
        Lcd::new(Backpack::new(i2c, address, wiring), bench.delay(), PLAIN).unwrap();
    }
}
