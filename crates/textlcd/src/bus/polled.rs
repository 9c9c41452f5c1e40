//! The module's parallel port on host pins, with R/W wired.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use textlcd_spec::{BusWidth, Controller, Module, Status};

use super::{
    Bus, Chips, Enable, Half, Kind, Op, Ops, Parallel, Prepared, Profile, Read, ReadStage,
    ReadWaits, ReadableDataPins, Transport, Wait, drive, micros,
};
use crate::{Config, Error, SetupError};

/// What a poll that came too soon adds to the pause before the next one.
const PAUSE_RISE_NS: u16 = 256;
/// What one that came in time takes off, so that the pause follows a chip that speeds up.
const PAUSE_FALL_NS: u16 = 8;

/// A [`Parallel`] bus with R/W on a pin, from [`Parallel::with_rw`]. It polls the busy flag, and
/// so runs as fast as the chip at hand, and it can read.
///
/// The module drives the data lines at its own supply: a 5 V module needs 5 V tolerant pins.
///
/// ```
/// use textlcd::{Lcd, MC21605G12W_VNMLR, Parallel};
/// # let bench = textlcd_sim::Bench::new(MC21605G12W_VNMLR);
/// # let (pins, rw, delay) = (bench.parallel4(), bench.pin(textlcd_sim::Pin::Rw), bench.delay());
/// # let (rs, e, open_drain_pins) = (pins.rs, pins.e, pins.data.map(|pin| pin.open_drain()));
///
/// let bus = Parallel::new(rs, e, open_drain_pins).with_rw(rw);
/// let mut lcd = Lcd::new(bus, delay, MC21605G12W_VNMLR)?;
/// lcd.write_at(1, 0, "Hello")?;
/// assert_eq!(lcd.read_address()?, 0x45);
/// # bench.assert_no_findings();
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PolledParallel<Rs, E, Data, Rw> {
    pins: Parallel<Rs, E, Data>,
    rw: Rw,
    /// Whether the busy flag may stand in for the wait after an ordinary byte.
    polls_every_byte: bool,
    /// The pause between a write and its first poll. A poll that just misses costs a whole one
    /// more, so the pause is trained to end as the chip gets ready.
    pause_ns: u16,
    poll_ns: u16,
    most_polls: u32,
    /// From the last strobe of a read until the lines are turned round.
    turn: Wait,
}

/// What to write, and what follows it.
#[derive(Debug, Default)]
pub struct Transfer {
    write: Op,
    then: Stage,
}

/// What the bus does next.
#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    Writing,
    Polling(Poll),
    /// R/W may be high, and has to fall before the next write.
    TurningBack,
}

#[derive(Clone, Copy, Debug)]
struct Poll {
    /// The op that was written, with the controllers that have yet to be seen ready.
    op: Op,
    read: Read,
    misses: u32,
}

impl<Rs, E, Data: ReadableDataPins> Parallel<Rs, E, Data> {
    /// Adds the R/W pin, so that the driver polls the busy flag and can read.
    pub const fn with_rw<Rw: OutputPin>(self, rw: Rw) -> PolledParallel<Rs, E, Data, Rw> {
        PolledParallel {
            pins: self,
            rw,
            polls_every_byte: false,
            pause_ns: 0,
            poll_ns: 0,
            most_polls: 0,
            turn: Wait::NONE,
        }
    }
}

impl<Rs, E, Data, Rw> PolledParallel<Rs, E, Data, Rw> {
    /// Gives back the other pins, and R/W.
    pub fn release(self) -> (Parallel<Rs, E, Data>, Rw) {
        (self.pins, self.rw)
    }
}

