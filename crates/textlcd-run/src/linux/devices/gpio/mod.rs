//! `/dev/gpiochip0`, after drivers/gpio/gpiolib-cdev.c, in both versions of its interface.

mod flags;
mod line;
mod v1;
mod v2;

use std::collections::BTreeSet;

use textlcd_intercept::{Call, Errno};
use textlcd_sim::{Bench, Pin, Time};

use super::Answer;
use crate::{Host, linux::memory::Block};
use line::{Line, Setup};

const CHIP_INFO: u32 = 0x8044_B401;
const UNWATCH: u32 = 0xC004_B40C;

const MOST_IN_REQUEST: u32 = 64;
const NAME: usize = 32;
/// Between two lines that one call changes.
const PIN_TIME: Time = Time::from_ns(100);

/// The lines whose changes a file of the chip has asked for. It is never told of any.
#[derive(Default)]
pub struct Watched(BTreeSet<u32>);

/// Some lines that a file holds.
pub struct Request {
    offsets: Vec<usize>,
    is_v2: bool,
}

pub struct Chip {
    bench: Bench,
    lines: Vec<Line>,
}

impl Chip {
    pub fn new(bench: &Bench, host: &Host) -> Self {
        let count = host
            .lines
            .iter()
            .map(|line| line.1 + 1)
            .fold(Host::LINES, u32::max);
        let line = |offset| {
            let pin = host
                .lines
                .iter()
                .find(|line| line.1 == offset)
                .map(|line| line.0);
            // A recording has the pins that were handed out before its first edge.
            Line::new(pin.inspect(|&pin| drop(bench.pin(pin))))
        };
        Self {
            bench: bench.clone(),
            lines: (0..count).map(line).collect(),
        }
    }

    pub fn ioctl(
        &mut self,
        watched: &mut Watched,
        call: &Call,
        request: u32,
    ) -> Result<Answer, Errno> {
        let given = || Block::of_ioctl(call, request);
        let (info, offset) = match request {
            v1::REQUEST_LINES => return v1::request_lines(self, call, &given()?),
            v1::REQUEST_EVENTS => return v1::request_events(self, call, &given()?),
            v2::REQUEST_LINES => return v2::request_lines(self, call, &given()?),
            v1::LINE_INFO | v1::WATCH => v1::line_info(self, &given()?)?,
            v2::LINE_INFO | v2::WATCH => v2::line_info(self, &given()?)?,
            CHIP_INFO => (self.info(), 0),
            UNWATCH => {
                let offset = self.find(given()?.u32(0))? as u32;
                return watched
                    .0
                    .remove(&offset)
                    .then_some(Answer::Value(0))
                    .ok_or(Errno::BUSY);
            }
            _ => return Err(Errno::INVAL),
        };
        if [v1::WATCH, v2::WATCH].contains(&request) && !watched.0.insert(offset) {
            return Err(Errno::BUSY);
        }
        info.give_back(call).map(Answer::Value)
    }

    pub fn lines_ioctl(
        &mut self,
        lines: &Request,
        call: &Call,
        request: u32,
    ) -> Result<u64, Errno> {
        match lines.is_v2 {
            true => v2::lines_ioctl(self, &lines.offsets, call, request),
            false => v1::lines_ioctl(self, &lines.offsets, call, request),
        }
    }

    /// A line keeps its direction and its level, as on most boards.
    pub fn release(&mut self, request: &Request) {
        request
            .offsets
            .iter()
            .for_each(|&offset| self.lines[offset].release());
    }

    pub fn remark(&self) -> Option<String> {
        let stray = (0..)
            .zip(&self.lines)
            .filter(|(_, line)| line.has_moved && line.pin.is_none());
        let stray = Vec::from_iter(stray.map(|(offset, _)| offset.to_string()));
        let key = |pin: Pin| {
            if pin == Pin::Csb {
                "cs".into()
            } else {
                pin.name().to_lowercase()
            }
        };
        let wired = (0..)
            .zip(&self.lines)
            .filter_map(|(offset, line)| Some((line.pin?, offset)));
        let wired = BTreeSet::from_iter(wired)
            .into_iter()
            .map(|(pin, offset)| format!("{}={offset}", key(pin)));
        (!stray.is_empty()).then(|| format!(
            "the program moves the GPIO lines {}, which are not wired to the display. Give its own in --device; they are now {}",
            stray.join(", "),
            Some(Vec::from_iter(wired).join(",")).filter(|all| !all.is_empty()).unwrap_or("none".into()),
        ))
    }

    fn info(&self) -> Block {
        let mut info = Block::zeroed(2 * NAME + 4);
        info.put(0, "gpiochip0");
        info.put(NAME, "textlcd");
        info.put(2 * NAME, (self.lines.len() as u32).to_ne_bytes());
        info
    }

    fn find(&self, offset: u32) -> Result<usize, Errno> {
        Some(offset as usize)
            .filter(|&offset| offset < self.lines.len())
            .ok_or(Errno::INVAL)
    }

    /// Writes a line's name, and after it that of its consumer.
    fn put_names(&self, offset: usize, info: &mut Block, at: usize) {
        info.put(at, format!("GPIO{offset}"));
        info.put(
            at + NAME,
            self.lines[offset].consumer.as_deref().unwrap_or_default(),
        );
    }

    /// Takes lines that are free and all different, and sets them up.
    fn take(
        &mut self,
        offsets: &Block,
        consumer: &[u8],
        setups: &[Setup],
        is_v2: bool,
    ) -> Result<Request, Errno> {
        let offsets: Vec<_> = offsets
            .records(4)
            .map(|offset| self.find(offset.u32(0)))
            .collect::<Result<_, _>>()?;
        let is_taken = |(index, &offset): (usize, &usize)| {
            self.lines[offset].consumer.is_some() || offsets[..index].contains(&offset)
        };
        if offsets.iter().enumerate().any(is_taken) {
            return Err(Errno::BUSY);
        }
        let name = Vec::from_iter(
            consumer[..NAME - 1]
                .iter()
                .copied()
                .take_while(|&byte| byte != 0),
        );
        let name = if name.is_empty() { b"?".into() } else { name };
        offsets
            .iter()
            .for_each(|&offset| self.lines[offset].consumer = Some(name.clone()));
        self.set_up(offsets.iter().copied().zip(setups.iter().copied()));
        Ok(Request { offsets, is_v2 })
    }

    fn value(&self, offset: usize) -> bool {
        self.lines[offset].value(&self.bench)
    }

    fn set_values(&mut self, values: impl Iterator<Item = (usize, bool)>) -> Result<u64, Errno> {
        let setups = Vec::from_iter(values.map(|(offset, value)| {
            (
                offset,
                Setup {
                    value,
                    flags: self.lines[offset].flags,
                },
            )
        }));
        if setups
            .iter()
            .any(|(_, setup)| setup.flags & flags::OUTPUT == 0)
        {
            return Err(Errno::PERM);
        }
        self.set_up(setups.into_iter());
        Ok(0)
    }

    /// Lines that change in one call change all but at once. Their order is the one that works: a
    /// strobe falls first, and rises last.
    fn set_up(&mut self, setups: impl Iterator<Item = (usize, Setup)>) {
        let mut setups = Vec::from_iter(setups);
        setups.sort_by_key(|&(offset, setup)| match self.lines[offset].pin {
            Some(Pin::E | Pin::E2) if setup.is_high() => 2,
            Some(Pin::E | Pin::E2) => 0,
            _ => 1,
        });
        for (offset, setup) in setups {
            self.lines[offset].set_up(setup, &self.bench);
            self.bench.wait(PIN_TIME);
        }
    }
}
