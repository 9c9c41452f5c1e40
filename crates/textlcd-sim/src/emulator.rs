//! The whole module, from its pins to its glass.

use textlcd_spec::{Controller, Module};

use crate::{
    Connection, Diagnosis, Event, Finding, I2cEvent, Level, Levels, Margin, Observation, Pin,
    Settings, Snapshot, Time,
    board::Board,
    diagnosis::{self, Case},
    pins::Pins,
    port::Port,
    settings::Wires,
};

/// A module that takes the levels on its wires, as a logic analyser sees them, and says what it
/// shows and which rules were broken.
///
/// Its memory does not grow with the traffic. To run a driver on it, use a
/// [`Bench`](crate::Bench).
///
/// ```
/// use textlcd_sim::{Connection, Emulator, Levels, Pin, Rule, Settings, Time};
/// use textlcd_spec::WH1602A_GBB_CT;
///
/// let mut emulator = Emulator::new(WH1602A_GBB_CT, Connection::Parallel8, Settings::default());
/// let bytes = [(false, 0x38), (false, 0x0C), (true, b'H'), (true, b'i')];
/// for (n, (rs, byte)) in (0..).zip(bytes) {
///     let mut levels = Levels::IDLE.with(Pin::Rs, rs);
///     for (bit, pin) in Pin::DATA.into_iter().enumerate() {
///         levels.set(pin, byte >> bit & 1 == 1);
///     }
///     emulator.apply(Time::from_us(40 * n), levels);
///     emulator.apply(Time::from_us(40 * n + 1), levels.with(Pin::E, true));
///     emulator.apply(Time::from_us(40 * n + 2), levels);
/// }
/// assert_eq!(emulator.snapshot().rows()[0].trim_end(), "Hi");
/// assert_eq!(emulator.findings()[0].rule, Rule::BusyMarginal); // The slowest chip needs 52.6 µs.
/// ```
#[derive(Clone, Debug)]
pub struct Emulator {
    pub(crate) port: Port,
    pub(crate) board: Board,
    connection: Connection,
    levels: Levels,
    now: Option<Time>,
}

impl Emulator {
    /// A module on a connection.
    pub fn new(module: Module, connection: Connection, settings: Settings) -> Self {
        Self {
            port: Port::new(module, connection, settings),
            board: Board::new(module, connection.wires(), settings),
            connection,
            levels: Levels::IDLE,
            now: None,
        }
    }

    /// The module.
    pub fn module(&self) -> Module {
        self.board.module
    }

    /// How it is connected.
    pub fn connection(&self) -> Connection {
        self.connection
    }

    /// The latest time that it was given, or zero before the first.
    pub fn now(&self) -> Time {
        self.now.unwrap_or_default()
    }

    /// Gives the levels of all wires from `time` on.
    ///
    /// The first call gives the opening levels, which are not edges. Pins that change in one call
    /// change at one instant, and a falling E latches what they were before it. Two calls at the
    /// same time happen in order. Time never runs backwards: an earlier one counts as now.
    pub fn apply(&mut self, time: Time, levels: Levels) {
        let time = self.move_to(time);
        self.levels = levels;
        self.port.apply(time, levels, &mut self.board);
    }

    /// Like [`apply`](Self::apply), but names only the pins that change.
    pub fn set(&mut self, time: Time, changes: &[(Pin, Level)]) {
        let change = |levels: Levels, &(pin, level): &(Pin, Level)| levels.with(pin, level);
        self.apply(time, changes.iter().fold(self.levels, change));
    }

    /// Gives I2C traffic that is already decoded, and happened at most `uncertainty` after `time`.
    /// Only what these times prove is held against the host. Other connections ignore it.
    pub fn apply_i2c(&mut self, time: Time, uncertainty: Time, event: I2cEvent) {
        let time = self.move_to(time);
        if let Port::I2c(port) = &mut self.port {
            self.board.inspector.judge.set_uncertainty(uncertainty);
            port.apply_event(time, event, &mut self.board);
            self.board.inspector.judge.set_uncertainty(Time::ZERO);
        }
    }

    /// Lets time pass with no change on the wires: to the end of a capture, for example.
    pub fn advance(&mut self, time: Time) {
        let time = self.move_to(time);
        if let Port::I2c(port) = &mut self.port {
            port.advance(time, &mut self.board);
        }
    }