impl<Rs, E, Data, Rw> PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    /// Takes a read through its next stage.
    fn advance(&mut self, read: &mut Read) -> Result<Option<Wait>, Rs::Error> {
        let pins = &mut self.pins;
        let wait;
        (wait, read.stage) = match read.stage {
            ReadStage::Pause => (Read::pause(&pins.timing.waits), ReadStage::Turn),
            ReadStage::Turn => {
                pins.rs_level = None;
                pins.data.release()?;
                drive(&mut pins.rs, read.is_data)?;
                self.rw.set_high()?;
                (pins.timing.setup, ReadStage::Rise(Half::Upper))
            }
            ReadStage::Rise(half) => {
                pins.e.set(read.chip, true)?;
                (pins.timing.high, ReadStage::Fall(half))
            }
            ReadStage::Fall(half) => {
                read.sample(half, pins.data.read()?);
                pins.e.set(read.chip, false)?;
                match (half, pins.data.width()) {
                    (Half::Upper, BusWidth::Four) => {
                        (pins.timing.low, ReadStage::Rise(Half::Lower))
                    }
                    _ => (pins.timing.low, ReadStage::TurnBack),
                }
            }
            ReadStage::TurnBack => {
                self.rw.set_low()?;
                (self.turn, ReadStage::Execute)
            }
            ReadStage::Execute if read.is_data => {
                (Wait::Micros(pins.timing.waits.execute), ReadStage::Done)
            }
            ReadStage::Execute | ReadStage::Done => return Ok(None),
        };
        Ok(Some(wait))
    }

    fn write(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<Rs::Error> {
        let Some(wait) = self.pins.prepare(&mut next.write, ops)? else {
            return Ok(None);
        };
        let (op, timing) = (next.write, &self.pins.timing);
        let pause = match op.kind {
            // This also gives an ST7066U the 80 µs that it wants before a poll.
            Kind::Slow => Wait::Micros(timing.waits.settle),
            Kind::Data | Kind::Instruction if self.polls_every_byte => match timing.low {
                Wait::Nanos(low) => Wait::Nanos(self.pause_ns.max(low)),
                Wait::Micros(low) => Wait::Micros((self.pause_ns / 1024).max(low)),
            },
            Kind::Reset => {
                (next.then, self.pause_ns) = (Stage::TurningBack, 0);
                return Ok(Some(wait));
            }
            // During the start-up, the busy flag means nothing.
            _ => return Ok(Some(wait)),
        };
        let (read, misses) = (Read::poll(op.chips, ReadStage::Turn), 0);
        next.then = Stage::Polling(Poll { op, read, misses });
        Ok(Some(pause))
    }

    fn poll(&mut self, mut poll: Poll, then: &mut Stage) -> Prepared<Rs::Error> {
        let wait = self.advance(&mut poll.read).map_err(Error::Bus)?;
        if poll.read.stage == ReadStage::TurnBack {
            let busy = Status::decode(poll.read.byte).busy;
            if poll.op.is_ordinary() {
                self.train(busy, poll.misses);
            }
            match busy {
                true if poll.misses == self.most_polls => return Err(Error::BusyTimeout),
                true => poll.misses += 1,
                false => poll.op.chips = poll.op.chips.without(poll.read.chip),
            }
            if poll.op.chips == Chips::NONE {
                *then = Stage::TurningBack;
                return Ok(Some(self.turn));
            }
            poll.read = Read::poll(poll.op.chips, ReadStage::Rise(Half::Upper));
        }
        *then = Stage::Polling(poll);
        Ok(wait)
    }

    fn train(&mut self, busy: bool, misses: u32) {
        self.pause_ns = match (busy, misses) {
            (false, 0) => self.pause_ns.saturating_sub(PAUSE_FALL_NS),
            (false, _) => self.pause_ns,
            (true, 0) => self.pause_ns.saturating_add(PAUSE_RISE_NS),
            (true, _) => self.pause_ns.saturating_add(self.poll_ns),
        };
    }
}

impl<Rs, E, Data, Rw> Transport for PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    type Error = Rs::Error;
    type Transfer = Transfer;

    fn can_read(&self) -> bool {
        true
    }

    fn read_waits(&self) -> ReadWaits {
        ReadWaits::new(&self.pins.timing.waits, 0)
    }

    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        let mut profile = self.pins.configure(module, config)?;
        let timing = self.pins.timing;
        let strobes = match profile.width {
            BusWidth::Four => 2,
            BusWidth::Eight => 1,
        };
        let controller = module.controller();
        let (high_ns, low_ns) = (timing.high.sure_ns(config), timing.low.sure_ns(config));
        let poll_ns = strobes * (timing.high.ns() + timing.low.ns());
        self.polls_every_byte = config.execution_wait_us == 0
            && (config.early_polling || controller != Controller::St7066U);
        self.poll_ns = u16::try_from(poll_ns).unwrap_or(u16::MAX);
        let long_ns = 1000 * u32::from(timing.waits.long);
        let in_time = (2 * long_ns).div_ceil(poll_ns.max(1));
        // However early the delay returns, the polls have to outlast a Clear.
        self.most_polls = in_time.max(long_ns.div_ceil((strobes * (high_ns + low_ns)).max(1)));

        // The RW1063 wants half a clock between a clear busy flag and the next write.
        let half_clock_ns = controller.after_busy_ns(controller.oscillator().min_khz);
        let spent_ns = (strobes - 1) * (high_ns + low_ns) + high_ns;
        self.turn = Wait::at_least(half_clock_ns.saturating_sub(spent_ns).max(low_ns), config);

        let polls_us = micros(3 * poll_ns + self.turn.ns() + timing.setup.ns());
        profile.costs.instruction = profile.costs.instruction.saturating_add(polls_us);
        profile.costs.data = profile.costs.instruction;
        Ok(profile)
    }

    fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Prepared<Rs::Error> {
        match core::mem::take(next).then {
            Stage::Writing => self.write(next, ops),
            Stage::Polling(poll) => self.poll(poll, &mut next.then),
            Stage::TurningBack => {
                // RS is unknown by now, so the write sets it and waits out the set-up of both.
                self.rw.set_low().map_err(Error::Bus)?;
                self.write(next, ops)
            }
        }
    }

    fn prepare_read(&mut self, _: &mut Transfer, read: &mut Read) -> Prepared<Rs::Error> {
        self.advance(read).map_err(Error::Bus)
    }
}

impl<Rs, E, Data, Rw> Bus for PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    fn send(&mut self, next: &Transfer, delay: &mut impl DelayNs) -> Result<(), Error<Rs::Error>> {
        self.pins.send(&next.write, delay)
    }
}

#[cfg(feature = "async")]
impl<Rs, E, Data, Rw> super::AsyncBus for PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    async fn send_async(
        &mut self,
        next: &Transfer,
        delay: &mut impl super::AsyncDelayNs,
    ) -> Result<(), Error<Rs::Error>> {
        self.pins.send_async(&next.write, delay).await
    }
}
