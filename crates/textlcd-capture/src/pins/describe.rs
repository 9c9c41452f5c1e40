//! Writes a hookup as a list that reads back to the same.

use itertools::Itertools;
use textlcd_sim::{Connection, Pin};
use textlcd_spec::{Polarity, Wiring};

use super::{device::Device, hookup::Hookup, lookup, wires::Wires};
use crate::read::Channel;

/// Longer names are no help to a reader.
const LONGEST_NAME: usize = 60;

pub fn describe(hookup: &Hookup, channels: &[Channel]) -> String {
    let wire = |(pin, channel)| format!("{pin}={}", channel_label(channels, channel));
    let mut entries = hookup.wires.iter().map(wire).collect_vec();
    entries.extend(
        hookup
            .address()
            .map(|address| format!("address={address:#04x}")),
    );
    let bus = format!("bus={}", Device::of(hookup.connection).name());
    match hookup.connection {
        Connection::Backpack { wiring, .. } => match wiring.name() {
            Some(name) => entries.push(format!("wiring={name}")),
            None => entries.extend([bus].into_iter().chain(outputs(wiring))),
        },
        Connection::I2c { .. } => entries.push(bus),
        _ => {}
    }
    entries.join(",")
}

fn outputs(wiring: Wiring) -> Vec<String> {
    let mut entries = Wires::of_board(wiring)
        .iter()
        .map(|(pin, bit)| format!("{pin}=P{bit}"))
        .collect_vec();
    let lights = (0..16).filter(|bit| wiring.backlight_mask() >> bit & 1 == 1);
    if wiring.backlight_mask() != 0 {
        entries.push(format!(
            "{}={}",
            Pin::Backlight,
            lights.map(|bit| format!("P{bit}")).join("+")
        ));
        if wiring.backlight_polarity() == Polarity::ActiveLow {
            entries.push("polarity=low".into());
        }
    }
    entries
}

/// The shortest text that picks out a channel, and is safe to print and to quote in a shell.
pub fn channel_label(channels: &[Channel], channel: usize) -> String {
    let is_plain = |text: &String| {
        let is_safe = |c: char| c.is_alphanumeric() || " _-+./[]()~:<>@%".contains(c);
        text.chars().all(is_safe) && text.trim() == text && (1..=LONGEST_NAME).contains(&text.len())
    };
    let names = channels[channel].names().iter();
    let mut texts = names
        .flat_map(|name| [name.to_string(), name.path()])
        .filter(is_plain);
    let unique = texts.find(|text| lookup::named(channels, text) == [channel]);
    unique.unwrap_or_else(|| format!("#{channel}"))
}
