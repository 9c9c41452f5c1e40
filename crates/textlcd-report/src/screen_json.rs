//! The JSON that `show`, `stream` and `check` share. Keys are only ever added.

use std::io::{self, Write};

use serde::Serialize;
use textlcd_sim::{Finding, Snapshot, picture::Rgb};

/// The keys that tell of a screen and its findings.
#[derive(Debug, Serialize)]
pub struct ScreenJson {
    rows: Vec<String>,
    codes: Vec<Vec<u8>>,
    display_on: bool,
    backlight_on: bool,
    backlight_colour: Option<String>,
    contrast: Option<ContrastJson>,
    icons: Option<[u8; 16]>,
    double_height: bool,
    controller: String,
    bus: &'static str,
    cgram: Vec<u8>,
    findings: Vec<FindingJson>,
}

#[derive(Debug, Serialize)]
struct ContrastJson {
    level: u8,
    supply_volts: f64,
    glass_volts: f64,
    appearance: &'static str,
}

#[derive(Debug, Serialize)]
struct FindingJson {
    rule: &'static str,
    severity: &'static str,
    count: u64,
    first_at_ns: i64,
    message: String,
}

impl ScreenJson {
    /// `rows` are the text of `snapshot`, and `bus` is the name of what it is on.
    pub fn new(
        snapshot: &Snapshot,
        rows: &[String],
        bus: &'static str,
        findings: &[Finding],
    ) -> Self {
        let finding = |finding: &Finding| FindingJson {
            rule: finding.rule.name(),
            severity: finding.severity.name(),
            count: finding.count,
            first_at_ns: finding.first_at.as_ns(),
            message: finding.message(),
        };
        Self {
            rows: rows.to_vec(),
            codes: snapshot.codes(),
            display_on: snapshot.display_on(),
            backlight_on: snapshot.backlight(),
            backlight_colour: (snapshot.light_levels())
                .map(|[r, g, b]| Rgb { r, g, b }.to_string()),
            contrast: snapshot.drive().map(|(drive, supply)| ContrastJson {
                level: drive.contrast,
                supply_volts: f64::from(supply.millivolts()) / 1e3,
                glass_volts: f64::from(drive.millivolts(supply)) / 1e3,
                appearance: snapshot.appearance().name(),
            }),
            icons: snapshot.icons(),
            double_height: snapshot.is_double_height(),
            controller: snapshot.module().controller().name().to_lowercase(),
            bus,
            cgram: snapshot.cgram().to_vec(),
            findings: findings.iter().map(finding).collect(),
        }
    }
}

/// Writes one object on one line.
pub fn write_json(out: &mut dyn Write, object: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, object)?;
    writeln!(out)
}
