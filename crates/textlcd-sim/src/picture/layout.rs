//! Where each part of a module lies, and how it is shaded.

use textlcd_spec::{Dimensions, Module, Size};

use super::palette::{BLACK, Rgb, WHITE, light, rgb};
use super::scene::{Ink, Rect, Run, Scene, mm, runs};
use super::{CELL_HEIGHT, Picture};

/// Room around the board for its shadow.
const MARGIN: f32 = mm(2.0);
const PIN_PITCH: f32 = mm(2.54);
/// From the board's left edge to pin 1.
const FIRST_PIN: f32 = mm(8.0);
/// From the board's edges to the middle of the pads and the mounting holes.
const INSET: f32 = mm(2.5);

const SILK: Ink = Ink(rgb(0xe9efe6), 0.9);
const COPPER: Rgb = rgb(0x2a8f55);

pub(super) struct Layout<'a> {
    picture: Picture<'a>,
    module: Module,
    /// The backlight's colour while it is lit.
    light: Option<Rgb>,
    pins: u8,
    board: Rect,
    bezel: Rect,
    window: Rect,
    first_cell: Rect,
    cell_pitch: (f32, f32),
    dot: (f32, f32),
    dot_pitch: (f32, f32),
}

fn pixels(size: Size) -> (f32, f32) {
    let length = |um: u32| mm(um as f32) / 1000.0;
    (length(size.width_um), length(size.height_um))
}

impl<'a> Layout<'a> {
    pub fn new(picture: Picture<'a>) -> Self {
        let module = picture.snapshot.module();
        let Dimensions {
            board,
            view_area,
            active_area,
            character_pitch,
            character,
            dot_pitch,
            dot,
            ..
        } = module.dimensions();
        let dot_pitch = pixels(dot_pitch);
        let taller = (picture.cell_height() - CELL_HEIGHT) as f32 * dot_pitch.1;
        let [board, window, active, cell] =
            [board, view_area, active_area, character].map(|size| {
                let (width, height) = pixels(size);
                (width, height + taller)
            });

        let pins = if module.geometry().chips() == 2 {
            18
        } else {
            16
        };
        let connector = FIRST_PIN + f32::from(pins - 1) * PIN_PITCH + mm(6.5);
        let board = Rect::new(MARGIN, MARGIN, board.0.max(connector.ceil()), board.1);
        let window = board.centred(window.0, window.1);
        let active = window.centred(active.0, active.1);
        Self {
            picture,
            module,
            light: light(picture.snapshot),
            pins,
            board,
            bezel: window.centred(window.width + mm(5.2), window.height + mm(8.4)),
            window,
            first_cell: Rect::new(active.x, active.y, cell.0, cell.1),
            cell_pitch: pixels(character_pitch),
            dot: pixels(dot),
            dot_pitch,
        }
    }

    /// The box around a row of characters.
    pub fn row(&self, row: u8) -> Rect {
        let last = self.cell(row, self.module.geometry().cols() - 1);
        let x = self.first_cell.x;
        Rect {
            x,
            width: last.right() - x,
            ..last
        }
    }

    fn cell(&self, row: u8, col: u8) -> Rect {
        let (across, down) = self.cell_pitch;
        self.first_cell
            .moved(f32::from(col) * across, f32::from(row) * down)
    }

    pub fn scene(&self) -> Scene {
        let mut scene = Scene {
            width: self.board.right() + MARGIN,
            height: self.board.bottom() + MARGIN,
            shapes: Vec::new(),
            holes: Vec::new(),
        };
        self.draw_board(&mut scene);
        self.draw_connector(&mut scene);
        self.draw_light_guide(&mut scene);
        self.draw_bezel(&mut scene);
        self.draw_glass(&mut scene);
        self.draw_dots(&mut scene);
        self.draw_reflections(&mut scene);
        scene
    }

