//! The samples of the README and docs/linux.md that need a display.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use textlcd_spec::{Expander, Polarity, Wiring};

use crate::rig::Machine;
use crate::support::{self, Run};
use crate::{
    MODULE, assert_shows, backpack_at, native_at, native_spi, parallel4, parallel8, wired_at,
};

fn page() -> String {
    fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/linux.md")).unwrap()
}

/// Runs a shell script whose `hostname`, `date` and `journalctl` print fixed text.
fn shell(machine: &mut Machine, script: &str) -> Run {
    let stand_ins =
        "hostname() { echo pi; }; date() { echo 12:19; }; journalctl() { printf 'a\\nb\\nc\\n'; }";
    let link = machine.path("bin/textlcd");
    if !link.exists() {
        symlink(support::textlcd().get_program(), &link).unwrap();
    }
    let mut command = Command::new("/bin/sh");
    command.env_clear().env("PATH", link.parent().unwrap());
    command.args(["-c", &format!("{stand_ins}; {script}")]);
    let program = machine.start(command);
    let run = machine.finish(program);
    assert_eq!(run.status, Some(0), "{script}: {run:?}");
    run
}

#[test]
fn the_commands_work() {
    let (page, mut machine) = (page(), backpack_at(0x27));
    let commands: Vec<_> = page
        .lines()
        .filter(|line| line.starts_with("textlcd "))
        .collect();
    let [probe, show, identify] = commands[..] else {
        panic!("{commands:?}")
    };
    shell(&mut machine, probe);
    shell(&mut machine, show);
    machine.bench.assert_rows(["pi", "12:19"]);
    let output = shell(&mut machine, identify).stdout;
    assert!(page.contains(&format!("```text\n{output}```")), "{output}");
}

#[test]
fn the_commands_of_the_readme_work() {
    let readme = include_str!("../../../../README.md");
    let commands: Vec<_> = readme
        .lines()
        .filter(|line| line.contains("/dev/i2c-1"))
        .collect();
    let [probe, show, stream] = commands[..] else {
        panic!("{commands:?}")
    };
    let mut machine = backpack_at(0x27);
    assert!(
        shell(&mut machine, probe)
            .stdout
            .contains("pcf8574:/dev/i2c-1")
    );
    shell(&mut machine, show);
    machine.bench.assert_rows(["pi", "12:19"]);
    shell(&mut machine, stream);
    machine.bench.assert_rows(["b", "c"]);
}

#[test]
fn the_command_of_the_systemd_unit_works() {
    let (page, mut machine) = (page(), backpack_at(0x27));
    let value = |key| {
        page.lines()
            .find_map(|line| line.strip_prefix(key))
            .unwrap()
    };
    let script = value("ExecStart=/bin/sh -c ").trim_matches('\'');
    shell(
        &mut machine,
        &format!("export {}; {script}", value("Environment=")),
    );
    machine.bench.assert_rows(["b", "c"]);
}

#[test]
fn each_example_of_a_device_works() {
    let custom =
        Wiring::new(Expander::Pcf8574, [3, 2, 1, 0], 7, 5).with_backlight(4, Polarity::ActiveLow);
    let machines = [
        backpack_at(0x27),
        wired_at(Wiring::ADAFRUIT_I2C, 0x21),
        wired_at(Wiring::ADAFRUIT_RGB, 0x20),
        Machine::new(MODULE).with_spi(|bench| bench.shift_register(Wiring::ADAFRUIT_SPI)),
        native_at(0x3C),
        native_spi(),
        parallel4(),
        parallel8(),
        wired_at(custom, 0x27),
    ];
    let page = page();
    let is_device =
        |code: &&str| !code.contains(' ') && (code.contains(":/dev/") || code.contains(":auto"));
    let devices: Vec<_> = page.split('`').filter(is_device).collect();
    assert_eq!(devices.len(), machines.len(), "{devices:?}");
    for (mut machine, device) in machines.into_iter().zip(devices) {
        assert_shows(&mut machine, device);
    }
}
