//! Value change dumps (IEEE 1364), as analysers and simulators write them.
//!
//! The VCD libraries allocate for each change or load the whole file, reject VHDL's levels, and
//! put no bound on a word's length.

mod header;
mod signals;

use textlcd_sim::Level;

use super::level::level_of;
use super::lines::Lines;
use crate::read::clock::{Origin, Period};
use crate::read::error::{Fault, Result, quote};
use crate::read::format::Format;
use crate::read::number::{self, Decimal};
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::Source;
use header::Header;
use signals::{Signal, Signals};

pub fn recognises(start: &[u8]) -> bool {
    let keywords = [
        &b"$date"[..],
        b"$version",
        b"$timescale",
        b"$comment",
        b"$scope",
        b"$var",
        b"$enddefinitions",
    ];
    start.split(|c| b"\r\n".contains(c)).any(|line| {
        keywords
            .iter()
            .any(|keyword| line.trim_ascii().starts_with(keyword))
    })
}

struct Dump {
    signals: Signals,
    /// One step of time.
    step: Period,
    warning: Option<String>,
}

pub fn open(source: &Source) -> Result<Contents> {
    let mut lines = Lines::new(source)?;
    let header = Header::read(&mut lines)?;
    let (timescale, warning) = match header.timescale {
        None => (
            Header::DEFAULT_TIMESCALE,
            Some("there is no `$timescale`, so a step is taken as 1 ns".into()),
        ),
        Some(Header::ONE_SECOND) => fit_seconds(&mut lines)?,
        Some(timescale) => (timescale, None),
    };
    let step = Period::new(timescale, 1000);
    Ok(Contents {
        format: Format::Vcd,
        channels: header.channels,
        resolution: header
            .sample_period
            .map(|period| period.picos().max(step.picos())),
        reader: Box::new(Dump {
            signals: header.signals,
            step,
            warning,
        }),
    })
}

/// A Verilog design that sets no timescale is simulated in seconds, and can run for centuries.
fn fit_seconds(lines: &mut Lines) -> Result<(u64, Option<String>)> {
    let mut last = 0;
    while lines.next_word()? {
        last = last.max(
            lines
                .word()
                .strip_prefix(b"#")
                .and_then(|digits| number::integer(digits, 10))
                .unwrap_or(0),
        );
    }
    let fits = |timescale| Period::new(timescale, 1000).time_of(last).is_ok();
    let shorter = [("ms", 1_000), ("µs", 1_000_000), ("ns", 1_000_000_000)]
        .map(|(unit, divisor)| (unit, Header::ONE_SECOND / divisor))
        .into_iter()
        .find(|&(_, timescale)| !fits(Header::ONE_SECOND) && fits(timescale));
    Ok(shorter.map_or((Header::ONE_SECOND, None), |(unit, timescale)| {
        (timescale, Some(format!("a `$timescale` of 1 s means that the design set none, so a step is taken as 1 {unit}")))
    }))
}

impl Reader for Dump {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let mut lines = Lines::new(source)?;
        Header::skip(&mut lines)?;
        if let Some(warning) = &self.warning {
            sink.warn(warning.clone());
        }
        Ok(Box::new(Body {
            dump: self,
            lines,
            origin: Origin::default(),
            digits: Vec::new(),
            has_values: false,
        }))
    }
}

struct Body<'a> {
    dump: &'a Dump,
    lines: Lines,
    origin: Origin,
    /// The value of a vector, while its identifier is read.
    digits: Vec<u8>,
    has_values: bool,
}

impl Pass for Body<'_> {
    fn read_some(&mut self, sink: &mut Sink) -> Result<bool> {
        for _ in 0..4096 {
            if !self.lines.next_word()? {
                return self.finish();
            }
            match self.command(sink) {
                Ok(()) if sink.is_full() => break,
                Ok(()) => {}
                Err(_) if self.lines.is_last() && self.lines.is_unfinished() => {
                    sink.warn(self.lines.cut_short());
                    return self.finish();
                }
                Err(fault) => return Err(self.lines.blame(fault)),
            }
        }
        Ok(true)
    }
}

