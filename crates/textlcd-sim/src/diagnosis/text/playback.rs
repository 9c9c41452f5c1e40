//! Executed bytes, played again on the registers and grouped as a program would see them: into runs
//! of text, and uploads of glyphs.

use std::collections::BTreeMap;

use textlcd_spec::{Direction, Geometry, Instruction, Lines, Location, st7032::Setting};

use crate::{
    Address, Snapshot, Time,
    controller::{Registers, SPACE},
    diagnosis::case::{Byte, Case},
};

/// A host that waits this long has finished what it was drawing.
pub const PAUSE: Time = Time::from_ms(20);
/// The codes below this show custom glyphs.
pub const FIRST_ROM_CODE: u8 = 0x10;

/// One byte of data, and where it went.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    /// Its index among the bytes.
    pub index: usize,
    pub time: Time,
    pub address: u8,
    pub code: u8,
    /// What was there before.
    pub old: u8,
    /// Whether the host had just set the address, rather than letting the counter run.
    pub is_addressed: bool,
}

/// Writes to consecutive addresses of DDRAM or of CGRAM.
#[derive(Clone, Debug)]
pub struct Run {
    pub chip: u8,
    /// Never empty.
    pub writes: Vec<Write>,
    /// The index of the instruction that set its first address.
    pub addressed_by: Option<usize>,
    /// Runs share a page until the display is cleared.
    pub page: usize,
    /// The state of the controller as it began.
    pub mode: Mode,
    /// Whether anything came after it, or the host rested. If not, the recording may have cut it.
    pub is_complete: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub direction: Direction,
    pub entry_shift: bool,
    pub shift: u8,
    pub display: bool,
    pub lines: Lines,
    pub cgram_written: u64,
    /// Where the counter last stood in DDRAM.
    pub cursor: u8,
}

impl Run {
    pub fn first(&self) -> Write {
        self.writes[0]
    }

    pub fn last(&self) -> Write {
        self.writes[self.writes.len() - 1]
    }

    pub fn codes(&self) -> impl Iterator<Item = u8> + Clone + '_ {
        self.writes.iter().map(|write| write.code)
    }

    pub fn is_blank(&self) -> bool {
        self.codes().all(|code| code == SPACE)
    }

    pub fn location(&self, write: Write) -> Location {
        Location {
            chip: self.chip,
            address: write.address,
        }
    }
}

pub struct Playback<'a> {
    pub case: &'a Case<'a>,
    pub bytes: Vec<Byte>,
    /// What went to DDRAM, and what went to CGRAM.
    pub text: Vec<Run>,
    pub uploads: Vec<Run>,
    /// The bytes that an ST7032 took as instructions of its second table, by their indices.
    pub settings: BTreeMap<usize, Setting>,
    /// The controllers after the last byte.
    pub chips: Vec<Registers>,
}

impl<'a> Playback<'a> {
    pub fn new(case: &'a Case<'a>, bytes: Vec<Byte>) -> Self {
        let recording = &case.board.recording;
        let mut playback = Self {
            case,
            bytes: Vec::new(),
            text: Vec::new(),
            uploads: Vec::new(),
            settings: BTreeMap::new(),
            chips: recording
                .chips
                .iter()
                .map(|chip| chip.registers.clone())
                .collect(),
        };
        let (mut pens, mut gap) = (vec![Pen::default(); playback.chips.len()], recording.gap);
        for (index, byte) in bytes.iter().enumerate() {
            if gap.take_if(|gap| byte.time > *gap).is_some() {
                pens.iter_mut().for_each(|pen| pen.page += 1);
            }
            playback.take(index, byte, &mut pens[usize::from(byte.chip)]);
        }
        for pen in &mut pens {
            let rested = pen
                .run
                .as_ref()
                .is_some_and(|(run, _)| has_rested(run, case.now));
            playback.end_run(pen, rested || !case.observation.may_end_early);
        }
        playback.text.sort_by_key(|run| run.first().index);
        Self { bytes, ..playback }
    }

    pub fn geometry(&self) -> Geometry {
        self.case.module().geometry()
    }

    pub fn size_is_known(&self) -> bool {
        !self.case.observation.size_is_assumed
    }

    /// The glass that the host seems to write for, unless the user has said which it is.
    pub fn likely_geometry(&self) -> Geometry {
        let goes_to = |address| {
            self.text
                .iter()
                .flat_map(|run| &run.writes)
                .any(|write| write.is_addressed && write.address == address)
        };
        match self.size_is_known() {
            false if goes_to(0x14) || goes_to(0x54) => Geometry::SIZE_20X4,
            false if goes_to(0x10) && goes_to(0x50) => Geometry::SIZE_16X4,
            _ => self.geometry(),
        }
    }

    /// Whether CGRAM held nothing that the host knew of before these bytes, and all uploads are here.
    pub fn sees_every_upload(&self) -> bool {
        !self.case.board.recording.is_mid_stream
            && self
                .instructions()
                .any(|(_, it)| it == Instruction::ClearDisplay)
    }

    /// Whether any row of the glyph that a code shows is ever written.
    pub fn is_defined(&self, chip: u8, code: u8) -> bool {
        let chip = usize::from(chip);
        let mut written = self.chips[chip].cgram_written;
        if self.case.board.recording.gap.is_some() {
            written |= self.case.board.chips[chip].registers.cgram_written;
        }
        written >> (code % 8 * 8) & 0xFF != 0
    }

