//! The escapes of Linux's `/dev/lcd`: what follows `ESC [ L`.

/// The kernel gives up on an escape of 24 bytes. This leaves room for leading zeros.
const MAX_LEN: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Escape {
    /// One of the commands that are a single character.
    Letter(char),
    GoTo {
        row: Option<usize>,
        col: Option<usize>,
    },
    /// The first rows of a glyph, or all of them.
    Define {
        slot: u8,
        rows: Vec<u8>,
    },
    Malformed,
}

impl Escape {
    /// Reads the characters that have come so far, and gives `None` while more are due.
    pub fn parse(text: &str) -> Option<Self> {
        let first = text.chars().next()?;
        if !matches!(first, 'x' | 'y' | 'G') {
            return Some(Self::Letter(first));
        }
        let escape = match text.strip_suffix(';') {
            None if text.len() < MAX_LEN => return None,
            None => None,
            Some(body) => body.strip_prefix('G').map_or_else(|| go_to(body), define),
        };
        Some(escape.unwrap_or(Self::Malformed))
    }
}

fn go_to(mut text: &str) -> Option<Escape> {
    let (mut row, mut col) = (None, None);
    while let Some((axis, rest)) = text.split_at_checked(1) {
        let digits = rest
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(rest.len());
        let number = Some(rest[..digits].parse().ok()?);
        match axis {
            "x" => col = number,
            "y" => row = number,
            _ => return None,
        }
        text = &rest[digits..];
    }
    text.is_empty().then_some(Escape::GoTo { row, col })
}

fn define(text: &str) -> Option<Escape> {
    let mut characters = text.chars();
    let slot = characters.next()?.to_digit(8)? as u8;
    let digits: Vec<_> = characters.filter_map(|c| c.to_digit(16)).collect();
    let rows = digits
        .chunks_exact(2)
        .take(8)
        .map(|pair| (pair[0] << 4 | pair[1]) as u8);
    Some(Escape::Define {
        slot,
        rows: rows.collect(),
    })
}
