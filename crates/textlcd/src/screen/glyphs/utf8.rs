//! Reads text at compile time, where `str::chars` is not available.

/// What is left of a UTF-8 text.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    pub const fn next(&mut self) -> Option<char> {
        let [first, ..] = *self.0 else { return None };
        let (len, mut point) = match first.leading_ones() {
            0 => (1, first as u32),
            len => (len as usize, (first & 0x7F >> len) as u32),
        };
        let mut i = 1;
        while i < len {
            point = point << 6 | (self.0[i] & 0x3F) as u32;
            i += 1;
        }
        self.0 = self.0.split_at(len).1;
        char::from_u32(point)
    }

    /// Takes a line, less its LF or CRLF.
    pub const fn line(&mut self) -> Self {
        let mut len = 0;
        while len < self.0.len() && self.0[len] != b'\n' {
            len += 1;
        }
        let line;
        (line, self.0) = self.0.split_at(len);
        self.next();
        Self(line.trim_ascii_end())
    }
}
