//! Numbers as people type them.

use std::time::Duration;

use textlcd_spec::st7032::MAX_CONTRAST;

const COLOURS: [(&str, &str); 13] = [
    ("white", "ffffff"),
    ("red", "ff0000"),
    ("green", "00ff00"),
    ("blue", "0000ff"),
    ("yellow", "ffff00"),
    ("cyan", "00ffff"),
    ("magenta", "ff00ff"),
    ("orange", "ff6000"),
    ("amber", "ffa000"),
    ("purple", "8000ff"),
    ("violet", "8000ff"),
    ("pink", "ff6080"),
    ("black", "000000"),
];

/// Seconds in each unit. A unit comes before those that it ends with.
const TIME_UNITS: [(&str, f64); 9] = [
    ("us", 1e-6),
    ("µs", 1e-6),
    ("ms", 1e-3),
    ("sec", 1.0),
    ("s", 1.0),
    ("min", 60.0),
    ("m", 60.0),
    ("h", 3600.0),
    ("", 1.0),
];

/// A part of a whole, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share(f64);

impl Share {
    /// The nearest whole number to this share of `whole`.
    pub fn of(self, whole: usize) -> usize {
        (self.0 * whole as f64).round() as usize
    }
}

/// Reads `40`, `40%` or `2/5`. A reading that overshoots is all, or nothing.
pub fn parse_share(text: &str) -> Result<Share, &'static str> {
    let (part, whole) = text.split_once('/').unwrap_or((text, "100"));
    match (number(part.trim().trim_end_matches('%')), number(whole)) {
        (Some(part), Some(whole)) if whole > 0.0 => Ok(Share((part / whole).clamp(0.0, 1.0))),
        _ => Err("give a percentage from 0 to 100, or a fraction such as 3/4"),
    }
}

pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let in_unit = |(unit, seconds): (&str, f64)| Some(number(text.strip_suffix(unit)?)? * seconds);
    (TIME_UNITS.into_iter().find_map(in_unit))
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a time in seconds, such as 2 or 0.5, or with a unit, such as 250ms or 5min")
}

pub fn parse_volts(text: &str) -> Result<f64, &'static str> {
    // Schematics write 3.3 V as 3V3.
    let text = text
        .trim()
        .trim_end_matches(['v', 'V'])
        .replace(['v', 'V', ','], ".");
    let volts = text
        .trim()
        .parse()
        .ok()
        .filter(|volts| (1.0..=48.0).contains(volts));
    volts.ok_or("give 1 to 48 volts, such as 3.3")
}

/// Reads a level from 0 to 63, or a percentage of that.
pub fn parse_contrast(text: &str) -> Result<u8, &'static str> {
    let level = match text.trim().strip_suffix('%') {
        Some(percent) => number(percent).map(|percent| percent / 100.0 * f64::from(MAX_CONTRAST)),
        None => number(text),
    };
    let level = level
        .map(f64::round)
        .filter(|level| (0.0..=MAX_CONTRAST.into()).contains(level));
    level
        .map(|level| level as u8)
        .ok_or("give a level from 0 to 63, or a percentage such as 50%")
}

/// Reads a name, `#ff8000`, `f80` or `255,128,0`.
pub fn parse_colour(text: &str) -> Result<[u8; 3], &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let named = COLOURS.iter().find(|colour| colour.0 == text);
    let hex = named.map_or(
        text.trim_start_matches('#').trim_start_matches("0x"),
        |colour| colour.1,
    );
    let digits: Option<Vec<_>> = hex
        .chars()
        .map(|digit| Some(digit.to_digit(16)? as u8))
        .collect();
    let levels: Option<Vec<u8>> = match digits.as_deref() {
        Some(short @ [_, _, _]) => Some(short.iter().map(|digit| digit * 0x11).collect()),
        Some(long @ [_, _, _, _, _, _]) => {
            Some(long.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect())
        }
        _ => text
            .split(',')
            .map(|level| level.trim().parse::<u8>().ok())
            .collect(),
    };
    (levels.and_then(|levels| levels.try_into().ok()))
        .ok_or("give a name such as red or amber, hexadecimal such as '#ff8000', or red, green and blue such as 255,128,0")
}

/// With a decimal point or a decimal comma.
fn number(text: &str) -> Option<f64> {
    let number: f64 = text.trim().replace(',', ".").parse().ok()?;
    number.is_finite().then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_has_a_unit_or_is_in_seconds() {
        for (text, ms) in [
            ("250ms", 250),
            ("0,25", 250),
            (" .25 S", 250),
            ("2sec", 2_000),
            ("1.5min", 90_000),
            ("1h", 3_600_000),
        ] {
            assert_eq!(
                parse_duration(text),
                Ok(Duration::from_millis(ms)),
                "{text}"
            );
        }
        for text in ["", "ms", "-1", "soon", "inf", "1e30"] {
            assert!(parse_duration(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_share_is_a_percentage_or_a_fraction() {
        for (text, percent) in [
            ("40", 40),
            ("40 %", 40),
            ("0,8/2", 40),
            ("101", 100),
            ("-3", 0),
        ] {
            assert_eq!(parse_share(text).map(|share| share.of(100)), Ok(percent));
        }
        for text in ["", "%", "NaN", "1/0", "1/"] {
            assert!(parse_share(text).is_err(), "{text}");
        }
    }
}