impl Body<'_> {
    fn finish(&self) -> Result<bool> {
        if self.has_values {
            return Ok(false);
        }
        Err(self.lines.blame(Fault::broken(
            "the capture is empty: no value follows the declarations",
        )))
    }

    /// Carries out the command that begins with the current word.
    #[inline]
    fn command(&mut self, sink: &mut Sink) -> Result<()> {
        let word = self.lines.word();
        let (first, rest) = (word[0], &word[1..]);
        if let Some(level) = level_of(first) {
            // A few tools put a space before the identifier.
            let signal = if rest.is_empty() {
                self.next_signal()?
            } else {
                self.signal(rest)?
            };
            self.has_values = true;
            match signal.width {
                1 => sink.set(signal.first_channel, level),
                _ => set_vector(signal, &[first], sink)?,
            }
            return Ok(());
        }
        match first {
            b'#' => {
                let stamp = match number::integer(rest, 10) {
                    Some(steps) => Some(self.dump.step.times(steps)),
                    None => unusual_stamp(rest, self.dump.step),
                };
                let time = self
                    .origin
                    .since(stamp.ok_or_else(|| unexpected(word, "a time"))?)?;
                if Some(time) < sink.now() {
                    return Err(Fault::time_goes_back(word));
                }
                sink.advance(time);
            }
            b'b' | b'B' => {
                self.digits.clear();
                self.digits.extend_from_slice(rest);
                let signal = self.next_signal()?;
                self.has_values = true;
                set_vector(signal, &self.digits, sink)?;
            }
            // Reals and strings.
            b'r' | b'R' | b's' | b'S' => drop(self.next_signal()?),
            b'$' => match rest {
                b"dumpvars" | b"dumpall" | b"dumpon" | b"dumpoff" | b"end" => {}
                _ => self.skip_section(sink)?,
            },
            _ => return Err(unexpected(word, "a time or a value")),
        }
        Ok(())
    }

    fn skip_section(&mut self, sink: &mut Sink) -> Result<()> {
        let (keyword, start) = (quote(self.lines.word()), self.lines.line_number());
        while self.lines.next_word()? {
            if self.lines.word() == b"$end" {
                return Ok(());
            }
        }
        sink.warn(format!(
            "the file was cut short: {} at line {start} has no `$end`",
            keyword.escape_debug()
        ));
        Ok(())
    }

    fn next_signal(&mut self) -> Result<Signal> {
        if !self.lines.next_word()? {
            return Err(Fault::broken("the value has no identifier"));
        }
        self.signal(self.lines.word())
    }

    #[inline(always)]
    fn signal(&self, id: &[u8]) -> Result<Signal> {
        let signals = &self.dump.signals;
        let may_be_cut =
            self.lines.is_unfinished() && self.lines.is_last() && signals.may_go_on(id);
        (signals.get(id).filter(|_| !may_be_cut)).ok_or_else(|| {
            Fault::broken(format_args!(
                "no `$var` declares the identifier {}",
                quote(id)
            ))
        })
    }
}

/// A short value is widened with zeros, unless it begins with X or Z.
fn set_vector(signal: Signal, digits: &[u8], sink: &mut Sink) -> Result<()> {
    let not_binary = || unexpected(digits, "a binary value");
    let mut channels = signal.first_channel..signal.first_channel + signal.width;
    let mut leftmost = None;
    for &digit in digits.iter().rev() {
        let level = *leftmost.insert(level_of(digit).ok_or_else(not_binary)?);
        if let Some(channel) = channels.next() {
            sink.set(channel, level);
        }
    }
    let filler = match leftmost {
        None | Some(Level::High) => Level::Low,
        Some(level) => level,
    };
    channels.for_each(|channel| sink.set(channel, filler));
    Ok(())
}

/// Some simulators write times such as `#12.5` or `#-3`, against the standard.
#[cold]
fn unusual_stamp(text: &[u8], step: Period) -> Option<i128> {
    let thousandths = Decimal::parse_all(text)?.scaled(3)?;
    Some(thousandths.signum() * step.times(thousandths.unsigned_abs().try_into().ok()?) / 1000)
}

#[cold]
fn unexpected(word: &[u8], expected: &str) -> Fault {
    Fault::broken(format_args!("{} is not {expected}", quote(word)))
}
