//! The GPIO character device, after version 2 of linux/gpio.h.

use std::fs::File;
use std::path::PathBuf;

use embedded_hal::digital::{InputPin, OutputPin};
use rustix::io::Errno;
use textlcd_sim::{Bench, Pin};

use super::call::{Call, Memory, Reply};

const GET_CHIPINFO: u64 = 0x8044_B401;
const GET_LINEINFO: u64 = 0xC100_B405;
const GET_LINE: u64 = 0xC250_B407;
const SET_CONFIG: u64 = 0xC110_B40D;
const GET_VALUES: u64 = 0xC010_B40E;
const SET_VALUES: u64 = 0xC010_B40F;

const USED: u64 = 1;
const INPUT: u64 = 4;
const OUTPUT: u64 = 8;
pub const PULL_UP: u64 = 0x100;
pub const PULL_DOWN: u64 = 0x200;

#[derive(Default)]
pub struct Line {
    pub chip: String,
    pub name: String,
    /// The pin of the module that it is wired to.
    pub pin: Option<Pin>,
    /// Whatever holds it, other than textlcd.
    pub consumer: Option<&'static str>,
    pub flags: u64,
    /// Each new level that it was driven to.
    pub levels: Vec<bool>,
    wire: Option<textlcd_sim::Gpio>,
}

/// Every chip of the machine.
pub struct Chips {
    pub lines: Vec<Line>,
    pub has_pulls: bool,
    pub has_said_busy: bool,
    /// The indices into `lines` of each request so far.
    requests: Vec<Vec<usize>>,
    bench: Bench,
    folder: PathBuf,
}

impl Chips {
    pub fn new(bench: Bench, folder: PathBuf) -> Self {
        Self {
            lines: Vec::new(),
            has_pulls: true,
            has_said_busy: false,
            requests: Vec::new(),
            bench,
            folder,
        }
    }

    pub fn add(&mut self, chip: &str, names: impl Iterator<Item = String>) {
        self.lines.extend(names.map(|name| Line {
            chip: chip.to_owned(),
            name,
            ..Line::default()
        }));
    }

    pub fn connect(&mut self, name: &str, pin: Pin) {
        let wire = self.bench.pin(pin);
        let line = self.line(name);
        (line.pin, line.wire) = (Some(pin), Some(wire));
    }

    pub fn line(&mut self, name: &str) -> &mut Line {
        self.lines
            .iter_mut()
            .find(|line| line.name == name)
            .unwrap()
    }

    pub fn chip_ioctl(&mut self, call: &Call, chip: &str) -> Reply {
        let own: Vec<_> = (0..self.lines.len())
            .filter(|&index| self.lines[index].chip == chip)
            .collect();
        let find = |offset| own.get(offset as usize).copied().ok_or(Errno::INVAL);
        match call.request {
            GET_CHIPINFO => call.write(call.argument + 64, &(own.len() as u32).to_le_bytes()),
            GET_LINEINFO => {
                let index = find(call.structure().number(64, 4))?;
                call.write(call.argument, self.lines[index].name.as_bytes());
                if let Some(consumer) = self.consumer(index) {
                    call.write(call.argument + 32, consumer.as_bytes());
                    call.write(call.argument + 72, &USED.to_le_bytes());
                }
            }
            GET_LINE => {
                let request = call.structure();
                let offsets =
                    (0..request.number(560, 4) as usize).map(|n| request.number(4 * n, 4));
                let lines = offsets.map(find).collect::<Result<Vec<_>, _>>()?;
                if lines.iter().any(|&index| self.consumer(index).is_some()) {
                    self.has_said_busy = true;
                    return Err(Errno::BUSY);
                }
                self.configure(&lines, &Memory(request.0[288..].to_vec()))?;
                call.new_file(call.argument + 588, self.requests.len());
                self.requests.push(lines);
            }
            _ => return Err(Errno::NOTTY),
        }
        Ok(0)
    }

    pub fn request_ioctl(&mut self, call: &Call, request: usize) -> Reply {
        let lines = self.requests[request].clone();
        let structure = call.structure();
        let chosen = lines
            .iter()
            .enumerate()
            .filter(|(bit, _)| structure.number(8, 8) >> bit & 1 == 1);
        match call.request {
            SET_CONFIG => self.configure(&lines, &structure)?,
            SET_VALUES => {
                for (bit, &index) in chosen {
                    if self.lines[index].flags & OUTPUT == 0 {
                        return Err(Errno::PERM);
                    }
                    self.lines[index].drive(structure.number(0, 8) >> bit & 1 == 1);
                }
            }
            GET_VALUES => {
                let bits = chosen.map(|(bit, &index)| u64::from(self.lines[index].sense()) << bit);
                call.write(call.argument, &bits.sum::<u64>().to_le_bytes());
            }
            _ => return Err(Errno::NOTTY),
        }
        Ok(0)
    }

    fn configure(&mut self, lines: &[usize], config: &Memory) -> Result<(), Errno> {
        let attribute = |id, bit: usize| {
            let mut places = (0..config.number(8, 4) as usize).map(|n| 32 + 24 * n);
            let applies = |&at: &usize| {
                config.number(at, 4) == id && config.number(at + 16, 8) >> bit & 1 == 1
            };
            places.find(applies).map(|at| config.number(at + 8, 8))
        };
        for (bit, &index) in lines.iter().enumerate() {
            let line = &mut self.lines[index];
            let flags = attribute(1, bit).unwrap_or(config.number(0, 8));
            if flags & (PULL_UP | PULL_DOWN) != 0 && !self.has_pulls {
                return Err(Errno::INVAL);
            }
            if flags & OUTPUT != 0 {
                line.drive(attribute(2, bit).unwrap_or(0) >> bit & 1 == 1);
            } else if flags & INPUT == 0 {
                continue;
            } else if let Some(wire) = &mut line.wire {
                wire.set_as_input();
            }
            line.flags = flags;
        }
        Ok(())
    }

    fn consumer(&self, index: usize) -> Option<&'static str> {
        let last = self
            .requests
            .iter()
            .rposition(|lines| lines.contains(&index));
        let handle =
            last.map(|number| File::open(self.folder.join(format!("handle-{number}"))).unwrap());
        let is_held = handle.is_some_and(|file| file.try_lock().is_err());
        self.lines[index].consumer.or(is_held.then_some("textlcd"))
    }
}

impl Line {
    fn drive(&mut self, level: bool) {
        if self.levels.last() != Some(&level) {
            self.levels.push(level);
        }
        if let Some(wire) = &mut self.wire {
            wire.set_state(level.into()).unwrap();
            wire.set_as_output();
        }
    }

    fn sense(&mut self) -> bool {
        self.wire
            .as_mut()
            .is_some_and(|wire| wire.is_high().unwrap())
    }
}
