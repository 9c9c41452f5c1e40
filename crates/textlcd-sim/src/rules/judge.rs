//! Holds measurements to their limits, and keeps the score.

use super::breach::{Breach, Report, Shortfall};
use crate::{Limit, Margin, Rule, Settings, Time, Verdict, pins::Pins, time::Blur};

#[derive(Clone, Debug)]
pub(crate) struct Judge {
    resolution: Time,
    uncertainty: Time,
    ignore_timing: bool,
    /// While set, nothing is held against the host.
    pub muted: bool,
    /// What was found before the last power cycle.
    closed: Box<Score>,
    /// What may yet turn out to be the host powering up.
    set_aside: Box<Score>,
    score: Box<Score>,
}

/// A tally for each rule, and the worst margin on each limit.
#[derive(Clone, Debug, Default)]
struct Score {
    reports: [Option<Report>; Rule::ALL.len()],
    margins: [Option<Margin>; Limit::COUNT],
}

impl Score {
    fn add_report(&mut self, report: Report) {
        Report::tally(&mut self.reports[report.breach.rule() as usize], report);
    }

    fn add_margin(&mut self, margin: Margin) {
        let worst = &mut self.margins[margin.limit as usize];
        if worst.is_none_or(|worst| margin.badness() > worst.badness()) {
            *worst = Some(margin);
        }
    }

    fn absorb(&mut self, other: &Self) {
        for &report in other.reports.iter().flatten() {
            self.add_report(report);
        }
        for &margin in other.margins.iter().flatten() {
            self.add_margin(margin);
        }
    }
}

impl Judge {
    pub fn new(settings: Settings) -> Self {
        Self {
            resolution: settings.resolution.max(Time::ZERO),
            uncertainty: Time::ZERO,
            ignore_timing: settings.ignore_timing,
            muted: false,
            closed: Box::default(),
            set_aside: Box::default(),
            score: Box::default(),
        }
    }

    pub fn resolution(&self) -> Time {
        self.resolution
    }

    pub fn set_resolution(&mut self, resolution: Time) {
        self.resolution = resolution.max(Time::ZERO);
    }

    /// How much later than its stamp the present traffic may have been.
    pub fn set_uncertainty(&mut self, uncertainty: Time) {
        self.uncertainty = uncertainty.max(Time::ZERO);
    }

    pub fn blur(&self) -> Blur {
        Blur(if self.ignore_timing {
            Time::MAX
        } else {
            self.resolution + self.uncertainty
        })
    }

    pub fn report(&mut self, report: Report) {
        if !self.muted {
            self.score.add_report(report);
        }
    }

    /// Holds the span between two edges to a limit, if the first was seen. True if it is broken.
    pub fn measure(
        &mut self,
        limit: Limit,
        required_ns: impl Into<i64>,
        from: Option<Time>,
        to: Time,
        pins: Pins,
    ) -> bool {
        let Some(from) = from else { return false };
        let Some(shortfall) = self.weigh(limit, Time::ns(required_ns), from, to) else {
            return false;
        };
        let report = Report::at(from.max(to), Breach::TooShort(limit, shortfall));
        self.report(report.reaching(from.min(to)).on(pins));
        true
    }

    /// Notes the margin on a limit, and leaves it to the caller to report a shortfall.
    pub fn weigh(
        &mut self,
        limit: Limit,
        required: Time,
        from: Time,
        to: Time,
    ) -> Option<Shortfall> {
        let (measured, blur) = (to - from, self.blur());
        let verdict = if blur.proves_long(measured, required) {
            Verdict::Met
        } else if blur.proves_short(measured, required) {
            Verdict::Broken
        } else {
            Verdict::TooCoarse
        };
        self.note(limit, required, measured, to, verdict);
        (verdict == Verdict::Broken).then_some(Shortfall { measured, required })
    }

    /// Two pins changed in one write to an expander. That is certain at any resolution.
    pub fn same_write(&mut self, limit: Limit, required_ns: u16, time: Time, pins: Pins) {
        let required = Time::ns(required_ns);
        if required == Time::ZERO || self.ignore_timing {
            return self.note(limit, required, Time::ZERO, time, Verdict::Met);
        }
        self.note(limit, required, Time::ZERO, time, Verdict::Broken);
        self.report(Report::at(time, Breach::SameWrite(limit, required)).on(pins));
    }

    /// Makes all that was found so far pardonable. It still counts until it is pardoned.
    pub fn set_aside(&mut self) {
        self.set_aside.absorb(&std::mem::take(&mut *self.score));
    }

    pub fn pardon(&mut self) {
        *self.set_aside = Score::default();
    }

    /// Takes back what has been held against some rules since `time`, and their margins.
    pub fn withdraw(&mut self, rules: &[Rule], time: Time) {
        for score in [&mut self.set_aside, &mut self.score] {
            for &rule in rules {
                score.reports[rule as usize].take_if(|report| report.at >= time);
            }
            let is_withdrawn = |margin: &mut Margin| {
                rules.contains(&margin.limit.rule())
                    && margin.at >= time
                    && margin.verdict == Verdict::Broken
            };
            score
                .margins
                .iter_mut()
                .for_each(|margin| _ = margin.take_if(is_withdrawn));
        }
    }

    /// Puts all that was found so far beyond pardon.
    pub fn close(&mut self) {
        let total = self.total();
        self.forget();
        *self.closed = total;
    }

    pub fn forget(&mut self) {
        (self.closed, self.set_aside, self.score) = Default::default();
    }

    /// One tally for each rule that was broken.
    pub fn reports(&self) -> Vec<Report> {
        self.total().reports.into_iter().flatten().collect()
    }

    pub fn margins(&self) -> Vec<Margin> {
        self.total().margins.into_iter().flatten().collect()
    }

    fn total(&self) -> Score {
        let mut total = Score::clone(&self.closed);
        total.absorb(&self.set_aside);
        total.absorb(&self.score);
        total
    }

    fn note(&mut self, limit: Limit, required: Time, measured: Time, at: Time, verdict: Verdict) {
        if !self.muted && !self.ignore_timing {
            self.score.add_margin(Margin {
                limit,
                required,
                measured,
                at,
                verdict,
            });
        }
    }
}
