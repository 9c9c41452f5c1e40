//! The habits of particular adapters, as their drivers in Linux have them.

use rustix::io::Errno;

use crate::rig::{Machine, i2c::Message};
use crate::{PCF8574, assert_shows, backpack_at, native_at, native_spi};

fn without_empty_messages(mut machine: Machine) -> Machine {
    machine.i2c().sends_empty = false;
    machine
}

fn on_cp2112(machine: Machine) -> Machine {
    let mut machine = without_empty_messages(machine);
    machine.i2c().silence = Errno::TIMEDOUT;
    machine
}

#[test]
fn a_search_goes_on_past_a_timeout() {
    assert_shows(&mut on_cp2112(backpack_at(0x3F)), PCF8574);
    assert_shows(&mut on_cp2112(native_at(0x3E)), "i2c:/dev/i2c-1");

    let mut machine = on_cp2112(backpack_at(0x25));
    let probe = machine.run(&["probe", "1"]);
    assert_eq!((probe.status, &probe.stdout[..4]), (Some(0), "0x25"));
    let show = machine.run(&["show", "--device", PCF8574, "Hi"]);
    show.assert_refused(&["address=0x25"]);
    assert!(!show.stderr.contains("stuck"), "{show:?}");
}

#[test]
fn timeouts_everywhere_may_be_a_stuck_bus() {
    let mut machine = backpack_at(0x27);
    machine.i2c().failure = Some(Errno::TIMEDOUT);
    machine
        .run(&["probe", "1"])
        .assert_refused(&["no display answers", "stuck"]);
}

#[test]
fn without_empty_messages_a_native_module_is_sought_with_one_byte() {
    let mut machine = without_empty_messages(native_at(0x3E));
    assert_shows(&mut machine, "i2c:/dev/i2c-1");
    let knocks = [0x3C, 0x3D, 0x3E].map(|address| Message::Write(address, vec![0x80]));
    assert_eq!(machine.i2c().messages[..3], knocks);

    let elsewhere = machine.run(&["show", "--device", "i2c:1,address=0x3c", "Hi"]);
    elsewhere.assert_refused(&["nothing answers at 0x3c", "address=0x3e"]);
}

#[test]
fn probe_says_nothing_of_addresses_that_it_did_not_ask() {
    let mut machine = without_empty_messages(native_at(0x3E));
    machine.run(&["probe", "1"]).assert_refused(&[
        "no display answers at 0x20-0x27 or 0x38-0x3b,",
        "0x3c-0x3f could not be asked",
        "--device i2c:/dev/i2c-1",
    ]);
    let only = machine.run(&["probe", "1", "--address", "0x3e"]);
    assert!(only.stderr.contains("could not be asked") && !only.stderr.contains("answers"));
}

#[test]
fn an_mcp2221_is_never_given_an_empty_message() {
    let mut machine = backpack_at(0x27);
    machine.create("sys/bus/i2c/devices/i2c-1/name", "MCP2221 usb-i2c bridge\n");
    assert_eq!(machine.run(&["probe", "1"]).status, Some(0));
    let is_read = |message: &Message| matches!(message, Message::Read(_));
    assert!(machine.i2c().messages.iter().all(is_read));
    assert_shows(&mut machine, PCF8574);
    assert!(
        !machine
            .i2c()
            .messages
            .contains(&Message::Write(0x27, vec![]))
    );
}

#[test]
fn an_spi_controller_without_mode_3_is_named_as_the_cause() {
    let mut machine = native_spi();
    machine.spi().has_second_phase = false;
    let run = machine.run(&["show", "--device", "spi:0.0,rs=GPIO25", "Hi"]);
    run.assert_refused(&["lacks mode 3", "spidev0.0"]);
    assert!(!run.stderr.contains("wiring"), "{run:?}");
}

#[test]
fn a_bus_may_be_given_by_its_number_or_its_bare_name() {
    for device in ["pcf8574:1", "pcf8574:i2c-1,address=0x27"] {
        assert_shows(&mut backpack_at(0x27), device);
    }
    assert_shows(
        &mut crate::parallel4(),
        "parallel4:0,rs=25,e=24,d4=23,d5=17,d6=18,d7=22",
    );
}
