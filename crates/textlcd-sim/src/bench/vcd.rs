//! Writes the host's wires as a Value Change Dump, as they change.

use std::io::{self, BufWriter, Write};

use crate::{Level, Levels, Pin, Time, pins::Pins};

pub(super) enum Sink {
    Memory(Vec<u8>),
    Stream(BufWriter<Box<dyn Write + Send>>),
}

pub(super) struct Recorder {
    sink: Sink,
    /// The wires in the header. It is written at the first change, once all pins are handed out.
    declared: Option<Pins>,
    levels: Levels,
    stamp_ns: i64,
    /// The first error, after which nothing more is written.
    result: io::Result<()>,
}

impl Recorder {
    pub fn new(sink: Sink, time: Time, levels: Levels) -> Self {
        Self {
            sink,
            declared: None,
            levels,
            stamp_ns: time.as_ns(),
            result: Ok(()),
        }
    }

    pub fn record(&mut self, time: Time, levels: Levels, wired: Pins) {
        if self.result.is_ok() && (levels.changed_from(self.levels) & wired).any() {
            self.result = self.write(time, levels, wired);
        }
    }

    /// Brings the dump up to `time`, so that it shows how long the last levels lasted.
    pub fn flush(&mut self, time: Time, wired: Pins) -> io::Result<()> {
        std::mem::replace(&mut self.result, Ok(()))?;
        self.write(time, self.levels, wired)?;
        self.out().flush()
    }

    /// The dump up to `time`, if it is kept in memory.
    pub fn text(&mut self, time: Time, wired: Pins) -> String {
        match (self.flush(time, wired), &self.sink) {
            (Ok(()), Sink::Memory(bytes)) => String::from_utf8_lossy(bytes).into(),
            _ => String::new(),
        }
    }

    fn write(&mut self, time: Time, levels: Levels, wired: Pins) -> io::Result<()> {
        let declared = match self.declared {
            Some(declared) => declared,
            None => self.write_header(wired)?,
        };
        let ns = time.as_ns();
        if ns > self.stamp_ns {
            self.stamp_ns = ns;
            writeln!(self.out(), "#{ns}")?;
        }
        let changed = levels.changed_from(self.levels) & declared;
        self.levels = levels;
        self.write_levels(changed)
    }

    fn write_header(&mut self, wired: Pins) -> io::Result<Pins> {
        let stamp = self.stamp_ns;
        let out = self.out();
        writeln!(out, "$version textlcd $end\n$timescale 1ns $end")?;
        writeln!(out, "$scope module host $end")?;
        for pin in wired.iter() {
            writeln!(out, "$var wire 1 {} {pin} $end", identifier(pin))?;
        }
        writeln!(
            out,
            "$upscope $end\n$enddefinitions $end\n#{stamp}\n$dumpvars"
        )?;
        self.write_levels(wired)?;
        writeln!(self.out(), "$end")?;
        Ok(*self.declared.insert(wired))
    }

    fn write_levels(&mut self, pins: Pins) -> io::Result<()> {
        pins.iter().try_for_each(|pin| {
            let level = match self.levels.get(pin) {
                Level::Low => '0',
                Level::High => '1',
                Level::Unknown => 'x',
                Level::Floating => 'z',
            };
            writeln!(self.out(), "{level}{}", identifier(pin))
        })
    }

    fn out(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Memory(bytes) => bytes,
            Sink::Stream(stream) => stream,
        }
    }
}

fn identifier(pin: Pin) -> char {
    char::from(b'A' + pin as u8)
}
