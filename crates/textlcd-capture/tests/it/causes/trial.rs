//! A scene with faults put into it, and what the diagnosis must say of them.

use fastrand::Rng;
use textlcd_capture::{Error, Report};
use textlcd_spec::Rom;

use super::scene::Scene;
use crate::support::{Check, Program, Step, Wave, causes};

/// Puts a fault into a trial, unless it cannot happen in that scene.
pub type Fault = (&'static str, fn(Trial) -> Option<Trial>);

type Rewiring = Box<dyn Fn(&mut Wave)>;

pub struct Trial {
    pub scene: Scene,
    pub start_up: Program,
    pub body: Program,
    pub address: u8,
    /// Changes a backpack's nth outputs.
    pub outputs: Box<dyn Fn(usize, u16) -> u16>,
    pub rewirings: Vec<Rewiring>,
    pub gives_size: bool,
    pub pins: &'static str,
    /// For each fault, the outermost first, the causes that would name it rightly.
    pub causes: Vec<&'static [&'static str]>,
    /// What the first cause must say.
    pub words: Vec<String>,
    /// The codes that were meant, where the diagnosis must tell them.
    pub meant: Option<[Vec<u8>; 2]>,
}

pub struct Miss {
    /// Whether a cause was named that is not there.
    pub is_false_alarm: bool,
    pub story: String,
}

impl Trial {
    pub fn of(mut scene: Scene) -> Self {
        Self {
            start_up: scene.start_up(),
            body: scene.frame(),
            address: 0x27,
            outputs: Box::new(|_, bits| bits),
            rewirings: Vec::new(),
            gives_size: scene.rng.bool(),
            pins: "",
            causes: Vec::new(),
            words: Vec::new(),
            meant: Some(scene.rows.clone()),
            scene,
        }
    }

    pub fn only_if(self, is_possible: impl FnOnce(&Scene) -> bool) -> Option<Self> {
        is_possible(&self.scene).then_some(self)
    }

    pub fn is(mut self, causes: &'static [&'static str]) -> Option<Self> {
        self.causes.insert(0, causes);
        Some(self)
    }

    pub fn saying(mut self, words: impl IntoIterator<Item = impl ToString>) -> Self {
        self.words = words.into_iter().map(|word| word.to_string()).collect();
        self
    }

    pub fn with_body(self, body: Program) -> Self {
        Self { body, ..self }
    }

    pub fn meaning(self, meant: impl Into<Option<[Vec<u8>; 2]>>) -> Self {
        let meant = meant.into();
        Self { meant, ..self }
    }

    /// Changes every byte that the host sends, the start-up's too.
    pub fn with_bytes(mut self, change: impl Fn(bool, u8) -> (bool, u8)) -> Self {
        for step in self.start_up.0.iter_mut().chain(&mut self.body.0) {
            match step {
                Step::Write(rs, byte) => (*rs, *byte) = change(*rs, *byte),
                Step::Nibble(rs, nibble) => *rs = change(*rs, *nibble << 4).0,
                _ => {}
            }
        }
        self
    }

    pub fn rewired(mut self, rewiring: impl Fn(&mut Wave) + 'static) -> Self {
        self.rewirings.push(Box::new(rewiring));
        self
    }

    /// When the body begins.
    pub fn started_at(&self) -> i64 {
        self.scene
            .wave(&self.start_up, self.address, &self.outputs)
            .now
    }

    pub fn check(&self) -> Result<Report, Error> {
        let program = self.start_up.clone().then(self.body.0.clone());
        let mut wave = self.scene.wave(&program, self.address, &self.outputs);
        self.rewirings
            .iter()
            .for_each(|rewiring| rewiring(&mut wave));
        if !self.scene.is_named {
            wave = wave.anonymous(&mut Rng::with_seed(self.scene.rng.get_seed()));
        }
        let size = self.gives_size.then_some(self.scene.size);
        Check {
            size,
            pins: self.pins,
            ..Check::default()
        }
        .file(wave.vcd())
    }

    pub fn run(&self) -> Result<(), Miss> {
        let miss = |is_false_alarm, what: String| Miss {
            is_false_alarm,
            story: format!("{}, {:?}: {what}", self.scene, self.words),
        };
        let report = self
            .check()
            .map_err(|error| miss(false, error.to_string().replace('\n', " ")))?;
        let named = causes(&report);
        let is_there = |cause: &&str| self.causes.iter().any(|right| right.contains(cause));
        let is_named = |right: &&[&str]| right.iter().any(|cause| named.contains(cause));
        let said: String = report
            .diagnosis
            .causes
            .iter()
            .map(ToString::to_string)
            .collect();
        let text = |codes: &Vec<u8>| {
            let text: String = codes
                .iter()
                .map(|&code| Rom::A00.decode(code).unwrap_or("?"))
                .collect();
            text.trim_end().replace('ﾟ', "°")
        };
        let told = report
            .diagnosis
            .meant()
            .map(|rows| [0, 1].map(|row| rows[row].trim_end().replace('ﾟ', "°")));
        // Only a language could tell in which order unnamed wires choose among its letters.
        let is_legible = self.scene.is_named
            || self.scene.bus.has_nibbles()
            || !self.scene.bus.is_direct()
            || self.scene.language == "English";
        let is_right = named.iter().all(is_there)
            && self.causes.iter().all(is_named)
            && self.words.iter().all(|word| said.contains(word))
            && (self.meant.as_ref()).is_none_or(|meant| {
                !is_legible || told == Some([text(&meant[0]), text(&meant[1])])
            });
        let story = format!(
            "{named:?} {told:?} {} {}",
            report.pins,
            said.lines().next().unwrap_or_default()
        );
        is_right
            .then_some(())
            .ok_or_else(|| miss(!named.iter().all(is_there), story))
    }
}
