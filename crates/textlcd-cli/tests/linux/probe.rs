//! `textlcd probe`.

use serde_json::json;
use textlcd_spec::Wiring;

use crate::rig::i2c::Message;
use crate::{ROWS, backpack_at, native_at, wired_at};

#[test]
fn it_sends_only_the_addresses_that_displays_use() {
    let mut machine = backpack_at(0x27);
    machine.i2c().strangers = vec![0x1F, 0x28, 0x3C, 0x68];
    machine.i2c().claimed = vec![0x38];
    let run = machine.run(&["probe", "/dev/i2c-1"]);
    assert_eq!(run.status, Some(0));
    assert_eq!(
        run.stdout,
        "\
0x27  probably a PCF8574 backpack; an MCP23008 or MCP23017 answers here too
      --device pcf8574:/dev/i2c-1,address=0x27
0x38  in use by a kernel driver
0x3c  probably a native I2C module; a PCF8574A backpack or an OLED answers here too
      --device i2c:/dev/i2c-1,address=0x3c
"
    );
    let empty_writes: Vec<_> = (0x20..=0x27)
        .chain(0x39..=0x3F)
        .map(|address| Message::Write(address, vec![]))
        .collect();
    assert_eq!(machine.i2c().messages, empty_writes);
}

#[test]
fn an_adapter_that_must_read_spares_the_addresses_of_native_modules() {
    let mut machine = backpack_at(0x27);
    machine.i2c().sends_empty = false;
    let found = machine.run(&["probe", "1", "--format", "json"]).json()["found"].take();
    assert_eq!(
        (&found[0]["address"], &found[0]["status"]),
        (&json!(0x27), &json!("answers"))
    );
    assert_eq!(
        (&found[4]["address"], &found[4]["status"]),
        (&json!(0x3F), &json!("not-asked"))
    );
    let reads: Vec<_> = (0x20..=0x27)
        .chain(0x38..=0x3B)
        .map(Message::Read)
        .collect();
    assert_eq!(machine.i2c().messages, reads);
}

#[test]
fn a_backpack_that_was_spared_is_identified_when_it_is_named() {
    let mut machine = backpack_at(0x3F);
    machine.i2c().sends_empty = false;
    let run = machine.run(&["probe", "1", "--identify", "--address", "0x3f"]);
    assert!(
        run.stdout.contains("address=0x3f,wiring=ywrobot"),
        "{run:?}"
    );
}

#[test]
fn what_it_identifies_is_a_device_that_works() {
    for (mut machine, expected) in [
        (
            backpack_at(0x3F),
            "pcf8574:/dev/i2c-1,address=0x3f,wiring=ywrobot",
        ),
        (
            wired_at(Wiring::MJKDZ, 0x20),
            "pcf8574:/dev/i2c-1,address=0x20,wiring=mjkdz",
        ),
        (
            wired_at(Wiring::ADAFRUIT_I2C, 0x21),
            "mcp23008:/dev/i2c-1,address=0x21,wiring=adafruit-i2c",
        ),
        (
            wired_at(Wiring::ADAFRUIT_RGB, 0x20),
            "mcp23017:/dev/i2c-1,address=0x20,wiring=adafruit-rgb",
        ),
        (native_at(0x3F), "i2c:/dev/i2c-1,address=0x3f"),
    ] {
        let report = machine
            .run(&["probe", "/dev/i2c-1", "--identify", "--format", "json"])
            .json();
        assert_eq!(report["found"][0]["device"], expected);
        machine.show(expected, &ROWS);
        machine.bench.assert_rows(ROWS);
    }
}

#[test]
fn among_several_chips_it_writes_only_to_the_one_that_is_named() {
    let mut machine = backpack_at(0x27);
    machine.i2c().strangers = vec![0x20];
    machine.run(&["probe", "1", "--identify"]).assert_refused(&[
        "/dev/i2c-1",
        "--address 0x20",
        "--address 0x27",
    ]);
    assert_eq!(machine.i2c().written(), [0_u8; 0]);

    let run = machine.run(&["probe", "1", "--identify", "--address", "0x27"]);
    assert_eq!(
        run.stdout,
        "0x27  PCF8574 backpack, wired as ywrobot\n      --device pcf8574:/dev/i2c-1,address=0x27,wiring=ywrobot\n"
    );
    assert_eq!(machine.i2c().written(), [0x27]);
}

#[test]
fn finding_nothing_is_exit_status_2() {
    let mut machine = backpack_at(0x27);
    let run = machine.run(&["probe", "1", "--address", "0x26", "--format", "json"]);
    run.assert_refused(&["/dev/i2c-1", "no display answers at 0x26", "SDA and SCL"]);
    assert_eq!(run.json(), json!({"path": "/dev/i2c-1", "found": []}));
    machine
        .run(&["probe", "2"])
        .assert_refused(&["/dev/i2c-2", "has /dev/i2c-1"]);
    machine
        .run(&["probe", "1", "--address", "0x50"])
        .assert_refused(&["0x20 to 0x27 or 0x38 to 0x3f"]);
}
