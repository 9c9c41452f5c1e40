//! A backpack's wiring, from the settings of a description.

use anyhow::{Context, Result, bail};
use textlcd_spec::{Expander, Polarity, Wiring};

use super::settings::Settings;

/// Takes a named wiring or the six bits of a custom one, and then any changes to the other pins.
pub fn take(settings: &mut Settings, expander: Expander) -> Result<Wiring> {
    let named = settings.take("wiring", |name| named(name, expander))?;
    let mut essential = Vec::new();
    for key in ["rs", "e", "d4", "d5", "d6", "d7"] {
        essential.extend(settings.take(key, bit)?);
    }
    let base = match (named, essential.as_slice()) {
        (_, []) => named.unwrap_or(Wiring::usual(expander)),
        (None, &[rs, e, d4, d5, d6, d7]) => Wiring::new(expander, [d4, d5, d6, d7], rs, e),
        _ => bail!("give either `wiring`, or all of rs, e, d4, d5, d6 and d7"),
    };

    let mut wiring = Wiring::new(expander, base.data(), base.rs(), base.e());
    if let Some(rw) = settings.take("rw", bit)?.or(base.rw()) {
        wiring = wiring.with_rw(rw);
    }
    if let Some(e2) = settings.take("e2", bit)? {
        wiring = wiring.with_e2(e2);
    }
    let base_light = (0..16)
        .filter(|bit| base.backlight_mask() >> bit & 1 == 1)
        .collect();
    let light = settings.take("backlight", |bits| {
        bits.split('+').map(bit).collect::<Result<Vec<_>>>()
    })?;
    let polarity = settings
        .take("polarity", polarity)?
        .unwrap_or(base.backlight_polarity());
    for bit in light.unwrap_or(base_light) {
        wiring = wiring.with_backlight(bit, polarity);
    }
    wiring.validate()?;
    Ok(wiring)
}

fn named(name: &str, expander: Expander) -> Result<Wiring> {
    let fits = |wiring: &Wiring| wiring.expander() == expander;
    Wiring::named(name).filter(fits).with_context(|| {
        let known = Wiring::KNOWN.iter().filter(|known| fits(&known.1));
        let names: Vec<_> = known.map(|known| known.0).collect();
        format!(
            "the wirings of a {} are {}",
            expander.name(),
            names.join(", ")
        )
    })
}

fn bit(text: &str) -> Result<u8> {
    text.parse()
        .ok()
        .context("give the number of one of the expander's outputs, from 0")
}

pub fn polarity(text: &str) -> Result<Polarity> {
    match text.to_ascii_lowercase().as_str() {
        "high" => Ok(Polarity::ActiveHigh),
        "low" => Ok(Polarity::ActiveLow),
        _ => bail!("give the level that lights the backlight, `high` or `low`"),
    }
}
