//! The module's parallel port on host pins, with R/W wired.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as AsyncDelayNs;
use textlcd_spec::{BusWidth, Module, Status};

use super::{
    Bus, Parallel, Profile, Read, ReadWaits, ReadableDataPins, Step, Transport,
    pins::{Enable, drive},
};
use crate::{
    Config, Error, SetupError,
    engine::{
        Chips, Op, Queue, Wait,
        timing::{micros, polls_every_byte},
    },
};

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
    every_byte: bool,
    /// The pause between a write and its first poll. A poll that just misses costs a whole one
    /// more, so the pause is trained to end as the chip gets ready.
    pause_ns: u16,
    poll_ns: u16,
    most_polls: u32,
    /// From the last strobe of a read until the lines are turned round.
    turn: Wait,
}

/// How far the write of one op, and the polls after it, have come.
#[derive(Debug, Default)]
pub struct Polls {
    /// What this step writes.
    write: Op,
    /// The op that the polls follow.
    written: Op,
    /// The read in hand, and the controllers that have yet to be seen ready.
    polling: Option<(Read, Chips)>,
    misses: u32,
    /// Whether R/W may be high.
    must_turn: bool,
}

impl<Rs, E, Data, Rw> PolledParallel<Rs, E, Data, Rw> {
    pub(super) const fn new(pins: Parallel<Rs, E, Data>, rw: Rw) -> Self {
        Self {
            pins,
            rw,
            every_byte: false,
            pause_ns: 0,
            poll_ns: 0,
            most_polls: 0,
            turn: Wait::NONE,
        }
    }

    /// Gives back the other pins, and R/W.
    pub fn release(self) -> (Parallel<Rs, E, Data>, Rw) {
        (self.pins, self.rw)
    }
}

// The steps of a read.
const PAUSE: u8 = 0;
const TURN: u8 = 1;
const RISE: u8 = 2;
const FALL: u8 = 3;
const RISE_AGAIN: u8 = 4;
const FALL_AGAIN: u8 = 5;
const READ: u8 = 6;
const EXECUTE: u8 = 7;

