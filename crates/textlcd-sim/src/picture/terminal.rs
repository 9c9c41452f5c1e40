//! Draws a module with block characters, each of which is two pixels by two.

use std::fmt::Write;

use super::palette::{Rgb, rgb};
use super::{CELL_WIDTH, Palette, Picture};

/// The colours that a terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColourDepth {
    /// None: lit dots in a frame, without any escape sequence.
    None,
    /// The 256 of xterm's palette.
    Ansi256,
    /// Any, given as red, green and blue.
    TrueColour,
}

/// How many pixels wide a cell's five dots are, and then the gap before the next cell.
type Widths = [usize; CELL_WIDTH + 1];

/// From the widest. The second keeps the stems of letters whole and fits a 16x2 in 80 columns.
const WIDTHS: [Widths; 3] = [[2; 6], [2, 1, 2, 1, 2, 1], [1; 6]];

/// The board and the bezel on each side of the glass, in columns.
const FRAME: usize = 3;

/// Indexed by the pixels that are set: 1 top left, 2 top right, 4 bottom left, 8 bottom right.
const BLOCKS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];

const BOARD: Rgb = rgb(0x14662c);
const GOLD: Rgb = rgb(0xe2c46e);
const BEZEL: Rgb = rgb(0x1c1d20);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pixel {
    Background,
    Unlit,
    Lit,
}

/// A character of the glass, with what its ink and its paper stand for.
type Glyph = (char, Pixel, Pixel);

pub(super) fn draw(picture: Picture<'_>, columns: usize, depth: ColourDepth) -> String {
    let fits = |glass: &Vec<Vec<Glyph>>| glass[0].len() + 2 * FRAME <= columns;
    let mut forms = WIDTHS.iter().map(|widths| blocks(&pixels(picture, widths)));
    let glass = forms.find(fits).unwrap_or_else(|| text(picture));
    let width = glass[0].len();
    match depth {
        ColourDepth::None => in_a_box(&glass, width),
        _ => on_a_board(&glass, width, picture.palette(), depth),
    }
}

/// The whole window, an even number of pixels each way.
fn pixels(picture: Picture<'_>, widths: &Widths) -> Vec<Vec<Pixel>> {
    let (snapshot, geometry) = (picture.snapshot, picture.snapshot.module().geometry());
    let mut lines = vec![Vec::new(); 2];
    for row in 0..geometry.rows() {
        for y in 0..picture.cell_height() {
            let mut line = vec![Pixel::Background; 2];
            for col in 0..geometry.cols() {
                let bits = snapshot.dots(row, col).get(y).copied().unwrap_or(0);
                for (x, &width) in widths.iter().enumerate() {
                    let pixel = match x {
                        CELL_WIDTH => Pixel::Background,
                        _ if bits & (0b10000 >> x) != 0 => Pixel::Lit,
                        _ if snapshot.is_driven(row, col) => Pixel::Unlit,
                        _ => Pixel::Background,
                    };
                    line.extend(std::iter::repeat_n(pixel, width));
                }
            }
            lines.push(line);
        }
        lines.push(Vec::new());
    }
    let width = (lines[2].len() + 2 - widths[CELL_WIDTH]).next_multiple_of(2);
    lines.resize(lines.len().next_multiple_of(2), Vec::new());
    lines
        .iter_mut()
        .for_each(|line| line.resize(width, Pixel::Background));
    lines
}

fn blocks(pixels: &[Vec<Pixel>]) -> Vec<Vec<Glyph>> {
    let line = |pair: &[Vec<Pixel>]| {
        let squares = pair[0].chunks(2).zip(pair[1].chunks(2));
        squares
            .map(|(top, bottom)| block([top[0], top[1], bottom[0], bottom[1]]))
            .collect()
    };
    pixels.chunks(2).map(line).collect()
}

/// A character has two colours. Where three meet, the faint difference between the two that are
/// not lit gives way.
fn block(square: [Pixel; 4]) -> Glyph {
    let ink = square.into_iter().fold(Pixel::Background, Pixel::max);
    let paper = square.into_iter().fold(ink, Pixel::min);
    let set = (0..4).filter(|&bit| square[bit] == ink).map(|bit| 1 << bit);
    (BLOCKS[set.sum::<usize>()], ink, paper)
}