    fn draw_board(&self, scene: &mut Scene) {
        let board = self.board;
        scene.haze(board.moved(0.0, mm(0.45)), mm(0.55), Ink(BLACK, 0.45));
        scene.shaded(board, mm(0.7), rgb(0x58ab78), rgb(0x0b3f24));
        scene.shaded(
            board.grown(-mm(0.15)),
            mm(0.55),
            rgb(0x17713f),
            rgb(0x105a33),
        );
        scene.veil(
            board.grown(-mm(0.7)),
            mm(0.5),
            Ink(COPPER, 0.3),
            Ink(COPPER, 0.2),
        );
        for x in [board.x + INSET, board.right() - INSET] {
            for y in [board.y + INSET, board.bottom() - INSET] {
                plated_hole(scene, Rect::around((x, y), mm(4.0), mm(4.0)), mm(2.5));
            }
        }

        let name = self
            .module
            .part_number()
            .map_or_else(|| self.module.geometry().to_string(), String::from);
        self.print(
            scene,
            &name,
            (
                board.centre().0,
                (self.bezel.bottom() + board.bottom()) / 2.0,
            ),
        );
    }

    fn draw_connector(&self, scene: &mut Scene) {
        let y = self.board.y + INSET;
        let x = |pin: u8| self.board.x + FIRST_PIN + f32::from(pin) * PIN_PITCH;
        for pin in 0..self.pins {
            let track = Rect::new(x(pin) - mm(0.2), y, mm(0.4), self.window.y - y);
            scene.plate(track.grown(mm(0.25)), 0.0, rgb(0x12613a));
            scene.plate(track, 0.0, COPPER);
            plated_hole(scene, Rect::around((x(pin), y), mm(1.8), mm(2.6)), mm(1.0));
        }
        self.print(scene, "1", (x(0) - mm(2.0), y));
        if x(self.pins) + mm(6.0) < self.board.right() {
            self.print(scene, &self.pins.to_string(), (x(self.pins) + mm(0.2), y));
        }
    }

    /// Silk-screen lettering around `centre`, in the ROM's own font.
    fn print(&self, scene: &mut Scene, text: &str, centre: (f32, f32)) {
        const DOT: f32 = mm(0.2);
        let label = Rect::around(centre, (text.len() * 6 - 1) as f32 * DOT, 7.0 * DOT);
        let first = Rect::new(label.x.round(), label.y.round(), DOT, DOT);
        let letters = (0u8..).zip(text.bytes()).flat_map(|(place, code)| {
            let origin = first.moved(f32::from(place) * 6.0 * DOT, 0.0);
            runs(&textlcd_spec::Rom::A00.dots(code), origin, (DOT, DOT))
        });
        scene.dots(letters.collect(), DOT, 0.0, SILK);
    }

    /// The end of the backlight, which sticks out on the right.
    fn draw_light_guide(&self, scene: &mut Scene) {
        if self.module.backlight().is_none() {
            return;
        }
        let guide = Rect::around(
            (self.bezel.right(), self.bezel.centre().1),
            mm(5.6),
            self.window.height * 0.9,
        );
        scene.haze(guide.moved(0.0, mm(0.4)), mm(0.35), Ink(BLACK, 0.5));
        let mut plastic = rgb(0xc9cbc4);
        if let Some(light) = self.light {
            scene.haze(guide, mm(0.6), Ink(light, 0.55));
            plastic = light.mix(WHITE, 0.55);
        }
        scene.shaded(guide, mm(1.0), plastic, plastic.mix(BLACK, 0.22));
        scene.haze(
            Rect {
                width: mm(3.0),
                ..guide.grown(-mm(0.3))
            },
            mm(0.3),
            Ink(BLACK, 0.4),
        );
    }