impl<Rs, E, Data, Rw> PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    /// Makes the next edge of a read, from `TURN` until its steps stand at `READ`.
    fn read_edge(&mut self, read: &mut Read) -> Result<Wait, Rs::Error> {
        let pins = &mut self.pins;
        match read.next_step() {
            TURN => {
                pins.is_data = None;
                pins.data.release()?;
                drive(&mut pins.rs, read.is_data)?;
                self.rw.set_high()?;
                Ok(pins.timing.setup)
            }
            RISE | RISE_AGAIN => {
                pins.e.set(read.chip, true)?;
                Ok(pins.timing.high)
            }
            step => {
                let levels = pins.data.read()?;
                pins.e.set(read.chip, false)?;
                read.byte = if step == FALL_AGAIN {
                    read.byte & 0xF0 | levels >> 4
                } else {
                    levels
                };
                if step == FALL && pins.data.width() == BusWidth::Eight {
                    read.steps = READ;
                }
                Ok(pins.timing.low)
            }
        }
    }

    fn poll(&mut self, polls: &mut Polls, mut read: Read, mut chips: Chips) -> Step<Rs::Error> {
        let wait = self.read_edge(&mut read).map_err(Error::Bus)?;
        if read.steps == READ {
            let busy = Status::decode(read.byte).busy;
            if polls.written.is_ordinary() {
                self.train(busy, polls.misses);
            }
            if busy {
                polls.misses += 1;
                if polls.misses > self.most_polls {
                    return Err(Error::BusyTimeout);
                }
            } else {
                chips = chips.without(read.chip);
            }
            if chips == Chips::NONE {
                (polls.polling, polls.must_turn) = (None, true);
                return Ok(Some(self.turn));
            }
            (read.chip, read.steps) = (chips.lowest(), RISE);
        }
        polls.polling = Some((read, chips));
        Ok(Some(wait))
    }

    fn train(&mut self, busy: bool, misses: u32) {
        self.pause_ns = match (busy, misses) {
            (false, 0) => self.pause_ns.saturating_sub(PAUSE_FALL_NS),
            (false, _) => self.pause_ns,
            (true, 0) => self.pause_ns.saturating_add(PAUSE_RISE_NS),
            (true, _) => self.pause_ns.saturating_add(self.poll_ns),
        };
    }

    fn pause_after(&self, op: Op) -> Wait {
        match self.pins.timing.low {
            // This also gives an ST7066U the 80 µs that it wants before a poll.
            _ if op.is_long() => Wait::Micros(self.pins.timing.waits.settle),
            Wait::Nanos(low) => Wait::Nanos(self.pause_ns.max(low)),
            Wait::Micros(low) => Wait::Micros((self.pause_ns / 1024).max(low)),
        }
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
    type Progress = Polls;

    fn can_read(&self) -> bool {
        true
    }

    fn read_waits(&self) -> ReadWaits {
        ReadWaits::new(&self.pins.timing.waits, 0)
    }

    #[inline(always)]
    fn configure(&mut self, module: &Module, config: &Config) -> Result<Profile, SetupError> {
        let mut profile = self.pins.configure(module, config)?;
        let timing = self.pins.timing;
        let strobes = if profile.width == BusWidth::Four {
            2
        } else {
            1
        };
        let (high_ns, low_ns) = (timing.high.sure_ns(config), timing.low.sure_ns(config));
        let poll_ns = strobes * (timing.high.ns() + timing.low.ns());
        self.every_byte = polls_every_byte(module, config);
        self.poll_ns = u16::try_from(poll_ns).unwrap_or(u16::MAX);
        let long_ns = 1000 * u32::from(timing.waits.long);
        let in_time = (2 * long_ns).div_ceil(poll_ns.max(1));
        // However early the delay returns, the polls have to outlast a Clear.
        self.most_polls = in_time.max(long_ns.div_ceil((strobes * (high_ns + low_ns)).max(1)));

        // The RW1063 wants half a clock between a clear busy flag and the next write.
        let controller = module.controller();
        let half_clock_ns = controller.after_busy_ns(controller.oscillator().min_khz);
        let spent_ns = (strobes - 1) * (high_ns + low_ns) + high_ns;
        self.turn = Wait::at_least(half_clock_ns.saturating_sub(spent_ns).max(low_ns), config);

        let polls_us = micros(3 * poll_ns + self.turn.ns() + timing.setup.ns());
        profile.costs.instruction = profile.costs.instruction.saturating_add(polls_us);
        profile.costs.data = profile.costs.instruction;
        Ok(profile)
    }

    fn step(&mut self, polls: &mut Polls, ops: &mut Queue<'_>) -> Step<Rs::Error> {
        if let Some((read, chips)) = polls.polling {
            polls.write = Op::REFRESH;
            return self.poll(polls, read, chips);
        }
        if core::mem::take(&mut polls.must_turn) {
            // RS is unknown by now, so the next write sets it and waits out the set-up of both.
            self.rw.set_low().map_err(Error::Bus)?;
        }
        let wait = self.pins.step(&mut polls.write, ops)?;
        let op = polls.write;
        polls.written = op;
        if wait.is_none() {
            return Ok(wait);
        }
        if op.is_reset() {
            (polls.must_turn, self.pause_ns) = (true, 0);
        }
        if !op.strobes() || op.is_blind() || !(op.is_long() || self.every_byte) {
            return Ok(wait);
        }
        let mut read = Read::status(op.chips().lowest());
        read.steps = TURN;
        (polls.polling, polls.misses) = (Some((read, op.chips())), 0);
        Ok(Some(self.pause_after(op)))
    }

    fn read_step(&mut self, _: &mut Polls, read: &mut Read, _: bool) -> Step<Rs::Error> {
        if (TURN..READ).contains(&read.steps) {
            return self.read_edge(read).map(Some).map_err(Error::Bus);
        }
        Ok(match read.next_step() {
            PAUSE => Some(Read::pause(&self.pins.timing.waits)),
            READ => {
                self.rw.set_low().map_err(Error::Bus)?;
                Some(self.turn)
            }
            EXECUTE if read.is_data => Some(Wait::Micros(self.pins.timing.waits.execute)),
            _ => None,
        })
    }
}

impl<Rs, E, Data, Rw> Bus for PolledParallel<Rs, E, Data, Rw>
where
    Rs: OutputPin,
    E: Enable<Error = Rs::Error>,
    Data: ReadableDataPins<Error = Rs::Error>,
    Rw: OutputPin<Error = Rs::Error>,
{
    fn send(&mut self, polls: &Polls, delay: &mut impl DelayNs) -> Result<(), Error<Rs::Error>> {
        self.pins.send(&polls.write, delay)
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
        polls: &Polls,
        delay: &mut impl AsyncDelayNs,
    ) -> Result<(), Error<Rs::Error>> {
        self.pins.send_async(&polls.write, delay).await
    }
}
