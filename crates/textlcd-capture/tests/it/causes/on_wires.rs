//! Faults of the wires, the pins and the bus, and of the capture itself.

use super::{
    scene::Bus,
    trial::{Fault, Trial},
};
use crate::support::{MS, Step, US, Wave, hosts::Message};

pub const FAULTS: &[Fault] = &[
    ("data line stuck", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct())?;
        let (pin, high) = (trial.scene.data_pin(), trial.scene.rng.bool());
        let trial = trial.saying([format!("{pin} stays")]).meaning(None);
        trial
            .rewired(move |wave| hold(wave, &pin, high, 0))
            .is(&["stuck-line"])
    }),
    ("RS stuck", |mut trial| {
        let high = trial.scene.rng.bool();
        let trial = trial.only_if(|scene| {
            scene.bus != Bus::NativeI2c && (scene.bus != Bus::Spi || scene.is_named)
        })?;
        trial
            .with_bytes(|_, byte| (high, byte))
            .saying(["RS stays"])
            .meaning(None)
            .is(&["stuck-line"])
    }),
    ("R/W open", |trial| {
        let trial =
            trial.only_if(|scene| scene.bus.is_direct() && scene.is_named && scene.has_rw)?;
        trial
            .rewired(|wave| hold(wave, "RW", true, 0))
            .saying(["R/W"])
            .is(&["stuck-line"])
    }),
    ("E stuck", |mut trial| {
        let high = trial.scene.rng.bool();
        let trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        trial
            .rewired(move |wave| hold(wave, "E", high, 0))
            .saying(["E never"])
            .meaning(None)
            .is(&["stuck-line"])
    }),
    ("data lines bridged", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct())?;
        let low = trial.scene.rng.usize(8 - trial.scene.pins.width..7);
        let (pins, high_wins) = (
            [low, low + 1].map(|bit| format!("D{bit}")),
            trial.scene.rng.bool(),
        );
        let trial = trial.saying([pins.join(" and ")]).meaning(None);
        trial
            .rewired(move |wave| bridge(wave, &pins, high_wins))
            .is(&["bridged-lines"])
    }),
    ("two data wires exchanged", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        let pins = [trial.scene.data_pin(), trial.scene.data_pin()];
        let trial = trial
            .only_if(|_| pins[0] < pins[1])?
            .saying([pins.join(" and ")]);
        trial
            .rewired(move |wave| exchange(wave, &pins[0], &pins[1]))
            .is(&["crossed-wires"])
    }),
    ("data wires reversed", |trial| {
        let trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        let lowest = 8 - trial.scene.pins.width;
        let reverse = move |wave: &mut Wave| {
            (0..(8 - lowest) / 2)
                .for_each(|n| exchange(wave, &format!("D{}", lowest + n), &format!("D{}", 7 - n)));
        };
        trial
            .rewired(reverse)
            .saying(["reverse"])
            .is(&["crossed-wires"])
    }),
    ("RS and E exchanged", |trial| {
        let trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        trial
            .rewired(|wave| exchange(wave, "RS", "E"))
            .saying(["RS and E"])
            .is(&["crossed-wires"])
    }),
    ("nibbles on D0 to D3", |mut trial| {
        let high = trial.scene.rng.bool();
        let lower = move |wave: &mut Wave| {
            for bit in 0..4 {
                wave.track(&format!("D{}", bit + 4)).name = format!("D{bit}");
                wave.set(&format!("D{}", bit + 4), high);
                hold(wave, &format!("D{}", bit + 4), high, 0);
            }
        };
        trial
            .only_if(|scene| scene.bus == Bus::Four && scene.is_named)?
            .rewired(lower)
            .is(&["crossed-wires"])
    }),
    ("RS inverted", |trial| {
        trial
            .with_bytes(|rs, byte| (!rs, byte))
            .saying(["RS"])
            .is(&["inverted-line"])
    }),
    ("E inverted", |trial| {
        let invert = |wave: &mut Wave| {
            (wave.track("E").levels.iter_mut())
                .for_each(|(_, level)| *level = if *level == '1' { '0' } else { '1' });
        };
        trial
            .only_if(|scene| scene.bus.is_direct())?
            .rewired(invert)
            .saying(["E rests"])
            .is(&["inverted-line"])
    }),
    ("low nibble first", |trial| {
        let trial = trial.only_if(|scene| scene.bus.has_nibbles())?;
        trial
            .with_bytes(|rs, byte| (rs, byte.rotate_left(4)))
            .is(&["swapped-nibbles"])
    }),
    ("keypad takes data pins", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct())?;
        let from = trial.started_at() + trial.scene.pins.run(&trial.body).now;
        let body = trial
            .body
            .clone()
            .wait(20 * MS)
            .then(trial.body.0.clone())
            .then(trial.body.0.clone());
        let (count, high) = (trial.scene.rng.usize(1..=4), trial.scene.rng.u8(..4) > 0);
        let first = trial.scene.rng.usize(4..=8 - count);
        let take = move |wave: &mut Wave| {
            (first..first + count).for_each(|bit| hold(wave, &format!("D{bit}"), high, from))
        };
        trial
            .with_body(body)
            .rewired(take)
            .meaning(None)
            .is(&["shared-pin"])
    }),
    ("a pin is a serial port's TX", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct())?;
        let pin = if trial.scene.rng.bool() {
            "RS".into()
        } else {
            trial.scene.data_pin()
        };
        let from = trial.started_at() + trial.scene.pins.run(&trial.body).now;
        let body = trial.body.clone().wait(8 * MS).then(trial.body.0.clone());
        let trial = trial
            .with_body(body)
            .saying([format!("{pin} is high")])
            .meaning(None);
        let talk = move |wave: &mut Wave| {
            hold(wave, &pin, true, 0);
            let bits = b"ok\r\n".iter().flat_map(|&byte| {
                (0..10).map(move |bit| (u16::from(byte) << 1 | 0x200) >> bit & 1)
            });
            (wave.track(&pin).levels).extend(
                (0..)
                    .zip(bits)
                    .map(|(n, bit)| (from + n * 104 * US, char::from(b'0' + bit as u8))),
            );
        };
        trial.rewired(talk).is(&["shared-pin"])
    }),
    ("E is an SPI clock", |trial| {
        let trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        let from = trial.started_at() + trial.scene.pins.run(&trial.body).now;
        let body = trial.body.clone().wait(8 * MS).then(trial.body.0.clone());
        let clock = move |wave: &mut Wave| {
            let levels = &mut wave.track("E").levels;
            levels.extend(
                (0..48).map(|edge| (from + edge * 125, if edge % 2 == 0 { '1' } else { '0' })),
            );
            levels.sort_unstable();
        };
        trial
            .with_body(body)
            .rewired(clock)
            .meaning(None)
            .is(&["shared-pin"])
    }),
    ("stray pulse", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.has_nibbles())?;
        let at = trial.scene.rng.usize(3..trial.scene.rows[0].len());
        let Step::Write(rs, byte) = trial.body.0[at] else {
            return None;
        };
        trial.body.0.insert(at + 1, Step::Nibble(rs, byte & 15));
        trial.is(&["nibble-slip"])
    }),
    ("lost pulse", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.has_nibbles())?;
        let at = trial.scene.rng.usize(3..trial.scene.rows[0].len());
        let Step::Write(rs, byte) = trial.body.0[at] else {
            return None;
        };
        trial.body.0[at] = Step::Nibble(rs, byte >> 4);
        trial.meaning(None).is(&["nibble-slip"])
    }),
    ("interrupt between nibbles", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.has_nibbles())?;
        let at = trial.scene.rng.usize(3..trial.scene.rows[0].len());
        let Step::Write(rs, byte) = trial.body.0[at] else {
            return None;
        };
        let handler = [
            Step::Write(false, 0xCE),
            Step::Write(true, b'4'),
            Step::Write(true, b'2'),
        ];
        trial.body.0.splice(
            at..=at,
            [
                [Step::Nibble(rs, byte >> 4)].as_slice(),
                &handler,
                &[Step::Nibble(rs, byte & 15)],
            ]
            .concat(),
        );
        trial
            .saying(["interrupt"])
            .meaning(None)
            .is(&["nibble-slip"])
    }),
    ("no waits", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct())?;
        let pins = &mut trial.scene.pins;
        (pins.setup, pins.pulse, pins.hold) = (pins.setup.min(2 * US), pins.pulse.min(2 * US), 500);
        pins.execution = trial.scene.rng.i64(0..20 * US);
        trial.start_up.0 = (trial.start_up.0.iter())
            .flat_map(|&step| [step, Step::Wait(60 * US)])
            .collect();
        trial.is(&["busy"])
    }),
    ("no wait after Clear", |mut trial| {
        trial.body.0.insert(0, Step::Write(false, 0x01));
        trial
            .is(&["busy"])?
            .only_if(|scene| !matches!(scene.bus, Bus::Mcp23008))
    }),
    ("wrong DL", |trial| {
        let other = if trial.scene.bus.has_nibbles() {
            0x38
        } else {
            0x28
        };
        let start_up = trial.start_up.clone().send(&[other, 0x0C]);
        Trial { start_up, ..trial }.is(&["bus-width"])
    }),
    ("address shifted", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus == Bus::Pcf8574)?;
        let usual = trial.scene.rng.choice([0x27, 0x3F]).unwrap();
        let called = trial.scene.rng.choice([usual >> 1, usual << 1]).unwrap();
        let (quarter, calls) = (
            trial.scene.quarter,
            vec![Message::Unanswered(called); trial.scene.rng.usize(1..40)],
        );
        let unanswered = move |wave: &mut Wave| *wave = crate::support::hosts::i2c(quarter, &calls);
        trial
            .rewired(unanswered)
            .saying([format!("{usual:#04x}")])
            .meaning(None)
            .is(&["no-ack"])
    }),
    ("another expander", |trial| {
        let pins = match trial.scene.bus {
            Bus::Pcf8574 => "wiring=adafruit-i2c",
            Bus::Mcp23008 => "bus=pcf8574",
            _ => return None,
        };
        Trial { pins, ..trial }.is(&["wrong-protocol"])
    }),
    ("light bit dropped", |trial| {
        let mut trial = trial.only_if(|scene| matches!(scene.bus, Bus::Pcf8574 | Bus::Mcp23008))?;
        let light = if trial.scene.bus == Bus::Pcf8574 {
            0x08
        } else {
            0x80
        };
        trial.outputs = match trial.scene.rng.u8(..3) {
            0 => Box::new(move |n, bits| if n > 36 { bits & !light } else { bits }),
            // Only where E falls, and only with text.
            1 => Box::new(move |n, bits| if n % 3 == 0 { bits & !light } else { bits }),
            _ => Box::new(move |_, bits| {
                if bits & (1 + (light >> 7)) != 0 {
                    bits & !light
                } else {
                    bits
                }
            }),
        };
        trial.is(&["backlight-off"])
    }),
    ("RS not probed", |trial| {
        let trial =
            trial.only_if(|scene| scene.bus.is_direct() && (scene.is_named || !scene.has_rw))?;
        trial
            .rewired(|wave| *wave = wave.clone().without("RS"))
            .saying(["RS"])
            .meaning(None)
            .is(&["missing-probe"])
    }),
    ("D0 to D3 not probed", |trial| {
        let trial = trial.only_if(|scene| scene.bus == Bus::Eight)?;
        let unprobe = |wave: &mut Wave| {
            wave.tracks
                .retain(|track| !("D0"..="D3").contains(&track.name.as_str()))
        };
        // Nothing in the capture says whether the probes or the wires are missing.
        trial
            .rewired(unprobe)
            .meaning(None)
            .is(&["bus-width"])?
            .is(&["missing-probe"])
    }),
    ("R/W not probed", |trial| {
        let mut trial =
            trial.only_if(|scene| scene.bus.is_direct() && scene.is_named && !scene.has_rw)?;
        let mut address = 0;
        let polled = |step: Step| match step {
            Step::Write(rs, byte) => {
                address = if rs { address + 1 } else { byte & 0x7F };
                vec![
                    step,
                    Step::Read(false, 0x80 | address),
                    Step::Wait(40 * US),
                    Step::Read(false, address),
                ]
            }
            _ => vec![step],
        };
        trial.body.0 = trial.body.0.into_iter().flat_map(polled).collect();
        trial.start_up.0 = (trial.start_up.0.iter())
            .flat_map(|&step| [step, Step::Wait(60 * US)])
            .collect();
        (trial.scene.pins.execution, trial.scene.pins.hold) = (0, 500);
        trial.saying(["R/W"]).is(&["missing-probe"])
    }),
    ("E undersampled", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.is_direct() && scene.is_named)?;
        let period = trial.scene.rng.choice([US, 2 * US]).unwrap();
        trial.scene.pins.pulse = period * trial.scene.rng.i64(50..80) / 100;
        trial.scene.pins.execution += 137;
        let body = trial.body.clone().then(trial.body.0.clone());
        let trial = trial.with_body(body).saying(["MHz"]).meaning(None);
        trial
            .rewired(move |wave| *wave = wave.clone().sampled(period))
            .is(&["undersampled"])
    }),
    ("SCL undersampled", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus == Bus::Pcf8574 && scene.is_named)?;
        let period = trial.scene.quarter * trial.scene.rng.i64(22..38) / 10;
        trial
            .rewired(move |wave| *wave = wave.clone().sampled(period))
            .meaning(None)
            .is(&["undersampled"])
    }),
];

/// Keeps a line at one level from some time on.
fn hold(wave: &mut Wave, pin: &str, high: bool, from: i64) {
    let levels = &mut wave.track(pin).levels;
    levels.retain(|&(time, _)| time < from);
    levels.push((from, if high { '1' } else { '0' }));
}

fn exchange(wave: &mut Wave, one: &str, other: &str) {
    let levels = wave.track(one).levels.clone();
    wave.track(one).levels = std::mem::replace(&mut wave.track(other).levels, levels);
}

fn bridge(wave: &mut Wave, pins: &[String; 2], high_wins: bool) {
    let tracks = pins.clone().map(|pin| wave.track(&pin).levels.clone());
    let mut times: Vec<_> = tracks.iter().flatten().map(|&(time, _)| time).collect();
    times.sort_unstable();
    let joint = |time: i64| {
        let levels = tracks
            .iter()
            .map(|levels| levels[levels.partition_point(|level| level.0 <= time) - 1].1);
        (
            time,
            if high_wins {
                levels.max()
            } else {
                levels.min()
            }
            .unwrap(),
        )
    };
    let levels: Vec<_> = times.into_iter().map(joint).collect();
    pins.iter()
        .for_each(|pin| wave.track(pin).levels = levels.clone());
}
