//! The colours of the glass.

use std::fmt;

use textlcd_spec::{BacklightColour, Glass, Module, st7032::Appearance};

use crate::Snapshot;

/// An sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
}

pub(super) const BLACK: Rgb = rgb(0x000000);
pub(super) const WHITE: Rgb = rgb(0xffffff);

pub(super) const fn rgb(hex: u32) -> Rgb {
    let [_, r, g, b] = hex.to_be_bytes();
    Rgb { r, g, b }
}

impl Rgb {
    fn combine(self, other: Self, channel: impl Fn(f32, f32) -> f32) -> Self {
        let channel = |own: u8, other: u8| (channel(own.into(), other.into()) + 0.5) as u8;
        Self {
            r: channel(self.r, other.r),
            g: channel(self.g, other.g),
            b: channel(self.b, other.b),
        }
    }

    /// A `share` of the way to `other`.
    pub(super) fn mix(self, other: Self, share: f32) -> Self {
        self.combine(other, |own, other| own + (other - own) * share)
    }

    /// What is left of this light behind a filter.
    fn through(self, filter: Self) -> Self {
        self.combine(filter, |light, filter| light * filter / 255.0)
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.r, self.g, self.b)
    }
}

/// The colours of a module's glass, for those who draw it themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Palette {
    /// Around and between the dots.
    pub background: Rgb,
    /// A dot that is off, which still shows faintly.
    pub unlit: Rgb,
    /// A dot that is on.
    pub lit: Rgb,
}

impl Palette {
    /// The glass of `module`, with its backlight switched on or off.
    pub fn new(module: Module, backlight: bool) -> Self {
        Self::under(
            module.backlight().filter(|_| backlight).map(own_colour),
            module,
        )
    }

    /// The glass in a snapshot, with the colour of its light and an ST7032's contrast.
    pub fn of(snapshot: &Snapshot) -> Self {
        let [off, on] = [None, light(snapshot)].map(|light| Self::under(light, snapshot.module()));
        let brightest = snapshot.light_levels().into_iter().flatten().max();
        // The eye takes a quarter of the light for about half.
        let share = (f32::from(brightest.unwrap_or(u8::MAX)) / 255.0).sqrt();
        let background = off.background.mix(on.background, share);
        let (unlit, lit) = (off.unlit.mix(on.unlit, share), off.lit.mix(on.lit, share));
        let (unlit, lit) = match snapshot.appearance() {
            Appearance::Blank => (background, background),
            Appearance::Faint => (background.mix(unlit, 0.3), background.mix(lit, 0.2)),
            Appearance::Good => (unlit, lit),
            Appearance::Dark => (background.mix(lit, 0.8), lit),
        };
        Self {
            background,
            unlit,
            lit,
        }
    }

    fn under(light: Option<Rgb>, module: Module) -> Self {
        let is_negative = module.glass().is_negative();
        let Crystal { tint, dark } = Crystal::of(module.glass());
        let (background, lit) = match (light, is_negative) {
            (Some(light), false) => (light.through(tint), light.through(dark).mix(light, 0.05)),
            (Some(light), true) => (
                dark.mix(light.through(dark), 0.85).mix(light, 0.03),
                light.through(tint),
            ),
            // Room light comes back through positive glass, but hardly through negative.
            (None, false) => (tint.through(rgb(0x8c9488)), dark),
            (None, true) => (dark.mix(BLACK, 0.72), dark.mix(BLACK, 0.72).mix(tint, 0.13)),
        };
        // Blue glass is darkest where it is driven but not selected.
        let unlit = match module.glass() {
            Glass::StnNegativeBlue => background.mix(BLACK, 0.14),
            _ => background.mix(lit, if is_negative { 0.07 } else { 0.09 }),
        };
        Self {
            background,
            unlit,
            lit,
        }
    }
}

/// The light behind the glass at its brightest, if there is any.
pub(super) fn light(snapshot: &Snapshot) -> Option<Rgb> {
    let colour = snapshot
        .module()
        .backlight()
        .filter(|_| snapshot.backlight())?;
    let mixed = snapshot
        .light_levels()
        .filter(|_| colour == BacklightColour::Mixed);
    Some(mixed.map_or(own_colour(colour), |levels| {
        let brightest = levels.into_iter().fold(1, u8::max);
        let [r, g, b] = levels.map(|level| (u32::from(level) * 255 / u32::from(brightest)) as u8);
        // Some room light comes back through the glass too.
        Rgb { r, g, b }.mix(WHITE, 0.22)
    }))
}

fn own_colour(colour: BacklightColour) -> Rgb {
    rgb(match colour {
        BacklightColour::YellowGreen => 0xc4ea32,
        BacklightColour::Green => 0x8fee62,
        BacklightColour::BlueGreen => 0x62ecd8,
        BacklightColour::Blue => 0x5a9cff,
        BacklightColour::Amber => 0xffbb33,
        BacklightColour::Orange => 0xff8c2e,
        BacklightColour::Red => 0xff3b30,
        _ => 0xf4f9ff,
    })
}

/// White light after the crystal, where it is open and where it is shut.
struct Crystal {
    tint: Rgb,
    dark: Rgb,
}

impl Crystal {
    fn of(glass: Glass) -> Self {
        let (tint, dark) = match glass {
            Glass::TnPositiveGrey => (0xe6eae2, 0x10140f),
            Glass::StnPositiveGrey => (0xd8e4dc, 0x121a4a),
            Glass::StnPositiveYellowGreen => (0xe4f09c, 0x101c16),
            Glass::StnNegativeBlue => (0xf4f8ff, 0x1f46e6),
            Glass::TnNegative => (0xf0f0f0, 0x1e2030),
            Glass::FstnNegative => (0xf4f6ff, 0x12162c),
            Glass::VaNegative => (0xffffff, 0x07080b),
            _ => (0xeef0ee, 0x0e0f14),
        };
        Self {
            tint: rgb(tint),
            dark: rgb(dark),
        }
    }
}
