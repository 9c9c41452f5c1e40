//! What is refused, and what a failure tells its caller.

use std::fmt;

use textlcd::{
    Backpack, BusOrPin, BusWidth, Config, Error, Expander, FontSize, Geometry, Instruction, Lcd,
    Lines, Module, NativeI2c, NativeSpi, Pcf8574, SetupError, ShiftRegister, Supply, Wiring,
    WiringError,
};
use textlcd_sim::{Bench, Fault, Pin, Time, When};

use crate::rig::{Call, PLAIN, Rig, Wire};

#[test]
fn a_bad_argument_moves_no_pin_even_when_a_resync_is_due() {
    let (bench, mut lcd) = Rig::new(Wire::USUAL_BACKPACK, PLAIN).start();
    bench.inject(Fault::BusError);
    assert!(lcd.try_call(Call::Text("a")).is_err());
    let before = bench.now();
    let eight_bits = Instruction::FunctionSet {
        width: BusWidth::Eight,
        lines: Lines::Two,
        font: FontSize::Normal,
    };
    for (call, error) in [
        (Call::Cursor(2, 0), Error::OffGlass { row: 2, col: 0 }),
        (Call::Cursor(0, 16), Error::OffGlass { row: 0, col: 16 }),
        (
            Call::TextAt(255, 255, "a"),
            Error::OffGlass { row: 255, col: 255 },
        ),
        (
            Call::ReadCodes(1, 14, 3),
            Error::OffGlass { row: 1, col: 16 },
        ),
        (Call::Glyph(8, &[0; 8]), Error::NoSuchSlot { slot: 8 }),
        (Call::ReadGlyph(255), Error::NoSuchSlot { slot: 255 }),
        (Call::Glyph(0, &[0; 9]), Error::GlyphTooTall),
        (
            Call::Execute(eight_bits),
            Error::Setup(SetupError::BusWidth),
        ),
    ] {
        assert_eq!(lcd.try_call(call), Err(error), "{call:?}");
    }
    assert_eq!(bench.now(), before);
}

#[test]
fn an_impossible_set_up_moves_no_pin() {
    let (plain, large) = (Config::new(), Module::generic(Geometry::SIZE_40X4));
    let mut cases = vec![
        (
            Wire::Parallel4,
            PLAIN,
            plain.with_tall_font(true),
            SetupError::TallFont,
        ),
        (
            Wire::USUAL_BACKPACK,
            PLAIN,
            plain.with_bus_clock_hz(0),
            SetupError::BusClock,
        ),
        (
            Wire::I2c(100_000),
            PLAIN,
            plain.with_bus_clock_hz(400_001),
            SetupError::BusClock,
        ),
        (
            Wire::Spi(100_000),
            PLAIN,
            plain.with_bus_clock_hz(2_100_000),
            SetupError::BusClock,
        ),
        (
            Wire::Spi(100_000),
            PLAIN.with_supply(Supply::V3_3),
            plain.with_bus_clock_hz(1_600_000),
            SetupError::BusClock,
        ),
        (
            Wire::USUAL_BACKPACK,
            PLAIN,
            plain.with_max_message_len(4),
            SetupError::MessageTooShort { needed: 5 },
        ),
        (
            Wire::I2c(100_000),
            PLAIN,
            plain.with_max_message_len(1),
            SetupError::MessageTooShort { needed: 2 },
        ),
    ];
    cases.extend(Wire::ALL.map(|wire| (wire, large, plain, SetupError::NeedsE2)));
    for (wire, module, config, error) in cases {
        let rig = Rig::new(wire, module).config(config);
        let bench = rig.bench();
        assert_eq!(
            rig.start_on(&bench).err(),
            Some(Error::Setup(error)),
            "on {wire:?}"
        );
        assert_eq!((bench.now(), bench.counters().operations), (Time::ZERO, 0));
    }
}

