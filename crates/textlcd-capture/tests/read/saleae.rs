use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, Unsupported};

use crate::support::*;

const META: &str = r#"{"version": 15, "data": {"rowsSettings": [
    {"name": "Volts", "channel": {"type": "Analog", "deviceChannel": 2}},
    {"name": "SDA", "channel": {"type": "Digital", "deviceChannel": 2}},
    {"type": "analyzer"}]}}"#;

/// A chunk's first sample, end, opening level and runs.
type Chunk<'a> = (u64, u64, u8, &'a [u8]);

/// One channel at 1 MHz.
fn channel(version: u8, chunks: &[Chunk<'_>]) -> Vec<u8> {
    let number = |value: usize| (value as u64).to_le_bytes();
    let start = [
        &b"<SALEAE>"[..],
        &[version, 0, 0, 0, 100, 0, 0, 0, 1],
        &1e6f64.to_le_bytes(),
        &[7; 16],
    ];
    let mut bytes = [&start[..], &[&[0, 1], &[9; 8], &number(chunks.len())]]
        .concat()
        .concat();
    for &(first, end, level, runs) in chunks {
        bytes.extend([first, end].map(u64::to_le_bytes).concat());
        bytes.extend(match version {
            1 => [
                &[5; 24][..],
                &number(runs.len()),
                runs,
                &number(2),
                &[0; 16],
                &[level, 0, 0, 0],
                &[3; 20],
            ]
            .concat(),
            _ => [&[level, 0][..], &number(runs.len()), runs].concat(),
        });
    }
    bytes
}

fn capture(channel: Vec<u8>) -> Vec<u8> {
    zip([("meta.json", META.into()), ("digital-2.bin", channel)])
}

#[test]
fn both_versions_give_the_same_runs() {
    // Runs of 3, 64 and 16,385 samples; then a chunk that keeps the level, and one that changes it.
    let chunks: [Chunk<'_>; 3] = [
        (0, 16_452, 1, &[0x02, 0x3f, 0x41, 0x80, 0x00]),
        (16_452, 16_453, 1, &[0x00]),
        (16_453, 16_583, 0, &[0x41, 0x00, 0x00]),
    ];
    for version in [1, 2] {
        let parts = [
            ("digital-10.bin", channel(version, &[(5, 6, 0, &[0])])),
            ("digital-2.bin", channel(version, &chunks)),
            ("meta.json", META.into()),
        ];
        let read = read(zip(parts));
        assert_eq!(read.format, Format::Saleae);
        assert_eq!(read.names, ["SDA", "Channel 10"]);
        assert_eq!(read.wave("SDA"), "1@0 0@3000 1@67000 0@16453000 1@16582000");
        assert_eq!(read.wave("Channel 10"), "0@5000");
        assert_eq!((read.resolution, read.end), (Some(US), 16_583 * US));
    }
}

#[test]
fn an_unknown_version_gets_advice() {
    assert_refused(
        capture(channel(3, &[])),
        Unsupported,
        "digital-2.bin: Saleae's layout of version 3",
    );
    assert_refused(capture(channel(3, &[])), Unsupported, "as CSV");
}

#[test]
fn broken_captures_name_the_part_and_the_cause() {
    let whole = channel(1, &[(0, 9, 0, &[3, 4])]);
    for length in 0..whole.len() {
        assert_refused(
            capture(whole[..length].to_vec()),
            Broken,
            "digital-2.bin: the data ends too soon",
        );
    }
    assert_refused(
        capture(channel(2, &[(0, 9, 0, &[8]), (8, 9, 0, &[0])])),
        Broken,
        "at sample 8 is out of order",
    );
    assert_refused(
        capture(channel(2, &[(0, 9, 0, &[0x40]), (9, 10, 0, &[0])])),
        Broken,
        "goes past its chunk",
    );
    assert_refused(
        capture(channel(2, &[(0, 9, 0, &[0xff; 12])])),
        Broken,
        "longer than any capture",
    );
    assert_refused(capture(channel(2, &[])), Broken, "the capture is empty");
    assert_refused(zip([("meta.json", META)]), Broken, "no logic channels");
    assert_refused(zip([("meta.json", "{")]), Broken, "meta.json: EOF");
}
