//! What holds whatever the format.

use std::error::Error;
use std::io::{self, Read as _};
use std::sync::{Arc, Mutex};

use textlcd_capture::ReadErrorKind::{Broken, Io, TooLarge, Unsupported};
use textlcd_capture::{Capture, Format};

use crate::support::*;

fn toggling(rows: usize) -> String {
    let rows: String = (0..rows)
        .map(|row| format!("{row},{},{}\n", row % 2, row / 2 % 2))
        .collect();
    format!("Time [us],A,B\n{rows}")
}

#[test]
fn content_decides_and_not_the_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("capture.sr");
    std::fs::write(&path, toggling(3)).unwrap();
    assert_eq!(Capture::open(path).unwrap().format(), Format::Csv);
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    let error = Capture::open("no such\nfile.sr").unwrap_err();
    assert_eq!(error.kind(), Io(io::ErrorKind::NotFound));
    assert!(
        error
            .to_string()
            .starts_with(r"no such\nfile.sr: cannot read it"),
        "{error}"
    );
    assert!(
        error
            .source()
            .is_some_and(|source| source.is::<io::Error>())
    );
    assert!(matches!(Capture::open(".").unwrap_err().kind(), Io(_)));
}

#[test]
fn a_long_pipe_can_be_read_again_and_left_early() {
    let padding = format!("#{}\n", "-".repeat(1 << 19)).repeat(9);
    let capture = open(format!("{}{padding}9,1,1\n", toggling(4))).unwrap();
    assert_eq!(capture.changes([0]).unwrap().take(2).count(), 2);
    let channels: Vec<_> = capture
        .changes([1])
        .unwrap()
        .map(|change| change.unwrap().channel)
        .collect();
    assert_eq!(channels, [1, 1]);
    assert_eq!(Read::of(&capture).unwrap().end, 9 * US);
}

#[test]
fn an_endless_pipe_of_something_else_is_refused() {
    for (byte, kind) in [(0, Unsupported), (b'y', TooLarge)] {
        assert_eq!(
            Capture::from_reader("-", io::repeat(byte))
                .unwrap_err()
                .kind(),
            kind
        );
    }
    let prose = "yes\n".repeat(2 << 20);
    assert_eq!(
        Capture::from_reader("-", prose.as_bytes().chain(io::repeat(b'\n')))
            .unwrap_err()
            .kind(),
        Unsupported
    );
}

#[test]
fn progress_rises_to_the_size_of_the_file() {
    let file = toggling(30_000);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let mut capture = open(&file).unwrap();
    let log = reports.clone();
    capture.on_progress(move |done, total| log.lock().unwrap().push((done, total)));
    assert_eq!(capture.changes([]).unwrap().count(), 0);
    let (reports, size) = (reports.lock().unwrap(), file.len() as u64);
    assert!(reports.is_sorted() && reports[0].0 < size / 2);
    assert_eq!(reports.last(), Some(&(size, size)));
}

#[test]
fn the_changes_before_an_error_come_first_and_nothing_after() {
    let capture = open(toggling(2) + "?,0,0\n9,1,1\n").unwrap();
    let outcomes: Vec<_> = capture
        .changes([0])
        .unwrap()
        .map(|change| change.is_ok())
        .collect();
    assert_eq!(outcomes, [true, true, false]);
}

#[test]
fn what_cannot_be_read_gets_advice() {
    assert_refused(
        b"\x7f\x01\x0a\x01\x0aData save2\x01\x15",
        Unsupported,
        "export the channels as CSV or VCD",
    );
    assert_refused(b"\x1f\x8b\x08", Unsupported, "gzip");
    assert_refused(
        zip([("[Content_Types].xml", "")]),
        Unsupported,
        "save it as CSV",
    );
    assert_refused(zip([("capture.vcd", "")]), Unsupported, "unpack it first");
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", Unsupported, "binary file");
    assert_refused(
        "Dear diary,\nthe display is blank.\n",
        Unsupported,
        "text that begins `Dear diary,`",
    );
    for empty in ["", " \r\n\n", "\u{feff}"] {
        assert_refused(empty, Broken, "the file is empty");
    }
}
