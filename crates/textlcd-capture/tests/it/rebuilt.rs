//! Faults from public reports, rebuilt as model-made waveforms, from the folder that
//! `TEXTLCD_CAPTURES` names.

use fastrand::Rng;
use textlcd_capture::{Capture, Report};
use textlcd_spec::Geometry;

use crate::support::{Check, Wave, causes, collected, errors};

const MEANT: [&str; 2] = ["Tank level 72%", "Valve is open"];

/// What a file must give beside its cause, or must be given.
#[derive(Clone, Copy, PartialEq)]
enum Also {
    GivesMeant,
    Names(&'static str),
    NeedsNames,
    Size(Geometry),
}
use Also::*;

/// Each file, and the causes of which one must come first.
#[rustfmt::skip]
const FAULTS: [(&str, &[&str], &[Also]); 31] = [
    ("line-ending", &["line-ending"], &[GivesMeant]),
    ("raw-number", &["undefined-glyph"], &[]),
    ("stale-digit", &["stale-text"], &[]),
    ("clear-in-loop", &["flicker"], &[]),
    ("address-without-bit-7", &["text-in-cgram"], &[GivesMeant]),
    ("entry-mode-bits", &["entry-mode"], &[GivesMeant]),
    ("too-many-glyphs", &["glyph-upload"], &[]),
    ("glyph-address-unscaled", &["glyph-upload"], &[]),
    ("low-nibble-first", &["swapped-nibbles"], &[GivesMeant]),
    ("three-row-st7036", &["other-controller"], &[Names("ST7036")]),
    ("solder-bridge", &["bridged-lines"], &[Names("D6"), Names("D7")]),
    ("broken-wire", &["stuck-line"], &[Names("D6")]),
    ("pin-not-an-output", &["stuck-line"], &[Names("D7")]),
    ("rs-stuck", &["stuck-line"], &[Names("RS")]),
    ("rw-open", &["stuck-line"], &[Names("R/W"), GivesMeant, NeedsNames]),
    ("rs-inverted", &["inverted-line"], &[Names("RS"), GivesMeant]),
    ("two-wires-crossed", &["crossed-wires"], &[GivesMeant, NeedsNames]),
    ("wires-reversed", &["crossed-wires"], &[GivesMeant, NeedsNames]),
    ("wires-shifted", &["crossed-wires", "stuck-line"], &[NeedsNames]),
    ("keypad-takes-the-pins", &["shared-pin", "stuck-line"], &[]),
    ("rs-on-serial-tx", &["shared-pin", "stuck-line"], &[Names("RS")]),
    ("interrupt-between-nibbles", &["nibble-slip"], &[Names("interrupt")]),
    ("address-shifted", &["no-ack"], &[Names("0x27")]),
    ("backlight-bit-dropped", &["backlight-off"], &[]),
    ("one-line-on-20x4", &["one-line-mode"], &[Size(Geometry::SIZE_20X4)]),
    ("four-bit-mode-on-eight-wires", &["bus-width"], &[]),
    ("no-wait", &["busy"], &[GivesMeant]),
    ("wrong-row-address", &["off-glass"], &[Size(Geometry::SIZE_16X2)]),
    ("nibbles-on-d0-to-d3", &["crossed-wires"], &[GivesMeant, NeedsNames]),
    ("row-too-long", &["row-overflow"], &[Size(Geometry::SIZE_20X4)]),
    ("glyph-before-start-up", &["glyph-upload", "undefined-glyph"], &[]),
];

const HEALTHY: [&str; 6] = [
    "padded-countdown",
    "pages",
    "animation",
    "digits-from-the-right",
    "field-updated",
    "scrolling",
];

/// The reports on a file as it is, and then with its channels unnamed and in other orders.
fn reports(name: &str, also: &[Also]) -> Vec<Report> {
    let size = also.iter().find_map(|also| match also {
        Size(size) => Some(*size),
        _ => None,
    });
    let check = Check {
        size,
        ..Check::default()
    };
    let capture = Capture::open(collected("faults").join(format!("{name}.vcd"))).unwrap();
    let (wave, mut rng) = (Wave::of(&capture), Rng::with_seed(1));
    let orders = if also.contains(&NeedsNames) { 0 } else { 8 };
    let unnamed = (0..orders).map(|_| check.file(wave.clone().anonymous(&mut rng).vcd()));
    let reports = [check.capture(&capture)].into_iter().chain(unnamed);
    reports
        .map(|report| report.unwrap_or_else(|error| panic!("{name}: {error}")))
        .collect()
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_fault_gives_its_cause_first_with_names_and_without() {
    let mut misses = Vec::new();
    for (name, right, also) in FAULTS {
        for report in reports(name, also) {
            let diagnosis = &report.diagnosis;
            let holds = |also: &Also| match also {
                GivesMeant => (diagnosis.meant())
                    .is_some_and(|rows| rows.iter().map(|row| row.trim_end()).eq(MEANT)),
                Names(word) => diagnosis.causes[0].message.contains(word),
                NeedsNames | Size(_) => true,
            };
            let is_first = causes(&report)
                .first()
                .is_some_and(|first| right.contains(first));
            if !is_first || !also.iter().all(holds) {
                misses.push(format!("{name} with {}:\n{diagnosis}", report.pins));
            }
        }
    }
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn healthy_hosts_that_look_like_them_get_no_error_and_no_cause() {
    for name in HEALTHY {
        for report in reports(&format!("healthy-{name}"), &[]) {
            let alarms = (errors(&report), causes(&report));
            assert_eq!(alarms, Default::default(), "{name} with {}", report.pins);
        }
    }
}
