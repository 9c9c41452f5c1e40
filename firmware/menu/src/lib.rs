//! A thermostat's menu for a 16x2 display. It knows no chip and no bus, so `cargo test` runs it.

#![no_std]

use core::ops::RangeInclusive;

use textlcd::Canvas;
use textlcd::screen::{Align, DrawError};

const CELSIUS: RangeInclusive<u8> = 5..=30;
const FAN: RangeInclusive<u8> = 0..=10;

#[derive(Clone, Copy, PartialEq)]
pub enum Button {
    Next,
    Down,
    Up,
}

#[derive(Clone, Copy)]
enum Page {
    Target,
    Fan,
    Backlight,
}

pub struct Menu {
    pub celsius: u8,
    pub fan: u8,
    backlight: bool,
    page: Page,
    held: Option<Button>,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            celsius: 20,
            fan: 5,
            backlight: true,
            page: Page::Target,
            held: None,
        }
    }
}

impl Menu {
    /// Takes the button that is down now. One that stays down acts once.
    pub fn update(&mut self, held: Option<Button>) {
        let pressed = held.filter(|_| held != self.held);
        self.held = held;
        match (pressed, self.page) {
            (None, _) => {}
            (Some(Button::Next), Page::Target) => self.page = Page::Fan,
            (Some(Button::Next), Page::Fan) => self.page = Page::Backlight,
            (Some(Button::Next), Page::Backlight) => self.page = Page::Target,
            (Some(button), Page::Target) => self.celsius = step(self.celsius, button, CELSIUS),
            (Some(button), Page::Fan) => self.fan = step(self.fan, button, FAN),
            (Some(button), Page::Backlight) => self.backlight = button == Button::Up,
        }
    }

    /// Draws the whole page. The flush works out what has changed.
    pub fn draw(&self, canvas: &mut Canvas) -> Result<(), DrawError> {
        canvas.set_backlight(self.backlight);
        match self.page {
            Page::Target => {
                canvas.row(0).write_str("Target       1/3")?;
                write!(canvas.row(1).align(Align::Centre), "{}°C", self.celsius)
            }
            Page::Fan => {
                canvas.row(0).write_str("Fan          2/3")?;
                canvas
                    .row(1)
                    .horizontal_bar(self.fan.into(), (*FAN.end()).into())
            }
            Page::Backlight => {
                canvas.row(0).write_str("Backlight    3/3")?;
                let state = if self.backlight { "On" } else { "Off" };
                canvas.row(1).align(Align::Centre).write_str(state)
            }
        }
    }
}

fn step(value: u8, button: Button, range: RangeInclusive<u8>) -> u8 {
    let next = value.saturating_add_signed(if button == Button::Up { 1 } else { -1 });
    if range.contains(&next) { next } else { value }
}
