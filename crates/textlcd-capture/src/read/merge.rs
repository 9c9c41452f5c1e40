//! Puts in order of time the changes of formats that keep their channels apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use textlcd_sim::Level;

use super::clock::Picos;
use super::error::Result;
use super::reader::Pass;
use super::sink::Sink;

/// A channel's level from a time on. It may be the level that it had.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub time: Picos,
    pub channel: usize,
    pub high: bool,
}

/// The steps of one channel or bus, in order of time.
pub trait Lane: Send {
    fn next_step(&mut self, sink: &mut Sink) -> Result<Option<Step>>;
}

pub struct Merge<L> {
    lanes: Vec<L>,
    /// The next step of each lane that has one, with the lane's index.
    upcoming: BinaryHeap<Reverse<(Step, usize)>>,
}

impl<L: Lane> Merge<L> {
    pub fn new(mut lanes: Vec<L>, sink: &mut Sink) -> Result<Self> {
        let mut upcoming = BinaryHeap::new();
        for (index, lane) in lanes.iter_mut().enumerate() {
            upcoming.extend(lane.next_step(sink)?.map(|step| Reverse((step, index))));
        }
        Ok(Self { lanes, upcoming })
    }
}

impl<L: Lane> Pass for Merge<L> {
    fn read_some(&mut self, sink: &mut Sink) -> Result<bool> {
        for _ in 0..2048 {
            let Some(mut first) = self.upcoming.peek_mut() else {
                return Ok(false);
            };
            let Reverse((step, lane)) = *first;
            sink.push(step.time, step.channel, Level::from(step.high));
            match self.lanes[lane].next_step(sink)? {
                Some(step) => *first = Reverse((step, lane)),
                None => drop(PeekMut::pop(first)),
            }
        }
        Ok(true)
    }
}
