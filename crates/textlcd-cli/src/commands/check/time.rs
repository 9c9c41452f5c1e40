//! A time in a capture, as a user types it.

use textlcd_sim::Time;

/// Picoseconds in each unit. A bare number is in seconds.
const UNITS: [(&str, f64); 8] = [
    ("ps", 1.0),
    ("ns", 1e3),
    ("us", 1e6),
    ("µs", 1e6),
    ("μs", 1e6),
    ("ms", 1e9),
    ("s", 1e12),
    ("", 1e12),
];

pub fn parse(text: &str) -> Result<Time, &'static str> {
    let text = text.trim().to_ascii_lowercase().replace(',', ".");
    let in_unit = |(unit, scale): (&str, f64)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * scale)
    };
    match UNITS.into_iter().find_map(in_unit) {
        Some(ps) if ps.abs() < i64::MAX as f64 => Ok(Time::from_ps(ps.round() as i64)),
        _ => Err("give a time on the capture's clock, in s, ms, us or ns, such as 12.5ms"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_has_a_unit_or_is_in_seconds() {
        for (text, ns) in [
            ("0", 0),
            ("1.5", 1_500_000_000),
            ("-40ms", -40_000_000),
            ("52,6 µs", 52_600),
            ("7US", 7_000),
            ("1e-6s", 1_000),
        ] {
            assert_eq!(parse(text), Ok(Time::from_ns(ns)), "{text}");
        }
        for text in ["", "ms", "soon", "5 min", "nan", "inf", "1e9"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
