//! Cells to ops. A flush is a resync if one is due, then rounds of glyphs and cells, then the
//! cursor. It looks only at the cells that were drawn, and plans only for those that changed.

mod budget;
mod plan;
mod sender;

use core::{mem::replace, ops::Range};

use arrayvec::ArrayVec;

use super::{Canvas, Progress, glyphs::Round};
use crate::{
    bus::{Chips, Costs, Op},
    engine::{Control, Feed, LINE, State},
};
use plan::Run;
use sender::{CGRAM, Move, Registers, Sender};

/// What a screen keeps from one flush to the next.
#[derive(Debug)]
pub(crate) struct Flusher {
    costs: Costs,
    backlog: Backlog,
}

#[derive(Debug)]
struct Backlog {
    registers: Registers,
    /// The position at which an unfinished flush stopped. Going on from there serves every cell in
    /// its turn, however often others change.
    resume_at: Option<u8>,
    /// The index from which cells are written whether they have changed or not.
    distrusted_from: u8,
}

/// What a flush does next.
#[derive(Clone, Copy)]
enum Stage {
    BeginningRound,
    LoadingGlyphs,
    WritingCells,
    Finishing,
}

/// Room on the stack for the codes and the runs of a flush.
pub(super) type Scratch<const CELLS: usize> = ([u8; CELLS], ArrayVec<Run, CELLS>);

pub(super) fn scratch<const CELLS: usize>() -> Scratch<CELLS> {
    ([0; CELLS], ArrayVec::new())
}

pub(crate) struct Flush<'a, const CELLS: usize> {
    canvas: &'a mut Canvas,
    backlog: &'a mut Backlog,
    sender: Sender<'a>,
    has_two_lines: bool,
    stage: Stage,
    round: Round,
    /// By index, the code that each drawn cell should show at the end of this round.
    codes: &'a mut [u8; CELLS],
    /// The runs that this round has yet to write, of which the last comes first.
    runs: &'a mut ArrayVec<Run, CELLS>,
    /// The indices that are left of the run in hand, and its controller.
    writing: Range<u8>,
    chips: Chips,
}

impl Flusher {
    pub fn new(costs: Costs) -> Self {
        let backlog = Backlog {
            registers: Registers::new(Control::DISPLAY),
            resume_at: None,
            distrusted_from: u8::MAX,
        };
        Self { costs, backlog }
    }

    pub fn begin<'a, const CELLS: usize>(
        &'a mut self,
        canvas: &'a mut Canvas,
        (codes, runs): &'a mut Scratch<CELLS>,
        state: &mut State,
    ) -> Flush<'a, CELLS> {
        let Self { costs, backlog } = self;
        canvas.upkeep.before_flush(state);
        state.control = canvas.control.without_cursor();
        if state.needs_resync() {
            backlog.registers = Registers::new(Control::UNKNOWN);
            (backlog.resume_at, backlog.distrusted_from) = (Some(0), 0);
            canvas.glyphs.slots.distrust();
            canvas.frame.mark_all_drawn();
        }
        Flush {
            sender: Sender::new(canvas, backlog.registers, costs),
            canvas,
            backlog,
            has_two_lines: state.has_two_lines(),
            stage: Stage::BeginningRound,
            round: Round::default(),
            codes,
            runs,
            writing: 0..0,
            chips: Chips::NONE,
        }
    }
}

