//! A character ROM as a table.

use std::io::{Result, Write};

use textlcd_spec::Rom;
use textwrap::core::display_width;

/// The maker and the languages.
pub fn describe(rom: Rom) -> &'static str {
    match rom.name() {
        "a00" => "Hitachi's English and Japanese",
        "a02" => "Hitachi's European, with Cyrillic capitals",
        "0a" => "Sitronix's English and Japanese",
        "0b" => "Sitronix's English and European",
        "0t" => "Sitronix's English and Cyrillic",
        "0d" => "Sitronix's English, Japanese and European, for the ST7032",
        _ => "RockWorks' English and Japanese",
    }
}

pub fn write(rom: Rom, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "ROM {rom}: {}\n", describe(rom))?;
    let header: String = (0..16).map(|low| format!("  _{low:X}")).collect();
    writeln!(out, "  {header}\n0_   custom glyphs 0 to 7, twice")?;
    for high in 1..16 {
        let mut line = format!("{high:X}_");
        for code in (0..16).map(|low| high << 4 | low) {
            let is_blank = rom.dots(code) == [0; 11];
            let meaning = rom
                .decode(code)
                .unwrap_or(if is_blank { " " } else { "??" });
            line += &" ".repeat(4 - display_width(meaning));
            line += meaning;
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    let is_nameless = |code| rom.decode(code).is_none() && rom.dots(code) != [0; 11];
    if (0..=u8::MAX).any(is_nameless) {
        writeln!(out, "\n?? marks a symbol that Unicode lacks.")?;
    }
    Ok(())
}
