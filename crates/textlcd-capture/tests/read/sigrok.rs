use proptest::prelude::*;
use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, TooLarge};

use crate::support::*;

fn metadata(rest: &str) -> Vec<u8> {
    format!("[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n{rest}").into()
}

const TWO_PROBES: &str = "total probes=8\nsamplerate=1 MHz\nprobe1=RS\nprobe2=E\nunitsize=1\n";

fn session(rest: &str, samples: &[u8]) -> Vec<u8> {
    zip([
        ("version", b"2".to_vec()),
        ("metadata", metadata(rest)),
        ("logic-1-1", samples.to_vec()),
    ])
}

#[test]
fn version_1_has_spaces_and_one_part() {
    let metadata = "[device 1]\ncapturefile = logic-1\nunitsize = 1\nsamplerate = 500 kHz\nprobe1 = scl\nprobe2 = sda\n trigger2 = 0\n";
    let read = read(zip([
        ("logic-1", &[3, 1, 1, 0][..]),
        ("metadata", metadata.as_bytes()),
        ("version", b"1"),
    ]));
    assert_eq!(read.format, Format::Sigrok);
    assert_eq!(read.wave("scl"), "1@0 0@6000");
    assert_eq!(read.wave("sda"), "1@0 0@2000");
    assert_eq!((read.resolution, read.end), (Some(2 * US), 8 * US));
}

#[test]
fn parts_are_joined_in_the_order_of_their_numbers() {
    let parts = (1..=11)
        .rev()
        .map(|number| (format!("logic-1-{number}"), vec![u8::from(number == 10)]));
    let read = read(zip(parts.chain([("metadata".into(), metadata(TWO_PROBES))])));
    assert_eq!(read.wave("RS"), "0@0 1@9000 0@10000");
}

#[test]
fn analogue_channels_and_probes_that_are_off_are_left_out() {
    let ini = metadata(
        "total probes=16\nsamplerate=1 MHz\ntotal analog=1\nprobe2=E\nprobe10=\\sD\\\\4\nanalog17=A0\nunitsize=2\n",
    );
    let samples = vec![0x00, 0x00, 0xfd, 0xfd, 0x02, 0x00, 0x02, 0x02];
    let read = read(zip([
        ("metadata", ini),
        ("analog-1-17-1", vec![0; 16]),
        ("logic-1-1", samples),
    ]));
    assert_eq!(read.names, ["E", " D\\4"]);
    assert_eq!(read.wave("E"), "0@0 1@2000");
    assert_eq!(read.wave(" D\\4"), "0@0 1@3000");
}

#[test]
fn a_period_of_no_whole_picoseconds_does_not_drift() {
    let mut samples = vec![0; 2_400_001];
    (samples[1], samples[2_400_000]) = (1, 1);
    let read = read(session(&TWO_PROBES.replace("1 MHz", "24 MHz"), &samples));
    assert_eq!(read.wave("RS"), "0@0 1@41.667 0@83.333 1@100000000");
    assert_eq!(read.resolution, Some(41_667));
}

#[test]
fn rates_are_read_in_any_unit() {
    for (rate, period) in [
        ("12.5 MHz", 80 * NS),
        ("200000", 5 * US),
        ("1 GHz", NS),
        ("100kHz", 10 * US),
    ] {
        assert_eq!(
            read(session(&TWO_PROBES.replace("1 MHz", rate), &[0])).resolution,
            Some(period)
        );
    }
}

