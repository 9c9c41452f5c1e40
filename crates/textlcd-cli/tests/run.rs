//! `textlcd run`, with the shell and our own `show` as its programs. Other people's are in tools/clients.
#![cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]

mod support;

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::Stdio,
};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::json;
use support::{Run, textlcd};
use tempfile::TempDir;

const LINES: &str = "rs=GPIO25,e=GPIO24,d4=GPIO23,d5=GPIO17,d6=GPIO18,d7=GPIO22";

/// A shell script in `folder`, where `$0` is the program.
fn command(folder: &Path, options: &[&str], script: &str) -> std::process::Command {
    let mut command = textlcd();
    command
        .current_dir(folder)
        .env("XDG_RUNTIME_DIR", folder)
        .arg("run")
        .args(options);
    command.args(["--", "sh", "-c", script, env!("CARGO_BIN_EXE_textlcd")]);
    command
}

fn shell(options: &[&str], script: &str) -> Run {
    let options = [&["--format", "json"], options].concat();
    command(TempDir::new().unwrap().path(), &options, script)
        .output()
        .unwrap()
        .into()
}

#[test]
fn show_draws_on_every_bus_with_no_finding() {
    let eight = format!("auto,{LINES},d0=GPIO5,d1=GPIO6,d2=GPIO12,d3=GPIO13");
    for (kind, keys, path) in [
        ("pcf8574", "", "1"),
        ("mcp23008", "", "7"),
        ("mcp23017", "", "1"),
        ("i2c", ",clock=400k", "1"),
        ("74hc595", "", "0.1"),
        ("spi", ",rs=4", "0.0,rs=GPIO4"),
        ("parallel4", "", &format!("auto,{LINES}")),
        ("parallel4", ",rw", &format!("auto,{LINES},rw=GPIO26")),
        ("parallel8", "", &eight),
    ] {
        let run = shell(
            &["--strict", "--device", &format!("sim:{kind}{keys}")],
            &format!("$0 show --device {kind}:{path} Żółć 21°C"),
        );
        assert_eq!(
            (run.status, run.rows()),
            (Some(0), vec!["Żółć".to_owned(), "21°C".to_owned()]),
            "{run:?}"
        );
        assert_eq!(
            json!([run.json()["bus"], run.json()["program_exit"]]),
            json!([kind, 0])
        );
    }
}

#[test]
fn programs_that_share_the_display_take_turns() {
    let show = |row| {
        format!(
            "for n in 1 2 3; do $0 show --device parallel4:auto,{LINES} --row {row} \"Row {row}: $n\"; done"
        )
    };
    let run = shell(
        &["--device", "sim:parallel4"],
        &format!("{} & {}; wait", show(0), show(1)),
    );
    assert_eq!(run.rows(), ["Row 0: 3", "Row 1: 3"], "{run:?}");
    assert_eq!(run.json()["findings"], json!([]));
}

#[test]
fn the_status_is_the_programs_if_it_fails_by_itself() {
    for (script, status) in [("exit 7", 7), ("kill -SEGV $$", 139), ("true", 0)] {
        let run = shell(&[], script);
        assert_eq!(
            (run.status, &run.json()["program_exit"]),
            (Some(status), &json!(status))
        );
    }
    let run = shell(&[], "$0 show --device pcf8574:1,address=0x3f Hi || true");
    assert_eq!(
        (run.status, &run.json()["program_exit"]),
        (Some(0), &json!(0)),
        "a scan finds the display"
    );
    support::run(&["run", "--", "no-such-program"])
        .assert_refused(&["cannot start no-such-program"]);
    support::run(&["run", "--device", "pcf8574:1", "true"]).assert_refused(&["sim:KIND"]);
    support::run(&["run", "--device", "sim:parallel4,rs=24", "true"])
        .assert_refused(&["both on line 24"]);
}

#[test]
fn output_passes_through_and_makes_way_for_json() {
    let folder = TempDir::new().unwrap();
    let run = Run::from(
        command(folder.path(), &[], "echo out; echo err >&2")
            .output()
            .unwrap(),
    );
    assert!(
        run.stdout.starts_with("out\n") && run.stderr == "err\n",
        "{run:?}"
    );
    assert_eq!(shell(&[], "echo out").stderr, "out\n");
}

#[test]
fn any_name_for_the_device_leads_to_the_emulator_and_other_files_are_left_alone() {
    let script = "ln -s /dev/i2c-1 link; mkdir dev; echo plain > dev/i2c-1; cat dev/i2c-1
        test -c link && test -c /dev/../dev/i2c-12 && (cd /dev && test -c i2c-1 && echo i2c*)
        test -e /dev/i2c-x || test -e /dev/spidev0.0x || echo absent";
    assert_eq!(shell(&[], script).stderr, "plain\ni2c-1\nabsent\n");
}

fn is_running(pid: &str) -> bool {
    Path::new("/proc").join(pid.trim()).exists()
}

#[test]
fn nothing_is_left_running() {
    let deaf_daemon = "setsid sh -c 'trap \"\" TERM; echo $$; : >ready; exec sleep 1000' & until test -e ready; do sleep 0.01; done";
    let ended = shell(&[], deaf_daemon);
    assert!(!is_running(&ended.stderr), "{ended:?}");
    let stopped = shell(&["--for", "1s"], "echo $$; exec sleep 1000");
    assert_eq!(
        (stopped.status, &stopped.json()["program_exit"]),
        (Some(0), &json!(null))
    );
    assert!(!is_running(&stopped.stderr));
}

#[test]
fn a_signal_reaches_the_program_and_the_report_follows() {
    let folder = TempDir::new().unwrap();
    let script = "trap '$0 show --device pcf8574:1 Goodbye; exit 9' TERM; echo ready; while sleep 0.05; do :; done";
    let mut command = command(folder.path(), &["--format", "json"], script);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stderr.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!(
        (
            run.status,
            run.rows()[0].as_str(),
            &run.json()["program_exit"]
        ),
        (Some(0), "Goodbye", &json!(9))
    );
}

#[test]
fn where_calls_cannot_be_caught_it_says_so() {
    let run = shell(&[], "$0 run -- true");
    assert!(
        run.status == Some(2) && run.stderr.contains("catch a program's system calls"),
        "{run:?}"
    );
}

#[test]
fn files_are_saved_and_the_recording_checks_alike() {
    let folder = TempDir::new().unwrap();
    for (script, row) in [
        ("true", None),
        ("$0 show --device pcf8574:1 Hello", Some("Hello")),
    ] {
        let options = [
            "--vcd",
            "wires.vcd",
            "--html",
            "page.html",
            "--svg",
            "glass.svg",
            "--png",
            "glass.png",
        ];
        assert!(
            command(folder.path(), &options, script)
                .output()
                .unwrap()
                .status
                .success()
        );
        let text = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(text("page.html").contains(row.unwrap_or("sent nothing to the display")));
        assert!(text("glass.svg").contains(row.unwrap_or_default()));
    }
    let vcd = folder.path().join("wires.vcd").display().to_string();
    assert_eq!(
        support::run(&["check", &vcd, "--format", "json"]).rows(),
        ["Hello", ""]
    );
}
