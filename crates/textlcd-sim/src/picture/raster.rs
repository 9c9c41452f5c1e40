//! Paints a scene into pixels, and packs them as PNG.
//!
//! Every shape is an upright rectangle, so its coverage, blurred or not, is a profile across
//! times a profile down. That needs only arithmetic which IEEE 754 defines exactly, and so gives
//! the same pixels on every machine.

use std::ops::Range;

use super::Rgb;
use super::scene::{Ink, PIXELS_PER_MM, Rect, Scene, Shape};

type Pixel = [u8; 4];

pub(super) fn png(scene: &Scene) -> Vec<u8> {
    let canvas = Canvas::paint(scene);
    let mut file = Vec::new();
    canvas
        .encode(&mut file)
        .expect("the canvas is not empty, and memory takes every write");
    file
}

struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Pixel>,
}

impl Canvas {
    fn paint(scene: &Scene) -> Self {
        let (width, height) = (scene.width as usize, scene.height as usize);
        let mut canvas = Self {
            width,
            height,
            pixels: vec![[0; 4]; width * height],
        };
        for shape in &scene.shapes {
            match *shape {
                Shape::Plate {
                    rect,
                    radius,
                    top,
                    bottom,
                } => canvas.fill(rect, radius, 0.0, top, bottom),
                Shape::Haze { rect, blur, ink } => canvas.fill(rect, 0.0, blur, ink, ink),
                Shape::Dots {
                    ref runs,
                    pitch,
                    blur,
                    ink,
                } => {
                    for run in runs {
                        for dot in 0..run.count {
                            canvas.fill(
                                run.first.moved(f32::from(dot) * pitch, 0.0),
                                0.0,
                                blur,
                                ink,
                                ink,
                            );
                        }
                    }
                }
            }
        }
        for &hole in &scene.holes {
            canvas.drill(hole);
        }
        canvas
    }

    fn fill(&mut self, rect: Rect, radius: f32, blur: f32, top: Ink, bottom: Ink) {
        let (columns, across) = profile(rect.x, rect.right(), blur, self.width);
        let (lines, down) = profile(rect.y, rect.bottom(), blur, self.height);
        for (y, down) in lines.zip(down) {
            let depth = ((y as f32 + 0.5 - rect.y) / rect.height).clamp(0.0, 1.0);
            let colour = top.0.mix(bottom.0, depth);
            let opacity = down * (top.1 + (bottom.1 - top.1) * depth);
            let has_corners =
                (y as f32) < rect.y + radius || y as f32 + 1.0 > rect.bottom() - radius;
            let line = &mut self.pixels[y * self.width..][columns.clone()];
            // Most pixels are like their neighbour, before and so also after.
            let (mut last_before, mut last_cover, mut last_after) = ([0; 4], 0.0, [0; 4]);
            for (i, pixel) in line.iter_mut().enumerate() {
                let mut cover = across[i];
                if has_corners && radius > 0.0 {
                    cover = cover.min(inside_corners(rect, radius, columns.start + i, y));
                }
                if cover != last_cover
                    || u32::from_ne_bytes(*pixel) != u32::from_ne_bytes(last_before)
                {
                    (last_before, last_cover) = (*pixel, cover);
                    last_after = over(*pixel, colour, cover * opacity);
                }
                *pixel = last_after;
            }
        }
    }

    fn drill(&mut self, hole: Rect) {
        let (columns, _) = profile(hole.x, hole.right(), 0.0, self.width);
        let (lines, _) = profile(hole.y, hole.bottom(), 0.0, self.height);
        for y in lines {
            for x in columns.clone() {
                let alpha = &mut self.pixels[y * self.width + x][3];
                let left = 1.0 - inside_corners(hole, hole.width / 2.0, x, y);
                *alpha = (f32::from(*alpha) * left) as u8;
            }
        }
    }

    fn encode(&self, file: &mut Vec<u8>) -> Result<(), png::EncodingError> {
        let mut encoder = png::Encoder::new(file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_filter(png::Filter::Up);
        let per_metre = PIXELS_PER_MM as u32 * 1000;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()
    }
}

/// The pixels that `start..end` touches along one axis, and how much of each it covers.
fn profile(start: f32, end: f32, blur: f32, limit: usize) -> (Range<usize>, Vec<f32>) {
    // A smooth step over ±2.2 standard deviations is within 2 % of a Gaussian edge.
    let reach = 2.2 * blur;
    let step = |past_edge: f32| {
        if blur == 0.0 {
            return (past_edge + 0.5).clamp(0.0, 1.0);
        }
        let t = (0.5 + past_edge / (2.0 * reach)).clamp(0.0, 1.0);
        t * t * (3.0 - 2.0 * t)
    };
    let pixels = ((start - reach) as usize).min(limit)..((end + reach).ceil() as usize).min(limit);
    let centres = pixels.clone().map(|pixel| pixel as f32 + 0.5);
    (
        pixels,
        centres
            .map(|centre| step(centre - start) - step(centre - end))
            .collect(),
    )
}

/// How much of a pixel is left when the corners of `rect` are rounded.
fn inside_corners(rect: Rect, radius: f32, x: usize, y: usize) -> f32 {
    let core = rect.grown(-radius);
    let (x, y) = (x as f32 + 0.5, y as f32 + 0.5);
    let dx = (core.x - x).max(x - core.right()).max(0.0);
    let dy = (core.y - y).max(y - core.bottom()).max(0.0);
    (radius + 0.5 - (dx * dx + dy * dy).sqrt()).clamp(0.0, 1.0)
}

fn over([r, g, b, alpha]: Pixel, colour: Rgb, opacity: f32) -> Pixel {
    let total = opacity + f32::from(alpha) / 255.0 * (1.0 - opacity);
    if total == 0.0 {
        return [0; 4];
    }
    let Rgb { r, g, b } = Rgb { r, g, b }.mix(colour, opacity / total);
    [r, g, b, (total * 255.0 + 0.5) as u8]
}
