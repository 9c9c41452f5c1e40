//! `textlcd check`, from the command line. The inference has its own tests, in `textlcd-capture`.

mod support;

use std::{fs, path::Path};

use serde_json::json;
use support::{Run, run, run_with_input};

const FAULTY: &[u8] = include_bytes!("../../../docs/samples/missing-letters.vcd");
const ROWS: [&str; 2] = ["Boiler 61.5 C", "Pump: running"];

/// The wires of `show`, with these options.
fn shown(options: &[&str], rows: &[&str]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shown.vcd");
    let show = run(&[&["show", "--vcd", path.to_str().unwrap()], options, rows].concat());
    assert_eq!(show.status, Some(0), "{show:?}");
    fs::read(path).unwrap()
}

fn check(capture: &[u8], options: &[&str]) -> Run {
    run_with_input(&[&["check", "-"], options].concat(), capture)
}

fn json(capture: &[u8], options: &[&str]) -> Run {
    check(capture, &[&["--format", "json"], options].concat())
}

fn rules(run: &Run) -> Vec<String> {
    let findings = run.json()["findings"].as_array().unwrap().clone();
    findings
        .iter()
        .map(|finding| finding["rule"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_clean_capture() {
    // The sample, with 2 ms more after its last Clear.
    let later = |line: &str| match line.strip_prefix('#').map(|ns| ns.parse::<u64>().unwrap()) {
        Some(ns @ 59_000_000..) => format!("#{}\n", ns + 2_000_000),
        _ => format!("{line}\n"),
    };
    let mended: String = str::from_utf8(FAULTY).unwrap().lines().map(later).collect();
    let run = check(mended.as_bytes(), &[]);
    assert_eq!(run.status, Some(0));
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn a_faulty_capture() {
    let run = check(FAULTY, &[]);
    assert_eq!((run.status, run.stderr.as_str()), (Some(1), ""));
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn an_unreadable_file() {
    let run = check(b"Dear diary,\ntoday the display stayed blank.\n", &[]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn a_capture_of_something_else() {
    let run = check(
        b"Time [s],LED,\x1b[2JBUTTON\n0,0,1\n0.5,1,1\n1,0,1\n",
        &["--format", "json"],
    );
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    insta::assert_snapshot!(run.stderr);
}

#[test]
fn what_show_sends_on_every_bus_reads_back_with_no_finding_and_no_cause() {
    for bus in [
        "parallel4",
        "parallel8",
        "pcf8574",
        "mcp23008",
        "mcp23017",
        "74hc595",
        "i2c",
        "spi",
    ] {
        let capture = shown(&["--device", &format!("sim:{bus}")], &ROWS);
        let slowest = if matches!(bus, "i2c" | "spi") {
            "380"
        } else {
            "190"
        };
        let run = json(
            &capture,
            &["--oscillator", slowest, "--power-on", "0", "--strict"],
        );
        assert_eq!(
            (run.status, run.rows(), rules(&run)),
            (Some(0), ROWS.map(String::from).to_vec(), vec![]),
            "{bus}"
        );
        assert_eq!(run.json()["bus"], bus);
        let pins = run.json()["pins"].as_str().unwrap().to_owned();
        assert_eq!(json(&capture, &["--pins", &pins]).rows(), ROWS, "{pins}");
    }
}

#[test]
fn the_module_gives_the_size_and_the_rom() {
    for (module, rows) in [
        ("WH1602A-GBB-CT#", &["Привет, мир!", "21.5 C"][..]),
        ("RC1602B4-LLH-JWV", &["21.5°C", "ｺﾝﾆﾁﾊ"]),
        ("20x4", &["one", "two", "three", "four"]),
        ("40x4", &["one", "two", "three", "four"]),
    ] {
        let capture = shown(&["--module", module], rows);
        assert_eq!(
            json(&capture, &["--module", module]).rows(),
            rows,
            "{module}"
        );
    }
}

#[test]
fn backpack_traffic_to_a_part_with_its_own_i2c_port_is_the_wrong_protocol() {
    let run = json(
        &shown(&["--device", "sim:pcf8574"], &ROWS),
        &["--module", "RC1602B5-LLH-JWV"],
    );
    assert_eq!(
        (run.status, rules(&run)[0].as_str()),
        (Some(1), "wrong-protocol")
    );
}

#[test]
fn the_json_has_the_contract_and_what_was_inferred() {
    let json = json(FAULTY, &[]).json();
    assert_eq!(json["codes"][1][0], 0x32);
    assert_eq!(json["cgram"].as_array().unwrap().len(), 64);
    assert_eq!(
        (&json["display_on"], &json["mid_stream"]),
        (&true.into(), &false.into())
    );
    assert_eq!(json["pins"], "RS=D0,E=D1,D4=D2,D5=D3,D6=D4,D7=D5");
    assert_eq!(json["resolution_ns"], 125.0);
    assert_eq!(
        (&json["findings"][0]["rule"], &json["findings"][0]["count"]),
        (&"busy".into(), &4.into())
    );
    let margins = json["margins"].as_array().unwrap();
    let broken: Vec<_> = margins
        .iter()
        .filter(|margin| margin["verdict"] == "broken")
        .collect();
    assert_eq!(
        (
            broken.len(),
            &broken[0]["required_ns"]
                .as_f64()
                .map(|ns| (ns / 1e4).round())
        ),
        (1, &Some(152.0))
    );
}

#[test]
fn the_json_leads_with_the_cause_and_the_text_that_was_meant() {
    let run = json(FAULTY, &[]);
    assert!(
        run.stdout
            .starts_with(r#"{"diagnosis":[{"cause":"busy","message":"A strobe"#)
    );
    let faulty = run.json();
    assert_eq!(faulty["diagnosis"][0]["at_ns"], 60_010_500);
    assert!(
        faulty["diagnosis"][0]["help"]
            .as_str()
            .unwrap()
            .starts_with("Wait 2.2 ms")
    );
    assert_eq!(
        faulty["meant"],
        json!(["Hello, world!   ", "21.5 C          "])
    );

    let healthy = json(&shown(&[], &ROWS), &[]).json();
    assert_eq!(
        (&healthy["diagnosis"], &healthy["meant"]),
        (&json!([]), &json!(null))
    );
}

#[test]
fn only_strict_fails_on_a_cause_or_a_warning() {
    let trace = |text: &str| {
        let write = |time, bytes: &str| {
            let length = bytes.split('-').count();
            format!("app-7 [000] 1.{time}: i2c_write: i2c-1 #0 a=03c f=0000 l={length} [{bytes}]\n")
        };
        write("000000", "00-38-0c-01") + &write("005000", text)
    };
    let (healthy, line_ending) = (trace("40-48-69"), trace("40-48-69-0d-0a"));
    let switched_off = healthy.replace("0c", "08");
    for (capture, strict_status) in [(healthy, 0), (line_ending, 1), (switched_off, 1)] {
        let status = |options: &[&str]| check(capture.as_bytes(), options).status;
        assert_eq!(
            (status(&[]), status(&["--strict"])),
            (Some(0), Some(strict_status)),
            "{capture}"
        );
    }
    // A chip this quick is ready in time, which leaves only the warning about slower ones.
    let status =
        |options: &[&str]| check(FAULTY, &[&["--oscillator", "350"], options].concat()).status;
    assert_eq!((status(&[]), status(&["--strict"])), (Some(0), Some(1)));
}

#[test]
fn power_on_is_judged_only_when_it_is_given() {
    for (time, is_early) in [
        ("40ms", true),
        ("0.045", true),
        ("0", false),
        ("-1.5s", false),
    ] {
        assert_eq!(
            rules(&json(FAULTY, &["--power-on", time])).contains(&"power-on".into()),
            is_early,
            "{time}"
        );
    }
}

#[test]
fn the_list_has_every_instruction_with_its_time() {
    let text = check(FAULTY, &["--list"]).stdout;
    assert!(
        text.starts_with("     50.012375 ms  3F  function set: 8-bit"),
        "{text}"
    );
    assert!(
        text.contains("ms  6C  write 0x6C to DDRAM 0x00  'l'\n"),
        "{text}"
    );

    let json = json(FAULTY, &["--list"]).json();
    let list = json["instructions"].as_array().unwrap();
    assert_eq!(
        list.iter()
            .filter(|entry| entry["kind"] == "ignored")
            .count(),
        4
    );
    assert_eq!(
        (&list[0]["at_ns"], &json["bus"]),
        (&50_012_375.into(), &"parallel4".into())
    );
}

#[test]
fn the_screen_is_drawn_at_any_time() {
    assert_eq!(json(FAULTY, &["--at", "60.8ms"]).rows(), ["llo", ""]);
    let late = json(FAULTY, &["--at", "5"]);
    assert_eq!(late.rows(), ["llo, world!", "21.5 C"]);
    assert!(late.stderr.contains("outside the capture"), "{late:?}");
}

#[test]
fn only_the_findings_that_are_causes_are_explained_unless_asked() {
    // The sample a thousand times faster, as a test bench might run it.
    let scaled = str::from_utf8(FAULTY).unwrap().replace("1ns", "1ps");
    let (short, long) = (
        check(scaled.as_bytes(), &[]).stdout,
        check(scaled.as_bytes(), &["-v"]).stdout,
    );
    assert!(
        short.matches("cure:").count() == 2 && short.contains("also: error["),
        "{short}"
    );
    assert!(
        long.matches("cure:").count() > 3 && long.contains("--ignore-timing"),
        "{long}"
    );
    assert_eq!(
        json(scaled.as_bytes(), &["--ignore-timing"]).rows()[0],
        "Hello, world!"
    );
}

#[test]
fn pictures_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (png, svg) = (folder.path().join("a.png"), folder.path().join("a.svg"));
    check(
        FAULTY,
        &[
            "--png",
            png.to_str().unwrap(),
            "--svg",
            svg.to_str().unwrap(),
        ],
    );
    assert!(fs::read(png).unwrap().starts_with(b"\x89PNG"));
    assert!(fs::read_to_string(svg).unwrap().contains("<svg"));
}

#[test]
fn a_capture_that_was_cut_short_gives_what_it_holds() {
    let end = FAULTY[..FAULTY.len() - 300]
        .iter()
        .rposition(|&byte| byte == b's')
        .unwrap();
    let run = json(&FAULTY[..=end], &[]);
    assert_eq!(run.rows()[0], "llo, world!");
    assert!(run.stderr.starts_with("warning: standard input"), "{run:?}");
}

#[test]
fn mistakes_in_the_options_are_named() {
    run(&["check", "no-such-capture.sr"]).assert_refused(&["no-such-capture.sr"]);
    run(&["check", "a.sr", "--pins", "V0=D1"]).assert_refused(&["--pins V0=D1", "the keys are"]);
    run(&["check", "a.sr", "--at", "noon"]).assert_refused(&["--at", "12.5ms"]);
    check(FAULTY, &["--pins", "E=D9"]).assert_refused(&["standard input", "E=D9", "#5 D5"]);
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn real_captures_give_the_right_exit_status() {
    let captures = std::env::var("TEXTLCD_CAPTURES").expect("TEXTLCD_CAPTURES is not set");
    for folder in ["lcd", "formats"] {
        for entry in fs::read_dir(Path::new(&captures).join(folder)).unwrap() {
            let path = entry.unwrap().path().display().to_string();
            let is_faulty = path.ends_with("ghdl-8bit-jose.vcd");
            let expected = if folder == "formats" {
                2
            } else {
                i32::from(is_faulty)
            };
            assert_eq!(run(&["check", &path]).status, Some(expected), "{path}");
        }
    }
}
