//! What is worth telling the user, though it breaks no rule.

mod glass;
mod note;

pub(crate) use glass::Usage;
use itertools::Itertools;
pub use note::{Note, Topic};
use textlcd_sim::{
    Connection, Diagnosis, Emulator, Finding, Limit, Margin, Pin, Severity, Snapshot,
};
use textlcd_spec::{Controller, Port, Supply, Wiring, st7032::Appearance};

use crate::{
    Inference,
    infer::Oddity,
    pins::{self, Hookup},
};

/// How many characters of the display's text a note quotes.
const LONGEST_QUOTE: usize = 24;

pub(crate) fn all(
    inference: &Inference,
    emulator: &Emulator,
    usage: &Usage,
    findings: &[Finding],
    diagnosis: &Diagnosis,
) -> Vec<Note> {
    let is_sound = findings
        .iter()
        .all(|finding| finding.severity != Severity::Error);
    let scene = Scene {
        inference,
        emulator,
        screen: emulator.snapshot(),
        usage,
        is_sound,
        has_cause: !diagnosis.causes.is_empty(),
    };
    let notes = [
        (Topic::CrossedWires, scene.crossed_wires()),
        (Topic::Garbled, scene.garbled()),
        (Topic::Ambiguous, scene.ambiguous()),
        (Topic::OtherDisplay, scene.other_display()),
        (Topic::MidStream, scene.mid_stream()),
        (Topic::ScaledClock, scene.scaled_clock()),
        (Topic::OffGlass, scene.off_glass()),
        (Topic::NoText, scene.no_text()),
        (Topic::Hardware, scene.hardware()),
        (Topic::Backlight, scene.backlight()),
        (Topic::Contrast, scene.contrast()),
    ];
    notes
        .into_iter()
        .filter_map(|(topic, message)| {
            Some(Note {
                topic,
                message: message?,
            })
        })
        .collect()
}

struct Scene<'a> {
    inference: &'a Inference<'a>,
    emulator: &'a Emulator,
    screen: Snapshot,
    usage: &'a Usage,
    /// Whether there is no error finding.
    is_sound: bool,
    has_cause: bool,
}

