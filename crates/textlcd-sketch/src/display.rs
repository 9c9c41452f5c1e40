//! One emulated display on the Uno's wires, with a recording of them.

use embedded_hal::digital::{InputPin, OutputPin};
use textlcd_capture::{Capture, Error, Inference, Replay, Report};
use textlcd_sim::{
    Bench, Gpio, Pin, Settings, Time,
    choice::{self, ModuleChoice},
};
use textlcd_spec::{Geometry, Module, modules};

use crate::{Hookup, Pins, UnoPin};

/// An Uno's fuses hold its processor for this long after the power comes.
pub const START_UP: Time = Time::from_ms(65);

/// So many edges tell what the traffic is for, and so many are kept for a report's slider.
const OPENING_EDGES: usize = 20_000;
const MOST_EDGES: usize = 1_000_000;

#[derive(Debug)]
pub struct Display {
    pub hookup: Hookup,
    pub bench: Bench,
    choice: ModuleChoice,
    settings: Settings,
    wires: Vec<Wire>,
    edges: usize,
    /// The recording as it was after `OPENING_EDGES`, and after `MOST_EDGES`.
    opening: Option<String>,
    ended: Option<String>,
}

#[derive(Debug)]
struct Wire {
    pin: Pin,
    on: UnoPin,
    gpio: Gpio,
    /// `None` while the Uno's pin is an input.
    level: Option<bool>,
}

/// What a run has come to so far.
#[derive(Debug)]
#[non_exhaustive]
pub struct Examination {
    /// The beginning of the display's wires.
    pub capture: Capture,
    /// The screen, the findings and the diagnosis, of the whole run.
    pub report: Report,
    /// What the sketch did that missed the display.
    pub remarks: Vec<String>,
    choice: ModuleChoice,
    settings: Settings,
}

impl Examination {
    /// A replay of the capture, for a page's slider.
    ///
    /// # Errors
    ///
    /// If the recording cannot be read.
    pub fn replay(&self) -> Result<Replay<'_>, Error> {
        let inference = Inference::of_bench(&self.capture, self.report.connection)?;
        Ok(inference
            .replay(self.report.snapshot.module(), self.settings)
            .assuming(&self.choice))
    }
}

impl Display {
    pub fn new(hookup: Hookup, choice: &ModuleChoice, is_slowest: bool) -> Self {
        let module = choice.instead_of(likeliest(&hookup, choice));
        let oscillator = module.controller().oscillator();
        let settings = Settings::default()
            .with_power_on(Time::ZERO)
            .with_any_supply(!choice.names_supply());
        let settings = if is_slowest {
            settings.with_oscillator_khz(oscillator.min_khz)
        } else {
            settings
        };
        let bench = Bench::with_settings(module, settings);
        bench.connect(hookup.connection);
        let wire = |&(pin, on)| {
            let mut gpio = bench.pin(pin);
            gpio.set_as_input();
            Wire {
                pin,
                on,
                gpio,
                level: None,
            }
        };
        let wires = hookup.wires.iter().map(wire).collect();
        bench.record();
        Self {
            hookup,
            bench,
            choice: choice.clone(),
            settings,
            wires,
            edges: 0,
            opening: None,
            ended: None,
        }
    }

    /// Brings the module's clock up to the sketch's `time`.
    pub fn advance(&self, time: Time) {
        self.bench.wait(START_UP + time - self.bench.now());
    }

    pub fn set_pins(&mut self, time: Time, pins: Pins) {
        let level = |wire: &Wire| {
            wire.on
                .is_in(pins.outputs)
                .then(|| wire.on.is_in(pins.levels))
        };
        let changed = self
            .wires
            .iter()
            .enumerate()
            .filter(|(_, wire)| level(wire) != wire.level);
        let mut changed: Vec<_> = changed.map(|(index, wire)| (index, level(wire))).collect();
        if changed.is_empty() {
            return;
        }
        // One write to a port can move several pins. A falling E latches what was there before it.
        changed.sort_by_key(|&(index, level)| match (self.wires[index].pin, level) {
            (Pin::E | Pin::E2, Some(false)) => 0,
            (Pin::E | Pin::E2 | Pin::Sclk | Pin::Csb, _) => 2,
            _ => 1,
        });
        self.advance(time);
        self.count_edges(changed.len());
        for (index, level) in changed {
            self.wires[index].set(level);
        }
    }

    /// Puts the display's own levels among those that the Uno's inputs would have without it.
    pub fn read_pins(&mut self, time: Time, mut levels: u32) -> u32 {
        self.advance(time);
        let is_reading = self
            .wires
            .iter()
            .any(|wire| wire.pin == Pin::Rw && wire.level == Some(true));
        for wire in self
            .wires
            .iter_mut()
            .filter(|wire| is_reading && wire.level.is_none())
        {
            levels = match wire.gpio.is_high() {
                Ok(false) => levels & !wire.on.mask(),
                _ => levels | wire.on.mask(),
            };
        }
        levels
    }

    pub fn count_edges(&mut self, edges: usize) {
        self.edges = self.edges.saturating_add(edges);
        if self.edges >= OPENING_EDGES && self.opening.is_none() {
            self.opening = Some(self.bench.vcd());
        }
        if self.edges >= MOST_EDGES && self.ended.is_none() {
            self.ended = Some(self.bench.vcd());
            // Writing to memory cannot fail.
            let _ = self.bench.finish_vcd();
        }
    }

    pub fn edges(&self) -> usize {
        self.edges
    }

    pub fn is_recording(&self) -> bool {
        self.ended.is_none()
    }

    /// The start of the recording, which is quick to replay.
    pub fn opening(&self) -> String {
        self.opening.clone().unwrap_or_else(|| self.bench.vcd())
    }

    pub fn recording(&self) -> String {
        self.ended.clone().unwrap_or_else(|| self.bench.vcd())
    }

    /// `vcd` is some of its recording.
    pub fn examine(&self, name: &str, vcd: String) -> Result<Examination, Error> {
        let capture = Capture::from_bytes(name, vcd.into_bytes())?;
        let emulator = self.bench.emulator();
        let replay = Inference::of_bench(&capture, self.hookup.connection)?
            .replay(emulator.module(), self.settings);
        let report = replay.assuming(&self.choice).finish_on(emulator, true)?;
        Ok(Examination {
            capture,
            report,
            remarks: Vec::new(),
            choice: self.choice.clone(),
            settings: self.settings,
        })
    }
}

impl Wire {
    fn set(&mut self, level: Option<bool>) {
        self.level = level;
        match level {
            None => self.gpio.set_as_input(),
            Some(is_high) => {
                // Only an injected fault makes a bench's pin fail.
                let _ = self.gpio.set_state(is_high.into());
                self.gpio.set_as_output();
            }
        }
    }
}

fn likeliest(hookup: &Hookup, choice: &ModuleChoice) -> Module {
    let geometry = match (&choice.name, hookup.wire(Pin::E2)) {
        (None, Some(_)) => Geometry::SIZE_40X4,
        _ => choice.geometry(),
    };
    match hookup.light_chip.and_then(modules::lit_by) {
        Some(module) => module.with_geometry(geometry),
        None => choice::likeliest(geometry, hookup.connection.port(), hookup.address()),
    }
}
