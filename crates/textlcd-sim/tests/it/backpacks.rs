//! Expanders and their wirings.

use embedded_hal::{delay::DelayNs, i2c::I2c, spi::SpiDevice};
use textlcd_sim::{Bench, Connection, I2cBus, Pin, PortExpander, Settings, Severity, Start};
use textlcd_spec::{Expander, Geometry, Module, Polarity, WH1602A_GBB_CT, Wiring};

use crate::host::{Host, PLAIN, assert_says, rules, us};

/// Sends the start-up and "Hi" as words, where `word` places RS, E and a nibble.
fn greet(bench: &Bench, word: impl Fn(u16, u16, u16) -> u16, mut put: impl FnMut(u16)) {
    let start_up = [3, 3, 3, 2, 2, 8, 0, 0xC, 0, 1, 0, 6].map(|nibble| (0, nibble));
    for (rs, nibble) in start_up.into_iter().chain([(1, 4), (1, 8), (1, 6), (1, 9)]) {
        [0, 1, 0].into_iter().for_each(|e| put(word(rs, e, nibble)));
        bench.delay().delay_ms(5);
    }
}

fn reversed(nibble: u16) -> u16 {
    nibble.reverse_bits() >> 12
}

fn usual(rs: u16, e: u16, nibble: u16) -> u16 {
    nibble << 4 | 0x08 | e << 2 | rs
}

fn greeted(module: Module, settings: Settings) -> (Bench, I2cBus) {
    let bench = Bench::with_settings(module, settings);
    let mut i2c = bench.pcf8574(0x27);
    greet(&bench, usual, |word| {
        i2c.write(0x27, &[word as u8]).unwrap()
    });
    (bench, i2c)
}

#[track_caller]
fn assert_greets(bench: &Bench, lit: bool) {
    bench.assert_rows(["Hi"]);
    bench.assert_no_findings();
    assert_eq!(bench.snapshot().backlight(), lit);
}

#[test]
fn the_usual_pcf8574_starts_from_its_power_on_state_in_all_18_states() {
    for start in Start::all() {
        let (bench, mut i2c) = greeted(PLAIN, Settings::default().with_start(start));
        assert_greets(&bench, true);
        i2c.write(0x27, &[0x00]).unwrap();
        assert_greets(&bench, false);
    }
}

#[test]
fn a_board_with_data_on_p0_to_p3_and_an_active_low_light() {
    for light in [0x00, 0x80] {
        let bench = Bench::new(PLAIN);
        let mut i2c = bench.backpack(Wiring::MJKDZ, 0x20);
        let word = |rs: u16, e: u16, nibble: u16| light | rs << 6 | e << 4 | nibble;
        greet(&bench, word, |word| i2c.write(0x20, &[word as u8]).unwrap());
        assert_greets(&bench, light == 0);
    }
}

#[test]
fn at_power_on_a_pcf8574_holds_the_display_in_a_data_read() {
    let bench = Bench::new(PLAIN);
    let (mut i2c, mut port) = (bench.pcf8574(0x27), [0]);
    assert!(bench.snapshot().backlight());
    i2c.read(0x27, &mut port).unwrap();
    assert_eq!(
        port,
        [0x07],
        "the display drives, and an NPN base pulls P3 low"
    );
    i2c.write_read(0x27, &[0xFB], &mut port).unwrap();
    assert_eq!((port, bench.counters().reads), ([0xF3], 1));
    i2c.write_read(0x27, &[0x00], &mut port).unwrap();
    assert_eq!(port, [0x00]);
    bench.assert_no_findings();

    let mut i2c = bench.backpack(Wiring::LCM1602, 0x27);
    i2c.write_read(0x27, &[0xFB], &mut port).unwrap();
    assert_eq!(port, [0xFB]);
}

fn read_byte(i2c: &mut I2cBus, rs: u8) -> u8 {
    let mut halves = [[0], [0]];
    for half in &mut halves {
        i2c.write_read(0x27, &[0xFA | rs, 0xFE | rs], half).unwrap();
        i2c.write(0x27, &[0xFA | rs]).unwrap();
    }
    halves[0][0] & 0xF0 | halves[1][0] >> 4
}

#[test]
fn status_and_data_read_back_through_a_pcf8574() {
    let (bench, mut i2c) = greeted(PLAIN, Settings::default());
    assert_eq!(read_byte(&mut i2c, 0), 0x02);
    i2c.write(0x27, &[0x08, 0x0C, 0x08, 0x2C, 0x28]).unwrap();
    assert_eq!(read_byte(&mut i2c, 0), 0x80, "Return Home is still running");
    while read_byte(&mut i2c, 0) != 0x00 {}
    assert_eq!([read_byte(&mut i2c, 1), read_byte(&mut i2c, 1)], *b"Hi");
    bench.assert_no_findings();
}

#[test]
fn a_read_with_data_bits_written_low_is_contention() {
    let (bench, mut i2c) = greeted(PLAIN, Settings::default());
    i2c.write(0x27, &[0x7A, 0x7E, 0x7A, 0x7E, 0x7A]).unwrap();
    assert_eq!(rules(&bench.findings()), ["bus-contention"]);
    assert_says(&bench.findings()[0], &["drove D7 during a read"]);
}

