//! The second step: feeding the display's wires to the emulator.

use std::vec;

use textlcd_sim::{
    Cause, CauseKind, Connection, Diagnosis, Emulator, Event, Finding, Levels, Limit, Margin,
    Observation, Rule, Settings, Snapshot, Time, choice::ModuleChoice,
};
use textlcd_spec::{Module, Port};

use crate::{
    Inference, ReadError, Report, contention::Contention, doubt::Doubts, instants::Instants, notes,
    notes::Usage, observation,
};

/// A capture on its way through the emulator. As an iterator it gives what the controller took, in
/// order of time and without keeping any.
#[derive(Debug)]
pub struct Replay<'a> {
    inference: Inference<'a>,
    emulator: Emulator,
    /// As the user gave them.
    settings: Settings,
    observation: Observation,
    instants: Instants,
    /// The instants that have been read, and how many of them the emulator has had.
    batch: Vec<(Time, Levels)>,
    applied: usize,
    events: vec::IntoIter<Event>,
    contention: Option<Contention>,
    doubts: Doubts,
    usage: Usage,
    screen_at: Time,
    screen: Option<Snapshot>,
    has_ended: bool,
}

impl<'a> Inference<'a> {
    /// Replays the capture on `module`. In `settings`, the resolution, the glitch filter, the
    /// mid-stream start and the expander's state are replaced by what the capture shows.
    pub fn replay(self, module: Module, settings: Settings) -> Replay<'a> {
        Replay::new(self, module, settings)
    }

    /// Replays it on what the user has said of the module, and assumes the likeliest for the rest.
    #[doc(hidden)]
    pub fn replay_as(self, choice: &ModuleChoice, settings: Settings) -> Replay<'a> {
        let mut likeliest = self.module(choice.geometry());
        // Nobody fits a backpack to a controller that has a port of its own at that address.
        if choice.port() == Some(Port::I2c)
            && matches!(
                self.connection(),
                Connection::Backpack {
                    address: Port::FIXED_I2C_ADDRESS,
                    ..
                }
            )
        {
            likeliest = likeliest.with_port(Port::I2c);
        }
        let settings = settings.with_any_supply(!choice.names_supply());
        self.replay(choice.instead_of(likeliest), settings)
            .assuming(choice)
    }
}

impl<'a> Replay<'a> {
    fn new(mut inference: Inference<'a>, module: Module, given: Settings) -> Self {
        if let Some(power_on) = given.power_on() {
            inference.opening.heed_power_on(power_on);
        }
        let instants = Instants::new(&inference);
        let settings = given
            .with_resolution(instants.resolution.unwrap_or_default())
            .with_glitch_filter(inference.verdict.reading.glitch)
            .with_expander_in_use(given.power_on().is_none())
            .with_mid_stream(inference.opening.is_mid_stream);
        let module = inference.with_its_light(module);
        let mut emulator = Emulator::new(module, inference.hardware(module), settings);
        emulator.log_events();

        Self {
            contention: Contention::on(emulator.connection(), inference.is_mid_stream()),
            doubts: Doubts::new(&inference),
            observation: observation::of(&inference),
            inference,
            emulator,
            settings: given,
            instants,
            batch: Vec::new(),
            applied: 0,
            events: Vec::new().into_iter(),
            usage: Usage::default(),
            screen_at: Time::MAX,
            screen: None,
            has_ended: false,
        }
    }

    /// Has the report show the screen as it was at `time`. Its findings still cover everything.
    #[must_use]
    pub fn with_screen_at(self, time: Time) -> Self {
        Self {
            screen_at: time,
            ..self
        }
    }

    /// Says that the module's size is only a guess, so that text beyond it is no cause.
    #[must_use]
    pub fn with_size_assumed(mut self, is_assumed: bool) -> Self {
        self.observation.size_is_assumed = is_assumed;
        self
    }

    /// Says the same of its controller, so that traffic for a relative breaks none of its rules.
    #[must_use]
    pub fn with_controller_assumed(mut self, is_assumed: bool) -> Self {
        self.observation.controller_is_assumed = is_assumed;
        self
    }

    /// Says both of what `choice` leaves open.
    #[doc(hidden)]
    #[must_use]
    pub fn assuming(self, choice: &ModuleChoice) -> Self {
        self.with_size_assumed(choice.name.is_none())
            .with_controller_assumed(!choice.names_controller())
    }

    /// The module, as it is after the latest event.
    pub fn emulator(&self) -> &Emulator {
        &self.emulator
    }

    /// Like [`next`](Iterator::next), but `watch` is shown the captured levels at every instant up
    /// to that event, once the emulator has had them.
    pub fn next_watching(
        &mut self,
        watch: impl FnMut(Time, Levels, &Emulator),
    ) -> Option<Result<Event, ReadError>> {
        if self.events.len() == 0 && !self.has_ended {
            if let Err(error) = self.read_on(watch) {
                return Some(Err(error));
            }
            self.events = self.emulator.take_events().into_iter();
        }
        let event = self.events.next()?;
        self.usage.record(&event);
        self.doubts.record(&event, self.inference.tape.gaps());
        if let Some(contention) = &mut self.contention {
            contention.record(&event);
        }
        Some(Ok(event))
    }

