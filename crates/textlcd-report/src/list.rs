//! The instruction list, a line at a time as the capture is read.

use std::io::{BufWriter, Write};

use textlcd_capture::Replay;
use textlcd_sim::{Address, Event, EventKind};
use textlcd_spec::Module;

use crate::Error;

/// Writes a line for each event that is left in `replay`, and then a blank one.
pub fn write_list(out: &mut dyn Write, replay: &mut Replay) -> Result<(), Error> {
    let mut out = BufWriter::new(out);
    let module = replay.emulator().module();
    for event in replay {
        let event = event?;
        let milliseconds = event.time.as_ps() as f64 / 1e9;
        writeln!(
            out,
            "{milliseconds:>14.6} ms  {:02X}  {}",
            event.byte,
            describe(&event, module)
        )?;
    }
    writeln!(out)?;
    Ok(out.flush()?)
}

/// Adds the character, or the row of dots, that a data byte stands for.
pub fn describe(event: &Event, module: Module) -> String {
    let chip = if event.chip == 0 { "" } else { "E2: " };
    let is_data = matches!(event.kind, EventKind::WriteData | EventKind::ReadData);
    match (event.target, module.rom().decode(event.byte)) {
        (Some(Address::Cgram(_)), _) if is_data => {
            let dots = format!("{:05b}", event.byte & 0x1F)
                .replace('0', ".")
                .replace('1', "#");
            format!("{chip}{event}  {dots}")
        }
        (_, Some(text)) if is_data => format!("{chip}{event}  '{text}'"),
        _ => format!("{chip}{event}"),
    }
}