#[test]
fn pins_that_change_in_the_same_write_as_e_are_only_a_warning() {
    for (module, bytes, found) in [
        (
            PLAIN,
            &[0x08, 0x4D, 0x49, 0x1D, 0x19][..],
            &["address-setup"][..],
        ),
        (WH1602A_GBB_CT, &[0x08, 0x4D, 0x49, 0x1D, 0x19], &[]),
        (PLAIN, &[0x4D, 0x49, 0x1D, 0x18], &["address-hold"]),
        (PLAIN, &[0x4D, 0x09, 0x1D, 0x09], &["data-hold"]),
    ] {
        let (bench, mut i2c) = greeted(module, Settings::default());
        i2c.write(0x27, bytes).unwrap();
        bench.assert_rows(["HiA"]);
        bench.assert_no_errors();
        assert_eq!(rules(&bench.findings()), found);
    }
}

#[test]
fn an_error_of_the_same_rule_takes_the_warnings_place() {
    let (bench, mut i2c) = greeted(PLAIN, Settings::default());
    i2c.write(0x27, &[0x08, 0x4D, 0x49, 0x1D, 0x19]).unwrap();
    assert_says(
        &bench.findings()[0],
        &["RS in the same write as E", "40 ns"],
    );
    i2c.write(0x27, &[0x48, 0x4C, 0x4D, 0x49, 0x1D, 0x19])
        .unwrap();
    let finding = bench.findings().remove(0);
    assert_eq!((finding.severity, finding.count), (Severity::Error, 2));
    assert_says(&finding, &["after E rose"]);
}

#[test]
fn an_mcp23008_drives_nothing_until_its_pins_are_outputs() {
    let bench = Bench::new(PLAIN);
    let mut i2c = bench.backpack(Wiring::ADAFRUIT_I2C, 0x20);
    let word = |rs: u16, e: u16, nibble: u16| 0x80 | nibble << 3 | e << 2 | rs << 1;
    greet(&bench, word, |word| {
        i2c.write(0x20, &[0x09, word as u8]).unwrap()
    });
    assert_eq!(
        (bench.counters().strobes, bench.snapshot().backlight()),
        (0, false)
    );
    let mut port = [0];
    i2c.write_read(0x20, &[0x06, 0x7F], &mut port).unwrap();
    i2c.write_read(0x20, &[0x09], &mut port).unwrap();
    assert_eq!(port, [0x7F], "how Adafruit's board is detected");
    i2c.write(0x20, &[0x00, 0x00]).unwrap();
    greet(&bench, word, |word| {
        i2c.write(0x20, &[0x0A, word as u8]).unwrap()
    });
    assert_greets(&bench, true);
}

#[test]
fn an_mcp23017_plate_with_reads() {
    let bench = Bench::new(PLAIN);
    let mut i2c = bench.backpack(Wiring::ADAFRUIT_RGB, 0x20);
    assert!(!bench.snapshot().backlight());
    i2c.write(0x20, &[0x00, 0x1F, 0x00]).unwrap();
    let word = |rs: u16, e: u16, nibble: u16| rs << 7 | e << 5 | reversed(nibble) << 1;
    greet(&bench, word, |word| {
        i2c.write(0x20, &[0x13, word as u8]).unwrap()
    });
    assert_greets(&bench, true);

    let mut halves = [[0], [0]];
    i2c.write(0x20, &[0x01, 0x1E]).unwrap();
    for half in &mut halves {
        i2c.write(0x20, &[0x13, 0x40]).unwrap();
        i2c.write(0x20, &[0x13, 0x60]).unwrap();
        i2c.write_read(0x20, &[0x13], half).unwrap();
    }
    assert_eq!(halves, [[0x60], [0x68]], "the address is 2");
    i2c.write(0x20, &[0x12, 0xC0, 0x41]).unwrap();
    assert_greets(&bench, false);
}

fn outputs(mut chip: PortExpander, writes: &[&[u8]]) -> Option<u16> {
    for bytes in writes {
        chip.start();
        bytes.iter().for_each(|&byte| chip.write(byte));
    }
    chip.outputs()
}