    /// Each instruction, with its index among the bytes.
    pub fn instructions(&self) -> impl DoubleEndedIterator<Item = (usize, Instruction)> + '_ {
        (self.bytes.iter().enumerate())
            .filter(|(index, _)| !self.settings.contains_key(index))
            .filter_map(|(index, byte)| Some((index, byte.word.instruction()?)))
    }

    /// Whether the host ever moves the text on the glass, and so may keep some out of sight.
    pub fn scrolls(&self) -> bool {
        self.text.iter().any(|run| run.mode.entry_shift)
            || self
                .instructions()
                .any(|(_, it)| matches!(it, Instruction::ShiftDisplay(_)))
    }

    pub fn reads_back(&self) -> bool {
        // A PCF8574 powers up with every output high, so its first write ends a read.
        let reads = self.bytes.iter().map(|byte| byte.word.is_read());
        reads.skip_while(|&is_read| is_read).any(|is_read| is_read)
    }

    /// Some codes as the ROM shows them, in quotes.
    pub fn quote(&self, codes: impl Iterator<Item = u8>) -> String {
        const LONGEST: usize = 24;
        let rom = self.case.module().rom();
        let text: String = codes
            .take(LONGEST)
            .map(|code| rom.decode(code).unwrap_or("?"))
            .collect();
        format!("\"{}\"", text.trim())
    }

    pub fn screen(&self) -> Snapshot {
        Snapshot::new(self.case.module(), self.chips.clone(), true, false)
    }

    fn take(&mut self, index: usize, byte: &Byte, pen: &mut Pen) {
        let registers = &self.chips[usize::from(byte.chip)];
        let counter = registers.counter;
        if let Address::Ddram(cursor) = counter {
            pen.cursor = cursor;
        }
        let setting = (byte.word.instruction()).and(registers.setting(byte.word.byte()));
        self.settings
            .extend(setting.map(|setting| (index, setting)));
        match byte.word.instruction() {
            _ if setting.is_some() || byte.word.rs() && registers.is_at_icons() => {}
            None if byte.word.rs() && !byte.word.is_read() => pen.write(index, byte, registers),
            // Some hosts set the address after every character.
            Some(Instruction::SetDdramAddress(address))
                if Address::Ddram(address) == counter && pen.is_busy_at(byte.time) =>
            {
                pen.addressed_by = Some(index);
            }
            Some(Instruction::DisplayControl { .. }) => {}
            instruction => {
                self.end_run(pen, true);
                pen.obey(index, instruction);
                // What the host's pins wrote as it powered up is none of its text.
                if pen.is_starting
                    && pen.page == 1
                    && instruction == Some(Instruction::ClearDisplay)
                {
                    self.text.retain(|run| {
                        run.chip != byte.chip || run.mode.display && run.writes.len() > 2
                    });
                }
            }
        }
        self.chips[usize::from(byte.chip)].take(byte.word);
    }

    fn end_run(&mut self, pen: &mut Pen, is_complete: bool) {
        if let Some((run, is_upload)) = pen.run.take() {
            let runs = if is_upload {
                &mut self.uploads
            } else {
                &mut self.text
            };
            runs.push(Run { is_complete, ..run });
        }
    }
}

/// Where a host is writing on one controller.
#[derive(Clone, Default)]
struct Pen {
    /// The run under way, and whether it goes to CGRAM.
    run: Option<(Run, bool)>,
    addressed_by: Option<usize>,
    cursor: u8,
    page: usize,
    /// Whether a Function Set has come since the last write.
    is_starting: bool,
}

impl Pen {
    fn is_busy_at(&self, time: Time) -> bool {
        self.run
            .as_ref()
            .is_some_and(|(run, _)| time - run.last().time < PAUSE)
    }

    fn obey(&mut self, index: usize, instruction: Option<Instruction>) {
        use Instruction::*;
        self.page += usize::from(instruction == Some(ClearDisplay));
        self.is_starting |= matches!(instruction, Some(FunctionSet { .. }));
        if matches!(
            instruction,
            Some(ClearDisplay | ReturnHome | SetDdramAddress(_) | SetCgramAddress(_))
        ) {
            self.addressed_by = Some(index);
        }
    }

    fn write(&mut self, index: usize, byte: &Byte, registers: &Registers) {
        let addressed_by = self.addressed_by.take();
        self.is_starting = false;
        let begin = || {
            let run = Run {
                chip: byte.chip,
                writes: Vec::new(),
                addressed_by,
                page: self.page,
                mode: Mode {
                    direction: registers.direction,
                    entry_shift: registers.entry_shift,
                    shift: registers.shift,
                    display: registers.display,
                    lines: registers.lines,
                    cgram_written: registers.cgram_written,
                    cursor: self.cursor,
                },
                is_complete: false,
            };
            (run, matches!(registers.counter, Address::Cgram(_)))
        };
        // Before the first address of a stream, no one knows where a byte went, or into which RAM.
        if registers.counter_known {
            self.run.get_or_insert_with(begin).0.writes.push(Write {
                index,
                time: byte.time,
                address: registers.counter.counter(),
                code: byte.word.byte(),
                old: registers.load(registers.counter),
                is_addressed: addressed_by.is_some(),
            });
        }
    }
}

/// Whether another character would have come by `now`, had the host meant to send one.
fn has_rested(run: &Run, now: Time) -> bool {
    let waits = run
        .writes
        .windows(2)
        .map(|pair| pair[1].time - pair[0].time);
    now - run.last().time > waits.min().map_or(PAUSE, |pace| pace * 3)
}
