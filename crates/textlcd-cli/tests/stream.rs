//! `textlcd stream` on the emulator.

mod support;

use serde_json::json;
use support::{Run, run_with_input};

fn stream(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let run = run_with_input(
        &[&["stream", "--format", "json"], args].concat(),
        input.as_ref(),
    );
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{run:?}");
    run
}

#[track_caller]
fn assert_shows(input: impl AsRef<[u8]>, rows: [&str; 2]) {
    assert_eq!(stream(&[], input).rows(), rows);
}

#[test]
fn lines_scroll_like_tail() {
    assert_shows("", ["", ""]);
    assert_shows("one\n", ["one", ""]);
    assert_shows("one\ntwo\nthree\n", ["two", "three"]);
    assert_shows("one\ntwo\n\n", ["two", ""]);
}

#[test]
fn long_lines_wrap_and_a_full_row_wastes_none() {
    assert_shows("0123456789abcdefXY", ["0123456789abcdef", "XY"]);
    assert_shows("0123456789abcdef\nnext\n", ["0123456789abcdef", "next"]);
    assert_shows("0123456789abcdef\r\nnext\r\n", ["0123456789abcdef", "next"]);
}

#[test]
fn a_form_feed_replaces_the_frame_once_there_is_a_new_one() {
    assert_shows("RPM 1000\nhot\x0cRPM 999", ["RPM 999", ""]);
    assert_shows("RPM 1000\n\x0c", ["RPM 1000", ""]);
}

#[test]
fn control_characters_move_about() {
    assert_shows("10% done\r55", ["55% done", ""]);
    assert_shows("a\tb\nabc\x08\x08d", ["a       b", "ad"]);
    assert_shows("\x08bell\x07\x00\x7f", ["bell", ""]);
}

#[test]
fn colours_and_other_terminal_escapes_are_dropped() {
    assert_shows(
        "\x1b[1;31mred\x1b[0m \x1b]0;title\x07\x1b(Bok\x1b[?25l",
        ["red ok", ""],
    );
}

#[test]
fn each_way_to_clear_a_terminal_works() {
    // The capability `clear` of linux, xterm, vt100 and sun, and the full reset.
    for clear in [
        "\x1b[H\x1b[J\x1b[3J",
        "\x1b[H\x1b[2J\x1b[3J",
        "\x1b[H\x1b[J",
        "\x0c",
        "\x1bc",
    ] {
        assert_shows(format!("CPU 100%\nhot\n{clear}CPU 9%"), ["CPU 9%", ""]);
    }
}

#[test]
fn erasing_includes_the_cell_of_the_cursor_and_leaves_it_there() {
    for (erase, rows) in [
        ("K", ["abc", "d_", "ghi", ""]),
        ("1K", ["abc", " _f", "ghi", ""]),
        ("2K", ["abc", " _", "ghi", ""]),
        ("0J", ["abc", "d_", "", ""]),
        ("1J", ["", " _f", "ghi", ""]),
    ] {
        let input = format!("abc\ndef\nghi\x1b[2;2H\x1b[{erase}_");
        assert_eq!(stream(&["--module", "20x4"], input).rows(), rows, "{erase}");
    }
    assert_shows("abc\x1b[2D\x1b[1K", ["  c", ""]);
    assert_shows("one\ntwo\n\x1b[K\x1b[J", ["one", "two"]);
}

#[test]
fn moves_count_from_one_and_stop_at_the_edge() {
    assert_shows("ab\x1b[Bc\x1b[0Ad", ["ab d", "  c"]);
    assert_shows("a\x1b[2Cb\x1b[3Dc\x1b[Gd", ["dc b", ""]);
    assert_shows("\x1b[9A\x1b[9Da\x1b[9B\x1b[99Cb", ["a", "               b"]);
    assert_shows("\x1b[3Ga\x1b[99Gb", ["  a            b", ""]);
    assert_shows("0123456789abcdef\x1b[D_", ["0123456789abcd_f", ""]);
    assert_shows("one\ntwo\n\x1b[2AO\x1b[ET", ["One", "Two"]);
}