impl Scene<'_> {
    fn option_for(&self, hookup: &Hookup) -> String {
        format!(
            "--pins '{}'",
            pins::describe(hookup, self.inference.tape.capture().channels())
        )
    }

    fn quote(&self, codes: &[u8]) -> String {
        let rom = self.screen.module().rom();
        let text: String = codes
            .iter()
            .map(|&code| rom.decode(code).unwrap_or("?"))
            .collect();
        let words = text.split_whitespace().join(" ");
        let more = if words.chars().count() > LONGEST_QUOTE {
            "..."
        } else {
            ""
        };
        format!(
            "\"{}{more}\"",
            words.chars().take(LONGEST_QUOTE).collect::<String>()
        )
    }

    fn wiring(&self) -> Option<Wiring> {
        match self.emulator.connection() {
            Connection::Backpack { wiring, .. } if self.is_sound => Some(wiring),
            _ => None,
        }
    }

    fn crossed_wires(&self) -> Option<String> {
        let verdict = &self.inference.verdict;
        let (found, pins) = (
            verdict.reading.hookup,
            verdict.crossed.iter().map(|wire| wire.0).collect_vec(),
        );
        let as_named =
            |wires: pins::Wires, &(pin, name): &(Pin, Pin)| wires.with(name, found.wires[pin]);
        let named = Hookup {
            wires: verdict.crossed.iter().fold(found.wires, as_named),
            ..found
        };
        // Where a pin is left without a channel, there is no other way to read them.
        let is_exchange = named.wires.iter().map(|wire| wire.1).all_unique();
        let exchange = match pins.as_slice() {
            _ if pins.is_empty() || !is_exchange => return None,
            [one, other] => format!("{one} and {other} swapped"),
            several => format!("{} in another order", several.iter().join(", ")),
        };
        Some(format!(
            "the traffic makes sense only with the channels named {exchange}, and was read that \
             way. If the names are right at the module, those wires are crossed: {} shows what it \
             gets then",
            self.option_for(&named)
        ))
    }

    fn garbled(&self) -> Option<String> {
        Some(match self.inference.verdict.reading.oddity? {
            Oddity::Stuck(pin) => {
                format!("{pin} never changes. Check its wire and its probe, and that the host makes it an output")
            }
            Oddity::Garbled if self.has_cause => "as they arrive, these bytes look little like instructions and text".into(),
            Oddity::Garbled => "these bytes look little like instructions and text, and no known fault \
                accounts for that. If the screen is wrong, check that each probe is on the right pin, \
                name the channels, and capture from before the start-up"
                .into(),
        })
    }

    fn ambiguous(&self) -> Option<String> {
        let rival = self.inference.verdict.reading.rival.as_ref()?;
        Some(format!(
            "another reading fits equally well: {}. Name the channels, or capture more text and the start-up",
            self.option_for(rival)
        ))
    }

    fn other_display(&self) -> Option<String> {
        let others = &self.inference.verdict.other_displays;
        let (first, all) = (
            others.first()?,
            others
                .iter()
                .map(|address| format!("{address:#04x}"))
                .join(", "),
        );
        Some(format!(
            "there is also LCD traffic to {all}: see it with --pins address={first:#04x}"
        ))
    }

    fn mid_stream(&self) -> Option<String> {
        let unplaced = match self.emulator.unplaced_text() {
            codes if codes.iter().all(|&code| code == b' ') => String::new(),
            codes => format!(
                " The place of {} is unknown, as no address came before it.",
                self.quote(codes)
            ),
        };
        self.inference.is_mid_stream().then(|| {
            format!(
                "the capture does not begin with an initialisation, so the display is taken to be set \
                 up, and cells never written are blank.{unplaced} Either the analyser started late, or \
                 the program never starts the display. If the capture does begin at power-on, give --power-on"
            )
        })
    }

    fn scaled_clock(&self) -> Option<String> {
        let is_absurd = |margin: &Margin| {
            margin.limit == Limit::EnableCycle && margin.measured * 4 < margin.required
        };
        (!self.is_sound && self.emulator.margins().iter().any(is_absurd)).then(|| {
            "if this is a simulation with a scaled clock, --ignore-timing executes every strobe"
                .into()
        })
    }

    fn off_glass(&self) -> Option<String> {
        let geometry = self.screen.module().geometry();
        let has_e2 = match self.inference.connection() {
            Connection::Backpack { wiring, .. } => wiring.e2().is_some(),
            _ => self.inference.verdict.reading.hookup.wires[Pin::E2].is_some(),
        };
        if geometry.chips() > 1 {
            None
        } else if has_e2 {
            Some("a second E drives a second controller: --module 40x4 shows both".into())
        } else {
            let (codes, size) = self
                .usage
                .off_glass(&self.screen)
                .filter(|_| self.is_sound)?;
            Some(format!(
                "{} lies off this {geometry} glass: --module {size} would show it",
                self.quote(&codes)
            ))
        }
    }

    fn no_text(&self) -> Option<String> {
        self.usage.lacks_text().then(|| {
            "no character is written in this capture. If the program writes some, check that RS goes high for them and R/W stays low".into()
        })
    }

    fn hardware(&self) -> Option<String> {
        let module = self.screen.module();
        let port = self.emulator.connection().port();
        if module.port() != port {
            return Some(format!(
                "this module has a {} port, but the traffic is for a {} one, and was replayed as if it had that",
                module.port().name(),
                port.name()
            ));
        }
        let is_at_fixed_address = self.emulator.connection()
            == Connection::I2c {
                address: Port::FIXED_I2C_ADDRESS,
            };
        let shown = self.inference.opening.make.controller;
        if is_at_fixed_address
            && shown == Some(Controller::Rw1063)
            && shown == Some(module.controller())
        {
            return Some("this traffic is too fast for an AiP31068, which is commoner at 0x3e than an RW1063. If your module has one, give --controller aip31068".into());
        }
        let (wiring, address) = (
            self.wiring()?,
            self.inference.verdict.reading.hookup.address()?,
        );
        let usual = Wiring::usual(wiring.expander());
        if (wiring.data(), wiring.rs(), wiring.e()) != (usual.data(), usual.rs(), usual.e()) {
            Some(format!(
                "the traffic is not for the usual wiring of this backpack. If your board is the usual one, \
                 --pins address={address:#04x},wiring={} shows what the display gets",
                usual.name()?
            ))
        } else {
            (Port::I2C_ADDRESSES.contains(&address) && module.part_number().is_none()).then(|| {
                format!(
                    "modules with their own I2C port also answer at {address:#04x}, and cannot follow this \
                     traffic. If yours has no backpack, name it with --module"
                )
            })
        }
    }

    fn backlight(&self) -> Option<String> {
        let wiring = self.wiring();
        if wiring.is_none() && self.screen.light_levels().is_none() {
            return None;
        }
        if !self.screen.backlight() {
            Some(
                "the host leaves the backlight off, and some glass is unreadable without it".into(),
            )
        } else {
            (wiring == Some(Wiring::LCM1602)).then(|| {
                "P3 is always low, which lights an LCM1602 board. On the usual board it leaves the backlight \
                 off: if yours is dark, have the program switch it on".into()
            })
        }
    }

    fn contrast(&self) -> Option<String> {
        let is_garbled = self.inference.verdict.reading.oddity.is_some();
        let is_right = self.is_sound && !self.has_cause && !is_garbled && !self.usage.lacks_text();
        if !is_right || !self.screen.display_on() {
            return None;
        }
        let Some((drive, supply)) = self.screen.drive() else {
            let trimmer = match self.screen.module().controller() {
                Controller::Aip31068 => "",
                _ => "adjust V0 (pin 3) and ",
            };
            return Some(format!(
                "a capture cannot judge contrast. If the glass is blank or shows only blocks, {trimmer}measure the supply at the module"
            ));
        };
        let look = |supply| {
            let words = match drive.appearance(supply) {
                Appearance::Dark => "too dark",
                appearance => appearance.name(),
            };
            format!(
                "{words} on a supply of {supply} ({:.1} V across the glass)",
                f64::from(drive.millivolts(supply)) / 1e3
            )
        };
        let other = if supply == Supply::V5 {
            Supply::V3_3
        } else {
            Supply::V5
        };
        Some(format!(
            "a contrast of {} is {}, and {}. Glass varies, so try others if yours is hard to read",
            drive.contrast,
            look(supply),
            look(other)
        ))
    }
}
