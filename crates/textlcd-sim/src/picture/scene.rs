//! A drawing as plain shapes, which the PNG and the SVG writer both paint.
//!
//! Lengths are in pixels of the PNG.

use super::Rgb;

/// At 0.05 mm a pixel, the datasheets' dots and the gaps between them are whole pixels.
pub(super) const PIXELS_PER_MM: f32 = 20.0;

/// Millimetres as pixels.
pub(super) const fn mm(length: f32) -> f32 {
    length * PIXELS_PER_MM
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    pub fn around((x, y): (f32, f32), width: f32, height: f32) -> Self {
        Self::new(x - width / 2.0, y - height / 2.0, width, height)
    }

    pub fn right(self) -> f32 {
        self.x + self.width
    }

    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    pub fn centre(self) -> (f32, f32) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// A rectangle in the middle of this one, on whole pixels so that its edges stay crisp.
    pub fn centred(self, width: f32, height: f32) -> Self {
        let exact = Self::around(self.centre(), width, height);
        Self::new(exact.x.round(), exact.y.round(), width, height)
    }

    pub fn grown(self, by: f32) -> Self {
        Self::around(self.centre(), self.width + 2.0 * by, self.height + 2.0 * by)
    }

    pub fn moved(self, right: f32, down: f32) -> Self {
        Self::new(self.x + right, self.y + down, self.width, self.height)
    }
}

/// A colour and its opacity, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ink(pub Rgb, pub f32);

/// Equal dots side by side, of which `first` is the leftmost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: Rect,
    pub count: u8,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// A rectangle with round corners, shaded from top to bottom.
    Plate {
        rect: Rect,
        radius: f32,
        top: Ink,
        bottom: Ink,
    },
    /// A rectangle out of focus: a shadow or a glow. `blur` is a Gaussian's standard deviation.
    Haze { rect: Rect, blur: f32, ink: Ink },
    /// Dots of one size, `pitch` apart within a run.
    Dots {
        runs: Vec<Run>,
        pitch: f32,
        blur: f32,
        ink: Ink,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Scene {
    pub width: f32,
    pub height: f32,
    /// From back to front.
    pub shapes: Vec<Shape>,
    /// Circles that are drilled through every shape.
    pub holes: Vec<Rect>,
}

impl Scene {
    pub fn plate(&mut self, rect: Rect, radius: f32, colour: Rgb) {
        self.shaded(rect, radius, colour, colour);
    }

    pub fn shaded(&mut self, rect: Rect, radius: f32, top: Rgb, bottom: Rgb) {
        self.veil(rect, radius, Ink(top, 1.0), Ink(bottom, 1.0));
    }

    pub fn veil(&mut self, rect: Rect, radius: f32, top: Ink, bottom: Ink) {
        self.shapes.push(Shape::Plate {
            rect,
            radius,
            top,
            bottom,
        });
    }

    pub fn haze(&mut self, rect: Rect, blur: f32, ink: Ink) {
        self.shapes.push(Shape::Haze { rect, blur, ink });
    }

    pub fn dots(&mut self, runs: Vec<Run>, pitch: f32, blur: f32, ink: Ink) {
        self.shapes.push(Shape::Dots {
            runs,
            pitch,
            blur,
            ink,
        });
    }
}

/// The set bits of a glyph's rows, whose top left dot is `origin`.
pub(super) fn runs(glyph: &[u8], origin: Rect, (across, down): (f32, f32)) -> Vec<Run> {
    let mut runs = Vec::new();
    for (y, bits) in (0u8..).zip(glyph) {
        let mut x = 0;
        while x < 5 {
            let count = (bits << (3 + x)).leading_ones() as u8;
            if count > 0 {
                let first = origin.moved(f32::from(x) * across, f32::from(y) * down);
                runs.push(Run { first, count });
            }
            x += count + 1;
        }
    }
    runs
}