#[test]
fn long_lines_are_cut_on_request() {
    let frame = "\x0cworkshop-raspberrypi-4-b\n192.0.2.17";
    let cut = ["workshop-raspber", "192.0.2.17"];
    assert_eq!(stream(&["--cut"], frame).rows(), cut);
    assert_shows(format!("\x1b[?7l{frame}"), cut);
    for wrap_again in ["\x1b[?7h", "\x1bc"] {
        assert_shows(
            format!("\x1b[?7l{wrap_again}{frame}"),
            ["rypi-4-b", "192.0.2.17"],
        );
    }
    assert_eq!(
        stream(&["--cut"], "x".repeat(5000) + "\nend").rows()[1],
        "end"
    );
}

#[test]
fn no_escape_outlives_its_line() {
    for start in [
        "\x1b",
        "\x1b[1",
        "\x1b]junk",
        "\x1bPjunk",
        "\x1b[L",
        "\x1b[Lx1",
        "\x1b[LG0ff",
    ] {
        assert_shows(format!("a{start}\nb"), ["a", "b"]);
    }
}

#[test]
fn invalid_utf8_shows_a_mark_and_loses_nothing_else() {
    assert_shows(b"a\xffb\xd0c\xe2\x82\nd", ["a?b?c?", "d"]);
}

#[test]
fn a_file_from_windows_shows_the_same() {
    let text = "\u{feff}21°C\r\nЖар\r\n";
    assert_shows(text, ["21°C", "Жар"]);
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(bytes_of).collect();
        assert_shows(utf16, ["21°C", "Жар"]);
    }
    assert_shows(b"\xff\xfeok", ["??ok", ""]);
}

#[test]
fn accents_join_their_letter_and_voicing_marks_stay_with_their_kana() {
    assert_shows("Z\u{307}e\u{301}x", ["Żéx", ""]);
    let codes = &stream(&[], "0123456789abcdeガ").json()["codes"];
    assert_eq!(
        (&codes[0][15], &codes[1][0], &codes[1][1]),
        (&json!(32), &json!(0xB6), &json!(0xDE))
    );
}

#[test]
fn dev_lcd_escapes_position_and_erase() {
    assert_shows("\x1b[Lx2y1;b\x1b[Ly0;a\x1b[Lx0;c", ["c  a", "  b"]);
    assert_shows("abcdef\x1b[Lx2;\x1b[Lk!", ["ab!", ""]);
    assert_shows("abc\x1b[Ll\x1b[Ll\x1b[LrX", ["abX", ""]);
    assert_shows("one\ntwo\n\x1b[HX", ["Xne", "two"]);
    assert_shows("one\ntwo\x1b[2Jnew", ["new", ""]);
    assert_shows("a\x1b[Lxy1;b\x1b[LZc", ["abc", ""]);
    assert_shows("\x1b[Lx1y99;low", ["", " low"]);
}

#[test]
fn a_shift_brings_text_from_beyond_the_glass() {
    assert_shows("ab\x1b[Lx16;Z\x1b[LL", ["b              Z", ""]);
    assert_shows("ab\x1b[LR", [" ab", ""]);
}

#[test]
fn dev_lcd_escapes_set_the_modes() {
    let report = |input: &str| stream(&[], input).json();
    assert_eq!(report("a\x1b[Ld")["display_on"], false);
    assert_eq!(report("a\x1b[Ld\x1b[LD")["display_on"], true);
    assert_eq!(report("\x1b[L-")["backlight_on"], false);
    assert_eq!(report("\x1b[L-\x1b[L+")["backlight_on"], true);
    assert_shows("a\nb\x1b[Ln", ["a", ""]);
    assert_shows("a\nb\x1b[Ln\x1b[LN", ["a", "b"]);
    assert_shows("old\x1b[Ld\x1b[Ln\x1b[LI\nnew", ["", "new"]);
}

