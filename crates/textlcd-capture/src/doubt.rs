//! Keeps what a capture lacks from being held against the host.
//!
//! After a gap the controller's state is unknown: it may even hold half a byte. It is known again
//! once the host has started the display afresh.

use std::ops::Range;

use textlcd_sim::{Event, EventKind, Finding, Margin, Pin, Rule, Time, Verdict};
use textlcd_spec::Instruction;

use crate::{
    Inference,
    read::{Gap, Lost},
};

/// Hitachi's start-up, which works from any state, has at least this many in a row.
const FUNCTION_SETS_OF_A_START_UP: u8 = 3;

/// Follows a replay, and marks the stretches in which its findings prove nothing.
#[derive(Debug)]
pub struct Doubts {
    /// What a gap must lack in order to matter to this display.
    relevant: Vec<Lost>,
    /// When the capture begins, and whether the display was running by then.
    start: Time,
    is_mid_stream: bool,
    lists_bytes: bool,
    sees_lcd_pins: bool,
    /// How many of the capture's gaps have begun.
    gaps_begun: usize,
    /// Each from the last byte before a gap to the start-up after it, or else to `Time::MAX`.
    stretches: Vec<Range<Time>>,
    last_event: Time,
    first_text: Option<Time>,
    /// When the current run of Function Sets began, and how many it has.
    function_sets: Option<(Time, u8)>,
}

impl Doubts {
    pub fn new(inference: &Inference) -> Self {
        let channels = inference.channels().into_iter();
        let address = inference.verdict.reading.hookup.address();
        Self {
            relevant: (channels.map(|(_, channel)| Lost::Channel(channel)))
                .chain(address.map(Lost::WritesTo))
                .chain([Lost::Anything])
                .collect(),
            start: inference.opening.start,
            is_mid_stream: inference.is_mid_stream(),
            lists_bytes: !inference.tape.capture().format().has_pins(),
            sees_lcd_pins: inference.verdict.reading.hookup.wires[Pin::E].is_some(),
            gaps_begun: 0,
            stretches: Vec::new(),
            last_event: Time::MIN,
            first_text: None,
            function_sets: None,
        }
    }

    /// Takes in the next event. `gaps` are all that have been read so far.
    #[inline]
    pub fn record(&mut self, event: &Event, gaps: &[Gap]) {
        self.reach(event.time, gaps);
        self.last_event = event.time;
        let is_first_text = event.kind == EventKind::WriteData && self.first_text.is_none();
        if is_first_text {
            self.first_text = Some(event.time);
        }
        if !self.is_in_doubt() {
            return;
        }
        // Inference has found the first whole byte of a capture that merely begins late.
        let known_since = if is_first_text && self.is_mid_stream {
            Some(self.start)
        } else {
            self.start_up_ending_with(event)
        };
        let follows_gaps = |time: &Time| {
            let mut begun = self.spans(&gaps[..self.gaps_begun]);
            begun.all(|span| span.end <= *time)
        };
        if known_since.filter(follows_gaps).is_some()
            && let Some(stretch) = self.stretches.last_mut()
        {
            stretch.end = event.time;
        }
    }

    /// Drops the findings and the broken margins that a gap could explain, and says whether there
    /// was any gap.
    pub fn excuse(
        &mut self,
        findings: &mut Vec<Finding>,
        margins: &mut Vec<Margin>,
        gaps: &[Gap],
    ) -> bool {
        let ends_in_doubt = self.is_in_doubt();
        self.reach(Time::MAX, gaps);
        let Some(first) = self.stretches.first() else {
            return false;
        };
        let is_doubtful = |span: &Range<Time>| {
            let mut stretches = self.stretches.iter();
            stretches.any(|stretch| span.end >= stretch.start && span.start <= stretch.end)
        };
        let touches_gap = |span: &Range<Time>| {
            let mut gaps = self.spans(gaps);
            gaps.any(|gap| span.end >= gap.start && span.start <= gap.end)
        };
        findings.retain(|finding| match finding.rule {
            // A list of bytes loses them whole, so the rest have their true answers.
            Rule::NoAck | Rule::WrongProtocol if self.lists_bytes => true,
            // These tell how the traffic ends.
            Rule::DisplayOff | Rule::OneLineMode => !ends_in_doubt,
            // This one judges all that comes before the first text.
            Rule::WeakInit => self.first_text.is_some_and(|text| text <= first.start),
            // These lie between two edges that were seen, whatever the controller's state.
            Rule::EnablePulse | Rule::EnableCycle | Rule::AddressSetup | Rule::AddressHold
                if self.sees_lcd_pins =>
            {
                !touches_gap(&finding.span)
            }
            _ => !is_doubtful(&finding.span),
        });
        margins.retain(|margin| {
            margin.verdict != Verdict::Broken || !is_doubtful(&(margin.at..margin.at))
        });
        true
    }

    fn is_in_doubt(&self) -> bool {
        self.stretches
            .last()
            .is_some_and(|last| last.end == Time::MAX)
    }

    fn spans<'a>(&self, gaps: &'a [Gap]) -> impl Iterator<Item = &'a Range<Time>> {
        let matters = |gap: &&Gap| self.relevant.contains(&gap.lost);
        gaps.iter().filter(matters).map(|gap| &gap.span)
    }

    /// Opens a stretch if a gap has begun by `time`.
    #[inline]
    fn reach(&mut self, time: Time, gaps: &[Gap]) {
        while let Some(gap) = gaps
            .get(self.gaps_begun)
            .filter(|gap| gap.span.start <= time)
        {
            self.gaps_begun += 1;
            if self.relevant.contains(&gap.lost) {
                self.function_sets = None;
                if !self.is_in_doubt() {
                    self.stretches.push(self.last_event..Time::MAX);
                }
            }
        }
    }

    /// When the start-up began, if this event shows that there is one.
    fn start_up_ending_with(&mut self, event: &Event) -> Option<Time> {
        if !matches!(event.instruction(), Some(Instruction::FunctionSet { .. })) {
            self.function_sets = None;
            return None;
        }
        let (began, count) = self.function_sets.get_or_insert((event.time, 0));
        *count = count.saturating_add(1);
        (*count >= FUNCTION_SETS_OF_A_START_UP).then_some(*began)
    }
}