#[test]
fn the_register_pointer_follows_iocon() {
    let mcp23008 = |writes: &[&[u8]]| outputs(PortExpander::new(Expander::Mcp23008), writes);
    assert_eq!(
        mcp23008(&[&[0x09, 1, 2, 0xFC]]),
        Some(2),
        "GPIO, OLAT, IODIR"
    );
    assert_eq!(
        mcp23008(&[&[0, 0], &[0x05, 0x20], &[0x09, 1, 2, 3]]),
        Some(3)
    );
    assert_eq!(mcp23008(&[&[0, 0], &[0x0B, 1], &[0x19, 1]]), Some(0));

    let mcp23017 = |writes: &[&[u8]]| {
        let outputs_only: &[&[u8]] = &[&[0, 0, 0]];
        outputs(
            PortExpander::new(Expander::Mcp23017),
            &[outputs_only, writes].concat(),
        )
    };
    assert_eq!(mcp23017(&[&[0x12, 1, 2, 3]]), Some(0x0203));
    assert_eq!(mcp23017(&[&[0x15, 2, 0xFF, 0xF0]]), Some(0x0200));
    assert_eq!(
        mcp23017(&[&[0x0B, 0x20], &[0x13, 1, 2, 3, 4, 5]]),
        Some(0x0504)
    );
    assert_eq!(
        mcp23017(&[&[0x0A, 0xA0], &[0x19, 1, 2], &[0x09, 3]]),
        Some(0x0203)
    );
    assert_eq!(
        mcp23017(&[&[0x0A, 0x80], &[0x1A, 3], &[0x0A, 4, 1]]),
        Some(0x0204)
    );
    assert_eq!(
        mcp23017(&[&[0x0A, 0x80], &[0x0A, 3], &[0x1A, 4, 1]]),
        Some(0x0402)
    );
}

#[test]
fn registers_read_back_and_ipol_inverts_inputs() {
    let bench = Bench::new(PLAIN);
    let (mut i2c, mut registers) = (bench.backpack(Wiring::JEELABS, 0x24), [0; 11]);
    i2c.write(0x24, &[0, 0x0F, 0x83, 2, 3, 4, 0, 0, 7, 8, 0x80])
        .unwrap();
    i2c.write_read(0x24, &[0], &mut registers).unwrap();
    assert_eq!(registers, [0x0F, 0x83, 2, 3, 4, 0, 0, 0, 0, 0x8C, 0x80]);
}

#[test]
fn an_expander_in_use_is_presumed_to_have_outputs() {
    let in_use = |kind, writes: &[&[u8]]| outputs(PortExpander::mid_stream(kind), writes);
    assert_eq!(in_use(Expander::Pcf8574, &[]), None);
    assert_eq!(in_use(Expander::Pcf8574, &[&[1, 2]]), Some(2));
    assert_eq!(in_use(Expander::Mcp23008, &[&[0x09, 1, 2, 3]]), Some(3));
    assert_eq!(
        in_use(Expander::Mcp23017, &[&[0x13, 1, 2, 3]]),
        Some(0x0302)
    );
    assert_eq!(
        in_use(Expander::Mcp23017, &[&[0x19, 1, 2, 3]]),
        Some(0x0300)
    );

    let bench = Bench::with_settings(PLAIN, Settings::default().with_expander_in_use(true));
    let mut i2c = bench.backpack(Wiring::ADAFRUIT_RGB, 0x20);
    assert!(bench.snapshot().backlight());
    let word = |rs: u16, e: u16, nibble: u16| rs << 7 | e << 5 | reversed(nibble) << 1;
    greet(&bench, word, |word| {
        i2c.write(0x20, &[0x13, word as u8]).unwrap()
    });
    assert_greets(&bench, true);
}

#[test]
fn a_74hc595_latches_as_chip_select_rises() {
    let bench = Bench::new(PLAIN);
    let mut spi = bench.shift_register(Wiring::ADAFRUIT_SPI);
    let word = |rs: u16, e: u16, nibble: u16| 0x80 | reversed(nibble) << 3 | e << 2 | rs << 1;
    greet(&bench, word, |word| spi.write(&[0x04, word as u8]).unwrap());
    assert_greets(&bench, true);
}

#[test]
fn a_74hc595_is_unknown_until_eight_bits_are_in() {
    let (wiring, address) = (Wiring::ADAFRUIT_SPI, 0);
    let mut host = Host::new(
        PLAIN,
        Connection::Backpack { wiring, address },
        Settings::default(),
    );
    host.set(us(1), &[(Pin::Sid, true)]);
    for bits in 1..=8 {
        for high in [false, true] {
            host.set(us(1), &[(Pin::Sclk, high), (Pin::Csb, high)]);
        }
        assert_eq!(host.snapshot().backlight(), bits == 8);
    }
}

#[test]
fn a_40x4_takes_e2_from_the_bit_of_rw() {
    let bench = Bench::new(Module::generic(Geometry::SIZE_40X4));
    let mut i2c = bench.backpack(Wiring::YWROBOT.with_e2(1), 0x27);
    let both = |rs, e, nibble| usual(rs, e, nibble) | e << 1;
    greet(&bench, both, |word| i2c.write(0x27, &[word as u8]).unwrap());
    bench.assert_rows(["Hi", "", "Hi", ""]);
    bench.assert_no_findings();
}

#[test]
fn a_wiring_with_bits_that_do_not_exist_leaves_those_pins_low() {
    let wiring = Wiring::new(Expander::Pcf8574, [4, 5, 6, 200], 99, 16);
    let bench = Bench::new(PLAIN);
    let mut i2c = bench.backpack(wiring.with_backlight(40, Polarity::ActiveLow), 0x27);
    i2c.write(0x27, &[0xFF, 0x00]).unwrap();
    assert_eq!(bench.counters().strobes, 0);
}
