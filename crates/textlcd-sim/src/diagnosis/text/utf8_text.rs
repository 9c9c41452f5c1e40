//! `utf8-text`: the rule weighs the evidence. This turns the bytes back into characters.

use super::{Playback, Suspect, Undoing};
use crate::{Rule, Word, diagnosis::Cause};

pub fn suspect(playback: &Playback) -> Option<Suspect> {
    let finding = playback.case.finding(Rule::Utf8Text)?;
    let rom = playback.case.module().rom();
    let mut undoing = Undoing::exact();
    // These codes continue a character in UTF-8, so none of them is left to be mistaken.
    let mut spare_codes = (0x80..=0x9F).filter(|&code| rom.decode(code).is_none());
    for run in &playback.text {
        let codes: Vec<_> = run.codes().collect();
        let mut writes = run.writes.as_slice();
        for chunk in codes.utf8_chunks() {
            for character in chunk.valid().chars() {
                let (own, rest) = writes.split_at(character.len_utf8());
                writes = rest;
                if character.is_ascii() {
                    continue;
                }
                let known = undoing
                    .stand_ins
                    .iter()
                    .find(|(_, known)| **known == character);
                let code = rom
                    .encode(character)
                    .or(known.map(|(code, _)| *code))
                    .or_else(|| {
                        let code = spare_codes.next()?;
                        undoing.stand_ins.insert(code, character);
                        Some(code)
                    });
                undoing.is_exact &= code.is_some();
                own.iter().for_each(|write| undoing.remove(write.index));
                undoing
                    .edits
                    .insert(own[0].index, vec![Word::new(true, code.unwrap_or(b'?'))]);
            }
            writes = &writes[chunk.invalid().len()..];
        }
    }
    // The ROM's own codes can be UTF-8 by chance, so it is enough that the first one is gone.
    let first = *undoing.edits.keys().next()?;
    let cause = Cause {
        at: playback.bytes[first].time,
        ..Cause::of(finding)
    };
    let is_the_found_one = undoing
        .edits
        .keys()
        .any(|&index| playback.bytes[index].time == finding.first_at);
    is_the_found_one.then(|| undoing.of(cause))
}
