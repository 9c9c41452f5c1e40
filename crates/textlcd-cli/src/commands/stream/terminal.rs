//! From bytes to frames: UTF-8, control characters and escapes.

use std::time::{Duration, Instant};

use textlcd::Canvas;
use textlcd_spec::{FontSize, Geometry, Lines};

use super::{
    escape::Escape,
    frame::{Frame, Modes},
    page::Page,
};

const BACKSPACE: u8 = 0x08;
const FORM_FEED: u8 = 0x0C;
/// How long `*` lights the backlight, as in the kernel.
const FLASH: Duration = Duration::from_secs(4);

pub struct Terminal {
    parser: vte::Parser,
    state: State,
}

struct State {
    geometry: Geometry,
    frame: Frame,
    /// The frame that the latest form feed ended.
    finished: Option<Frame>,
    /// What has followed `ESC [ L`, while that escape is unfinished.
    escape: Option<String>,
}

impl Terminal {
    /// A terminal of `rows` rows, on glass that may have more.
    pub fn new(geometry: Geometry, rows: u8, backlight: bool) -> Self {
        let frame = Frame {
            page: Page::new(geometry.cols(), rows),
            modes: Modes::initial(geometry),
            backlight,
            flash_until: None,
            glyphs: [None; 8],
            restarts: 0,
        };
        let state = State {
            geometry,
            frame,
            finished: None,
            escape: None,
        };
        Self {
            parser: vte::Parser::default(),
            state,
        }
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

    /// What to show. While input pours in, the latest whole frame is better than half of the next.
    pub fn take_frame(&mut self, input_paused: bool) -> Frame {
        let finished = self.state.finished.take().filter(|_| !input_paused);
        finished.unwrap_or_else(|| self.state.frame.clone())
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
            let width = self.canvas.measure(character.encode_utf8(&mut [0; 4]));
            self.state.frame.page.write(character, width);
        }
    }

    fn execute(&mut self, byte: u8) {
        self.state.escape = None;
        let frame = &mut self.state.frame;
        match byte {
            // Only a glyph that was defined shows, since logs ring the bell with byte 7.
            0..=7 if frame.glyphs[usize::from(byte)].is_some() => frame.page.write_glyph(byte),
            BACKSPACE => frame.page.backspace(),
            b'\t' => frame.page.tab(),
            b'\n' => {
                frame.page.newline();
                self.ended_line = true;
            }
            FORM_FEED => {
                frame.page.new_frame();
                self.state.finished = Some(frame.clone());
            }
            b'\r' => frame.page.carriage_return(),
            _ => {}
        }
    }

    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], _: bool, action: char) {
        self.state.escape = None;
        if !intermediates.is_empty() {
            return;
        }
        let mut numbers = params
            .iter()
            .map(|param| param.first().map_or(0, |&n| usize::from(n)));
        let (first, second) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0));
        let page = &mut self.state.frame.page;
        match (action, first, second) {
            ('L', 0, 0) => self.state.escape = Some(String::new()),
            ('J', 2, _) => page.clear(),
            ('K', 0, _) => page.erase_rest_of_row(),
            ('H', 0, 0) => page.home(),
            ('H', row, col) => page.go_to(Some(row.saturating_sub(1)), Some(col.saturating_sub(1))),
            _ => {}
        }
    }
}

impl State {
    fn obey(&mut self, escape: Escape) {
        let Frame {
            page,
            modes,
            backlight,
            flash_until,
            glyphs,
            restarts,
        } = &mut self.frame;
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
                'l' => page.move_by(-1),
                'r' => page.move_by(1),
                'L' => page.shift_left(1),
                'R' => page.shift_left(-1),
                'k' => page.erase_rest_of_row(),
                'I' => {
                    page.clear();
                    *modes = Modes::initial(self.geometry);
                    *restarts += 1;
                }
                _ => {}
            },
            Escape::Malformed => {}
        }
    }
}