#[test]
fn broken_sessions_name_the_part_and_the_cause() {
    let with = |from, to| session(&TWO_PROBES.replace(from, to), &[0, 1, 0]);
    assert_refused(
        with("1 MHz", "0 Hz"),
        Broken,
        "metadata: `0 Hz` cannot be the sample rate",
    );
    assert_refused(
        with("samplerate", "speed"),
        Broken,
        "metadata: there is no `samplerate`",
    );
    assert_refused(
        with("unitsize=1", "unitsize=0"),
        Broken,
        "metadata: `unitsize` is missing or 0",
    );
    assert_refused(
        with("unitsize=1", "unitsize=two"),
        Broken,
        "`unitsize` is `two`, not a number",
    );
    assert_refused(
        with("unitsize=1", "unitsize=2"),
        Broken,
        "logic-1-1: the data ends inside a sample",
    );
    assert_refused(with("unitsize=1", "unitsize=33"), TooLarge, "limit of 256");
    assert_refused(with("probes=8", "probes=257"), TooLarge, "limit of 256");
    assert_refused(
        session(TWO_PROBES, &[]),
        Broken,
        "logic-1-1: the capture is empty",
    );
    assert_refused(
        zip([("metadata", metadata(TWO_PROBES))]),
        Broken,
        "logic-1-1: this part of the archive is missing",
    );
    let gap = [
        ("metadata", metadata(TWO_PROBES)),
        ("logic-1-1", vec![0]),
        ("logic-1-3", vec![0]),
    ];
    assert_refused(zip(gap), Broken, "logic-1-2: this part");
    assert_refused(
        zip([("metadata", "[device 1]\nsamplerate=1 MHz\nanalog1=A0\n")]),
        Broken,
        "no logic channels",
    );
}

/// Where the directory's entry for the last part has the field at this offset.
fn last_entry(file: &[u8], offset: usize) -> usize {
    file.windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap()
        + offset
}

#[test]
fn damage_to_the_archive_is_noticed() {
    let file = session(TWO_PROBES, &[1; 1000]);
    assert_refused(&file[..file.len() - 30], Broken, "damaged or cut short");
    for (offset, message) in [
        (16, "its checksum is wrong"),
        (25, "it is not of its stated size"),
        (42, "no header"),
    ] {
        let mut file = file.clone();
        let at = last_entry(&file, offset);
        file[at] ^= 2;
        assert_refused(
            file,
            Broken,
            &format!("logic-1-1: the data is damaged ({message}"),
        );
    }
}

#[test]
fn an_archive_that_unpacks_too_far_is_refused_before_it_is_read() {
    let parts = (1..=17).map(|number| (format!("logic-1-{number}"), vec![0]));
    let mut file = zip(parts.chain([("metadata".into(), metadata(TWO_PROBES))]));
    let entries: Vec<_> = (0..file.len())
        .filter(|&at| file[at..].starts_with(b"PK\x01\x02"))
        .collect();
    entries[..17]
        .iter()
        .for_each(|entry| file[entry + 27] = 0xff);
    assert_refused(
        file,
        TooLarge,
        "the unpacked size, 67 GiB, is past the limit of 64 GiB",
    );
    assert_refused(
        zip([("metadata", vec![b' '; (4 << 20) + 1])]),
        TooLarge,
        "metadata: its size is past the limit of 4 MiB",
    );
    let long_names = (0..150).map(|number| (format!("{number:060000}"), []));
    assert_refused(
        zip(long_names),
        TooLarge,
        "list of parts is past the limit of 8 MiB",
    );
}

proptest! {
    #![proptest_config(seeded(16))]

    /// The runs are long enough to cross blocks, and the parts end inside samples.
    #[test]
    fn every_change_is_found_at_any_sample_size(
        unit in prop_oneof![1..=5usize, Just(32)],
        runs in prop::collection::vec((prop_oneof![4 => 1..9usize, 1 => 1..90_000usize], any::<[u8; 32]>()), 1..30),
    ) {
        let runs: Vec<_> = runs.iter().map(|(length, sample)| (length.div_ceil(unit), &sample[..unit])).collect();
        let bytes: Vec<u8> = runs.iter().flat_map(|(length, sample)| sample.repeat(*length)).collect();
        let ini = metadata(&format!("samplerate=1 MHz\ntotal probes={}\nunitsize={unit}\n", 8 * unit));
        let parts = (1..).zip(bytes.chunks(100_001)).map(|(number, part)| (format!("logic-1-{number}"), part));
        let read = read(zip(parts.chain([("metadata".into(), &ini[..])])));
        for bit in [0, 7, 4 * unit + 1, 8 * unit - 1] {
            let samples = bytes.chunks(unit).map(|sample| sample[bit / 8] >> (bit % 8) & 1 == 1);
            prop_assert_eq!(&read.waves[bit], &changes_of(samples));
        }
    }
}
