//! Captures of our own making, written without the driver or the emulator.

pub mod hosts;
mod program;
mod wave;

pub use program::{Program, Step};
use textlcd_capture::{Capture, Error, Inference, Report, Topic};
use textlcd_sim::Settings;
use textlcd_spec::{Geometry, Module};
pub use wave::{MS, US, Wave};

pub const ROWS: [&str; 2] = ["Boiler 61.5 C", "Pump: running"];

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
        let generic =
            Module::generic(self.size.unwrap_or(Geometry::SIZE_16X2)).with_port(inference.port());
        Ok(inference
            .replay(self.module.unwrap_or(generic), self.settings)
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

pub fn causes(report: &Report) -> Vec<&'static str> {
    let causes = report.diagnosis.causes.iter();
    causes.map(|cause| cause.kind.name()).collect()
}

pub fn note(report: &Report, topic: Topic) -> Option<&str> {
    let note = report.notes.iter().find(|note| note.topic == topic);
    note.map(|note| note.message.as_str())
}

/// Asserts the rows, no finding, and that what was inferred reads back through the pins list.
#[track_caller]
pub fn assert_shows(wave: &Wave, expected: &[&str]) -> Report {
    let report = check(wave);
    assert_eq!(rows(&report), expected, "with {}", report.pins);
    assert!(
        report.findings.is_empty(),
        "with {}: {:#?}",
        report.pins,
        report.findings
    );
    let capture = Capture::from_reader("capture", wave.vcd().as_bytes()).unwrap();
    let again = Inference::new(&capture, &report.pins.parse().unwrap()).unwrap();
    assert_eq!(again.pins(), report.pins);
    report
}