    /// Changes the [resolution](Settings::with_resolution) for the edges to come, as one that is
    /// inferred from time stamps gets finer.
    pub fn set_resolution(&mut self, resolution: Time) {
        self.board.inspector.judge.set_resolution(resolution);
    }

    /// What the module shows now.
    pub fn snapshot(&self) -> Snapshot {
        let levels = self
            .port
            .backpack()
            .map_or(self.levels, |backpack| backpack.levels());
        self.board
            .snapshot(self.now(), levels.is_high(Pin::Backlight))
            .with_light_levels(self.port.light_levels())
    }

    /// The levels that a backpack puts on the module's pins, and when it was last written to.
    pub fn backpack_outputs(&self) -> Option<(Time, Levels)> {
        let backpack = self.port.backpack()?;
        Some((backpack.written_at?, backpack.levels()))
    }

    /// One finding for each rule that the traffic so far breaks, with causes before consequences.
    pub fn findings(&self) -> Vec<Finding> {
        let rest = match &self.port {
            Port::I2c(port) => port.rest_at(self.now()),
            _ => Time::ZERO,
        };
        self.board.findings(self.now(), rest)
    }

    /// What must change for the traffic so far to show what it means to.
    pub fn diagnosis(&self) -> Diagnosis {
        self.diagnosis_given(&Observation::default(), self.findings())
    }

    /// The same for a capture, of whose findings only some may stand.
    #[doc(hidden)]
    pub fn diagnosis_given(&self, observation: &Observation, findings: Vec<Finding>) -> Diagnosis {
        let case = Case::new(
            &self.board,
            self.connection,
            self.now(),
            observation,
            findings,
        );
        diagnosis::diagnose(case)
    }

    /// The closest that the traffic came to each timing limit that it tried.
    pub fn margins(&self) -> Vec<Margin> {
        self.board.inspector.judge.margins()
    }

    /// Where the module's controller is only a guess, and its first strobes have turned out to be
    /// an ST7032's start-up, makes it that chip and has it take them again.
    #[doc(hidden)]
    pub fn recognise_st7032(&mut self) {
        /// A start-up is over by then.
        const STROBES: usize = 64;
        let (module, pulses) = (self.module(), &self.board.recording.pulses);
        if module.controller() == Controller::St7032
            || self.board.wires != Wires::Serial
            || pulses.len() > STROBES
        {
            return;
        }
        if diagnosis::is_for_st7032(&Vec::from_iter(pulses.iter().map(|pulse| pulse.word))) {
            self.board = self
                .board
                .replayed_on(module.with_controller(Controller::St7032));
        }
    }

    /// Starts a log of [`Event`]s. It keeps the latest 65,536 that have not been taken.
    pub fn log_events(&mut self) {
        self.board.log.get_or_insert_default();
    }

    /// Whether the log has any.
    #[inline]
    pub fn has_events(&self) -> bool {
        self.board.log.as_ref().is_some_and(|log| !log.is_empty())
    }

    /// Empties the log, oldest event first.
    pub fn take_events(&mut self) -> Vec<Event> {
        let log = self.board.log.iter_mut();
        log.flat_map(|log| log.drain(..)).collect()
    }

    /// The first 80 codes that a [mid-stream](Settings::with_mid_stream) start saw written before
    /// any address. They are shown from the first cell until an address comes, and then taken off
    /// the glass, since their true place is unknown.
    pub fn unplaced_text(&self) -> &[u8] {
        &self.board.unplaced_text
    }

    /// Like [`apply`](Self::apply), for a bench, which knows what the host drives.
    pub(crate) fn drive(&mut self, time: Time, levels: Levels, driven: Pins) {
        let time = self.move_to(time);
        self.levels = levels;
        match &mut self.port {
            Port::Parallel(port) => port.drive(time, levels, driven, &mut self.board),
            port => port.apply(time, levels, &mut self.board),
        }
    }

    pub(crate) fn power_cycle(&mut self, time: Time) {
        self.board.power_cycle(time);
        self.port.power_cycle(self.board.module);
    }

    fn move_to(&mut self, time: Time) -> Time {
        *self.now.insert(self.now.map_or(time, |now| now.max(time)))
    }
}
