//! Runs the watchers, decides what belongs to the host's powering up, and orders the findings.

use textlcd_spec::Module;

use super::{End, Judge, Report, Step, i2c::I2cWatch, strobes::StrobeWatch, wording::Wording};
use crate::{
    EventKind, Finding, Rule, Settings, Severity, Snapshot, Time, controller::Chip, settings::Wires,
};

/// A host that writes this much data without initialising is past its powering up.
const TRAFFIC_STROBES: u8 = 16;

/// How far the host has got since it, or the module, got power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// Its pins float and twitch. The first Function Set pardons all of it.
    PoweringUp {
        data_strobes: u8,
    },
    /// A twitch can look like a Function Set, so a Hitachi sequence still pardons what led to it.
    Initialising,
    Running,
}

#[derive(Clone, Debug)]
pub(crate) struct Inspector {
    pub judge: Judge,
    pub i2c: I2cWatch,
    watches: Vec<StrobeWatch>,
    stage: Stage,
    just_started: bool,
    module: Module,
    wires: Wires,
    settings: Settings,
}

impl Inspector {
    pub fn new(module: Module, wires: Wires, settings: Settings) -> Self {
        let mut inspector = Self {
            judge: Judge::new(settings),
            i2c: I2cWatch::default(),
            watches: Vec::new(),
            stage: Stage::Running,
            just_started: false,
            module,
            wires,
            settings,
        };
        inspector.begin();
        inspector
    }

    pub fn power_cycle(&mut self, time: Time) {
        self.judge.close();
        self.settings = self.settings.with_power_on(time).with_mid_stream(false);
        self.begin();
    }

    /// Forgets what was found so far.
    pub fn forget(&mut self) {
        self.judge.forget();
        self.i2c.forget();
        self.watches.iter_mut().for_each(StrobeWatch::forget);
    }

    /// A port begins a strobe or a serial transfer. A pulse that was not `seen_whole`, because E
    /// was high from the start, is the host's pin leaving its power-on state.
    pub fn begin_transfer(&mut self, seen_whole: bool) {
        let powering_up = matches!(self.stage, Stage::PoweringUp { .. });
        if powering_up {
            self.judge.set_aside();
        }
        self.judge.muted = powering_up && !seen_whole;
    }

    /// Whether the last strobe was the first of the host's first initialisation.
    pub fn host_just_started(&self) -> bool {
        self.just_started
    }

    pub fn inspect(&mut self, index: usize, step: &Step<'_>) {
        let powering_up = matches!(self.stage, Stage::PoweringUp { .. });
        self.just_started = powering_up && step.looks_like_function_set();
        if self.just_started {
            self.judge.pardon();
            self.watches.iter_mut().for_each(StrobeWatch::forget);
            self.stage = Stage::Initialising;
        }
        let watch = &mut self.watches[index];
        let threes = watch.count_threes(step, &mut self.judge);
        let is_data = step.strobe.kind() == EventKind::WriteData;
        let shows_text = is_data && step.chip.registers.display && watch.width_matches(step.chip);
        match &mut self.stage {
            Stage::PoweringUp { data_strobes } if is_data => {
                *data_strobes += 1;
                if *data_strobes == TRAFFIC_STROBES {
                    self.stage = Stage::Running;
                }
            }
            Stage::Initialising if shows_text => self.stage = Stage::Running,
            Stage::Initialising if self.wires == Wires::Serial => self.stage = Stage::Running,
            Stage::Initialising if threes == 1 => self.judge.set_aside(),
            Stage::Initialising if threes == 3 => {
                self.judge.pardon();
                self.stage = Stage::Running;
            }
            _ => {}
        }
        watch.inspect(step, self.just_started, &mut self.judge);
    }

    /// The findings if the traffic were to end here.
    pub fn findings(&self, end: End, chips: &[Chip], snapshot: &Snapshot) -> Vec<Finding> {
        let mut judge = self.judge.clone();
        judge.muted = false;
        self.i2c.conclude(&mut judge);
        for (index, (watch, chip)) in self.watches.iter().zip(chips).enumerate() {
            watch.conclude(end, chip, snapshot.hides_text(index), &mut judge);
        }
        let mut reports = judge.reports();
        reports.sort_by_key(causes_first);
        let wording = Wording::new(self.module, self.wires, self.settings);
        let findings = reports.into_iter().map(|report| wording.finding(report));
        findings.collect()
    }

    fn begin(&mut self) {
        let watch = |chip| StrobeWatch::new(self.module, chip, self.wires, self.settings);
        self.watches = (0..self.module.geometry().chips()).map(watch).collect();
        if !self.settings.mid_stream {
            self.stage = Stage::PoweringUp { data_strobes: 0 };
        }
    }
}

/// Errors come before warnings, each in the order of time. The wrong protocol comes before all,
/// since it explains whatever else is found.
fn causes_first(report: &Report) -> impl Ord + use<> {
    let (rule, severity) = (report.breach.rule(), report.breach.severity());
    let minor = (rule != Rule::WrongProtocol, severity == Severity::Warning);
    (minor, report.at, rule)
}
