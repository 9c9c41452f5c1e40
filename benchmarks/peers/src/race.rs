//! The job that every driver does, and how it is judged.

use textlcd::Module;
use textlcd_sim::{Bench, Settings};

/// The verdict on a run with the right text and no finding.
pub const CLEAN: &str = "none";

/// Text to write at a row and a column.
pub type Piece = (u8, u8, &'static str);

// No cell is the same in both frames, so a driver that sends only changes has to send them all.
const FIRST: [Piece; 2] = [(0, 0, "The quick brown "), (1, 0, "fox jumps over 1")];
const SECOND: [Piece; 2] = [(0, 0, "0123456789ABCDEF"), (1, 0, "GHIJKLMNOPQRSTUV")];
const UPDATE: [Piece; 1] = [(0, 5, "xy")];
const LAST_ROWS: [&str; 2] = ["01234xy789ABCDEF", "GHIJKLMNOPQRSTUV"];

pub struct Job {
    pub bench: Bench,
    pub module: Module,
    times_us: [f64; 3],
}

impl Job {
    /// Times a driver that is started and ready, given its cheapest way to show some pieces.
    pub fn time(&mut self, mut show: impl FnMut(&[Piece])) {
        self.times_us = [&FIRST[..], &SECOND, &UPDATE].map(|pieces| {
            let start = self.bench.now();
            show(pieces);
            (self.bench.now() - start).as_ps() as f64 / 1e6
        });
    }

    /// The same for a driver that takes one piece at a time.
    pub fn time_each(&mut self, mut show: impl FnMut(u8, u8, &str)) {
        self.time(|pieces| {
            pieces
                .iter()
                .for_each(|&(row, col, text)| show(row, col, text))
        });
    }
}

pub struct Outcome {
    pub repaint_us: f64,
    pub update_us: f64,
    /// The rules broken from the start on, errors in bold, and whether the text came out wrong.
    pub verdict: String,
}

pub fn run(module: Module, oscillator_khz: u32, driver: &dyn Fn(&mut Job)) -> Outcome {
    let bench = Bench::with_settings(
        module,
        Settings::default().with_oscillator_khz(oscillator_khz),
    );
    let mut job = Job {
        bench,
        module,
        times_us: [0.0; 3],
    };
    driver(&mut job);

    let findings = job.bench.findings();
    if std::env::args().any(|argument| argument == "--explain") {
        findings
            .iter()
            .for_each(|finding| eprintln!("{}: {}", finding.rule, finding.message()));
    }
    let mut faults: Vec<_> = findings
        .iter()
        .map(|finding| match finding.severity {
            textlcd_sim::Severity::Error => format!("**{}**", finding.rule),
            _ => finding.rule.to_string(),
        })
        .collect();
    if job.bench.snapshot().rows() != LAST_ROWS {
        faults.insert(0, "**wrong text**".to_owned());
    }
    let [_, repaint_us, update_us] = job.times_us;
    let verdict = if faults.is_empty() {
        CLEAN.to_owned()
    } else {
        faults.join(", ")
    };
    Outcome {
        repaint_us,
        update_us,
        verdict,
    }
}