    fn draw_bezel(&self, scene: &mut Scene) {
        let bezel = self.bezel;
        scene.haze(bezel.moved(0.0, mm(0.7)), mm(0.55), Ink(BLACK, 0.7));
        scene.shaded(bezel, mm(0.9), rgb(0x6b6e73), rgb(0x0a0a0b));
        scene.shaded(bezel.grown(-mm(0.2)), mm(0.7), rgb(0x2b2d30), rgb(0x151618));
        // The ribs that are pressed into the frame to stiffen it.
        for y in [
            (bezel.y + self.window.y) / 2.0,
            (self.window.bottom() + bezel.bottom()) / 2.0,
        ] {
            let rib = Rect::around((bezel.centre().0, y), self.window.width - mm(3.0), mm(1.0));
            scene.shaded(
                rib.moved(0.0, mm(0.1)),
                mm(0.5),
                rgb(0x1a1b1d),
                rgb(0x4a4d52),
            );
            scene.shaded(rib, mm(0.5), rgb(0x08080a), rgb(0x222326));
        }
        scene.shaded(
            self.window.grown(mm(0.3)),
            mm(0.8),
            rgb(0x050506),
            rgb(0x45484d),
        );
    }

    fn draw_glass(&self, scene: &mut Scene) {
        let (window, background) = (self.window, self.picture.palette().background);
        if self.light.is_some() {
            scene.haze(window, mm(0.8), Ink(background, 0.4));
        }
        // The light falls off towards the frame.
        scene.plate(window, mm(0.5), background.mix(BLACK, 0.3));
        scene.haze(window.grown(-mm(0.75)), mm(0.4), Ink(background, 1.0));
    }

    fn draw_dots(&self, scene: &mut Scene) {
        let (snapshot, palette) = (self.picture.snapshot, self.picture.palette());
        let geometry = self.module.geometry();
        let every_dot = vec![0b11111; self.picture.cell_height()];
        let (mut unlit, mut lit) = (Vec::new(), Vec::new());
        for row in 0..geometry.rows() {
            for col in 0..geometry.cols() {
                let Rect { x, y, .. } = self.cell(row, col);
                let origin = Rect::new(x, y, self.dot.0, self.dot.1);
                if snapshot.is_driven(row, col) {
                    unlit.extend(runs(&every_dot, origin, self.dot_pitch));
                }
                lit.extend(runs(snapshot.dots(row, col), origin, self.dot_pitch));
            }
        }

        let pitch = self.dot_pitch.0;
        scene.dots(unlit, pitch, 0.0, Ink(palette.unlit, 1.0));
        if !self.module.glass().is_negative() {
            // Dark dots cast a shadow on the reflector behind them.
            let shadow = |run: &Run| Run {
                first: run.first.moved(mm(0.15), mm(0.2)),
                ..*run
            };
            let depth = if self.light.is_some() { 0.16 } else { 0.3 };
            scene.dots(
                lit.iter().map(shadow).collect(),
                pitch,
                mm(0.1),
                Ink(palette.lit, depth),
            );
        } else if self.light.is_some() {
            scene.dots(lit.clone(), pitch, mm(0.3), Ink(palette.lit, 0.45));
        }
        scene.dots(lit, pitch, 0.0, Ink(palette.lit, 1.0));
    }

    fn draw_reflections(&self, scene: &mut Scene) {
        let top = |height: f32| Rect {
            height,
            ..self.window
        };
        scene.veil(
            top(self.window.height * 0.5),
            mm(0.5),
            Ink(WHITE, 0.09),
            Ink(WHITE, 0.0),
        );
        scene.veil(top(mm(1.3)), mm(0.5), Ink(BLACK, 0.4), Ink(BLACK, 0.0));
    }
}

/// A gilded pad with a hole of diameter `bore`.
fn plated_hole(scene: &mut Scene, pad: Rect, bore: f32) {
    let hole = Rect::around(pad.centre(), bore, bore);
    let mut ring =
        |rect: Rect, top, bottom| scene.shaded(rect, rect.width / 2.0, rgb(top), rgb(bottom));
    ring(pad.grown(mm(0.12)), 0x0c4628, 0x0c4628);
    ring(pad, 0xf2dc96, 0xb8903c);
    ring(hole.grown(mm(0.12)), 0x6a5020, 0xe6cc84);
    scene.holes.push(hole);
}
