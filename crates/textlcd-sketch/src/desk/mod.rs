//! An Uno's surroundings: the display that is really there, and the one that its sketch expects.

mod judge;

use textlcd_sim::{Bench, Pin, Snapshot, Time, Transaction, choice::ModuleChoice};
use textlcd_spec::{Module, Port};

use crate::{
    Hookup, Pins,
    display::{Display, START_UP},
    search::{BusSearch, PinSearch},
};

/// Nine clocks, and on average half as many changes of the data.
const EDGES_PER_BYTE: usize = 22;

/// What the user has said of the hardware.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    /// What reports call the sketch.
    pub name: String,
    /// What is known of the module.
    pub module: ModuleChoice,
    /// How the display is really wired. If not said, it is wired as the sketch expects.
    pub board: Option<Hookup>,
    /// Whether the controller's oscillator is the slowest that its datasheet allows.
    pub is_slowest: bool,
}

/// What the simulator must do after a [look](Desk::look).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Next {
    /// Run on.
    CarryOn,
    /// Power the chip up afresh, with its clock at zero. Other hardware has been fitted.
    Restart,
}

/// The outcome of a step on the I2C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// The byte that was read, or 1 if an address or a byte was acknowledged and 0 if not.
    pub value: u8,
    /// When the step is over.
    pub at: Time,
}

/// A display on the pins and the I2C bus of a simulated Uno. Times count from the sketch's start.
#[derive(Debug)]
pub struct Desk {
    setup: Setup,
    display: Display,
    /// Where the sketch drives a display on pins, one that gets just what the sketch means to send.
    expected: Option<Display>,
    /// The I2C bus while the display is not on it. It keeps a clock of its own.
    empty_bus: Bench,
    transaction: Option<Transaction>,
    pins: Pins,
    were_outputs: u32,
    pin_search: PinSearch,
    bus_search: BusSearch,
}

/// The chip's side.
impl Desk {
    /// A desk whose Uno has just been given power.
    pub fn new(setup: Setup) -> Self {
        let hookup = setup.board.clone().unwrap_or_else(BusSearch::first_guess);
        let display = setup.fit(hookup);
        Self {
            empty_bus: Bench::new(Module::generic(setup.module.geometry())),
            setup,
            display,
            expected: None,
            transaction: None,
            pins: Pins::default(),
            were_outputs: 0,
            pin_search: PinSearch::default(),
            bus_search: BusSearch::default(),
        }
    }

    /// The chip changes its pins.
    pub fn set_pins(&mut self, time: Time, pins: Pins) {
        self.pins = pins;
        self.were_outputs |= pins.outputs;
        self.pin_search.add(time, pins);
        self.display.set_pins(time, pins.real());
        if let Some(expected) = &mut self.expected {
            expected.set_pins(time, pins.meant(self.were_outputs));
        }
    }

    /// The chip reads its pins, which have `levels` if nothing is wired to them.
    pub fn read_pins(&mut self, time: Time, levels: u32) -> u32 {
        match self.display.hookup.address() {
            None => self.display.read_pins(time, levels),
            // A sketch that polls the busy flag must get far enough for its display to be found.
            Some(_) if !self.has_found() => levels & !(self.were_outputs & !self.pins.outputs),
            Some(_) => levels,
        }
    }

    /// A START or a repeated START, and an address.
    pub fn i2c_start(&mut self, time: Time, clock_hz: u32, address: u8, is_read: bool) -> Reply {
        let begun = self.transaction.take();
        self.transaction = begun.or_else(|| Some(self.bus().i2c().with_clock_hz(clock_hz).begin()));
        let reply = self.i2c_step(time, |bus| bus.start(address, is_read).is_ok().into());
        self.bus_search
            .take_call(address, is_read, reply.value == 1);
        reply
    }

    /// A byte from the chip.
    pub fn i2c_write(&mut self, time: Time, byte: u8) -> Reply {
        self.bus_search.take_byte();
        self.i2c_step(time, |bus| bus.write(byte).is_ok().into())
    }

