//! What `show` and `stream` share: places, fields, marquees, and printing every frame.

mod support;

use serde_json::{Value, json};
use support::{Run, run, run_with_input};

const LONG: &str = "Too long for sixteen columns";

/// The rows that both commands give for these lines.
#[track_caller]
fn rows(args: &[&str], lines: &[&str]) -> Vec<String> {
    let args = [&["--format", "json"], args].concat();
    let show = run(&[&["show"], &args[..], lines].concat());
    let stream = run_with_input(
        &[&["stream"], &args[..]].concat(),
        lines.join("\n").as_bytes(),
    );
    for run in [&show, &stream] {
        assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    }
    assert_eq!(show.rows(), stream.rows());
    show.rows()
}

/// Each frame as its rows, without trailing spaces and joined by `|`.
fn frames_of(run: &Run) -> Vec<String> {
    let frame = |text: &str| Vec::from_iter(text.lines().map(str::trim_end)).join("|");
    run.stdout.split_terminator("\n\n").map(frame).collect()
}

fn frames(args: &[&str], input: &str) -> Vec<String> {
    frames_of(&run_with_input(
        &[&["stream", "--frames"], args].concat(),
        input.as_bytes(),
    ))
}

#[test]
fn a_window_has_a_first_column_and_a_width() {
    assert_eq!(
        rows(&["--col", "11"], &["12:30", "Mon"]),
        ["           12:30", "           Mon"]
    );
    let window = ["--row", "1", "--col", "4", "--width", "6"];
    assert_eq!(
        rows(&[&window[..], &["--cut"]].concat(), &[LONG]),
        ["", "    Too lo"]
    );
    assert_eq!(
        rows(&[&window[..], &["--align", "right"]].concat(), &["42"]),
        ["", "        42"]
    );
    assert_eq!(
        frames(&["--col", "2", "--width", "3"], "abcde"),
        ["  abc|  de"]
    );
}

#[test]
fn a_window_beyond_the_glass_is_refused() {
    for command in ["show", "stream"] {
        run(&[command, "--col", "16"]).assert_refused(&["--col 16", "0 to 15"]);
        run(&[command, "--col", "9", "--width", "8"]).assert_refused(&["--width 8", "room for 7"]);
        run(&[command, "--width", "0"]).assert_refused(&["--width"]);
    }
}

#[test]
fn bars_and_gaps_share_the_room_that_a_row_leaves() {
    for (line, shown) in [
        ("CPU 50% {bar 50}", "CPU 50% ████"),
        ("[{bar 3/4}] 75%", "[███████▌  ] 75%"),
        ("L{bar 100%}R{BAR:900}", "L███████R███████"),
        ("Tank{gap}72%", "Tank         72%"),
        ("{gap}Menu{gap}", "      Menu"),
        ("0123456789abcde{bar 100}", "0123456789abcde█"),
    ] {
        assert_eq!(rows(&["--markup"], &[line])[0], shown);
    }
}

#[test]
fn braces_are_text_unless_they_are_asked_for_and_hold_a_field() {
    let lines = ["{bell}{bar 5}", "{{ {gap}"];
    assert_eq!(rows(&[], &lines), lines);
    for line in ["{hart} {bar x}", "{\"a\": {}}", "} {bell"] {
        assert_eq!(rows(&["--markup"], &[line, line]), [line, line]);
    }
    assert_eq!(
        rows(&["--markup"], &["{{bell}", "{a{heart}"]),
        ["{bell}", "{a♥"]
    );
}

#[test]
fn every_icon_in_the_help_has_a_shape_of_its_own() {
    let help = run(&["show", "--help"]).stdout;
    let names = help
        .split("Icons:")
        .nth(1)
        .unwrap()
        .split('.')
        .next()
        .unwrap();
    let fields: Vec<_> = names
        .split(',')
        .map(|name| format!("{{{}}}", name.trim()))
        .collect();
    let shown = fields
        .chunks(8)
        .map(|eight| rows(&["--markup"], &[&eight.concat()]).remove(0));
    let mut symbols = Vec::from_iter(String::from_iter(shown).chars());
    symbols.sort_unstable();
    symbols.dedup();
    assert_eq!(symbols.len(), fields.len());
    assert!(fields.len() > 20 && !symbols.iter().any(char::is_ascii));
}

