//! Other people's captures, from the folder that `TEXTLCD_CAPTURES` names. The screens are
//! model-labelled, from separate decoders and from the text in the programs that sent them.

use fastrand::Rng;
use textlcd_capture::{Capture, Error};
use textlcd_sim::Settings;
use textlcd_spec::Geometry;

use crate::support::{Check, US, Wave, causes, collected, errors, rows};

const HELLO: &[&str] = &["hello, world!", ""];
const SCREENS: [(&str, &[&str]); 14] = [
    ("sigrok-blink.sr", HELLO),
    (
        "sigrok-customcharacter.sr",
        &[r"I \x00 Arduino! \x01", r"    \x03"],
    ),
    ("sigrok-scroll.sr", &["d!", ""]),
    ("sigrok-power.sr", HELLO),
    (
        "sigrok-test-204.sr",
        &[
            "0123456789!'\"$%&/()=",
            "abcdefghijklmnopqrst",
            "uvwxyzABCDEFGHIJKLMN",
            "OPQRSTUVWXYZ,;.:-_+*",
        ],
    ),
    ("sigrok-reset-init-hello.sr", &["Hello LCD", ""]),
    (
        "kingst-fpga-hello.csv",
        &["       Hello,", "", r"        \xc4\xc4\xdb!", ""],
    ),
    ("saleae-pcf8574-init.sal", &["", ""]),
    ("ghdl-8bit-jose.vcd", &["JOSE", "CISNEROSS"]),
    ("arduino-hello.vcd", &["hello, world!", "0"]),
    (
        "arduino-customchar.vcd",
        &[r"I \x00 Arduino! \x01", r"    \x04"],
    ),
    (
        "arduino-8bit.vcd",
        &["8-bit bus", r"  21.5\xdfC \xe4\xf4\xff"],
    ),
    ("hd44780lib-reads.vcd", &["00:00:01", "00:00:01"]),
    (
        "hd44780lib-pcf8574.vcd",
        &["This is a very l", "ong line of text"],
    ),
];

fn open(name: &str) -> Capture {
    Capture::open(collected("lcd").join(name)).unwrap()
}

