//! Typed text, through the real driver onto the emulator.

use std::error::Error;

use serde::{Deserialize, Serialize};
use textlcd::{Bus, Canvas, Config, NativeI2c, NativeSpi, Parallel, Screen, St7032, screen::Glyph};
use textlcd_sim::{Bench, Delay, Pin, Port, choice::generic};
use textlcd_spec::{Controller, Geometry};
use wasm_bindgen::prelude::*;

use crate::{catalogue::Chosen, report::Glass};

/// Where it stands in the text, the user's own glyph is shown.
const OWN_GLYPH: char = '①';
const OWN_SLOT: u8 = 1;
const MOST_CELLS: usize = Geometry::SIZE_40X4.cells() as usize;

#[derive(Deserialize)]
struct Options {
    #[serde(flatten)]
    chosen: Chosen,
    text: String,
    /// Whether the driver draws what the ROM lacks.
    font: bool,
    glyph: [u8; 8],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Typed {
    glass: Glass,
    rom: &'static str,
    letters: Vec<Letter>,
    is_cut: bool,
}

#[derive(Serialize)]
struct Letter {
    letter: char,
    #[serde(flatten)]
    fate: Fate,
}

#[derive(Serialize)]
#[serde(tag = "fate", rename_all = "lowercase")]
enum Fate {
    Rom { codes: Vec<u8> },
    Drawn,
    Replaced { by: String },
}

#[wasm_bindgen]
pub fn typed(options: &str) -> Result<String, JsError> {
    let options: Options = serde_json::from_str(options)?;
    let choice = options.chosen.parse()?;
    let module = choice.instead_of(generic(choice.geometry(), Controller::Hd44780U));
    let bench = &Bench::new(module);
    let parallel = || {
        let pins = bench.parallel4();
        Parallel::new(pins.rs, pins.e, pins.data)
    };
    let typed = match module.port() {
        Port::I2c => {
            let address = *module.controller().i2c_addresses().start();
            show(
                NativeI2c::new(bench.native_i2c(address), address),
                bench,
                &options,
            )
        }
        Port::Spi => show(
            NativeSpi::new(bench.spi(), bench.pin(Pin::Rs)),
            bench,
            &options,
        ),
        _ if module.geometry().chips() == 2 => {
            show(parallel().with_e2(bench.pin(Pin::E2)), bench, &options)
        }
        _ => show(parallel(), bench, &options),
    };
    Ok(serde_json::to_string(&typed?)?)
}

fn show<B: Bus<Error: Error + 'static>>(
    bus: B,
    bench: &Bench,
    options: &Options,
) -> Result<Typed, JsError> {
    let module = bench.snapshot().module();
    let mut screen = Screen::with_capacity(St7032::new(bus), bench.delay(), module, Config::new())?;
    if options.font {
        screen.enable_fallback_font();
    }
    let mut text = options.text.clone();
    if text.contains(OWN_GLYPH) {
        text = text.replace(
            OWN_GLYPH,
            &screen.pin_at(OWN_SLOT, options.glyph)?.to_string(),
        );
    }
    let mut area = screen.area(.., ..);
    area.write_str(&text)?;
    let is_cut = area.is_cut();
    screen.flush()?;
    Ok(Typed {
        glass: Glass::of(&bench.snapshot()),
        rom: module.rom().name(),
        letters: letters(&mut screen, bench, &options.text)?,
        is_cut,
    })
}

/// Shows each letter alone, to see what becomes of it. The glyphs of the whole text keep their
/// slots, so that it fares as it did there.
fn letters<B: Bus<Error: Error + 'static>>(
    screen: &mut Screen<B, Delay, MOST_CELLS>,
    bench: &Bench,
    text: &str,
) -> Result<Vec<Letter>, JsError> {
    for code in Vec::from_iter(screen.codes()) {
        if let Some(glyph) = glyph_at(screen, code) {
            screen.pin_at(code, glyph)?;
        }
    }
    let mut letters = Vec::<Letter>::new();
    for letter in text
        .chars()
        .filter(|&letter| !letter.is_whitespace() && !letter.is_control() && letter != OWN_GLYPH)
    {
        let cells = screen.measure(&letter.to_string());
        if cells == 0 || letters.iter().any(|known| known.letter == letter) {
            continue;
        }
        write!(screen.area(.., ..), "{letter}")?;
        screen.flush()?;
        let codes = Vec::from_iter(screen.codes().take(cells));
        let fate = match screen.stand_ins().next() {
            Some(_) => {
                let rows = bench.snapshot().rows_with(|&glyph| screen.identify(glyph));
                Fate::Replaced {
                    by: rows[0].trim_end().into(),
                }
            }
            None if codes.iter().any(|&code| glyph_at(screen, code).is_some()) => Fate::Drawn,
            None => Fate::Rom { codes },
        };
        letters.push(Letter { letter, fate });
    }
    Ok(letters)
}

/// The glyph that a code shows, unless it is one of the ROM's.
fn glyph_at(canvas: &Canvas, code: u8) -> Option<Glyph> {
    canvas.glyphs().get(usize::from(code)).copied()
}
