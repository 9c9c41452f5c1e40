//! The second step: feeding the display's wires to the emulator.

use std::vec;

use textlcd_sim::{Emulator, Event, Level, Levels, Limit, Pin, Rule, Settings, Snapshot, Time};
use textlcd_spec::Module;

use crate::{
    Inference, ReadError, Report, contention::Contention, doubt::Doubts, notes, notes::Usage,
};

/// Rounded time stamps are always off the grid, and inferring it takes up to a millisecond.
const MOST_REFINEMENTS: u8 = 8;

/// A capture on its way through the emulator. As an iterator it gives what the controller took, in
/// order of time and without keeping any.
#[derive(Debug)]
pub struct Replay<'a> {
    inference: Inference<'a>,
    emulator: Emulator,
    resolution: Option<Time>,
    refinements: u8,
    /// The pin on each channel of the capture.
    pin_on: Vec<Option<Pin>>,
    levels: Levels,
    /// When `levels` began, unless the emulator has had them.
    pending: Option<Time>,
    events: vec::IntoIter<Event>,
    contention: Option<Contention>,
    doubts: Doubts,
    usage: Usage,
    screen_at: Time,
    screen: Option<Snapshot>,
    has_ended: bool,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(mut inference: Inference<'a>, module: Module, settings: Settings) -> Self {
        if let Some(power_on) = settings.power_on() {
            inference.opening.heed_power_on(power_on);
        }
        let resolution = inference.tape.resolution();
        let settings = settings
            .with_resolution(resolution.unwrap_or_default())
            .with_glitch_filter(inference.verdict.reading.glitch)
            .with_expander_in_use(settings.power_on().is_none())
            .with_mid_stream(inference.opening.is_mid_stream);
        let mut emulator = Emulator::new(module, inference.hardware(module), settings);
        emulator.log_events();

        let mut pin_on = vec![None; inference.tape.capture().channels().len()];
        let mut levels = Levels::IDLE;
        for (pin, channel) in inference.channels() {
            pin_on[channel] = Some(pin);
            levels.set(pin, Level::Unknown);
        }
        Self {
            contention: Contention::on(emulator.connection(), inference.is_mid_stream()),
            doubts: Doubts::new(&inference),
            inference,
            emulator,
            resolution,
            refinements: 0,
            pin_on,
            levels,
            pending: None,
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

    /// The module, as it is after the latest event.
    pub fn emulator(&self) -> &Emulator {
        &self.emulator
    }

    /// Replays what is left.
    ///
    /// # Errors
    ///
    /// If the rest of the file is broken.
    pub fn finish(mut self) -> Result<Report, ReadError> {
        self.by_ref().try_for_each(|event| event.map(drop))?;
        let Self {
            inference,
            emulator,
            doubts,
            ..
        } = self;
        let (mut findings, mut margins) = (emulator.findings(), emulator.margins());
        // A list of bytes says nothing of the clock that carried them.
        if !inference.tape.capture().format().has_pins() {
            findings.retain(|finding| finding.rule != Rule::SerialTiming);
            margins.retain(|margin| !matches!(margin.limit, Limit::SclPeriod | Limit::SdaSetup));
        }
        doubts.excuse(&mut findings, &mut margins, inference.tape.gaps());
        Ok(Report {
            bus: inference.bus(),
            pins: inference.pins(),
            channels: inference.channels(),
            is_mid_stream: inference.is_mid_stream(),
            span: inference.opening.start..emulator.now(),
            resolution: self.resolution,
            connection: emulator.connection(),
            glitch_filter: inference.verdict.reading.glitch,
            snapshot: self.screen.unwrap_or_else(|| emulator.snapshot()),
            notes: notes::all(&inference, &emulator, &self.usage, &findings),
            findings,
            margins,
            warnings: inference.tape.warnings().to_vec(),
        })
    }

    /// Reads on until the controller has taken something, or to the end.
    fn read_on(&mut self) -> Result<Vec<Event>, ReadError> {
        while let Some(change) = self.inference.tape.next_change()? {
            let Some(pin) = self.pin_on[change.channel] else {
                continue;
            };
            // The rest of a cut byte only sets the opening levels.
            let time = change.time.max(self.inference.opening.cut_byte_end);
            let earlier = self.pending.replace(time).filter(|&earlier| earlier < time);
            let levels = self.levels;
            self.levels.set(pin, change.level);
            if let Some(earlier) = earlier {
                self.refine_resolution(time - earlier);
                self.apply(earlier, levels);
                let events = self.emulator.take_events();
                if !events.is_empty() {
                    return Ok(events);
                }
            }
        }
        self.has_ended = true;
        if let Some(last) = self.pending.take() {
            self.apply(last, self.levels);
        }
        self.apply(self.inference.tape.end(), self.levels);
        self.emulator.advance(self.inference.tape.end());
        Ok(self.emulator.take_events())
    }

    /// A resolution that was inferred from the first time stamps may prove finer later.
    fn refine_resolution(&mut self, gap: Time) {
        let is_off_grid = |step: Time| gap.as_ps().checked_rem(step.as_ps()) != Some(0);
        if self.refinements < MOST_REFINEMENTS && self.resolution.is_some_and(is_off_grid) {
            self.refinements += 1;
            self.resolution = self.inference.tape.resolution();
            self.emulator
                .set_resolution(self.resolution.unwrap_or_default());
        }
    }

    fn apply(&mut self, time: Time, levels: Levels) {
        if time > self.screen_at && self.screen.is_none() {
            let mut then = self.emulator.clone();
            then.advance(self.screen_at);
            self.screen = Some(then.snapshot());
        }
        let marked = self.contention.as_mut().map(|watch| watch.mark(levels));
        self.emulator.apply(time, marked.unwrap_or(levels));
    }
}

impl Iterator for Replay<'_> {
    type Item = Result<Event, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.events.len() == 0 && !self.has_ended {
            match self.read_on() {
                Ok(events) => self.events = events.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        let event = self.events.next()?;
        self.usage.record(&event);
        self.doubts.record(&event, self.inference.tape.gaps());
        if let Some(contention) = &mut self.contention {
            contention.record(&event);
        }
        Some(Ok(event))
    }
}
