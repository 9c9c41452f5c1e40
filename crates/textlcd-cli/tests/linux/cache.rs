//! What one run remembers for the next.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;
use textlcd_sim::{EventKind, Fault};

use crate::rig::Machine;
use crate::sharing::{send, serve_until_shown};
use crate::{PCF8574, backpack_at};

const RECORD: &str = "textlcd/i2c-1-27.json";

/// The instructions since the last call.
fn instructions(machine: &Machine) -> Vec<u8> {
    let events = machine.bench.take_events().into_iter();
    events
        .filter(|event| event.kind == EventKind::Instruction)
        .map(|event| event.byte)
        .collect()
}

#[test]
fn a_later_run_keeps_the_other_row_and_its_glyphs_without_a_flicker() {
    let mut machine = backpack_at(0x27);
    machine.show(PCF8574, &["--backlight", "off", "Łódź"]);
    let dots =
        |machine: &Machine| [0, 1, 2, 3].map(|col| machine.bench.snapshot().dots(0, col).to_vec());
    let before = dots(&machine);
    instructions(&machine);

    let mut show = machine.spawn(&["show", "--device", PCF8574, "--row", "1", "Žižkov"]);
    machine.serve_until(|machine| {
        assert_eq!(dots(machine), before);
        assert!(!machine.bench.snapshot().backlight());
        show.has_ended()
    });
    assert_eq!(machine.bench.snapshot().codes()[1][3..6], *b"kov");
    let sent = instructions(&machine);
    assert!(
        !sent.is_empty() && sent.iter().all(|byte| !matches!(byte, 0x01 | 0x08..=0x0B)),
        "{sent:02X?}"
    );
    machine.bench.assert_no_findings();
}

#[test]
fn a_display_that_lost_its_power_between_runs_gets_all_its_rows_back() {
    let mut machine = backpack_at(0x27);
    machine.show(PCF8574, &["kept"]);
    machine.bench.inject(Fault::PowerCycle);
    machine.bench.wait(textlcd_sim::Time::from_ms(100));
    machine.show(PCF8574, &["--row", "1", "new"]);
    machine.bench.assert_rows(["kept", "new"]);
}

#[test]
fn a_record_that_cannot_be_trusted_starts_the_display_afresh() {
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap();
    let spoilers: [&dyn Fn(String) -> Option<String>; 5] = [
        &|_| None,
        &|_| Some(String::new()),
        &|record| Some(record[..record.len() / 2].to_owned()),
        &|record| Some(record.replace(boot.trim(), "an earlier boot")),
        &|record| {
            let mut record: Value = serde_json::from_str(&record).unwrap();
            record["contents"]["codes"].as_array_mut().unwrap().pop();
            Some(record.to_string())
        },
    ];
    for spoil in spoilers {
        let mut machine = backpack_at(0x27);
        machine.show(PCF8574, &["old"]);
        let path = machine.path(RECORD);
        match spoil(fs::read_to_string(&path).unwrap()) {
            Some(record) => fs::write(&path, record).unwrap(),
            None => fs::remove_file(&path).unwrap(),
        }
        machine.show(PCF8574, &["--row", "1", "new"]);
        machine.bench.assert_rows(["", "new"]);
        machine.bench.assert_no_findings();
    }
}

#[test]
fn a_folder_that_others_can_write_to_is_not_used() {
    let mut machine = backpack_at(0x27);
    machine.show(PCF8574, &["old"]);
    fs::set_permissions(machine.path("textlcd"), Permissions::from_mode(0o777)).unwrap();
    let run = machine.run(&["show", "--device", PCF8574, "--row", "1", "new"]);
    assert_eq!(run.status, Some(0));
    assert!(run.stderr.contains("other users"), "{run:?}");
    machine.bench.assert_rows(["", "new"]);
}

#[test]
fn a_running_stream_makes_the_folder_again_and_checks_it() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&["stream", "--device", PCF8574, "--row", "0"]);
    let mut write = |machine: &mut Machine, text| {
        send(&mut stream, &format!("{text}\n"));
        machine.serve_until(|machine| machine.bench.snapshot().rows()[0].trim_end() == text);
    };
    write(&mut machine, "logged in");
    // This waits for the lock, and so for the stream to be done with the record.
    machine.show(PCF8574, &["--row", "1", ""]);
    fs::remove_dir_all(machine.path("textlcd")).unwrap();
    write(&mut machine, "logged out");
    machine.show(PCF8574, &["--row", "1", "cron"]);
    serve_until_shown(&mut machine, ["logged out", "cron"]);

    fs::set_permissions(machine.path("textlcd"), Permissions::from_mode(0o777)).unwrap();
    fs::remove_file(machine.path(RECORD)).unwrap();
    write(&mut machine, "unsafe");
    machine.finish(stream);
    assert!(!machine.path(RECORD).exists());
}
