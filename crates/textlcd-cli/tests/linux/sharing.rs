//! Several processes on one display, and processes and cables that fail.

use std::io::Write;

use textlcd_sim::{Fault, Pin};

use crate::rig::{Machine, PARALLEL4, Program};
use crate::{PCF8574, ROWS, backpack_at, parallel4};

fn both_buses() -> [(Machine, String); 2] {
    [
        (backpack_at(0x27), PCF8574.to_owned()),
        (
            parallel4().with_pins(&[Pin::Backlight]),
            format!("{PARALLEL4},backlight=GPIO27"),
        ),
    ]
}

pub fn rows(machine: &Machine) -> Vec<String> {
    let rows = machine.bench.snapshot().rows();
    rows.iter().map(|row| row.trim_end().to_owned()).collect()
}

#[track_caller]
pub fn serve_until_shown(machine: &mut Machine, wanted: [&str; 2]) {
    machine.serve_until(|machine| rows(machine) == wanted);
}

pub fn send(program: &mut Program, text: &str) {
    program
        .child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
}

/// Each process writes its own row 100 times, and the display is watched after every system call.
fn share(mut machine: Machine, device: &str) {
    machine.show(device, &["--backlight", "off", "upper 0", "lower 0"]);
    let start = |machine: &Machine, row: usize, count: u32| {
        let text = format!("{} {count}", ["upper", "lower"][row]);
        (
            count,
            machine.spawn(&["show", "--device", device, "--row", &row.to_string(), &text]),
        )
    };
    let mut writers = [0, 1].map(|row| start(&machine, row, 1));
    machine.serve_until(|machine| {
        // Hitachi's recovery sequence passes through one-line mode, so this looks at the RAM.
        let screen = machine.bench.snapshot();
        let rows =
            [0x00, 0x40].map(|start| String::from_utf8_lossy(&screen.ddram(0)[start..][..16]));
        assert!(
            rows[0].starts_with("upper ") && rows[1].starts_with("lower "),
            "{rows:?}"
        );
        assert!(screen.display_on() && !screen.backlight());
        let mut finished = 0;
        for (row, writer) in writers.iter_mut().enumerate() {
            let Some(status) = writer.1.child.try_wait().unwrap() else {
                continue;
            };
            assert!(status.success());
            assert_eq!(rows[row][6..].trim_end(), writer.0.to_string());
            match writer.0 {
                100 => finished += 1,
                count => *writer = start(machine, row, count + 1),
            }
        }
        finished == 2
    });
    machine.bench.assert_rows(["upper 100", "lower 100"]);
    machine.bench.assert_no_findings();
}

#[test]
fn two_processes_share_a_backpack() {
    let mut machine = backpack_at(0x27);
    // Short messages leave room for another process inside every byte.
    machine.i2c().longest = 0;
    share(machine, PCF8574);
}

#[test]
fn two_processes_share_gpio_lines() {
    share(
        parallel4().with_pins(&[Pin::Backlight]),
        &format!("{PARALLEL4},backlight=GPIO27"),
    );
}

#[test]
fn a_display_is_the_same_one_however_it_is_described() {
    let numbered = "parallel4:/dev/gpiochip0,rs=25,e=24,d4=23,d5=17,d6=18,d7=22";
    for (mut machine, one, other) in [
        (
            backpack_at(0x27),
            PCF8574,
            "pcf8574:/dev/i2c-lcd,address=39",
        ),
        (parallel4(), PARALLEL4, numbered),
    ] {
        std::os::unix::fs::symlink("i2c-1", machine.path("dev/i2c-lcd")).unwrap();
        machine.show(one, &["first"]);
        machine.show(other, &["--row", "1", "second"]);
        machine.bench.assert_rows(["first", "second"]);
    }
}