    /// A byte to the chip, which acknowledges it if it wants `more`.
    pub fn i2c_read(&mut self, time: Time, more: bool) -> Reply {
        self.i2c_step(time, |bus| bus.read(more).unwrap_or(0xFF))
    }

    /// A STOP.
    pub fn i2c_stop(&mut self, time: Time) -> Reply {
        self.i2c_step(time, |_| 0);
        self.transaction = None;
        if self.display.hookup.connection.port() == Port::I2c
            && !self.setup.module.names_controller()
        {
            self.display.bench.recognise_st7032();
        }
        self.reply(0)
    }

    fn bus(&self) -> &Bench {
        match self.display.hookup.address() {
            Some(_) => &self.display.bench,
            None => &self.empty_bus,
        }
    }

    fn i2c_step(&mut self, time: Time, step: impl FnOnce(&mut Transaction) -> u8) -> Reply {
        self.bus().wait(START_UP + time - self.bus().now());
        if self.display.hookup.address().is_some() {
            self.display.count_edges(EDGES_PER_BYTE);
        }
        let value = self.transaction.as_mut().map_or(0, step);
        self.reply(value)
    }

    fn reply(&self, value: u8) -> Reply {
        Reply {
            value,
            at: self.bus().now() - START_UP,
        }
    }
}

/// Finding the display.
impl Desk {
    /// Looks at what the sketch has done so far. Call it every few milliseconds.
    pub fn look(&mut self, time: Time) -> Next {
        let is_free = self.setup.board.is_none();
        if !self.bus_search.has_found()
            && let Some(hookup) = self.pin_search.look(time)
        {
            self.expected =
                Some(self.caught_up(hookup.clone(), |pins| pins.meant(self.were_outputs)));
            // A sketch that reads would have gone another way with the display's answers.
            if hookup.wire(Pin::Rw).is_some() || is_free && self.transaction.is_some() {
                return self.restart(self.setup.board.clone().unwrap_or(hookup));
            } else if is_free {
                self.display = self.caught_up(hookup, Pins::real);
            }
        }
        if is_free
            && self.display.hookup.address().is_some()
            && let Some(hookup) = self.bus_search.look(time, &self.display)
        {
            return self.restart(hookup);
        }
        Next::CarryOn
    }

    /// A display that has been on the pins all along.
    fn caught_up(&self, hookup: Hookup, view: impl Fn(Pins) -> Pins) -> Display {
        let mut display = self.setup.fit(hookup);
        for &(time, pins) in &self.pin_search.changes {
            display.set_pins(time, view(pins));
        }
        display
    }

    fn restart(&mut self, hookup: Hookup) -> Next {
        let mut fresh = Self::new(self.setup.clone());
        fresh.display = self.setup.fit(hookup);
        fresh.expected = self
            .expected
            .take()
            .map(|expected| self.setup.fit(expected.hookup));
        fresh.pin_search = self.pin_search.restarted();
        fresh.bus_search = self.bus_search.restarted();
        *self = fresh;
        Next::Restart
    }

    fn has_found(&self) -> bool {
        self.setup.board.is_some() || self.expected.is_some() || self.bus_search.has_found()
    }
}

/// The user's side.
impl Desk {
    /// How the display is wired, once the sketch has been seen to drive one.
    pub fn hookup(&self) -> Option<&Hookup> {
        let is_driven = self.expected.is_some() || self.display.bench.counters().strobes > 0;
        (self.has_found() && is_driven).then_some(&self.display.hookup)
    }

    /// What the display shows.
    pub fn snapshot(&self, time: Time) -> Snapshot {
        self.display.advance(time);
        self.display.bench.snapshot()
    }

    /// A count that grows with the traffic. While it stands still, the display is at rest.
    pub fn traffic(&self) -> usize {
        self.display.edges() + self.expected.as_ref().map_or(0, Display::edges)
    }

    /// The display's wires as VCD, up to a million edges.
    pub fn recording(&self, time: Time) -> String {
        self.display.advance(time);
        self.display.recording()
    }
}

impl Setup {
    fn fit(&self, hookup: Hookup) -> Display {
        Display::new(hookup, &self.module, self.is_slowest)
    }
}
