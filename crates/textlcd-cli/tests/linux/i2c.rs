//! Displays on i2c-dev.

use std::os::unix::fs::symlink;

use textlcd_spec::{Expander, Geometry, Module, Polarity, Wiring};

use crate::rig::{Machine, i2c::Message};
use crate::{MODULE, PCF8574, ROWS, assert_shows, backpack_at, native_at, wired_at};

fn one_of_each_kind() -> [(Machine, &'static str); 4] {
    [
        (backpack_at(0x27), PCF8574),
        (wired_at(Wiring::ADAFRUIT_I2C, 0x20), "mcp23008:/dev/i2c-1"),
        (wired_at(Wiring::ADAFRUIT_RGB, 0x20), "mcp23017:/dev/i2c-1"),
        (native_at(0x3C), "i2c:/dev/i2c-1"),
    ]
}

#[test]
fn each_kind_works_with_only_its_path() {
    for (mut machine, device) in one_of_each_kind() {
        assert_shows(&mut machine, device);
        assert!(machine.bench.snapshot().backlight(), "{device}");
    }
}

#[test]
fn the_other_usual_addresses_are_found_and_no_other_chip_is_written_to() {
    let mut machine = backpack_at(0x3F);
    machine.i2c().strangers = vec![0x20, 0x38, 0x3C];
    assert_shows(&mut machine, PCF8574);
    assert_eq!(machine.i2c().written(), [0x3F]);

    let mut machine = native_at(0x3E);
    assert_shows(&mut machine, "i2c:/dev/i2c-1");
    assert_eq!(machine.i2c().written(), [0x3E]);
}

#[test]
fn every_named_wiring_works() {
    for &(name, wiring) in Wiring::KNOWN
        .iter()
        .filter(|known| known.1.expander() != Expander::Hc595)
    {
        let mut machine = wired_at(wiring, 0x20);
        let kind = wiring.expander().name();
        assert_shows(
            &mut machine,
            &format!("{kind}:/dev/i2c-1,address=0x20,wiring={name}"),
        );
        assert!(machine.bench.snapshot().backlight(), "{name}");
    }
}

#[test]
fn a_custom_wiring_works_however_it_is_spaced_and_cased() {
    let wiring =
        Wiring::new(Expander::Pcf8574, [3, 2, 1, 0], 7, 5).with_backlight(4, Polarity::ActiveLow);
    let mut machine = wired_at(wiring, 0x20);
    assert_shows(
        &mut machine,
        "PCF8574:/dev/i2c-1, Address=0X20, RS=7, E = 5,d4=3,d5=2,d6=1,d7=0,backlight=4,polarity=LOW,",
    );
    assert!(machine.bench.snapshot().backlight());
}

#[test]
fn a_40x4_takes_the_bit_of_rw_for_its_second_controller() {
    let module = Module::generic(Geometry::SIZE_40X4);
    let mut machine =
        Machine::new(module).with_i2c(|bench| bench.backpack(Wiring::YWROBOT.with_e2(1), 0x27));
    machine.show(PCF8574, &["--module", "40x4", "a", "b", "c", "d"]);
    machine.bench.assert_rows(["a", "b", "c", "d"]);
    machine.bench.assert_no_findings();
}

#[test]
fn adapters_that_limit_messages_or_speak_only_smbus_work() {
    for (longest, sends_empty) in [(0, true), (12, false)] {
        for (mut machine, device) in one_of_each_kind() {
            machine.i2c().longest = longest;
            machine.i2c().sends_empty = sends_empty;
            assert_shows(&mut machine, device);
        }
    }
}

#[test]
fn a_usb_adapter_with_60_bytes_to_a_message_needs_no_smaller_pieces() {
    let [unlimited, usb] = [8192, 60].map(|longest| {
        let mut machine = backpack_at(0x27);
        machine.i2c().longest = longest;
        assert_shows(&mut machine, PCF8574);
        machine.i2c().messages.clone()
    });
    assert_eq!(usb, unlimited);
}

#[test]
fn a_native_module_is_never_read() {
    let mut machine = native_at(0x3C);
    machine.i2c().sends_empty = false;
    assert_shows(&mut machine, "i2c:/dev/i2c-1");
    assert!(!machine.i2c().messages.contains(&Message::Read(0x3C)));
}

fn at_1_mhz() -> Machine {
    Machine::new(MODULE).with_i2c(|bench| {
        bench
            .backpack(Wiring::ADAFRUIT_I2C, 0x20)
            .with_clock_hz(1_000_000)
    })
}

#[test]
fn a_fast_clock_is_read_from_the_device_tree() {
    // On the bus itself, and on the bus above a multiplexer.
    for bus in ["soc/i2c-1", "soc/i2c-0/i2c-1"] {
        let mut machine = at_1_mhz();
        let top = &bus[..9];
        machine.create(
            &format!("sys/devices/{top}/of_node/clock-frequency"),
            [0x00, 0x0F, 0x42, 0x40],
        );
        machine.create(&format!("sys/devices/{bus}/name"), "");
        symlink(
            format!("../../../devices/{bus}"),
            machine.path("sys/bus/i2c/devices/i2c-1"),
        )
        .unwrap();
        assert_shows(&mut machine, "mcp23008:/dev/i2c-1");
    }
}

#[test]
fn a_fast_clock_that_the_system_does_not_state_must_be_given() {
    assert_shows(&mut at_1_mhz(), "mcp23008:/dev/i2c-1,clock=1MHz");

    let mut machine = at_1_mhz();
    machine.show("mcp23008:/dev/i2c-1", &ROWS);
    assert!(
        machine
            .bench
            .findings()
            .iter()
            .any(|finding| finding.rule.name() == "busy")
    );
}

#[test]
fn an_unstated_clock_may_be_400_khz() {
    let mut machine =
        Machine::new(MODULE).with_i2c(|bench| bench.pcf8574(0x27).with_clock_hz(400_000));
    assert_shows(&mut machine, PCF8574);
}
