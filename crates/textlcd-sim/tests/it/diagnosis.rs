//! The diagnosis as a user's test sees it. Each cause has its sweep in `textlcd-capture`.

use proptest::{prelude::*, test_runner::RngSeed};
use textlcd_sim::{Bench, CauseKind, Connection, Pin, Settings};
use textlcd_spec::{Geometry, Module};

use crate::{
    bench::Wires,
    host::{Host, PLAIN, us},
    reporting::complaint,
};

fn println_on(bench: &Bench) {
    let mut wires = Wires::new(bench);
    wires.send(true, b"Pump on\r\n").unwrap();
}

#[test]
fn a_cause_is_offered_and_fails_no_test_by_itself() {
    let bench = Bench::new(PLAIN);
    println_on(&bench);
    let diagnosis = bench.diagnosis();
    assert_eq!(diagnosis.causes.len(), 1, "{diagnosis}");
    assert_eq!(diagnosis.causes[0].kind, CauseKind::LineEnding);
    assert_eq!(diagnosis.meant().unwrap()[0].trim_end(), "Pump on");
    bench.assert_no_findings();

    bench.clear_findings();
    assert_eq!(bench.diagnosis().causes, []);
}

#[test]
fn rows_that_differ_are_explained() {
    let bench = Bench::new(PLAIN);
    println_on(&bench);
    let message = complaint(|| bench.assert_rows(["Pump on"]));
    for words in [
        "cause[line-ending]",
        "  help: Print without",
        " meant: Pump on",
    ] {
        assert!(message.contains(words), "{message}");
    }
}

/// Only the start and the end of a long run are kept, and the seam between them is no fault.
#[test]
fn a_long_run_is_healthy_until_its_last_frame() {
    let mut host = Host::four();
    for frame in 0..9_000 {
        host.send(&[0x80]).write(format!("Count {frame:5}"));
    }
    assert_eq!(host.lcd.diagnosis().causes, []);

    host.send(&[0xC0]).write("Done\r\n");
    let diagnosis = host.lcd.diagnosis();
    let kinds = Vec::from_iter(diagnosis.causes.iter().map(|cause| cause.kind));
    assert_eq!(kinds, [CauseKind::LineEnding], "{diagnosis}");
    assert_eq!(
        diagnosis.meant().unwrap(),
        ["Count  8999     ", "Done            "]
    );
}

/// Runs of one kind of byte, since wholly random ones never reach the causes that look at text.
fn run() -> impl Strategy<Value = Vec<(bool, u8)>> {
    let usual = [
        0x01, 0x02, 0x04, 0x07, 0x0C, 0x18, 0x28, 0x38, 0x39, 0x40, 0x78, 0x80, 0x94, 0xA7, 0xC0,
        0xE7, 0xFF,
    ];
    let instruction = prop_oneof![prop::sample::select(usual.to_vec()), any::<u8>()];
    let codes = prop_oneof![
        prop::collection::vec(b' '..=b'z', 0..44),
        prop::collection::vec(b'0'..=b'9', 0..6),
        prop::collection::vec(0..0x20_u8, 0..12),
        prop::collection::vec(0xA0..=0xFF_u8, 0..6),
    ];
    (instruction, codes).prop_map(|(instruction, codes)| {
        let codes = codes.into_iter().map(|code| (true, code));
        [(false, instruction)].into_iter().chain(codes).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_traffic_gets_whole_sentences_and_whole_rows(
        runs in prop::collection::vec(run(), 0..12),
        size in prop::sample::select(vec![Geometry::SIZE_16X1, Geometry::SIZE_16X2, Geometry::SIZE_20X4, Geometry::SIZE_40X4]),
        (has_four_wires, is_mid_stream, slip) in (any::<bool>(), any::<bool>(), 0..400_usize),
        pace in prop::sample::select(vec![10, 60, 3_000, 3_000]),
    ) {
        let wires = if has_four_wires { Connection::Parallel4 } else { Connection::Parallel8 };
        let settings = Settings::default().with_mid_stream(is_mid_stream);
        let mut host = Host::new(Module::generic(size), wires, settings);
        match (is_mid_stream, has_four_wires) {
            (true, _) => &mut host,
            (false, true) => host.hitachi().send(&[0x28, 0x0C, 0x01]),
            (false, false) => host.send(&[0x38, 0x0C, 0x01]),
        };
        for (index, (rs, byte)) in runs.concat().into_iter().enumerate() {
            if index == slip {
                host.strobe(rs, false, byte);
                host.enable = if size.chips() > 1 { Pin::E2 } else { Pin::E };
            }
            host.after(us(pace)).byte(rs, false, byte);
        }
        let diagnosis = host.lcd.diagnosis();
        for cause in &diagnosis.causes {
            prop_assert!(cause.message.ends_with('.') && cause.help.ends_with('.'), "{cause}");
        }
        for row in diagnosis.meant().iter().flatten() {
            prop_assert!(row.chars().count() >= size.cols().into(), "{diagnosis}");
        }
    }
}
