//! From bytes to frames: UTF-8, control characters and escapes.

use std::{
    mem,
    time::{Duration, Instant},
};

use textlcd::Canvas;
use textlcd_spec::{FontSize, Geometry, Lines};

use super::{
    escape::Escape,
    frame::{Controls, Frame, Modes},
    page::{Extent, Page},
};
use crate::layout::{LayoutArgs, Markup, Piece, Window};

const BACKSPACE: u8 = 0x08;
const FORM_FEED: u8 = 0x0C;
/// How long `*` lights the backlight, as in the kernel.
const FLASH: Duration = Duration::from_secs(4);
/// The private mode that lets long lines wrap, known as DECAWM.
const AUTOWRAP: u16 = 7;

pub struct Terminal {
    parser: vte::Parser,
    state: State,
}

struct State {
    geometry: Geometry,
    page: Page,
    wraps_at_first: bool,
    controls: Controls,
    markup: Markup,
    /// What has followed `ESC [ L`, while that escape is unfinished.
    escape: Option<String>,
    ended: Vec<Frame>,
}

impl Terminal {
    pub fn new(args: &LayoutArgs, window: &Window, geometry: Geometry, backlight: bool) -> Self {
        let mut page = Page::new(window.cols.len(), window.rows.len());
        page.shows_whole_lines = args.marquee;
        page.wraps = !args.cut && !args.marquee;
        let state = State {
            geometry,
            wraps_at_first: page.wraps,
            page,
            controls: Controls::initial(geometry, backlight),
            markup: args.markup(),
            escape: None,
            ended: Vec::new(),
        };
        Self {
            parser: vte::Parser::default(),
            state,
        }
    }

    /// From now on a frame also ends when its text is overwritten or scrolls away.
    pub fn keep_every_frame(&mut self) {
        self.state.page.keeps_every_frame = true;
    }

    /// Takes in bytes, cut anywhere. The canvas only says how many cells a character needs.
    pub fn feed(&mut self, bytes: &[u8], canvas: &Canvas) {
        let mut actions = Actions {
            state: &mut self.state,
            canvas,
            ended_line: false,
        };
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            actions.ended_line = false;
            self.parser.advance(&mut actions, line);
            // No escape outlives its line, so that stray bytes cannot swallow the rest of a log.
            if line.ends_with(b"\n") {
                self.parser = vte::Parser::default();
                if !actions.ended_line {
                    vte::Perform::execute(&mut actions, b'\n');
                }
            }
        }
    }

    /// Takes it that nothing more belongs to the current frame.
    pub fn settle(&mut self, canvas: &Canvas) {
        self.state.give_up_field(canvas);
        self.state.page.settle();
    }

    /// The frames that have ended since the last call.
    pub fn take_ended(&mut self) -> Vec<Frame> {
        self.state.collect_ended();
        mem::take(&mut self.state.ended)
    }

    pub fn current_frame(&self) -> Frame {
        Frame {
            view: self.state.page.view(),
            controls: self.state.controls,
        }
    }
}

struct Actions<'a> {
    state: &'a mut State,
    canvas: &'a Canvas,
    ended_line: bool,
}

impl vte::Perform for Actions<'_> {
    fn print(&mut self, character: char) {
        if let Some(text) = &mut self.state.escape {
            text.push(character);
            if let Some(escape) = Escape::parse(text) {
                self.state.escape = None;
                self.state.obey(escape);
            }
        } else if !character.is_control() {
            self.state.write(character, self.canvas);
        }
    }

    fn execute(&mut self, byte: u8) {
        self.state.escape = None;
        self.state.give_up_field(self.canvas);
        let State { page, controls, .. } = self.state;
        match byte {
            // Only a glyph that was defined shows, since logs ring the bell with byte 7.
            0..=7 if controls.glyphs[usize::from(byte)].is_some() => {
                page.write(Piece::Char(byte.into()), 1)
            }
            BACKSPACE => page.backspace(),
            b'\t' => page.tab(),
            b'\n' => {
                page.newline();
                self.ended_line = true;
            }
            FORM_FEED => page.form_feed(),
            b'\r' => page.carriage_return(),
            _ => {}
        }
    }

    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], _: bool, action: char) {
        self.state.escape = None;
        // A colour may lie inside a field.
        if action != 'm' {
            self.state.give_up_field(self.canvas);
        }
        let mut numbers = params
            .iter()
            .map(|param| param.first().copied().unwrap_or(0));
        match (intermediates, action) {
            ([], _) => self.state.obey_csi(
                action,
                numbers.next().unwrap_or(0),
                numbers.next().unwrap_or(0),
            ),
            (b"?", 'h' | 'l') if numbers.any(|mode| mode == AUTOWRAP) => {
                self.state.page.wraps = action == 'h'
            }
            _ => {}
        }
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, byte: u8) {
        if let ([], b'c') = (intermediates, byte) {
            self.state.escape = None;
            self.state.give_up_field(self.canvas);
            self.state.reset();
        }
    }
}