    /// Replays what is left.
    ///
    /// # Errors
    ///
    /// If the rest of the file is broken.
    pub fn finish(mut self) -> Result<Report, ReadError> {
        let (mut findings, mut margins) = self.judge()?;
        let diagnosis = self.diagnose(&findings)?;
        let is_unknown_chip = |cause: &Cause| {
            cause.kind == CauseKind::OtherController && self.observation.controller_is_assumed
        };
        if (diagnosis.causes.first())
            .is_some_and(|cause| cause.is_in_capture() || is_unknown_chip(cause))
        {
            findings.retain(|finding| {
                diagnosis
                    .causes
                    .iter()
                    .any(|cause| cause.kind == finding.rule.into())
            });
            margins.clear();
        }
        let Self {
            inference,
            emulator,
            ..
        } = self;
        Ok(Report {
            bus: inference.bus(),
            pins: inference.pins(),
            channels: inference.channels(),
            score: inference.verdict.reading.score,
            is_mid_stream: inference.is_mid_stream(),
            span: inference.opening.start..emulator.now(),
            resolution: self.instants.resolution,
            connection: emulator.connection(),
            glitch_filter: inference.verdict.reading.glitch,
            snapshot: self.screen.unwrap_or_else(|| emulator.snapshot()),
            notes: notes::all(&inference, &emulator, &self.usage, &findings, &diagnosis),
            diagnosis,
            findings,
            margins,
            warnings: inference.tape.warnings().to_vec(),
        })
    }

    /// Like [`finish`](Self::finish) for the beginning of a bench's recording, but judges the bench's
    /// own emulator, which has had all of the traffic.
    ///
    /// # Errors
    ///
    /// If the file is broken.
    #[doc(hidden)]
    pub fn finish_on(mut self, emulator: Emulator, was_stopped: bool) -> Result<Report, ReadError> {
        self.by_ref().try_for_each(|event| event.map(drop))?;
        (self.emulator, self.instants.resolution) = (emulator, None);
        (self.observation.unprobed, self.observation.may_end_early) = (Vec::new(), was_stopped);
        self.finish()
    }

    /// Replays what is left, and gives the findings and margins that the capture can prove.
    fn judge(&mut self) -> Result<(Vec<Finding>, Vec<Margin>), ReadError> {
        self.by_ref().try_for_each(|event| event.map(drop))?;
        let (mut findings, mut margins) = (self.emulator.findings(), self.emulator.margins());
        let tape = &self.inference.tape;
        // A list of bytes says nothing of the clock that carried them.
        if !tape.capture().format().has_pins() {
            findings.retain(|finding| finding.rule != Rule::SerialTiming);
            margins.retain(|margin| !matches!(margin.limit, Limit::SclPeriod | Limit::SdaSetup));
        }

        self.observation.has_gaps = self.doubts.excuse(&mut findings, &mut margins, tape.gaps());
        Ok((findings, margins))
    }

    /// Traffic for other hardware is replayed on that too, to learn what it meant.
    fn diagnose(&self, findings: &[Finding]) -> Result<Diagnosis, ReadError> {
        let (real, inferred) = (self.emulator.connection(), self.inference.connection());
        let is_wrong_protocol = findings
            .iter()
            .any(|finding| finding.rule == Rule::WrongProtocol);
        let believed = self.inference.verdict.reading.believed;
        let Some(believed) =
            believed.or((is_wrong_protocol && inferred != real).then_some(inferred))
        else {
            return Ok(self
                .emulator
                .diagnosis_given(&self.observation, findings.to_vec()));
        };
        let module = self.emulator.module().with_port(believed.port());
        let mut replay = (self
            .inference
            .again_on(believed)?
            .replay(module, self.settings))
        .with_size_assumed(self.observation.size_is_assumed)
        .with_controller_assumed(self.observation.controller_is_assumed);
        replay.observation.real_connection = Some(real);
        let (findings, _) = replay.judge()?;
        Ok(replay
            .emulator
            .diagnosis_given(&replay.observation, findings))
    }

    /// Reads on until the controller has taken something, or to the end.
    fn read_on(&mut self, mut watch: impl FnMut(Time, Levels, &Emulator)) -> Result<(), ReadError> {
        loop {
            while let Some(&(time, levels)) = self.batch.get(self.applied) {
                self.applied += 1;
                self.apply(time, levels);
                watch(time, levels, &self.emulator);
                if self.emulator.has_events() {
                    return Ok(());
                }
            }
            if self.instants.has_ended() {
                self.has_ended = true;
                self.emulator.advance(self.inference.tape.end());
                return Ok(());
            }
            self.applied = 0;
            self.instants
                .read(&mut self.inference.tape, &mut self.batch)?;
            (self.emulator).set_resolution(self.instants.resolution.unwrap_or_default());
        }
    }

    #[inline]
    fn apply(&mut self, time: Time, levels: Levels) {
        if time > self.screen_at && self.screen.is_none() {
            self.keep_screen();
        }
        // The fight is shown for an instant, so that the host's own bytes are still latched.
        if let Some(fought) = self
            .contention
            .as_mut()
            .and_then(|watch| watch.mark(levels))
        {
            self.emulator.apply(time, fought);
        }
        self.emulator.apply(time, levels);
    }

    #[cold]
    fn keep_screen(&mut self) {
        let mut then = self.emulator.clone();
        then.advance(self.screen_at);
        self.screen = Some(then.snapshot());
    }
}

impl Iterator for Replay<'_> {
    type Item = Result<Event, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_watching(|_, _, _| ())
    }
}
