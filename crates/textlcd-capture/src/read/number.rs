//! Numbers and times as tools and spreadsheets spell them, read without rounding error.

const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// `digits` × 10^`exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    negative: bool,
    digits: u64,
    exponent: i32,
}

impl Decimal {
    /// Reads a leading number such as `-1.5`, `1,5` or `1.5E-03`, and returns what follows it.
    #[inline]
    pub fn parse(text: &[u8]) -> Option<(Self, &[u8])> {
        let (negative, mut rest) = sign(text);
        let mut number = Self {
            negative,
            digits: 0,
            exponent: 0,
        };
        let mut count = number.take_digits(&mut rest);
        if let [b'.' | b',', fraction @ ..] = rest {
            rest = fraction;
            let places = number.take_digits(&mut rest);
            number.exponent -= places;
            count += places;
        }
        if let [b'e' | b'E', exponent @ ..] = rest {
            let (negative, exponent) = sign(exponent);
            let length = exponent.iter().take_while(|c| c.is_ascii_digit()).count();
            let power = i32::from(u8::try_from(integer(&exponent[..length], 10)?).ok()?);
            number.exponent += if negative { -power } else { power };
            rest = &exponent[length..];
        }
        (count > 0).then_some((number, rest))
    }

    /// Reads a number that fills `text`.
    pub fn parse_all(text: &[u8]) -> Option<Self> {
        Self::parse(text).and_then(|(number, rest)| rest.is_empty().then_some(number))
    }

    /// Keeps the first 19 significant digits, and returns how many digits there were.
    #[inline]
    fn take_digits(&mut self, text: &mut &[u8]) -> i32 {
        let mut count = 0;
        if self.digits < 10u64.pow(10)
            && let Some((value, rest)) = eight_digits(text)
        {
            (self.digits, count, *text) = (self.digits * 10u64.pow(8) + value, 8, rest);
        }
        while let [digit @ b'0'..=b'9', rest @ ..] = *text {
            if self.digits < 10u64.pow(18) {
                self.digits = self.digits * 10 + u64::from(digit - b'0');
            } else {
                self.exponent += 1;
            }
            count += 1;
            *text = rest;
        }
        count
    }

    /// The nearest integer to this × 10^`power`, if that is below 10³⁸.
    #[inline]
    pub fn scaled(self, power: i32) -> Option<i128> {
        let exponent = self.exponent + power;
        let size = match POWERS_OF_TEN.get(exponent.unsigned_abs() as usize).copied() {
            Some(factor) if exponent >= 0 => u128::from(self.digits) * u128::from(factor),
            Some(divisor) => u128::from((self.digits + divisor / 2) / divisor),
            None if exponent < 0 || self.digits == 0 => 0,
            None => u128::from(self.digits).checked_mul(10u128.checked_pow(exponent as u32)?)?,
        };
        // Half the range, so that the difference of two is in range too.
        let size = (size < 1 << 126).then_some(size as i128)?;
        Some(if self.negative { -size } else { size })
    }
}

#[inline]
fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        // The second is U+2212, the typeset minus.
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// Reads digits that fill `text`.
#[inline]
pub fn integer(text: &[u8], radix: u32) -> Option<u64> {
    if text.is_empty() {
        return None;
    }
    let (start, rest) = eight_digits(text)
        .filter(|_| radix == 10)
        .unwrap_or((0, text));
    rest.iter().try_fold(start, |value, &c| {
        let digit = char::from(c).to_digit(radix)?;
        value.checked_mul(radix.into())?.checked_add(digit.into())
    })
}

/// Reads eight leading digits at once, as the bytes of a word. Time stamps are most of a text capture.
#[inline]
fn eight_digits(text: &[u8]) -> Option<(u64, &[u8])> {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let (bytes, rest) = text.split_first_chunk()?;
    let digits = u64::from_le_bytes(*bytes) ^ (0x30 * EACH_BYTE);
    // Adding 0x76 sets the top bit of a byte above 9.
    if (digits | digits.wrapping_add(0x76 * EACH_BYTE)) & (0x80 * EACH_BYTE) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours & 0xffff) * 10_000 + (fours >> 32), rest))
}

/// The power of ten that turns a unit of time into picoseconds.
pub fn time_unit(unit: &[u8]) -> Option<i32> {
    let unit = unit.trim_ascii().to_ascii_lowercase();
    let prefix = [&b"seconds"[..], b"second", b"secs", b"sec", b"s"]
        .iter()
        .find_map(|name| unit.strip_suffix(*name))?;
    match prefix {
        b"" => Some(12),
        b"m" | b"milli" => Some(9),
        // The micro sign in UTF-8 and in Windows-1252, and the Greek letter.
        b"u" | b"micro" | b"\xc2\xb5" | b"\xb5" | b"\xce\xbc" => Some(6),
        b"n" | b"nano" => Some(3),
        b"p" | b"pico" => Some(0),
        b"f" | b"femto" => Some(-3),
        _ => None,
    }
}

/// Picoseconds from a number with its own unit, or else in the unit 10^`power` ps, or from a date.
#[inline]
pub fn time(text: &[u8], power: i32) -> Option<i128> {
    match Decimal::parse(text)? {
        (number, []) => number.scaled(power),
        (_, [b'-' | b'/' | b':', ..]) => date_and_time(text),
        (number, unit) => number.scaled(time_unit(unit)?),
    }
}

/// Picoseconds from ISO 8601, such as `2026-01-30T14:06:06.202946+00:00`, or from its time alone.
fn date_and_time(mut text: &[u8]) -> Option<i128> {
    let text = &mut text;
    let mut days = 0;
    if text.get(4).is_some_and(|c| b"-/".contains(c)) {
        days = day_number(
            field(text, b"-/")?,
            field(text, b"-/")?,
            field(text, b"Tt ")?,
        )?;
    }
    let minutes = (days * 24 + field(text, b":")?) * 60 + field(text, b":")?;
    let (seconds, zone) = Decimal::parse(text)?;
    let ahead = match zone.trim_ascii() {
        b"" | b"Z" | b"z" | b"UTC" => 0,
        [sign @ (b'+' | b'-'), h1, h2, rest @ ..] => {
            let minutes = match rest.strip_prefix(b":").unwrap_or(rest) {
                [] => 0,
                [m1, m2] => integer(&[*m1, *m2], 10)?,
                _ => return None,
            };
            i128::from(integer(&[*h1, *h2], 10)? * 60 + minutes)
                * if *sign == b'-' { -1 } else { 1 }
        }
        _ => return None,
    };
    let minute = 60 * 10i128.pow(12);
    let picos = seconds
        .scaled(12)
        .filter(|picos| (0..2 * minute).contains(picos))?;
    Some((minutes - ahead) * minute + picos)
}

/// Takes a short number and the mark that ends it.
fn field(text: &mut &[u8], ends: &[u8]) -> Option<i128> {
    let length = text.iter().take(5).position(|c| ends.contains(c))?;
    let value = integer(&text[..length], 10)?;
    *text = &text[length + 1..];
    Some(value.into())
}

/// Days since the year 0, in years that begin with March so that the leap day comes last.
fn day_number(year: i128, month: i128, day: i128) -> Option<i128> {
    let (year, month) = match month {
        1..=2 => (year - 1, month + 9),
        3..=12 => (year, month - 3),
        _ => return None,
    };
    Some(year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day)
}
