//! `selftest` on real devices, where the host's own latency enters the measurements.

use textlcd_sim::{Fault, Pin};

use crate::rig::{Machine, PARALLEL4};
use crate::support::Run;
use crate::{PCF8574, backpack_at, parallel4};

fn selftest(machine: &mut Machine, device: &str, tests: &str) -> Run {
    machine.run(&["selftest", tests, "--device", device, "--hold", "0"])
}

#[test]
fn a_sound_module_passes_and_keeps_the_last_pattern() {
    let gpio = (
        parallel4().with_pins(&[Pin::Rw]),
        format!("{PARALLEL4},rw=GPIO26"),
    );
    for (mut machine, device) in [(backpack_at(0x27), PCF8574.into()), gpio] {
        let run = selftest(&mut machine, &device, "ddram,cgram,chequers,rom");
        assert_eq!(
            (run.status, run.stdout.matches("pass ").count()),
            (Some(0), 2),
            "{run:?}"
        );
        assert!(run.stdout.contains("\nROM αäβε"), "{run:?}");
        machine.bench.assert_rows(["ROM αäβε", ""]);
        machine.bench.assert_no_findings();
    }
}

#[test]
fn the_slowest_clock_is_never_taken_for_a_slower_one() {
    let mut machine = backpack_at(0x27);
    let run = selftest(&mut machine, PCF8574, "oscillator");

    assert_eq!(run.status, Some(0), "{run:?}");
    assert!(
        run.stdout.contains("could be as slow as") || run.stdout.contains("too slow to tell"),
        "{run:?}"
    );
}

#[test]
fn a_stuck_line_fails_the_run() {
    let mut machine = backpack_at(0x27);
    machine.bench.inject(Fault::StuckDataLine {
        bit: 5,
        high: false,
    });
    let run = selftest(&mut machine, PCF8574, "data-lines,dots");
    assert_eq!(run.status, Some(1), "{run:?}");
    assert!(
        run.stdout.starts_with("FAIL data-lines  DB5 is stuck low"),
        "{run:?}"
    );
}

#[test]
fn the_next_show_starts_afresh() {
    let mut machine = backpack_at(0x27);
    machine.show(PCF8574, &["old", "rows"]);
    selftest(&mut machine, PCF8574, "dots");
    machine.show(PCF8574, &["--row", "1", "new"]);
    machine.bench.assert_rows(["", "new"]);
}