impl<const CELLS: usize> Flush<'_, CELLS> {
    /// Notes what was sent. After an error this is left out, as a resync forgets it anyway.
    pub fn end(&mut self, progress: Progress) {
        self.backlog.registers = self.sender.registers;
        if progress == Progress::Done {
            self.canvas.frame.mark_flushed();
            self.canvas.upkeep.after_finished_flush();
        }
    }

    /// The next op of a resync, or a change of the backlight. These come before all else.
    fn next_upkeep_op(&self, state: &mut State) -> Option<Op> {
        state.next_resync_op().or_else(|| {
            let light = self.canvas.light;
            (replace(&mut state.light, light) != light).then(|| light.op())
        })
    }

    /// The run to write next. It stays the same until it is begun.
    fn target(&mut self) -> Option<Run> {
        loop {
            let Canvas { glyphs, frame, .. } = &mut *self.canvas;
            let (repertoire, round) = (glyphs.repertoire, &mut self.round);
            self.stage = match self.stage {
                Stage::BeginningRound if frame.drawn().is_empty() => Stage::Finishing,
                Stage::BeginningRound => {
                    (repertoire.begin_round)(glyphs, frame, self.codes, round);
                    Stage::LoadingGlyphs
                }
                Stage::LoadingGlyphs => {
                    if let Some(address) = (repertoire.next_row)(&glyphs.slots, round) {
                        return Some(Run::single(CGRAM + address));
                    }
                    self.plan_runs();
                    Stage::WritingCells
                }
                Stage::WritingCells => match self.runs.last() {
                    Some(&run) => return Some(run),
                    None if round.is_last() => Stage::Finishing,
                    None => Stage::BeginningRound,
                },
                Stage::Finishing => return None,
            };
        }
    }

    /// Finds the cells that have to be written, and puts them in order.
    #[inline(never)]
    fn plan_runs(&mut self) {
        let (frame, resume_at) = (&self.canvas.frame, self.backlog.resume_at.take());
        let [counter, other_counter, cursor] = self.sender.cuts(resume_at);
        let (codes, distrusted_from) = (&*self.codes, self.backlog.distrusted_from.into());
        let is_due = |index: usize| match (frame.cells.get(index), codes.get(index)) {
            (Some(cell), Some(&code)) => cell.shown() != code || index >= distrusted_from,
            _ => false,
        };
        let mut drawn = frame.drawn();
        while let Some(start) = drawn.find(|&index| is_due(index)) {
            let cuts = [counter, other_counter, cursor, frame.line_end(start as u8)];
            let first = frame.position_of(start as u8);
            let run = Run::starting(first, &cuts, || drawn.next().is_some_and(is_due));
            // A controller that is set to one line has no second.
            if self.has_two_lines || sender::place(first) < LINE {
                let pushed = self.runs.try_push(run);
                debug_assert!(pushed.is_ok());
            }
        }
        match resume_at {
            Some(position) => plan::start_at(self.runs, position),
            None => self.sender.arrange(self.runs),
        }
        self.runs.reverse();
    }

    /// The next op towards `target`, which may be only the start of a run. With none, it is the
    /// next op towards the end.
    fn next_op_to(&mut self, target: Option<Run>) -> Option<Op> {
        let Canvas { glyphs, frame, .. } = &mut *self.canvas;
        match self.sender.next(target)? {
            Move::Instruct(op) => Some(op),
            Move::Walk(position) => {
                let index = frame.index_at(position);
                let cell = index.and_then(|index| frame.cells.get(usize::from(index)));
                let code = cell.map_or(b' ', |cell| cell.shown());
                Some(Op::data(code, self.sender.chips_at(position)))
            }
            Move::Write(Run { first, .. }) if first >= CGRAM => {
                let dots = (glyphs.repertoire.take_row)(&mut glyphs.slots, first - CGRAM);
                Some(Op::data(dots, self.sender.chips_at(first)))
            }
            Move::Write(Run { first, last }) => {
                let start = frame.index_at(first)?;
                self.writing = start..start + (last - first) + 1;
                self.chips = self.sender.chips_at(first);
                self.backlog.distrusted_from = self.backlog.distrusted_from.max(self.writing.end);
                match self.runs.last_mut()? {
                    planned if planned.last > last => planned.first = last + 1,
                    _ => drop(self.runs.pop()),
                }
                self.next_cell()
            }
        }
    }

    #[inline]
    fn next_cell(&mut self) -> Option<Op> {
        let index = usize::from(self.writing.next()?);
        let code = *self.codes.get(index)?;
        self.canvas.frame.cells.get_mut(index)?.set_shown(code);
        Some(Op::data(code, self.chips))
    }

    /// Kept apart, so that a cell in a run does not pay for saving the registers that this needs.
    #[inline(never)]
    fn next_op_between_runs(&mut self, state: &mut State) -> Option<Op> {
        self.next_upkeep_op(state).or_else(|| {
            let target = self.target();
            self.next_op_to(target)
        })
    }
}

impl<const CELLS: usize> Feed for Flush<'_, CELLS> {
    fn next_op(&mut self, state: &mut State) -> Option<Op> {
        (self.next_cell()).or_else(|| self.next_op_between_runs(state))
    }
}
