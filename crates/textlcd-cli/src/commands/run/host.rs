//! `--device` for `run`: an emulated bus, with the GPIO lines that its pins are on.

use anyhow::{Context, Result, bail, ensure};
use textlcd_run::Host;
use textlcd_sim::{Connection, Module, Pin, Port, choice::ModuleChoice};

use crate::device::{
    emulated::Description,
    kind::Kind,
    settings::{self, Settings},
};

/// The most lines that a chip of the kernel's is likely to have.
const MOST_LINES: u32 = 512;

/// Each pin's key, and its line in the commonest tutorials for a Raspberry Pi.
const LINES: [(Pin, &str, u32); 14] = [
    (Pin::Rs, "rs", 25),
    (Pin::E, "e", 24),
    (Pin::D4, "d4", 23),
    (Pin::D5, "d5", 17),
    (Pin::D6, "d6", 18),
    (Pin::D7, "d7", 22),
    (Pin::D0, "d0", 5),
    (Pin::D1, "d1", 6),
    (Pin::D2, "d2", 12),
    (Pin::D3, "d3", 13),
    (Pin::Rw, "rw", 26),
    (Pin::E2, "e2", 16),
    (Pin::Backlight, "backlight", 27),
    (Pin::Csb, "cs", 8),
];

/// The pins that are on lines, and those that may be.
fn pins(kind: Kind) -> (Vec<Pin>, &'static [Pin]) {
    let parallel = |data: &[Pin]| {
        (
            [&[Pin::Rs, Pin::E], data].concat(),
            &[Pin::Rw, Pin::E2, Pin::Backlight][..],
        )
    };
    match kind {
        Kind::Parallel4 => parallel(&Pin::DATA[4..]),
        Kind::Parallel8 => parallel(&Pin::DATA),
        Kind::Spi => (vec![Pin::Rs], &[Pin::Csb, Pin::Backlight]),
        Kind::I2c => (vec![], &[Pin::Backlight]),
        Kind::Backpack(_) if kind.host_port() == Port::Spi => (vec![], &[Pin::Csb]),
        Kind::Backpack(_) => (vec![], &[]),
    }
}

/// With no kind, a module that has only a serial port is on that, and any other on the usual backpack.
pub fn described(device: Option<&str>, choice: &ModuleChoice) -> Result<(Host, Module)> {
    let text = device.unwrap_or("sim");
    let usual = match choice.port() {
        Some(port @ (Port::I2c | Port::Spi)) => Description::usual(port).kind,
        _ => Kind::ALL[0],
    };
    let (mut lines, mut clock_hz) = (Vec::new(), None);
    let take_more = |kind: Kind, settings: &mut Settings| {
        let (needed, optional) = pins(kind);
        for &(pin, key, _) in LINES
            .iter()
            .filter(|line| needed.contains(&line.0) || optional.contains(&line.0))
        {
            lines.extend(settings.take(key, line)?.map(|line| (pin, line)));
        }
        if kind.host_port() != Port::Parallel {
            clock_hz = settings.take("clock", |text| {
                settings::clock_hz(text, 1_000..=125_000_000)
            })?;
        }
        Ok(())
    };
    let Some(description) = Description::parse_with(text, usual, take_more) else {
        bail!(
            "--device {text}: `run` emulates the display, so give sim:KIND, as in sim:pcf8574,address=0x3f"
        );
    };
    let description = description.with_context(|| format!("--device {text}"))?;
    let module = description.module(choice)?;
    let kind = description.kind.for_glass(module.geometry());

    let mut needed = pins(kind).0;
    needed.extend(description.reads.then_some(Pin::Rw));
    needed.extend(
        (kind.host_port() == Port::Parallel && module.geometry().chips() == 2).then_some(Pin::E2),
    );
    needed.retain(|pin| lines.iter().all(|line| line.0 != *pin));
    lines.extend(
        LINES
            .iter()
            .filter(|line| needed.contains(&line.0))
            .map(|line| (line.0, line.2)),
    );
    for (index, &(pin, line)) in lines.iter().enumerate() {
        let other = lines[..index]
            .iter()
            .find(|other| other.1 == line)
            .map(|other| other.0);
        ensure!(
            other.is_none(),
            "--device {text}: {} and {pin} are both on line {line}; give each its own",
            other.unwrap_or(pin)
        );
    }

    let address = description.address_of(module);
    let mut host = Host::new(match kind {
        Kind::Backpack(wiring) => Connection::Backpack { wiring, address },
        Kind::I2c => Connection::I2c { address },
        Kind::Spi => Connection::Spi,
        Kind::Parallel4 => Connection::Parallel4,
        Kind::Parallel8 => Connection::Parallel8,
    });
    (host.lines, host.clock_hz, host.controller_is_assumed) =
        (lines, clock_hz, !choice.names_controller());
    Ok((host, module))
}

fn line(text: &str) -> Result<u32> {
    let text = text.to_ascii_lowercase();
    let number = text
        .trim_start_matches("gpiochip0:")
        .trim_start_matches("gpio")
        .parse()
        .ok();
    (number.filter(|&line| line < MOST_LINES))
        .context("give the number of a line of gpiochip0, such as 25 or GPIO25")
}
