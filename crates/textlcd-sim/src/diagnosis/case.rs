//! The traffic under examination, as far as it has been mended, and the means to replay it.

use std::borrow::Cow;

use textlcd_spec::{BusWidth, Module};

use super::{Cause, Observation};
use crate::{
    Connection, Finding, Rule, Severity, Time, Word,
    board::Board,
    controller::{Chip, Outcome, Strobe},
    recording::Pulse,
    sense::{self, Sample},
    settings::Wires,
};

/// How much of the mended traffic is the host's own, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    /// No more can be learnt from it.
    Nothing,
    /// Its times are right, but its bytes are guesses.
    Timing,
    /// It may lack a few characters.
    MostBytes,
    Everything,
}

/// A byte that a controller executed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Byte {
    pub time: Time,
    pub chip: u8,
    pub word: Word,
}

pub(crate) struct Case<'a> {
    /// The real module, as the traffic left it.
    pub board: &'a Board,
    pub connection: Connection,
    pub observation: &'a Observation,
    pub now: Time,
    pub pulses: Cow<'a, [Pulse]>,
    /// What those pulses still break.
    pub findings: Vec<Finding>,
    pub causes: Vec<Cause>,
    pub trust: Trust,
}

impl<'a> Case<'a> {
    pub fn new(
        board: &'a Board,
        connection: Connection,
        now: Time,
        observation: &'a Observation,
        findings: Vec<Finding>,
    ) -> Self {
        Self {
            board,
            connection,
            observation,
            now,
            pulses: Cow::Borrowed(&board.recording.pulses),
            findings,
            causes: Vec::new(),
            trust: match observation.has_gaps {
                true => Trust::Timing,
                false => Trust::Everything,
            },
        }
    }

    pub fn module(&self) -> Module {
        self.board.module
    }

    pub fn width(&self) -> BusWidth {
        match self.board.wires {
            Wires::Four => BusWidth::Four,
            Wires::Eight | Wires::Serial => BusWidth::Eight,
        }
    }

    /// Whether the host's own wires go to the module's parallel port, with no backpack between.
    pub fn is_direct(&self) -> bool {
        matches!(
            self.connection,
            Connection::Parallel4 | Connection::Parallel8
        )
    }

    pub fn began_at(&self) -> Time {
        self.pulses.first().map_or(self.now, |pulse| pulse.time)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        (self.findings.iter()).filter(|finding| finding.severity == Severity::Error)
    }

    pub fn finding(&self, rule: Rule) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.rule == rule)
    }

    /// The indices of the pulses, one controller after the other, as each pairs its own nibbles.
    pub fn by_chip(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.pulses.len()).collect();
        order.sort_by_key(|&index| self.pulses[index].chip);
        order
    }

    /// Those pulses, to be judged for sense.
    pub fn samples(&self, order: &[usize]) -> Vec<Sample> {
        let times: Vec<_> = order.iter().map(|&index| self.pulses[index].time).collect();
        let sample = |(&index, after_pause): (&usize, bool)| Sample {
            word: self.pulses[index].word,
            after_pause,
        };
        order
            .iter()
            .zip(sense::pauses(&times))
            .map(sample)
            .collect()
    }

    /// Goes on with these pulses in place of the recorded ones.
    pub fn mend(&mut self, pulses: Vec<Pulse>, trust: Trust) {
        let replayed = self.findings_of(&pulses);
        self.findings.retain(|finding| is_at_the_pins(finding.rule));
        self.findings.extend(replayed);
        (self.findings)
            .sort_by_key(|finding| (finding.severity != Severity::Error, finding.first_at));
        self.now += self.delay_of(&pulses);
        self.pulses = Cow::Owned(pulses);
        self.trust = self.trust.min(trust);
    }

    /// Drops findings that a cause accounts for, though no replay can show it.
    pub fn excuse(&mut self, is_consequence: impl Fn(Rule) -> bool) {
        self.findings
            .retain(|finding| !is_consequence(finding.rule));
    }

    /// Whether some pulses would bring errors to a display that is on and has none.
    pub fn is_spoilt_by(&self, pulses: &[Pulse]) -> bool {
        let is_error = |finding: &Finding| finding.severity == Severity::Error;
        let is_on = self.board.chips.iter().all(|chip| chip.registers.display);
        is_on && self.errors().next().is_none() && self.findings_of(pulses).iter().any(is_error)
    }

    /// The rules that some pulses would break, those of the pins aside.
    pub fn findings_of(&self, pulses: &[Pulse]) -> Vec<Finding> {
        let Board { recording, .. } = self.board;
        let settings = (self.board.settings)
            .with_mid_stream(recording.is_mid_stream)
            .with_resolution(self.board.inspector.judge.resolution());
        let mut board = Board::new(self.module(), self.board.wires, settings);
        board.chips.clone_from(&recording.chips);
        for pulse in pulses {
            let is_whole = pulse.rise.time > Time::MIN || board.wires == Wires::Serial;
            board.inspector.begin_transfer(is_whole);
            let strobe = self.arrive(pulse, &mut board.chips);
            board.strobe(pulse.chip.into(), strobe);
        }
        board.findings(self.now + self.delay_of(pulses), Time::ZERO)
    }

    /// The bytes that the controllers would execute, reads of the status aside.
    pub fn executed(&self, pulses: &[Pulse]) -> Vec<Byte> {
        let mut chips = self.board.recording.chips.clone();
        let execute = |pulse: &Pulse| {
            let Pulse { time, chip, .. } = *pulse;
            let Outcome::Byte(byte) = self.strobe(pulse, &mut chips) else {
                return None;
            };
            let word = Word(pulse.word.0 & !0xFF | u16::from(byte));
            (word.rs() || !word.is_read()).then_some(Byte { time, chip, word })
        };
        pulses.iter().filter_map(execute).collect()
    }

    /// Gives a pulse to the chip that it is for.
    pub fn strobe(&self, pulse: &Pulse, chips: &mut [Chip]) -> Outcome {
        let strobe = self.arrive(pulse, chips);
        chips[usize::from(pulse.chip)].strobe(strobe, self.board.inspector.judge.blur())
    }

    fn arrive(&self, pulse: &Pulse, chips: &mut [Chip]) -> Strobe {
        if pulse.was_polled {
            let chip = &mut chips[usize::from(pulse.chip)];
            chip.seen_ready(pulse.time);
            chip.job.polled = true;
        }
        Strobe {
            time: pulse.time,
            rs: pulse.word.rs(),
            read: pulse.word.is_read(),
            data: pulse.word.byte() | self.board.wires.open_pins(),
        }
    }

    /// How much later than the present pulses these end.
    fn delay_of(&self, pulses: &[Pulse]) -> Time {
        let ends = pulses.last().zip(self.pulses.last());
        ends.map_or(Time::ZERO, |(new, old)| {
            (new.time - old.time).max(Time::ZERO)
        })
    }
}

/// Whether a rule is judged on the edges, which a recording does not keep.
pub(super) fn is_at_the_pins(rule: Rule) -> bool {
    use Rule::*;
    matches!(
        rule,
        WrongProtocol
            | NoAck
            | UnknownLevel
            | BusContention
            | EnablePulse
            | EnableCycle
            | AddressSetup
            | AddressHold
            | DataSetup
            | DataHold
            | SerialTiming
    )
}
