//! Displays on GPIO lines.

use textlcd_sim::Pin;
use textlcd_spec::{Geometry, Module};

use crate::rig::gpio::{PULL_DOWN, PULL_UP};
use crate::rig::{Machine, PARALLEL4};
use crate::{MODULE, assert_shows, parallel4, parallel8};

const PARALLEL8: &str =
    "parallel8:/dev/gpiochip0,rs=25,e=24,d0=5,d1=6,d2=12,d3=13,d4=23,d5=17,d6=18,d7=22";

#[test]
fn lines_go_by_name_or_by_number() {
    assert_shows(&mut parallel4(), PARALLEL4);
    assert_shows(&mut parallel4(), &PARALLEL4.to_lowercase());
    assert_shows(&mut parallel8(), PARALLEL8);
}

#[test]
fn names_are_found_on_whichever_chip_has_the_header() {
    for path in ["auto", "/dev/gpiochip0", "/dev/gpiochip4"] {
        let mut machine = Machine::new(MODULE)
            .with_chip("gpiochip0", "SOC")
            .with_chip("gpiochip4", "GPIO")
            .with_parallel4();
        assert_shows(&mut machine, &PARALLEL4.replace("auto", path));
        assert!(machine.gpio.line("SOC25").levels.is_empty());
    }
}

#[test]
fn lines_may_be_on_several_chips() {
    let machine = Machine::new(MODULE)
        .with_chip("gpiochip0", "GPIO")
        .with_chip("gpiochip1", "P");
    machine.bench.parallel4();
    let mut machine = machine.with_pins(&[Pin::Rs, Pin::D4, Pin::D5, Pin::D6]);
    machine.gpio.connect("P3", Pin::E);
    machine.gpio.connect("P9", Pin::D7);
    assert_shows(
        &mut machine,
        "parallel4:/dev/gpiochip0,rs=25,e=P3,d4=23,d5=17,d6=18,d7=gpiochip1:9",
    );
}

#[test]
fn a_nibble_takes_three_system_calls() {
    let mut machine = parallel4();
    let _show = machine.spawn(&["show", "--device", PARALLEL4, "0ZZZZZZZZZZ"]);
    let [start, end] = [1, 11].map(|written| {
        machine
            .serve_until(|machine| machine.bench.snapshot().rows()[0].trim_end().len() == written);
        machine.calls
    });
    assert_eq!(end - start, 10 * 2 * 3);
}

#[test]
fn a_40x4_has_a_second_enable() {
    let mut machine = Machine::new(Module::generic(Geometry::SIZE_40X4))
        .with_chip("gpiochip0", "GPIO")
        .with_parallel4()
        .with_pins(&[Pin::E2]);
    machine
        .run(&["show", "--device", PARALLEL4, "--module", "40x4", "a"])
        .assert_refused(&["40x4", "e2="]);
    machine.show(
        &format!("{PARALLEL4},e2=GPIO16"),
        &["--module", "40x4", "a", "b", "c", "d"],
    );
    machine.bench.assert_rows(["a", "b", "c", "d"]);
    machine.bench.assert_no_findings();
}

#[test]
fn with_rw_wired_the_data_lines_turn_round() {
    for (machine, device) in [(parallel4(), PARALLEL4), (parallel8(), PARALLEL8)] {
        let (mut machine, device) = (machine.with_pins(&[Pin::Rw]), format!("{device},rw=GPIO26"));
        assert_shows(&mut machine, &device);
        assert!(machine.bench.counters().reads > 0);
    }
}

#[test]
fn the_backlight_does_not_blink_from_run_to_run() {
    for (polarity, lit, pull) in [("high", true, PULL_UP), ("low", false, PULL_DOWN)] {
        let mut machine = parallel4();
        let device = format!("{PARALLEL4},backlight=GPIO27,polarity={polarity}");
        machine.show(&device, &["one"]);
        machine.show(&device, &["two"]);
        assert_eq!(
            machine.gpio.line("GPIO27").flags & (PULL_UP | PULL_DOWN),
            pull
        );
        machine.show(&device, &["--backlight", "off", "three"]);
        machine.show(&device, &["--row", "1", "four"]);
        assert_eq!(machine.gpio.line("GPIO27").levels, [lit, !lit]);
    }
}

#[test]
fn enable_starts_low_and_is_left_pulled_low() {
    let mut machine = parallel4();
    assert_shows(&mut machine, PARALLEL4);
    let enable = machine.gpio.line("GPIO24");
    assert_eq!(
        (enable.levels.first(), enable.levels.last()),
        (Some(&false), Some(&false))
    );
    assert_ne!(enable.flags & PULL_DOWN, 0);
}

#[test]
fn a_chip_with_no_pull_resistors_works() {
    let mut machine = parallel4();
    machine.gpio.has_pulls = false;
    assert_shows(&mut machine, PARALLEL4);
}

#[test]
fn a_line_that_a_dying_process_still_holds_is_waited_for() {
    let mut machine = parallel4();
    machine.gpio.line("GPIO24").consumer = Some("textlcd");
    let show = machine.spawn(&["show", "--device", PARALLEL4, "text"]);
    machine.serve_until(|machine| machine.gpio.has_said_busy);
    machine.gpio.line("GPIO24").consumer = None;
    assert_eq!(machine.finish(show).status, Some(0));
    machine.bench.assert_rows(["text", ""]);
}