fn options(name: &str, screen: &[&str]) -> Check {
    Check {
        size: (screen.len() == 4).then_some(Geometry::SIZE_20X4),
        settings: Settings::default().with_ignore_timing(name.starts_with("ghdl")),
        ..Check::default()
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_shows_its_screen_with_no_error_and_no_cause() {
    for (name, screen) in SCREENS {
        let report = options(name, screen).capture(&open(name)).unwrap();
        assert_eq!(rows(&report), screen, "{name}");
        assert_eq!(
            report.snapshot.display_on(),
            name != "sigrok-power.sr",
            "{name}"
        );
        assert_eq!(
            (errors(&report), causes(&report)),
            Default::default(),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn the_wiring_is_as_recorded() {
    for (name, pins) in [
        (
            "saleae-pcf8574-init.sal",
            "SDA=Channel 0,SCL=Channel 1,address=0x27,wiring=ywrobot",
        ),
        (
            "kingst-fpga-hello.csv",
            "RS=LCDRS,E=LCDE,D4=LCDData0,D5=LCDData1,D6=LCDData2,D7=LCDData3",
        ),
        (
            "sigrok-reset-init-hello.sr",
            "RS=rs,RW=rw,E=e,D4=d4,D5=d5,D6=d6,D7=d7",
        ),
    ] {
        assert_eq!(Check::default().capture(&open(name)).unwrap().pins, pins);
    }
}

/// In bits: each doubles the odds against the next best wiring.
#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_wiring_wins_by_a_clear_margin() {
    const WITH_NAMES: f32 = 10.0;
    const WITHOUT_NAMES: f32 = 5.0;
    for (name, screen) in SCREENS {
        let capture = open(name);
        let unnamed = Wave::of(&capture).renamed(|index, _| format!("D{index}"));
        let check = options(name, screen);
        for (report, least) in [
            (check.capture(&capture).unwrap(), WITH_NAMES),
            (check.wave(&unnamed), WITHOUT_NAMES),
        ] {
            assert!(
                report.score.margin() >= Some(least),
                "{name}: {}",
                report.score
            );
        }
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn a_test_bench_with_a_scaled_clock_breaks_the_limits() {
    let report = Check::default()
        .capture(&open("ghdl-8bit-jose.vcd"))
        .unwrap();
    assert!(
        errors(&report).contains(&"enable-pulse"),
        "{:?}",
        report.findings
    );
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn other_traffic_is_not_taken_for_a_display() {
    for entry in std::fs::read_dir(collected("formats")).unwrap() {
        let path = entry.unwrap().path();
        let result = Capture::open(&path)
            .map_err(Error::from)
            .and_then(|capture| Check::default().capture(&capture));
        match result {
            Err(Error::NoTraffic { seen, .. }) => assert!(!seen.is_empty(), "{path:?}"),
            Err(error) if path.ends_with("logic1.logicdata") => {
                assert!(error.to_string().contains("xport"))
            }
            other => panic!("{path:?}: {other:?}"),
        }
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn renamed_and_shuffled_they_show_the_same() {
    let mut rng = Rng::with_seed(1);
    for (name, screen) in SCREENS {
        let wave = Wave::of(&open(name));
        let mut variants = vec![wave.clone().renamed(|index, _| format!("D{index}"))];
        // The test bench has too few strobes to sort 78 loose bits. It has a test of its own.
        for _ in 0..if name.starts_with("ghdl") { 0 } else { 4 } {
            variants.extend([
                wave.clone().anonymous(&mut rng),
                wave.clone().mislabelled(&mut rng),
            ]);
        }
        for variant in variants {
            let report = options(name, screen).wave(&variant);
            assert_eq!(rows(&report), screen, "{name} with {}", report.pins);
        }
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn a_test_bench_shows_the_same_with_its_vectors_renamed_and_shuffled() {
    let name = "ghdl-8bit-jose.vcd";
    let file = std::fs::read_to_string(collected("lcd").join(name)).unwrap();
    let (head, body) = file.split_once("$enddefinitions").unwrap();
    let mut variables: Vec<_> = (head.lines())
        .filter_map(|line| line.strip_prefix("$var ")?.rsplitn(3, ' ').last())
        .collect();
    assert_eq!(variables.len(), 19);
    let (mut rng, screen) = (Rng::with_seed(1), ["JOSE", "CISNEROSS"]);
    for _ in 0..24 {
        rng.shuffle(&mut variables);
        let head: String = (variables.iter().zip('a'..))
            .map(|(variable, letter)| format!("$var {variable} net_{letter}{letter} $end\n"))
            .collect();
        let file = format!("$timescale 1 fs $end\n{head}$enddefinitions{body}");
        let report = options(name, &screen).file(file.into_bytes()).unwrap();
        assert_eq!(rows(&report), screen, "{}", report.pins);
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn in_other_formats_they_show_the_same() {
    for (name, screen) in SCREENS {
        let wave = Wave::of(&open(name));
        let mut files = vec![wave.vcd().into_bytes()];
        // The test bench repeats its names in a second scope, and is too fast to sample.
        if !name.starts_with("ghdl") {
            files.extend([
                wave.csv().into_bytes(),
                wave.sigrok(if name.starts_with("kingst") { 100 } else { US }),
            ]);
        }
        for file in files {
            assert_eq!(
                rows(&options(name, screen).file(file).unwrap()),
                screen,
                "{name}"
            );
        }
    }
}

/// A cell may be blank where its character came before the cut, but never holds another.
#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn cut_at_random_points_they_show_what_came_after() {
    let mut rng = Rng::with_seed(2);
    for (name, screen) in SCREENS
        .into_iter()
        .filter(|(name, _)| !name.starts_with("saleae"))
    {
        let wave = Wave::of(&open(name));
        let whole = options(name, screen).wave(&wave).snapshot.codes().concat();
        let times = wave.edge_times();
        for _ in 0..12 {
            let cut = times[rng.usize(..times.len() * 3 / 4)];
            let report = options(name, screen).wave(&wave.clone().from(cut));
            let alarms = (errors(&report), causes(&report));
            assert_eq!(alarms, Default::default(), "{name} from {cut} ns");
            let codes = report.snapshot.codes().concat();
            let is_in_place = codes
                .iter()
                .zip(&whole)
                .all(|(code, whole)| code == whole || *code == b' ');
            // With no address after the cut, the text can only be shown from the first cell.
            let is_tail = screen.iter().any(|row| row.ends_with(&rows(&report)[0]))
                || name.contains("scroll");
            assert!(
                is_in_place || is_tail,
                "{name} from {cut} ns: {:?}",
                rows(&report)
            );
        }
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn cut_and_renamed_they_show_the_rows_that_are_sent_again() {
    let mut rng = Rng::with_seed(3);
    for (name, row, text) in [
        ("arduino-hello.vcd", 1, "0"),
        ("hd44780lib-reads.vcd", 1, "00:00:01"),
        ("sigrok-customcharacter.sr", 1, r"    \x03"),
    ] {
        let wave = Wave::of(&open(name));
        let times = wave.edge_times();
        for _ in 0..30 {
            let cut = times[rng.usize(..times.len() / 3)];
            let variant = wave
                .clone()
                .from(cut)
                .renamed(|index, _| format!("Channel_{index}"));
            let report = Check::default()
                .file(variant.vcd())
                .unwrap_or_else(|error| panic!("{name} from {cut}: {error}"));
            assert_eq!(
                rows(&report)[row],
                text,
                "{name} from {cut} ns with {}",
                report.pins
            );
        }
    }
}
