//! What a channel's name suggests, in whatever case and style it is written.

use textlcd_sim::Pin;

/// The spellings of each pin but the data pins, in lower case without separators.
const SPELLINGS: &[(Pin, &[&str])] = &[
    (
        Pin::Rs,
        &["rs", "regsel", "registerselect", "a0", "dc", "cd", "di"],
    ),
    (Pin::Rw, &["rw", "rnw", "rwn", "rwb", "readwrite", "wr"]),
    (
        Pin::E,
        &["e", "en", "ena", "enable", "e1", "en1", "enable1"],
    ),
    (Pin::E2, &["e2", "en2", "enable2"]),
    (Pin::Sda, &["sda"]),
    (Pin::Scl, &["scl"]),
    (
        Pin::Csb,
        &[
            "csb", "cs", "csn", "ncs", "ss", "nss", "latch", "lat", "rclk", "stcp",
        ],
    ),
    (Pin::Sclk, &["sclk", "sck", "srclk", "shcp", "clk", "clock"]),
    (Pin::Sid, &["sid", "mosi", "copi", "sdi", "si", "ser", "ds"]),
    (Pin::Backlight, &["backlight", "bl"]),
];
const DATA_SPELLINGS: &[&str] = &["d", "db", "dat", "data", "databus", "bus", "dq"];

/// What designers put around a pin's name.
const PREFIXES: &[&str] = &[
    "hd44780", "lcd", "lcm", "display", "disp", "i2c", "spi", "pin", "o",
];
const SUFFIXES: &[&str] = &["out", "pin", "lcd", "reg", "sig", "io", "o"];

/// How well a name matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    /// One of its words does, as in `uart_en`.
    Word,
    /// All of it does, as in `LCD_EN (PB3)`.
    Whole,
}

/// A name, taken apart.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    pub pin: Option<(Pin, Match)>,
    /// The name without its number, and the number: `portd` and 4 for `PORTD[4]`.
    pub numbered: Option<(String, i32)>,
    /// Whether it is a numbered data line, as `DB4` and `lcd_data[0]` are.
    pub is_data: bool,
    pub mentions_lcd: bool,
}

/// The pin that a key of `--pins` names.
pub fn pin_named(name: &str) -> Option<Pin> {
    let meaning = Meaning::of(name, None);
    match (meaning.pin, meaning.numbered) {
        (Some((pin, Match::Whole)), _) => Some(pin),
        (_, Some((_, number))) if meaning.is_data => Pin::DATA.get(number as usize).copied(),
        _ => None,
    }
}

/// Whether a key of `--pins` names the whole data bus.
pub fn is_data_bus(name: &str) -> bool {
    spelled(&words(name).concat(), DATA_SPELLINGS)
}

impl Meaning {
    /// `bit` is the index of a vector's bit.
    pub fn of(name: &str, bit: Option<i32>) -> Self {
        // What follows a bracket is a remark, such as the host's pin.
        let main = words(name.split('(').next().unwrap_or(name)).concat();
        let words = words(name);
        let pin_spelled = |word: &str| {
            let row = SPELLINGS.iter().find(|row| spelled(word, row.1));
            row.map(|row| row.0)
        };
        let pin = (pin_spelled(&main).map(|pin| (pin, Match::Whole))).or_else(|| {
            Some((
                words.iter().find_map(|word| pin_spelled(word))?,
                Match::Word,
            ))
        });

        let is_data = |numbered: &(String, i32)| spelled(&numbered.0, DATA_SPELLINGS);
        let numbered = match bit {
            Some(bit) => Some((main.clone(), bit)),
            None => (numbered(&main).filter(is_data))
                .or_else(|| words.iter().filter_map(|word| numbered(word)).find(is_data))
                .or_else(|| numbered(&main)),
        };
        Self {
            pin,
            is_data: numbered.as_ref().is_some_and(is_data),
            numbered,
            mentions_lcd: main.contains("lcd"),
        }
    }
}

fn words(name: &str) -> Vec<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_ascii_lowercase)
        .collect()
}

/// Whether a word is one of some spellings, give or take a prefix and a suffix.
fn spelled(word: &str, spellings: &[&str]) -> bool {
    let fronts = PREFIXES
        .iter()
        .filter_map(|prefix| word.strip_prefix(prefix));
    fronts.chain([word]).any(|word| {
        let backs = SUFFIXES
            .iter()
            .filter_map(|suffix| word.strip_suffix(suffix));
        backs.chain([word]).any(|word| spellings.contains(&word))
    })
}

fn numbered(word: &str) -> Option<(String, i32)> {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem.to_owned(), word[stem.len()..].parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pins_are_known_in_any_style() {
        for (name, pin) in [
            ("RS", Pin::Rs),
            ("rsout", Pin::Rs),
            ("LCDRS", Pin::Rs),
            ("R/W", Pin::Rw),
            ("lcd_rw_o", Pin::Rw),
            ("LCDE", Pin::E),
            ("Enable (PB3)", Pin::E),
            ("EN2", Pin::E2),
            ("I2C SDA", Pin::Sda),
            ("DB7", Pin::D7),
            ("lcd-data-4", Pin::D4),
        ] {
            assert_eq!(pin_named(name), Some(pin), "{name}");
        }
    }

    #[test]
    fn other_names_are_no_pins() {
        for name in [
            "",
            "reset",
            "uart_en",
            "LogAnStb",
            "Channel 3",
            "D8",
            "тест",
        ] {
            assert_eq!(pin_named(name), None, "{name}");
        }
    }
}
