//! Splits lines into cells.
//!
//! A CSV library would take a lone `"`, which Saleae writes for that byte, to open a cell that
//! swallows the rest of the file, and would not see the quotes in `, "RS"`.

use std::ops::Range;

/// In the order in which they are tried: a comma may be a decimal mark beside any of the others.
pub const SEPARATORS: [u8; 4] = *b"\t;|,";

/// Whether a line has no text in any cell.
#[inline]
pub fn is_blank(line: &[u8]) -> bool {
    line.iter()
        .all(|c| *c <= b' ' || *c == b'"' || SEPARATORS.contains(c))
}

/// Whether a line is a tool's own remark.
pub fn is_remark(line: &[u8]) -> bool {
    match line.strip_prefix(b"\"").unwrap_or(line) {
        // Not a spreadsheet's `#DIV/0!`, `#N/A` or `####` in place of a time.
        [b'#', rest @ ..] => {
            let cell = rest
                .split(|c| *c == b'"' || SEPARATORS.contains(c))
                .next()
                .unwrap_or_default();
            let is_overflow = cell.len() < rest.len() && cell.ends_with(b"#");
            !(is_overflow || matches!(cell, b"N/A" | b"NV" | [b'A'..=b'Z', .., b'!' | b'?']))
        }
        [b';', rest @ ..] => rest
            .trim_ascii_start()
            .first()
            .is_some_and(u8::is_ascii_alphabetic),
        line => line.starts_with(b"FRAME-") || line.starts_with(b"META "),
    }
}

/// Where the cells of a line are, without their padding and quotes.
#[derive(Default)]
pub struct Cells(Vec<Range<usize>>);

impl Cells {
    #[inline]
    pub fn split<'a>(&'a mut self, line: &'a [u8], separator: u8) -> Row<'a> {
        self.0.clear();
        // A spreadsheet that expected another separator has put the whole line in one cell.
        let line = match line {
            [b'"', inside @ .., b'"'] if !inside.contains(&b'"') => inside,
            _ => line,
        };
        let mut start = 0;
        while start <= line.len() {
            let plain_end = start
                + line[start..]
                    .iter()
                    .position(|&c| c == separator)
                    .unwrap_or(line.len() - start);
            let plain = trim(line, start..plain_end);
            let quoted = line[plain.clone()]
                .starts_with(b"\"")
                .then(|| quoted(line, plain.start + 1, separator));
            let (cell, end) = quoted.flatten().unwrap_or((plain, plain_end));
            self.0.push(cell);
            start = end + 1;
        }
        Row {
            line,
            cells: &self.0,
        }
    }
}

/// The inside of a cell whose quote opens before `start`, and where the cell ends.
fn quoted(line: &[u8], start: usize, separator: u8) -> Option<(Range<usize>, usize)> {
    let mut close = start + memchr::memchr(b'"', &line[start..])?;
    while line.get(close + 1) == Some(&b'"') {
        close += 2 + memchr::memchr(b'"', &line[close + 2..])?;
    }
    let end = close + 1 + line[close + 1..].iter().take_while(|&&c| c == b' ').count();
    let inside =
        Some(trim(line, start..close)).filter(|inside| !inside.is_empty() || close != start + 1);
    // A space alone is a byte in a table of ASCII.
    line.get(end)
        .is_none_or(|&c| c == separator)
        .then_some((inside.unwrap_or(start..close), end))
}

/// Drops spaces, including the no-break and zero-width ones that come with pasted text.
#[inline]
fn trim(line: &[u8], Range { mut start, mut end }: Range<usize>) -> Range<usize> {
    loop {
        match line[start..end] {
            [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => return start..end,
            [b' ' | b'\t' | b'\r', ..] => start += 1,
            [.., b' ' | b'\t' | b'\r'] => end -= 1,
            [0xc2, 0xa0, ..] => start += 2,
            [.., 0xc2, 0xa0] => end -= 2,
            [0xe2, 0x80, 0x8b, ..] | [0xef, 0xbb, 0xbf, ..] => start += 3,
            [.., 0xe2, 0x80, 0x8b] => end -= 3,
            _ => return start..end,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub line: &'a [u8],
    cells: &'a [Range<usize>],
}

impl<'a> Row<'a> {
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// Empty if the row is too short.
    #[inline]
    pub fn cell(self, column: usize) -> &'a [u8] {
        self.cells
            .get(column)
            .map_or(&[], |cell| &self.line[cell.clone()])
    }

    /// Where in the line a cell is.
    pub fn place(self, column: usize) -> Range<usize> {
        self.cells[column].clone()
    }

    pub fn cells(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |column| self.cell(column))
    }

    pub fn filled(self) -> impl Iterator<Item = &'a [u8]> {
        self.cells().filter(|cell| !cell.is_empty())
    }
}
