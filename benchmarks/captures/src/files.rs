//! Saves the traffic as each tool would, with channel names that say nothing of the wiring.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::traffic::{Edge, Fault, edges};

const SAMPLE_NS: u64 = 250;
const BYTES_IN_PART: u64 = 4 << 20;

/// Eight channels, of which two carry the traffic.
pub fn sigrok(path: &Path, samples: u64, fault: Option<Fault>) -> Result<()> {
    let mut edges = edges(fault).peekable();
    let mut levels = 0;
    archive(path, 1, samples, |index| {
        if let Some(edge) = edges.next_if(|edge| edge.ns <= index * SAMPLE_NS) {
            levels = u8::from(edge.sda) | u8::from(edge.scl) << 1;
        }
        levels
    })
}

/// Random levels on every channel.
pub fn noise(path: &Path, samples: u64, channels: u64) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(0);
    archive(path, channels / 8, samples, |_| random.u8(..))
}

/// Samples of `unit` bytes at 4 MHz. `byte` is asked for each of those bytes in turn.
fn archive(path: &Path, unit: u64, samples: u64, mut byte: impl FnMut(u64) -> u8) -> Result<()> {
    let mut zip = ZipWriter::new(BufWriter::new(File::create(path)?));
    let options = SimpleFileOptions::default();
    zip.start_file("version", options)?;
    write!(zip, "2")?;
    zip.start_file("metadata", options)?;
    writeln!(zip, "[device 1]\ncapturefile=logic-1\nsamplerate=4 MHz")?;
    writeln!(zip, "total probes={}", 8 * unit)?;
    (0..8 * unit).try_for_each(|bit| writeln!(zip, "probe{}=D{bit}", bit + 1))?;
    writeln!(zip, "unitsize={unit}")?;

    let bytes = samples * unit;
    for part in 0..bytes.div_ceil(BYTES_IN_PART) {
        let indices = part * BYTES_IN_PART..bytes.min((part + 1) * BYTES_IN_PART);
        zip.start_file(format!("logic-1-{}", part + 1), options)?;
        zip.write_all(&indices.map(&mut byte).collect::<Vec<_>>())?;
    }
    Ok(zip.finish()?.flush()?)
}

pub fn vcd(path: &Path, bytes: u64) -> Result<()> {
    let head = "$timescale 1 ns $end\n$var wire 1 ! D0 $end\n$var wire 1 \" D1 $end\n$enddefinitions $end\n";
    let mut last = (None, None);
    text(path, bytes, head, |Edge { ns, sda, scl }| {
        let change = |last: &mut Option<bool>, level, id| match last.replace(level) {
            Some(last) if last == level => String::new(),
            _ => format!("{}{id}\n", u8::from(level)),
        };
        format!(
            "#{ns}\n{}{}",
            change(&mut last.0, sda, '!'),
            change(&mut last.1, scl, '"')
        )
    })
}

/// As Logic 2 exports it: a row for each change.
pub fn csv(path: &Path, bytes: u64) -> Result<()> {
    let head = "Time [s],Channel 0,Channel 1,Channel 2,Channel 3\r\n";
    text(path, bytes, head, |Edge { ns, sda, scl }| {
        let (seconds, ns) = (ns / 1_000_000_000, ns % 1_000_000_000);
        format!(
            "{seconds}.{ns:09},{},{},0,0\r\n",
            u8::from(sda),
            u8::from(scl)
        )
    })
}

fn text(path: &Path, bytes: u64, head: &str, lines: impl FnMut(Edge) -> String) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut written = 0;
    for lines in [head.to_owned()].into_iter().chain(edges(None).map(lines)) {
        file.write_all(lines.as_bytes())?;
        written += lines.len() as u64;
        if written >= bytes {
            break;
        }
    }
    Ok(file.flush()?)
}
