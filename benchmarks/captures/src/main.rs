//! Measures `textlcd check` on long captures, beside sigrok-cli and beside merely unpacking them.
//!
//! Takes the path of a release build of `textlcd`. Needs GNU time and sigrok-cli, and a gigabyte
//! in the temporary folder. With `--save FILE` it only writes the smallest capture.

mod files;
mod traffic;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::{env, fmt, io};

use anyhow::{Context, Result, bail, ensure};
use textlcd_capture::Capture;

use traffic::Fault;

const MILLION: u64 = 1_000_000;
const RUNS: usize = 5;

/// A command is not run again once it has had this many seconds.
const ENOUGH_SECONDS: f64 = 3.0;

/// sigrok-cli takes minutes over the larger files.
const MOST_FOR_SIGROK: u64 = 10 * MILLION;

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        // The program runs itself for these two, so that all are measured in the same way.
        ["--unzip", file] => unzip(file),
        ["--read", file] => read(file),
        ["--save", file] => files::sigrok(Path::new(file), 10 * MILLION, None),
        [textlcd] => compare(textlcd).and_then(|()| troubles(textlcd)),
        _ => bail!("give the path of a release build of textlcd"),
    }
}

fn compare(textlcd: &str) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("capture");
    let (file, this) = (
        path.display().to_string(),
        env::current_exe()?.display().to_string(),
    );
    let check = || measure(&[textlcd, "check", &file], traffic::FIRST_ROW);
    let read = || measure(&[&this, "--read", &file], "changes");

    println!(
        "| Capture | `textlcd check` | Its reader alone | Unzipping alone | sigrok-cli's I2C decoder |"
    );
    println!("|---|---|---|---|---|");
    for millions in [10, 100, 1000] {
        files::sigrok(&path, millions * MILLION, None)?;
        let (check, read, unzip) = (
            check()?,
            read()?,
            measure(&[&this, "--unzip", &file], "bytes")?,
        );
        let mut peer = "not run".to_owned();
        if millions * MILLION <= MOST_FOR_SIGROK {
            let decoder = [
                "sigrok-cli",
                "-i",
                &file,
                "-P",
                "i2c:sda=D0:scl=D1",
                "-A",
                "i2c=address-write:data-write",
            ];
            let cost = measure(&decoder, "Address write: 27")?;
            peer = format!("{cost}: {:.0} times as long", cost.seconds / check.seconds);
        }
        println!(
            "| `.sr`, {millions} million samples | {check} | {:.3} s | {:.3} s | {peer} |",
            read.seconds, unzip.seconds
        );
    }
    type Save = fn(&Path, u64) -> Result<()>;
    for (name, save) in [("VCD", files::vcd as Save), ("CSV", files::csv)] {
        for megabytes in [100, 1000] {
            save(&path, megabytes * MILLION)?;
            println!(
                "| {name}, {megabytes} MB | {} | {:.3} s | | |",
                check()?,
                read()?.seconds
            );
        }
    }
    Ok(())
}

/// Captures with a fault, and captures with no display.
fn troubles(textlcd: &str) -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    let (path, name) = (file.path(), file.path().display().to_string());
    let check = [textlcd, "check", "--strict", &name];

    println!("\n| Capture | `textlcd check` |\n|---|---|");
    for (fault, cause) in [
        (Fault::LineEnding, "line-ending"),
        (Fault::StuckLine, "stuck-line"),
    ] {
        for millions in [10, 100] {
            files::sigrok(path, millions * MILLION, Some(fault))?;
            let cost = measure_ending(&check, 1, &format!("cause[{cause}]"))?;
            println!("| `{cause}`, {millions} million samples | {cost} |");
        }
    }
    for channels in [8, 16, 32] {
        files::noise(path, MILLION, channels)?;
        let cost = measure_ending(&check, 2, "no LCD traffic")?;
        println!("| Noise on {channels} channels, 1 million samples | {cost} |");
    }
    Ok(())
}

struct Cost {
    /// Of the processor, in the program and in the kernel.
    seconds: f64,
    peak_megabytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} s, {:.0} MB", self.seconds, self.peak_megabytes)
    }
}

fn measure(command: &[&str], expected: &str) -> Result<Cost> {
    measure_ending(command, 0, expected)
}

/// The quickest of a few runs, each of which must print `expected` and exit with `status`.
fn measure_ending(command: &[&str], status: i32, expected: &str) -> Result<Cost> {
    let memory = tempfile::NamedTempFile::new()?;
    let mut best = Cost {
        seconds: f64::INFINITY,
        peak_megabytes: 0.0,
    };
    let mut spent = 0.0;
    for _ in 0..RUNS {
        // GNU time gives the memory, and the shell gives times to the millisecond.
        let script = r#"TIMEFORMAT='%3U %3S'; time /usr/bin/time -q -f %M -o "$0" "$@""#;
        let output = Command::new("bash")
            .env("LC_ALL", "C")
            .args(["-c", script])
            .arg(memory.path())
            .args(command)
            .output()?;
        let (printed, errors) = (
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr),
        );
        ensure!(
            output.status.code() == Some(status)
                && (printed.contains(expected) || errors.contains(expected)),
            "{command:?} failed:\n{printed}{errors}"
        );
        let times = errors
            .lines()
            .last()
            .context("the shell printed no times")?;
        let seconds: f64 = times
            .split(' ')
            .map(str::parse::<f64>)
            .sum::<Result<_, _>>()?;
        let kibibytes: f64 = fs::read_to_string(memory.path())?.trim().parse()?;
        best = Cost {
            seconds: best.seconds.min(seconds),
            peak_megabytes: best.peak_megabytes.max(kibibytes * 1024.0 / 1e6),
        };
        spent += seconds;
        if spent > ENOUGH_SECONDS {
            break;
        }
    }
    Ok(best)
}

fn unzip(file: &str) -> Result<()> {
    let mut zip = zip::ZipArchive::new(io::BufReader::new(File::open(file)?))?;
    let mut nowhere = io::BufWriter::with_capacity(256 << 10, io::sink());
    for index in 0..zip.len() {
        println!(
            "{} bytes",
            io::copy(&mut zip.by_index(index)?, &mut nowhere)?
        );
    }
    Ok(())
}

fn read(file: &str) -> Result<()> {
    let capture = Capture::open(file)?;
    let count = capture
        .changes(0..capture.channels().len())?
        .try_fold(0u64, |count, change| change.map(|_| count + 1))?;
    println!("{count} changes");
    Ok(())
}