/// The characters in the cells that show any dots, one column each.
fn text(picture: Picture<'_>) -> Vec<Vec<Glyph>> {
    let snapshot = picture.snapshot;
    let rom = snapshot.module().rom();
    let line = |(row, (text, codes)): (u8, (String, Vec<u8>))| {
        let mut characters = text.chars();
        let cells = (0..).zip(codes).map(|(col, code)| {
            let character = characters.next().unwrap_or(' ');
            // A few codes mean two characters, of which there is room for the first.
            let extra = rom.decode(code).map_or(0, |text| text.chars().count() - 1);
            characters.by_ref().take(extra).for_each(drop);
            match snapshot.dots(row, col) {
                dots if dots.iter().all(|&bits| bits == 0) => ' ',
                dots if dots.iter().all(|&bits| bits == 0b11111) => '█',
                _ => character,
            }
        });
        let padded = [' '].into_iter().chain(cells).chain([' ']);
        padded
            .map(|character| (character, Pixel::Lit, Pixel::Background))
            .collect()
    };
    (0..)
        .zip(picture.rows().into_iter().zip(snapshot.codes()))
        .map(line)
        .collect()
}

fn in_a_box(glass: &[Vec<Glyph>], width: usize) -> String {
    let edge = "─".repeat(width);
    let mut drawing = format!("╭{edge}╮\n");
    for line in glass {
        drawing.push('│');
        drawing.extend(
            line.iter()
                .map(|&(glyph, ink, _)| if ink == Pixel::Lit { glyph } else { ' ' }),
        );
        drawing.push_str("│\n");
    }
    drawing + &format!("╰{edge}╯\n")
}

fn on_a_board(glass: &[Vec<Glyph>], width: usize, palette: Palette, depth: ColourDepth) -> String {
    let colour = |pixel| match pixel {
        Pixel::Lit => palette.lit,
        // Among 256 colours the nearest to a faint difference is a glaring one.
        Pixel::Unlit if depth == ColourDepth::TrueColour => palette.unlit,
        _ => palette.background,
    };
    let mut pen = Pen {
        drawing: String::new(),
        depth,
        ink: None,
        paper: None,
    };
    let pads = " •".repeat((width / 2).min(16));
    pen.write(&format!(" ● {pads:width$} ● "), GOLD, BOARD);
    pen.end_line();
    pen.bezel_edge('▄', width);
    for line in glass {
        pen.write("  ", BOARD, BOARD);
        pen.write(" ", BEZEL, BEZEL);
        for &(glyph, ink, paper) in line {
            pen.put(glyph, colour(ink), colour(paper));
        }
        pen.write(" ", BEZEL, BEZEL);
        pen.write("  ", BOARD, BOARD);
        pen.end_line();
    }
    pen.bezel_edge('▀', width);
    pen.write(&format!(" ● {:width$} ● ", ""), GOLD, BOARD);
    pen.end_line();
    pen.drawing
}

/// Writes characters, and an escape sequence only where a colour changes.
struct Pen {
    drawing: String,
    depth: ColourDepth,
    ink: Option<Rgb>,
    paper: Option<Rgb>,
}

impl Pen {
    fn put(&mut self, glyph: char, ink: Rgb, paper: Rgb) {
        if self.paper.replace(paper) != Some(paper) {
            self.select(48, paper);
        }
        // Paper fills a character's box in every font, which a full block may not.
        if ink == paper || glyph == ' ' {
            return self.drawing.push(' ');
        }
        if self.ink.replace(ink) != Some(ink) {
            self.select(38, ink);
        }
        self.drawing.push(glyph);
    }

    fn write(&mut self, text: &str, ink: Rgb, paper: Rgb) {
        text.chars().for_each(|glyph| self.put(glyph, ink, paper));
    }

    fn bezel_edge(&mut self, half: char, width: usize) {
        let edge = half.to_string().repeat(width + 2);
        self.write(&format!("  {edge}  "), BEZEL, BOARD);
        self.end_line();
    }

    fn end_line(&mut self) {
        self.drawing.push_str("\x1b[0m\n");
        (self.ink, self.paper) = (None, None);
    }

    fn select(&mut self, layer: u8, colour: Rgb) {
        let Rgb { r, g, b } = colour;
        // Writing to a string cannot fail.
        let _ = match self.depth {
            ColourDepth::TrueColour => write!(self.drawing, "\x1b[{layer};2;{r};{g};{b}m"),
            _ => write!(self.drawing, "\x1b[{layer};5;{}m", nearest_of_256(colour)),
        };
    }
}

/// The nearest in xterm's colour cube (16 to 231) and grey ramp (232 to 255).
fn nearest_of_256(colour: Rgb) -> u8 {
    const CUBE: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let channels = |index: u8| match index {
        232.. => [8 + 10 * (index - 232); 3],
        _ => [36, 6, 1].map(|step| CUBE[usize::from((index - 16) / step % 6)]),
    };
    let distance = |&index: &u8| -> u32 {
        let pairs = channels(index)
            .into_iter()
            .zip([colour.r, colour.g, colour.b]);
        pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (16..=255).min_by_key(distance).unwrap_or_default()
}