impl State {
    fn write(&mut self, character: char, canvas: &Canvas) {
        self.markup
            .read(character, &mut writer(&mut self.page, canvas));
    }

    fn give_up_field(&mut self, canvas: &Canvas) {
        self.markup
            .give_up_field(&mut writer(&mut self.page, canvas));
    }

    /// Call it before the controls change, so that each frame has its own.
    fn collect_ended(&mut self) {
        let controls = self.controls;
        self.ended
            .extend(self.page.take_ended().map(|view| Frame { view, controls }));
    }

    fn reset(&mut self) {
        self.page.clear();
        self.page.wraps = self.wraps_at_first;
        self.collect_ended();
        self.controls.modes = Modes::initial(self.geometry);
    }

    /// A terminal's `ESC [ first ; second action`, where a number that is left out is 0.
    fn obey_csi(&mut self, action: char, first: u16, second: u16) {
        let page = &mut self.page;
        let count = first.max(1) as isize;
        let from_one = |number: u16| usize::from(number.saturating_sub(1));
        let extent = [Extent::ToEnd, Extent::FromStart, Extent::All].get(usize::from(first));
        match (action, extent) {
            ('A', _) => page.move_down(-count),
            ('B', _) => page.move_down(count),
            ('C', _) => page.move_right(count),
            ('D', _) => page.move_right(-count),
            ('E' | 'F', _) => {
                page.move_down(if action == 'E' { count } else { -count });
                page.carriage_return();
            }
            ('G', _) => page.go_to_col(from_one(first)),
            ('H' | 'f', _) if (first, second) == (0, 0) => page.home(),
            ('H' | 'f', _) => page.go_to(Some(from_one(first)), Some(from_one(second))),
            ('d', _) => page.go_to(Some(from_one(first)), None),
            ('J', Some(&extent)) => page.erase_in_page(extent),
            ('K', Some(&extent)) => page.erase_in_row(extent),
            ('L', _) if (first, second) == (0, 0) => self.escape = Some(String::new()),
            _ => {}
        }
    }

    fn obey(&mut self, escape: Escape) {
        self.collect_ended();
        let Controls {
            modes,
            backlight,
            flash_until,
            glyphs,
            restarts,
        } = &mut self.controls;
        let page = &mut self.page;
        match escape {
            Escape::GoTo { row, col } => page.go_to(row, col),
            Escape::Define { slot, rows } => {
                let glyph = glyphs[usize::from(slot)].get_or_insert_default();
                glyph[..rows.len()].copy_from_slice(&rows);
            }
            Escape::Letter(letter) => match letter {
                'D' | 'd' => modes.display = letter == 'D',
                'C' | 'c' => modes.underline = letter == 'C',
                'B' | 'b' => modes.blink = letter == 'B',
                '+' | '-' => *backlight = letter == '+',
                '*' => *flash_until = Some(Instant::now() + FLASH),
                'F' => modes.font = FontSize::Tall,
                'f' => modes.font = FontSize::Normal,
                'N' => modes.lines = Lines::Two,
                'n' => modes.lines = Lines::One,
                'l' => page.move_in_memory(-1),
                'r' => page.move_in_memory(1),
                'L' => page.shift_left(1),
                'R' => page.shift_left(-1),
                'k' => page.erase_in_row(Extent::ToEnd),
                'I' => {
                    *restarts += 1;
                    self.reset();
                }
                _ => {}
            },
            Escape::Malformed => {}
        }
    }
}

fn writer(page: &mut Page, canvas: &Canvas) -> impl FnMut(Piece) {
    |piece| page.write(piece, piece.width(canvas))
}
