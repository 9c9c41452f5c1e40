//! Finds the channel that a user means.

use itertools::Itertools;

use crate::read::{Channel, Name};

/// How many names an error lists.
const MOST_LISTED: usize = 16;

/// The channels that answer to a text, by the strictest spelling that finds any.
fn find_all(
    channels: &[Channel],
    text: &str,
    spellings: impl Fn(&Name) -> [String; 2],
) -> Vec<usize> {
    let loosely = |text: &str| text.to_lowercase().replace([' ', '_'], "");
    let ways: [&dyn Fn(&str) -> bool; 3] = [
        &|name| name == text,
        &|name| loosely(name) == loosely(text),
        &|name| loosely(name).replace(['[', ']'], "") == loosely(text),
    ];
    let found = ways.into_iter().map(|matches| {
        let answers = |channel: &Channel| {
            channel
                .names()
                .iter()
                .flat_map(&spellings)
                .any(|name| matches(&name))
        };
        channels.iter().positions(answers).collect_vec()
    });
    found
        .into_iter()
        .find(|found| !found.is_empty())
        .unwrap_or_default()
}

/// The channels with this name, with or without its scope.
pub fn named(channels: &[Channel], text: &str) -> Vec<usize> {
    find_all(channels, text, |name| [name.to_string(), name.path()])
}

/// A channel by its name, or else by its index.
pub fn channel(channels: &[Channel], text: &str) -> Result<usize, String> {
    let index = text
        .trim_start_matches('#')
        .parse()
        .ok()
        .filter(|&index| index < channels.len());
    match (named(channels, text).as_slice(), index) {
        (_, Some(index)) if text.starts_with('#') => Ok(index),
        (&[one], _) | (&[], Some(one)) => Ok(one),
        ([], None) => Err(format!(
            "there is no such channel; the capture has {}",
            list(channels, 0..channels.len())
        )),
        (several, _) => Err(format!(
            "several channels have that name: {}",
            list(channels, several.iter().copied())
        )),
    }
}

/// The bits of a vector, or the channels named like it with a number, lowest first.
pub fn vector(channels: &[Channel], text: &str) -> Result<Vec<usize>, String> {
    let stem = |name: &str| {
        name.trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let spellings = |name: &Name| match name.bit() {
        Some(_) => [
            name.signal().to_owned(),
            format!("{}.{}", name.scope(), name.signal()),
        ],
        None => [stem(name.signal()), stem(&name.path())],
    };
    let mut bits = find_all(channels, text.split('[').next().unwrap_or(text), spellings);
    bits.sort_by_key(|&bit| (channels[bit].name().bit(), channels[bit].name().signal()));
    match bits.len() {
        4 | 8 => Ok(bits),
        count => Err(format!(
            "{count} channels have that name, not 4 or 8; add the scope, or give D0 to D7"
        )),
    }
}

fn list(channels: &[Channel], indices: impl ExactSizeIterator<Item = usize>) -> String {
    let more = if indices.len() > MOST_LISTED {
        ", ..."
    } else {
        ""
    };
    let mut entries = indices
        .take(MOST_LISTED)
        .map(|index| format!("#{index} {}", channels[index].name().path()));
    entries.join(", ") + more
}