#[test]
fn a_defined_glyph_shows_for_its_byte() {
    let report = stream(&[], "\x1b[LG1040E1F0000000000;\x1b[LG1001f;\x01").json();
    assert_eq!(report["codes"][0][0], 1);
    assert_eq!(
        report["cgram"].as_array().unwrap()[8..12],
        [0x00, 0x1F, 0x1F, 0x00]
    );
}

#[test]
fn one_row_can_be_given_to_the_stream() {
    assert_eq!(stream(&["--row", "1"], "one\ntwo\n").rows(), ["", "two"]);
}

#[test]
fn a_flood_ends_on_its_last_lines() {
    let lines: String = (0..50_000).map(|n| format!("{n}\n")).collect();
    assert_shows(lines, ["49998", "49999"]);
    assert_shows(format!("e{}\nend", "\u{301}".repeat(100_000)), ["é", "end"]);
}

#[test]
fn any_bytes_leave_the_display_working() {
    use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};

    let pieces = [
        "\x1b[L", "x39;", "y1;", "G0ff;", "L", "R", "r", "k", "\n", "\x0c", "\t", "\x08", "ガ",
        "\0", "\x1b[", "99", "A", "B", "C", "D", "G", "J", "1K", "?7l", "\x1bc", "{bar 5}",
        "{bell}",
    ];
    let piece = prop_oneof![
        proptest::sample::select(pieces.map(|piece| piece.as_bytes().to_vec()).to_vec()),
        any::<u8>().prop_map(|byte| vec![byte]),
    ];
    let mut seeded = TestRunner::deterministic();
    for module in ["1x1", "8x1", "16x2", "40x2", "40x4"] {
        let noise = proptest::collection::vec(piece.clone(), 20_000)
            .new_tree(&mut seeded)
            .unwrap();
        let input = [noise.current().concat(), b"\n\x1b[LI!".to_vec()].concat();
        assert_eq!(
            stream(&["--markup", "--module", module], input).rows()[0],
            "!"
        );
    }
}

#[cfg(unix)]
mod live {
    //! With the input held open. The recording of the wires appears once it is running.

    use std::{
        io::Write,
        path::Path,
        process::{Child, Stdio},
        thread,
        time::Duration,
    };

    use rustix::process::{Pid, Signal, kill_process};

    use super::support::{Run, textlcd};

    fn start(vcd: &Path) -> Child {
        let mut command = textlcd();
        command
            .args(["stream", "--format", "json", "--vcd"])
            .arg(vcd);
        let child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn();
        while !vcd.exists() {
            thread::sleep(Duration::from_millis(10));
        }
        child.unwrap()
    }

    #[test]
    fn characters_and_escapes_may_be_split_across_reads() {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(&folder.path().join("wires.vcd"));
        for byte in "€\x1b[Lx3y1;é".bytes() {
            child.stdin.as_mut().unwrap().write_all(&[byte]).unwrap();
            thread::sleep(Duration::from_millis(30));
        }
        assert_eq!(
            Run::from(child.wait_with_output().unwrap()).rows(),
            ["€", "   é"]
        );
    }

    #[test]
    fn a_signal_ends_it_with_its_report() {
        for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
            let folder = tempfile::tempdir().unwrap();
            let mut child = start(&folder.path().join("wires.vcd"));
            let _held_open = child.stdin.take();
            kill_process(Pid::from_child(&child), signal).unwrap();
            let run = Run::from(child.wait_with_output().unwrap());
            assert_eq!((run.status, run.rows().len()), (Some(0), 2));
        }
    }

    #[test]
    fn a_closed_output_is_no_error() {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(&folder.path().join("wires.vcd"));
        drop(child.stdout.take());
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    }
}