#[test]
fn a_process_killed_anywhere_in_a_byte_does_not_spoil_the_next_run() {
    for (mut machine, device) in both_buses() {
        if device == PCF8574 {
            machine.i2c().longest = 0;
        }
        machine.show(&device, &ROWS);
        // From the first strobe of a run, and from the midst of its text.
        for (strobes, calls) in (1..=12)
            .chain([40])
            .flat_map(|strobes| (0..3).map(move |calls| (strobes, calls)))
        {
            let victim = machine.spawn(&[
                "show",
                "--device",
                &device,
                "--row",
                "1",
                "XYZXYZXYZXYZXYZX",
            ]);
            let until = machine.bench.counters().strobes + strobes;
            machine.serve_until(|machine| machine.bench.counters().strobes >= until);
            let until = machine.calls + calls;
            machine.serve_until(|machine| machine.calls == until);
            drop(victim);

            machine.show(&device, &["--row", "1", ROWS[1]]);
            machine.bench.assert_rows(ROWS);
        }
    }
}

#[test]
fn show_gets_a_turn_while_stream_waits_for_input() {
    for (mut machine, device) in both_buses() {
        let mut stream = machine.spawn(&["stream", "--device", &device]);
        send(&mut stream, "12:19");
        serve_until_shown(&mut machine, ["12:19", ""]);
        machine.show(&device, &["--row", "1", "--backlight", "off", "alarm"]);
        machine.bench.assert_rows(["12:19", "alarm"]);

        send(&mut stream, "\r12:20");
        machine.serve_until(|machine| rows(machine)[0] == "12:20");
        assert_eq!(machine.finish(stream).status, Some(0));
        assert!(!machine.bench.snapshot().backlight(), "{device}");
        machine.bench.assert_no_findings();
    }
}

#[test]
fn stream_outlives_an_unplugged_cable() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&["stream", "--device", PCF8574]);
    send(&mut stream, "before\n");
    serve_until_shown(&mut machine, ["before", ""]);

    machine.bench.inject(Fault::Unplugged);
    let refused = machine.i2c().messages.len() + 2;
    send(&mut stream, "meanwhile");
    machine.serve_until(|machine| machine.i2c().messages.len() >= refused);

    // It comes back with no further input, though it has lost its power.
    machine.bench.clear_faults();
    machine.bench.inject(Fault::PowerCycle);
    serve_until_shown(&mut machine, ["before", "meanwhile"]);
    let run = machine.finish(stream);
    assert_eq!(run.status, Some(0));
    assert_eq!(
        run.stderr
            .matches("/dev/i2c-1: nothing answers at 0x27")
            .count(),
        1,
        "{run:?}"
    );
    assert_eq!(machine.i2c().written(), [0x27]);
}

#[test]
fn a_clock_going_from_19_to_20_costs_three_bytes() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&["stream", "--device", PCF8574, "--heal", "3600"]);
    send(&mut stream, "\x0c12:19\nsteady.");
    serve_until_shown(&mut machine, ["12:19", "steady."]);
    machine.bench.take_events();
    send(&mut stream, "\x0c12:20\nsteady.");
    machine.finish(stream);
    let bytes: Vec<_> = machine
        .bench
        .take_events()
        .iter()
        .map(|event| event.byte)
        .collect();
    assert_eq!(bytes, [0x83, b'2', b'0']);
}

#[test]
fn stream_outlives_an_unplugged_usb_adapter() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&["stream", "--device", PCF8574]);
    send(&mut stream, "before\n");
    serve_until_shown(&mut machine, ["before", ""]);

    std::fs::remove_file(machine.path("dev/i2c-1")).unwrap();
    send(&mut stream, "meanwhile");
    machine.serve_until(|_| stream.stderr().contains("no such I2C bus"));
    machine.create("dev/i2c-1", "");
    serve_until_shown(&mut machine, ["before", "meanwhile"]);
    assert_eq!(machine.finish(stream).status, Some(0));
}

#[test]
fn two_displays_on_one_bus_keep_their_own_rows() {
    let mut machine = backpack_at(0x27);
    let other = machine.bench.beside(crate::MODULE);
    other.pcf8574(0x26);
    for (address, row, text) in [
        (0x27, "0", "a"),
        (0x26, "0", "b"),
        (0x27, "1", "c"),
        (0x26, "1", "d"),
    ] {
        machine.show(
            &format!("{PCF8574},address={address}"),
            &["--row", row, text],
        );
    }
    machine.bench.assert_rows(["a", "c"]);
    other.assert_rows(["b", "d"]);
}