#[test]
fn an_impossible_address_or_wiring_is_refused() {
    fn refusal(bus: impl textlcd::Bus) -> SetupError {
        match Lcd::new(bus, Bench::new(PLAIN).delay(), PLAIN) {
            Err(Error::Setup(error)) => error,
            _ => panic!("it should be refused"),
        }
    }
    let (i2c, spi) = (
        || Bench::new(PLAIN).pcf8574(0x27),
        || Bench::new(PLAIN).spi(),
    );
    let shared = |expander| Wiring::new(expander, [4, 5, 6, 7], 2, 2);
    assert!(
        refusal(Pcf8574::new(i2c(), 0x4E))
            .to_string()
            .contains("try 0x27")
    );
    assert_eq!(
        refusal(Backpack::new(i2c(), 0x3F, Wiring::ADAFRUIT_I2C)),
        SetupError::Address(0x3F)
    );
    assert_eq!(
        refusal(NativeI2c::new(i2c(), 0x27)),
        SetupError::Address(0x27)
    );
    assert_eq!(
        refusal(Backpack::new(i2c(), 0x20, Wiring::ADAFRUIT_SPI)),
        SetupError::WrongExpander
    );
    assert_eq!(
        refusal(ShiftRegister::new(spi(), Wiring::YWROBOT)),
        SetupError::WrongExpander
    );
    let twice = SetupError::Wiring(WiringError::SharedBit(2));
    assert_eq!(
        refusal(Backpack::new(i2c(), 0x20, shared(Expander::Pcf8574))),
        twice
    );
    assert_eq!(
        refusal(ShiftRegister::new(spi(), shared(Expander::Hc595))),
        twice
    );
    let beyond = Backpack::new(i2c(), 0x20, Wiring::YWROBOT.with_rw(200));
    assert_eq!(
        refusal(beyond),
        SetupError::Wiring(WiringError::NoSuchBit(200))
    );
}

#[test]
fn the_cause_of_a_failure_comes_through_the_write_macro() {
    let bench = Bench::new(PLAIN);
    let mut lcd = Lcd::new(
        NativeSpi::new(bench.spi(), bench.pin(Pin::Rs)),
        bench.delay(),
        PLAIN,
    )
    .unwrap();
    // With the address set, the first thing that text does is to raise RS.
    lcd.set_cursor(0, 0).unwrap();
    bench.inject_at(When::Operation(0), Fault::BusError);
    assert!(matches!(
        write!(lcd, "{}", 1),
        Err(Error::Bus(BusOrPin::Pin(_)))
    ));
    lcd.write_str("a").unwrap();
    bench.inject_at(When::Operation(0), Fault::BusError);
    assert!(matches!(
        write!(lcd, "{}", 1),
        Err(Error::Bus(BusOrPin::Bus(_)))
    ));
    bench.inject(Fault::BusError);
    assert_eq!(fmt::Write::write_str(&mut lcd, "a"), Err(fmt::Error));
}

#[test]
fn a_value_can_neither_hide_a_bus_error_nor_fail_unnoticed() {
    let bench = Bench::new(PLAIN);
    let mut lcd = Lcd::new(
        Pcf8574::new(bench.pcf8574(0x27), 0x27),
        bench.delay(),
        PLAIN,
    )
    .unwrap();
    assert!(matches!(
        write!(lcd, "{}", fmt::from_fn(|_| Err(fmt::Error))),
        Err(Error::Format)
    ));
    let careless = fmt::from_fn(|f| f.write_str("a").or(Ok(())));
    bench.inject(Fault::NoAck);
    assert!(matches!(
        write!(lcd, "{careless}"),
        Err(Error::NoAck { address: 0x27, .. })
    ));
}

#[test]
fn raw_data_is_refused_after_an_error_until_it_has_an_address_again() {
    let bench = Bench::new(PLAIN);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
    let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
    lcd.write_str("Hello").unwrap();
    lcd.execute(Instruction::SetCgramAddress(8)).unwrap();
    bench.inject(Fault::BusError);
    assert!(matches!(lcd.write_data(&[31, 17]), Err(Error::Bus(_))));

    assert_eq!(lcd.write_data(&[31, 17]), Err(Error::AddressLost));
    assert_eq!(lcd.read_data(&mut [0]), Err(Error::AddressLost));
    lcd.execute(Instruction::SetCgramAddress(8)).unwrap();
    lcd.write_data(&[31, 17]).unwrap();
    assert_eq!(bench.snapshot().cgram()[8..10], [31, 17]);
    bench.assert_rows(["Hello", ""]);
}
