//! The tests that read, on emulated modules with faults that the command line cannot give them.

use clap::Parser;
use textlcd_sim::{Address, Fault};

use super::{catalogue::Test, measure::Verdict, tester};
use crate::device::DeviceArgs;

const NARROW_BUSES: [&str; 2] = ["sim:parallel4,rw", "sim:pcf8574"];

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    device: DeviceArgs,
}

/// The result of a test on a module that has had `faults` from the start.
fn measure(device: &str, module: &str, faults: &[Fault], test: Test) -> (Verdict, String) {
    let device = Line::parse_from(["", "--device", device, "--module", module, "--rom", "a00"])
        .device
        .open()
        .unwrap();
    for &fault in faults {
        device.bench().unwrap().inject(fault);
    }
    let result = tester::start(&device).unwrap().measure(test).unwrap();
    (result.verdict, result.message)
}

#[test]
fn every_stuck_data_line_is_named() {
    let buses = NARROW_BUSES
        .map(|bus| (bus, 4..8))
        .into_iter()
        .chain([("sim:parallel8,rw", 0..8)]);
    let mut wrong = Vec::new();
    for (bus, lines) in buses {
        for module in ["16x2", "8x1", "RC1602B-BIW-ESV", "MC21605G12W-VNMLR"] {
            for (bit, high) in lines.clone().flat_map(|bit| [(bit, false), (bit, true)]) {
                let (verdict, message) = measure(
                    bus,
                    module,
                    &[Fault::StuckDataLine { bit, high }],
                    Test::DataLines,
                );
                let named = format!("DB{bit} is stuck {}:", if high { "high" } else { "low" });
                if verdict != Verdict::Fail || !message.starts_with(&named) {
                    wrong.push(format!("{bus} {module}: wanted {named} {message}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn two_stuck_lines_are_both_named() {
    let faults = [
        Fault::StuckDataLine { bit: 1, high: true },
        Fault::StuckDataLine {
            bit: 6,
            high: false,
        },
    ];
    let (_, message) = measure("sim:parallel8,rw", "16x2", &faults, Test::DataLines);
    assert!(
        message.starts_with("DB1 is stuck high, DB6 is stuck low:"),
        "{message}"
    );
}

#[test]
fn a_stuck_line_is_not_blamed_on_the_ram_or_the_clock() {
    for test in [Test::Ddram, Test::Cgram, Test::Oscillator] {
        let (_, message) = measure(
            "sim:pcf8574",
            "16x2",
            &[Fault::StuckDataLine { bit: 6, high: true }],
            test,
        );
        assert!(
            message.starts_with("cannot be tested, as DB6 is stuck high"),
            "{message}"
        );
    }
}

#[test]
fn a_stuck_ram_bit_is_found_at_its_address_and_not_blamed_on_a_line() {
    let places = [
        ("16x2", Address::Ddram(0x00), 7, Test::Ddram, "0x00"),
        ("16x2", Address::Ddram(0x67), 0, Test::Ddram, "0x67"),
        ("8x1", Address::Ddram(0x4F), 3, Test::Ddram, "0x4F"),
        ("20x4", Address::Cgram(0x00), 4, Test::Cgram, "0x00"),
        ("20x4", Address::Cgram(0x3F), 0, Test::Cgram, "0x3F"),
    ];
    for bus in NARROW_BUSES {
        for (module, address, bit, test, named) in places {
            for high in [false, true] {
                let (verdict, message) = measure(
                    bus,
                    module,
                    &[Fault::StuckRamBit { address, bit, high }],
                    test,
                );
                assert_eq!(verdict, Verdict::Fail, "{bus} {address:?}: {message}");
                assert!(
                    message.starts_with(&format!("address {named} "))
                        && message.contains("with 1 of"),
                    "{message}"
                );
            }
        }
    }
}

#[test]
fn glyph_bits_that_have_no_dot_need_not_be_stored() {
    let fault = Fault::StuckRamBit {
        address: Address::Cgram(5),
        bit: 7,
        high: true,
    };
    assert_eq!(
        measure("sim:pcf8574", "16x2", &[fault], Test::Cgram).0,
        Verdict::Pass
    );
}

#[test]
fn a_busy_flag_that_never_clears_gives_no_clock() {
    for bus in NARROW_BUSES {
        let (verdict, message) = measure(bus, "16x2", &[Fault::StuckBusyFlag], Test::Oscillator);
        assert_eq!(verdict, Verdict::Fail);
        assert!(message.contains("busy flag"), "{message}");
    }
}
