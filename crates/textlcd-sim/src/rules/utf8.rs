//! `utf8-text`. Pairs of katakana or Cyrillic ROM codes are often valid UTF-8 by chance, so being
//! valid is not enough: the reading as UTF-8 must be the likelier one.

use textlcd_spec::Rom;

use super::{Breach, Report};
use crate::{Address, Event, EventKind, Time};

/// A longer run of codes above 127 is judged by its beginning.
const MAX_RUN: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct Utf8Watch {
    rom: Rom,
    /// The codes above 127 that were last written in a row, and when they began.
    run: Vec<u8>,
    began: Time,
    /// The code before them, or zero.
    before: u8,
    utf8_runs: Option<Report>,
    /// Runs that cannot be UTF-8: the mark of a host that knows its ROM.
    rom_runs: u64,
}

impl Utf8Watch {
    pub fn new(rom: Rom) -> Self {
        Self {
            rom,
            run: Vec::new(),
            began: Time::ZERO,
            before: 0,
            utf8_runs: None,
            rom_runs: 0,
        }
    }

    pub fn forget(&mut self) {
        *self = Self::new(self.rom);
    }

    pub fn inspect(&mut self, event: Event) {
        match (event.kind, event.target, event.byte) {
            (EventKind::WriteData, Some(Address::Cgram(_)), _) => {}
            // The codes above these, the full block among them, are never part of UTF-8.
            (EventKind::WriteData, _, code @ 0x80..=0xF4) => {
                if self.run.is_empty() {
                    self.began = event.time;
                }
                if self.run.len() < MAX_RUN {
                    self.run.push(code);
                }
            }
            (EventKind::WriteData, _, code) => self.end_run(code),
            (EventKind::Instruction, ..) => self.end_run(0),
            _ => {}
        }
    }

    pub fn conclude(&self) -> Option<Report> {
        let mut ended = self.clone();
        ended.end_run(0);
        ended.utf8_runs.filter(|runs| runs.count >= ended.rom_runs)
    }

    fn end_run(&mut self, after: u8) {
        let neighbours = [std::mem::replace(&mut self.before, after), after];
        if self.run.is_empty() {
            return;
        }
        let valid = match str::from_utf8(&self.run) {
            Ok(text) => Some(text.len()),
            // The end of a row can cut the last character short.
            Err(error) => error.error_len().is_none().then_some(error.valid_up_to()),
        };
        match valid.and_then(|valid| str::from_utf8(&self.run[..valid]).ok()) {
            Some(text) => {
                if let Some(character) = self.misencoded(text, neighbours) {
                    let report = Report::at(self.began, Breach::Utf8(character));
                    Report::tally(&mut self.utf8_runs, report);
                }
            }
            None => self.rom_runs += 1,
        }
        self.run.clear();
    }

    /// The first character of `text`, the run read as UTF-8, if that is what the host meant.
    fn misencoded(&self, text: &str, neighbours: [u8; 2]) -> Option<char> {
        let first = text
            .chars()
            .next()
            .filter(|_| text.chars().all(is_common))?;
        let reads_as = |script: fn(char) -> bool| {
            let meanings = self.run.iter().map(|&code| self.rom.decode(code));
            let mut letters = meanings.map(|meaning| meaning?.chars().next());
            letters.all(|letter| letter.is_some_and(script))
        };
        let katakana = reads_as(|c| matches!(c, '\u{3000}'..='\u{30FF}' | '\u{FF61}'..='\u{FF9F}'));
        let cyrillic = reads_as(|c| matches!(c, '\u{400}'..='\u{4FF}'));
        if !katakana && !cyrillic {
            return Some(first);
        }
        let one_alphabet = text.chars().all(|c| c as u32 >> 7 == first as u32 >> 7);
        let spells_a_word = one_alphabet && text.chars().count() >= 2;
        let fits_in = match first {
            '°' | 'µ' | '±' | '²' | '³' | '£' | 'Ω' | 'μ' => {
                neighbours.iter().any(u8::is_ascii_alphanumeric)
            }
            // Cyrillic ROMs borrow Latin letters, so those stand next to Cyrillic all the time.
            'À'..='ž' => katakana && neighbours.iter().any(u8::is_ascii_alphabetic),
            _ => false,
        };
        (text.len() == self.run.len() && fits_in || spells_a_word).then_some(first)
    }
}

/// Whether people try to show it: Latin, Greek, Cyrillic, punctuation, symbols, kana, kanji, emoji.
fn is_common(character: char) -> bool {
    matches!(character,
        '\u{A0}'..='\u{17F}' | '\u{218}'..='\u{21B}' | '\u{384}'..='\u{491}' | '\u{5D0}'..='\u{64A}'
        | '\u{1E00}'..='\u{27BF}' | '\u{3000}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}'
        | '\u{FE0F}'..='\u{FFFD}' | '\u{1F300}'..='\u{1FAFF}')
}