#[test]
fn a_ninth_icon_is_named_in_a_warning_and_a_new_frame_frees_the_slots() {
    let eight = "{battery}{bell}{bolt}{clock}{cloud}{cpu}{disk}{drop}";
    let run = run(&["show", "--markup", eight, "{lock}{bell}"]);
    assert_eq!(frames_of(&run), ["🔋🔔⚡🕒☁▣⛁💧|?🔔"]);
    assert!(run.stderr.contains("shown for 🔒:"), "{run:?}");
    assert_eq!(
        frames(&["--markup"], &format!("{eight}\x0c{{lock}}"))[1],
        "🔒|"
    );
}

#[test]
fn a_marquee_moves_long_rows_alone_and_keeps_to_its_window() {
    let args = ["--marquee", "--interval", "1h", "--steps", "4"];
    assert_eq!(rows(&args, &[LONG, "short"]), ["long for sixteen", "short"]);
    let args = [&args[..], &["--col", "3", "--width", "6", "--markup"]].concat();
    assert_eq!(rows(&args, &["Ring {bell} now"]), ["    🔔 now", ""]);
    let longer_than_the_memory = format!("{LONG} and for forty as well");
    let args = ["--marquee", "--interval", "1h", "--steps", "37"];
    assert_eq!(rows(&args, &[&longer_than_the_memory])[0], "forty as well");
}

#[test]
fn every_step_of_a_marquee_is_a_frame() {
    let args = [
        "--marquee",
        "--interval",
        "1h",
        "--steps",
        "2",
        "--width",
        "5",
    ];
    let steps = ["Too l|", "oo lo|", "o lon|"];
    assert_eq!(frames(&args, LONG), steps);
    assert_eq!(
        frames_of(&run(&[&["show", "--frames", LONG], &args[..]].concat())),
        steps
    );
}

#[test]
fn every_frame_is_printed_once_however_it_ends() {
    for input in [
        "\x0c1\na\n\x0c2\nb\n\x0c2\nb\n",
        "1\na\x0c2\nb\x0c2\nb\x0c",
        "\x1b[H\x1b[2J\x1b[3J1\na\n\x1b[H\x1b[J2\nb\n\x1bc2\nb\n",
        "1\na\n\x1b[2A2\nb\n\x1b[H2\x1b[K\nb\x1b[K\n",
    ] {
        assert_eq!(frames(&[], input), ["1|a", "2|b", "2|b"], "{input:?}");
    }
    assert_eq!(frames(&[], "1\n2\n3\n4\n"), ["1|2", "2|3", "3|4"]);
    assert_eq!(frames(&[], "10%\r20%\x1b[2K\r5%"), ["10%|", "20%|", "5%|"]);
    assert_eq!(frames(&[], ""), ["|"]);
}

#[test]
fn frames_in_json_are_a_line_each_with_their_own_backlight() {
    let run = run_with_input(
        &["stream", "--frames", "--format", "json"],
        b"a\x0c\x1b[L-b\x0c\x1b[L+",
    );
    let frames = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let seen = frames.map(|frame| json!([frame["codes"][0][0], frame["backlight_on"]]));
    assert_eq!(
        Value::from_iter(seen),
        json!([[b'a', true], [b'b', false], [b'b', true]])
    );
}

#[test]
fn frames_end_when_their_reader_leaves() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let endless = usize::MAX.to_string();
    let mut show = support::textlcd();
    show.args(["show", "--frames", "--marquee", "--steps", &endless, LONG]);
    assert!(show.stdout(writer).status().unwrap().success());
}
