//! Captures of our own making, written without the driver or the emulator.

pub mod hosts;
mod program;
mod wave;

use std::path::PathBuf;

use fastrand::Rng;
pub use program::{Program, Step};
use textlcd_capture::{Capture, Error, Inference, Report, Topic};
use textlcd_sim::{Settings, Severity};
use textlcd_spec::{Geometry, Module};
pub use wave::{MS, US, Wave};

pub const ROWS: [&str; 2] = ["Boiler 61.5 C", "Pump: running"];

/// A file or a folder among other people's captures, which `TEXTLCD_CAPTURES` names.
pub fn collected(name: &str) -> PathBuf {
    let folder = std::env::var_os("TEXTLCD_CAPTURES").expect("TEXTLCD_CAPTURES is not set");
    PathBuf::from(folder).join(name)
}

/// How many forms of each host a sweep tries, unless `TEXTLCD_SWEEP` asks for more.
pub fn forms(usual: u64) -> u64 {
    std::env::var("TEXTLCD_SWEEP").map_or(usual, |count| count.parse().unwrap())
}

/// The same choices for one form of a host in every run.
pub fn seeded(name: &str, form: u64) -> Rng {
    let mix = |seed: u64, byte| seed.wrapping_mul(131).wrapping_add(u64::from(byte));
    Rng::with_seed(name.bytes().fold(form, mix))
}

/// The options of a check.
#[derive(Clone, Copy, Default)]
pub struct Check {
    pub pins: &'static str,
    pub size: Option<Geometry>,
    pub module: Option<Module>,
    pub settings: Settings,
}

impl Check {
    pub fn capture(self, capture: &Capture) -> Result<Report, Error> {
        let inference = Inference::new(capture, &self.pins.parse()?)?;
        let likeliest = inference.module(self.size.unwrap_or(Geometry::SIZE_16X2));
        let settings = self.settings.with_any_supply(self.module.is_none());
        Ok(inference
            .replay(self.module.unwrap_or(likeliest), settings)
            .with_controller_assumed(self.module.is_none())
            .with_size_assumed(self.size.is_none() && self.module.is_none())
            .finish()?)
    }

    pub fn file(self, bytes: impl AsRef<[u8]>) -> Result<Report, Error> {
        self.capture(&Capture::from_reader("capture", bytes.as_ref())?)
    }

    #[track_caller]
    pub fn wave(self, wave: &Wave) -> Report {
        self.file(wave.vcd())
            .unwrap_or_else(|error| panic!("{error}"))
    }
}

#[track_caller]
pub fn check(wave: &Wave) -> Report {
    Check::default().wave(wave)
}

/// The message that refuses a capture.
#[track_caller]
pub fn refusal(wave: &Wave) -> String {
    match Check::default().file(wave.vcd()) {
        Ok(report) => panic!(
            "taken for a display with {}: {:?}",
            report.pins,
            rows(&report)
        ),
        Err(error) => error.to_string(),
    }
}

/// The visible codes, without trailing spaces, and as `\xNN` where they are not ASCII.
pub fn rows(report: &Report) -> Vec<String> {
    let code = |&code: &u8| match code {
        0x20..=0x7E => char::from(code).to_string(),
        _ => format!("\\x{code:02x}"),
    };
    let row = |row: &Vec<u8>| {
        row.iter()
            .map(code)
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    report.snapshot.codes().iter().map(row).collect()
}

pub fn rules(report: &Report) -> Vec<&'static str> {
    report
        .findings
        .iter()
        .map(|finding| finding.rule.name())
        .collect()
}

pub fn errors(report: &Report) -> Vec<&'static str> {
    let findings = report.findings.iter();
    let errors = findings.filter(|finding| finding.severity == Severity::Error);
    errors.map(|finding| finding.rule.name()).collect()
}

pub fn causes(report: &Report) -> Vec<&'static str> {
    let causes = report.diagnosis.causes.iter();
    causes.map(|cause| cause.kind.name()).collect()
}

pub fn note(report: &Report, topic: Topic) -> Option<&str> {
    let note = report.notes.iter().find(|note| note.topic == topic);
    note.map(|note| note.message.as_str())
}

/// Asserts the rows, no finding, no cause, and that what was inferred reads back through the pins list.
#[track_caller]
pub fn assert_shows(wave: &Wave, expected: &[&str]) -> Report {
    let report = assert_reads(wave, expected);
    assert_eq!(report.diagnosis.causes, [], "with {}", report.pins);
    report
}

/// The same for names that may be on the wrong channels, which is then the only cause.
#[track_caller]
pub fn assert_reads(wave: &Wave, expected: &[&str]) -> Report {
    let report = check(wave);
    assert_eq!(rows(&report), expected, "with {}", report.pins);
    assert!(
        report.findings.is_empty(),
        "with {}: {:#?}",
        report.pins,
        report.findings
    );
    assert!(
        matches!(causes(&report)[..], [] | ["crossed-wires"]),
        "{}",
        report.diagnosis
    );
    let capture = Capture::from_reader("capture", wave.vcd().as_bytes()).unwrap();
    let again = Inference::new(&capture, &report.pins.parse().unwrap()).unwrap();
    assert_eq!(again.pins(), report.pins);
    report
}
