use proptest::prelude::*;
use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, Unsupported};

use crate::support::*;

fn capture(header: &str, blocks: &[(&str, &[u8])]) -> Vec<u8> {
    let header =
        format!("[version]\nversion = 2\n[header]\ndriver = DSLogic\nsamplerate = 1 MHz\n{header}");
    zip([("header", header.as_bytes())]
        .iter()
        .chain(blocks)
        .copied())
}

#[test]
fn the_low_bit_is_first_and_padding_is_not_read() {
    let blocks: [(_, &[u8]); 4] = [
        ("L-0/0", &[0x06]),
        ("L-0/1", &[0xf1]),
        ("L-1/0", &[0xff]),
        ("L-1/1", &[0x00]),
    ];
    let read = read(capture(
        "total samples = 12\nprobe0 = RS\nprobe1 = E\n",
        &blocks,
    ));
    assert_eq!(read.format, Format::DsView);
    assert_eq!(read.wave("RS"), "0@0 1@1000 0@3000 1@8000 0@9000");
    assert_eq!(read.wave("E"), "1@0 0@8000");
    assert_eq!(read.end, 12 * US);
}

#[test]
fn probes_that_are_off_leave_gaps_in_the_folders() {
    for probes in ["probe2 = RS\nprobe10 = E\n", "probe0 = RS\nprobe1 = E\n"] {
        let read = read(capture(probes, &[("L-10/0", &[0xff]), ("L-2/0", &[0])]));
        assert_eq!([read.wave("RS"), read.wave("E")], ["0@0", "1@0"]);
    }
}

#[test]
fn a_range_between_cursors_is_as_long_as_its_blocks() {
    let header = "total samples = 50331648\ntotal blocks = 2\nprobe0 = RS\nprobe1 = E\n";
    let blocks: [(_, &[u8]); 4] = [
        ("L-0/0", &[0; 8]),
        ("L-0/1", &[0xff; 16]),
        ("L-1/0", &[0; 8]),
        ("L-1/1", &[0; 16]),
    ];
    let read = read(capture(header, &blocks));
    assert_eq!(
        (read.wave("RS").as_str(), read.end),
        ("0@0 1@64000", 192 * US)
    );

    assert_refused(capture(header, &blocks[..3]), Broken, "L-1/1: this part");
    assert_refused(
        capture(header, &[blocks[0], blocks[2]]),
        Broken,
        "L-0/1: this part",
    );
}

#[test]
fn broken_captures_name_the_part_and_the_cause() {
    let block = [("L-0/0", &[0; 8][..])];
    assert_refused(
        capture("total samples = 128\nprobe0 = E\n", &block),
        Broken,
        "L-0/1: this part",
    );
    assert_refused(
        capture("probe0 = E\nprobe1 = RS\n", &block),
        Broken,
        "L-1/0: this part",
    );
    assert_refused(
        capture("total samples = 0\nprobe0 = E\n", &block),
        Broken,
        "header: the capture is empty",
    );
    assert_refused(
        capture("device mode = 1\nprobe0 = E\n", &[]),
        Broken,
        "no logic channels",
    );
    assert_refused(
        capture("probe0 = E\n", &[("data", &[0])]),
        Unsupported,
        "export it as CSV",
    );
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn every_change_is_found_across_blocks(
        runs in prop::collection::vec(prop_oneof![5 => 1..70usize, 1 => 1..600_000usize], 1..20),
    ) {
        let samples: Vec<_> = runs.iter().enumerate().flat_map(|(index, &length)| vec![index % 2 == 0; length]).collect();
        let bytes: Vec<_> = samples.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect();
        let (first, second) = bytes.split_at(bytes.len() / 3);
        let header = format!("total samples = {}\nprobe0 = E\n", samples.len());
        let read = read(capture(&header, &[("L-0/0", first), ("L-0/1", second)]));
        prop_assert_eq!(&read.waves[0], &changes_of(samples));
    }
}
