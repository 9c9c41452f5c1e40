//! An Uno's surroundings: the display that is really there, and the one that its sketch expects.

use textlcd_capture::Error;
use textlcd_sim::{
    Bench, Diagnosis, Observation, Pin, Snapshot, Time, Transaction, choice::ModuleChoice,
};
use textlcd_spec::Port;

use crate::{
    Examination, Hookup, Pins,
    display::{Display, START_UP},
    mismatch,
    search::{BusSearch, PinSearch, possible_at},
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
            empty_bus: Bench::new(textlcd_spec::Module::generic(setup.module.geometry())),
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
        if self.display.hookup.port() == Port::I2c && !self.setup.module.names_controller() {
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
        if let Some(hookup) = self.pin_search.look(time) {
            self.expected =
                Some(self.caught_up(hookup.clone(), |pins| pins.meant(self.were_outputs)));
            let takes_its_place = is_free && !self.bus_search.has_found();
            // A sketch that reads would have gone another way with the display's answers.
            if hookup.wire(Pin::Rw).is_some() || takes_its_place && self.transaction.is_some() {
                return self.restart(if takes_its_place {
                    hookup
                } else {
                    self.display.hookup.clone()
                });
            } else if takes_its_place {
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

    /// Judges the run so far. It is quick, as its capture has only the first moments.
    ///
    /// # Errors
    ///
    /// If the recording cannot be read.
    pub fn examine(&self, time: Time) -> Result<Examination, Error> {
        self.display.advance(time);
        self.examine_on(time, self.display.opening())
    }

    /// The same with the whole [recording](Self::recording) as its capture.
    ///
    /// # Errors
    ///
    /// If the recording cannot be read.
    pub fn examine_in_full(&self, time: Time) -> Result<Examination, Error> {
        let mut examination = self.examine_on(time, self.recording(time))?;
        if !self.display.is_recording() {
            let remark =
                "the run is long, so the slider and the waveforms cover only its beginning";
            examination.remarks.push(remark.into());
        }
        Ok(examination)
    }

    fn examine_on(&self, time: Time, vcd: String) -> Result<Examination, Error> {
        let mut examination = self.display.examine(&self.setup.name, vcd)?;
        let has_errors = examination.report.has_errors();
        let (diagnosis, mut missed) = (&mut examination.report.diagnosis, self.bus_search.missed());
        let is_unused = self.display.bench.counters().strobes == 0;
        let for_a_display = missed
            .iter()
            .find(|&&address| possible_at(address).next().is_some());
        if let Some(of_the_wires) = self.mismatch(time, has_errors) {
            *diagnosis = of_the_wires;
        } else if let Some(&address) =
            for_a_display.filter(|_| is_unused && self.display.hookup.address().is_none())
        {
            diagnosis.causes = vec![mismatch::on_i2c(address, &self.display.hookup)];
        }
        // A library may try several addresses to find its display.
        missed.retain(|&address| {
            self.display.hookup.address().is_none() || possible_at(address).next().is_none()
        });
        if diagnosis.causes.is_empty() && !missed.is_empty() {
            let addresses: Vec<_> = missed
                .iter()
                .map(|address| format!("{address:#04x}"))
                .collect();
            let remark = format!(
                "nothing answers at I2C address {}, as only the display is emulated",
                addresses.join(" or ")
            );
            examination.remarks.push(remark);
        }
        if self.pin_search.has_seen_software_i2c {
            examination.remarks.push(
                "the sketch makes I2C in software, and only the Uno's own I2C port is answered"
                    .into(),
            );
        }
        Ok(examination)
    }

    /// The diagnosis of the display that the sketch expects, if the real one shows something else
    /// or has errors, and the wires say why.
    fn mismatch(&self, time: Time, has_errors: bool) -> Option<Diagnosis> {
        let expected = self.expected.as_ref()?;
        let cause = mismatch::on_pins(
            &expected.hookup,
            &self.display.hookup,
            self.pins.serial,
            self.were_outputs,
        )?;
        expected.advance(time);
        let (emulator, real) = (expected.bench.emulator(), self.display.bench.snapshot());
        let meant = emulator.snapshot();
        let observation = Observation {
            size_is_assumed: self.setup.module.name.is_none(),
            order_is_inferred: true,
            may_end_early: true,
            undone: Some(cause),
            ..Observation::default()
        };
        // With a display of its own on I2C, the one on pins is a second.
        let is_served = self.display.hookup.address().is_some() && real.display_on();
        let differs = (real.codes(), real.display_on()) != (meant.codes(), meant.display_on());
        ((differs || has_errors) && !is_served)
            .then(|| emulator.diagnosis_given(&observation, emulator.findings()))
    }
}

impl Setup {
    fn fit(&self, hookup: Hookup) -> Display {
        Display::new(hookup, &self.module, self.is_slowest)
    }
}
