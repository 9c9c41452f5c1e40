//! The pictures that `--markup` has names for.

use textlcd::screen::Glyph;

#[derive(Debug, PartialEq, Eq)]
pub struct Icon {
    pub name: &'static str,
    /// What stands for it where the screen is printed as text.
    pub symbol: char,
    /// `None` if the ROM or the driver's font has the symbol.
    pub glyph: Option<Glyph>,
}

#[rustfmt::skip]
pub static ALL: [Icon; 27] = [
    drawn("battery",     '🔋', [0b00100, 0b11111, 0b10001, 0b10001, 0b11111, 0b11111, 0b11111, 0b00000]),
    drawn("bell",        '🔔', [0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100, 0b00000]),
    drawn("bolt",        '⚡', [0b00010, 0b00100, 0b01000, 0b11111, 0b00010, 0b00100, 0b01000, 0b00000]),
    drawn("clock",       '🕒', [0b00000, 0b01110, 0b10101, 0b10111, 0b10001, 0b01110, 0b00000, 0b00000]),
    drawn("cloud",       '☁', [0b00000, 0b00000, 0b01100, 0b01110, 0b11111, 0b11111, 0b00000, 0b00000]),
    drawn("cpu",         '▣', [0b01010, 0b11111, 0b10001, 0b10101, 0b10001, 0b11111, 0b01010, 0b00000]),
    drawn("disk",        '⛁', [0b01110, 0b10001, 0b01110, 0b10001, 0b11111, 0b10001, 0b01110, 0b00000]),
    drawn("drop",        '💧', [0b00100, 0b00100, 0b01110, 0b01110, 0b11111, 0b11111, 0b01110, 0b00000]),
    drawn("home",        '🏠', [0b00100, 0b01110, 0b11111, 0b10001, 0b10101, 0b10101, 0b11111, 0b00000]),
    drawn("lock",        '🔒', [0b01110, 0b10001, 0b10001, 0b11111, 0b11011, 0b11011, 0b11111, 0b00000]),
    drawn("network",     '🖧', [0b01110, 0b01110, 0b00100, 0b11111, 0b10001, 0b11011, 0b11011, 0b00000]),
    drawn("speaker",     '🔈', [0b00001, 0b00011, 0b11111, 0b11111, 0b11111, 0b00011, 0b00001, 0b00000]),
    drawn("sun",         '☀', [0b00000, 0b10101, 0b01110, 0b11011, 0b01110, 0b10101, 0b00000, 0b00000]),
    drawn("thermometer", '🌡', [0b00100, 0b01010, 0b01010, 0b01110, 0b01110, 0b11111, 0b11111, 0b01110]),
    drawn("warning",     '⚠', [0b11111, 0b11011, 0b11011, 0b11011, 0b11111, 0b11011, 0b11111, 0b00000]),
    drawn("wifi",        '📶', [0b00000, 0b01110, 0b10001, 0b00100, 0b01010, 0b00000, 0b00100, 0b00000]),
    from_font("check", '✓'),
    from_font("cross", '✗'),
    from_font("degree", '°'),
    from_font("down", '↓'),
    from_font("heart", '♥'),
    from_font("left", '←'),
    from_font("note", '♪'),
    from_font("play", '▶'),
    from_font("right", '→'),
    from_font("stop", '■'),
    from_font("up", '↑'),
];

const fn drawn(name: &'static str, symbol: char, glyph: Glyph) -> Icon {
    Icon {
        name,
        symbol,
        glyph: Some(glyph),
    }
}

const fn from_font(name: &'static str, symbol: char) -> Icon {
    Icon {
        name,
        symbol,
        glyph: None,
    }
}

pub fn named(name: &str) -> Option<&'static Icon> {
    ALL.iter().find(|icon| icon.name == name)
}

/// The symbol of the icon that has this shape.
pub fn identify(glyph: &Glyph) -> Option<char> {
    let icon = ALL.iter().find(|icon| icon.glyph == Some(*glyph))?;
    Some(icon.symbol)
}
