//! The display's own report, with what only the desk knows of the wires.

use textlcd_capture::Error;
use textlcd_sim::{Diagnosis, Observation, Time};

use super::Desk;
use crate::{
    Examination, mismatch,
    search::{USUAL_ADDRESSES, possible_at},
};

impl Desk {
    /// Judges the run so far. It is quick, as its capture has only the first moments.
    ///
    /// # Errors
    ///
    /// If the recording cannot be read.
    pub fn examine(&self, time: Time) -> Result<Examination, Error> {
        self.display.advance(time);
        self.examine_on(time, self.display.opening())
    }

    /// The same with the whole [recording](Self::recording) as its capture.
    ///
    /// # Errors
    ///
    /// If the recording cannot be read.
    pub fn examine_in_full(&self, time: Time) -> Result<Examination, Error> {
        let mut examination = self.examine_on(time, self.recording(time))?;
        if !self.display.is_recording() {
            let remark =
                "the run is long, so the slider and the waveforms cover only its beginning";
            examination.remarks.push(remark.into());
        }
        Ok(examination)
    }

    fn examine_on(&self, time: Time, vcd: String) -> Result<Examination, Error> {
        let mut examination = self.display.examine(&self.setup.name, vcd)?;
        let (report, board) = (&mut examination.report, &self.display.hookup);
        let is_unused = board.address().is_none() && self.display.bench.counters().strobes == 0;
        let for_a_display = (self.bus_search.missed().into_iter())
            .find(|address| USUAL_ADDRESSES.contains(address));
        if let Some(diagnosis) = self.mismatch(time, report.has_errors()) {
            report.diagnosis = diagnosis;
        } else if let Some(address) = for_a_display.filter(|_| is_unused) {
            report.diagnosis.causes = vec![mismatch::on_i2c(address, board)];
        }
        if report.diagnosis.causes.is_empty() {
            examination.remarks.extend(self.unanswered());
        }
        if self.pin_search.has_seen_software_i2c {
            let remark =
                "the sketch makes I2C in software, and only the Uno's own I2C port is answered";
            examination.remarks.push(remark.into());
        }
        Ok(examination)
    }

    fn unanswered(&self) -> Option<String> {
        // A library may try several addresses to find its display.
        let is_search = |address| {
            self.display
                .hookup
                .address()
                .and(possible_at(address).next())
                .is_some()
        };
        let missed = self
            .bus_search
            .missed()
            .into_iter()
            .filter(|&address| !is_search(address));
        let addresses =
            Vec::from_iter(missed.map(|address| format!("{address:#04x}"))).join(" or ");
        (!addresses.is_empty()).then(|| {
            format!("nothing answers at I2C address {addresses}, as only the display is emulated")
        })
    }

    /// The diagnosis of the display that the sketch expects, if the real one shows something else
    /// or has errors, and the wires say why.
    fn mismatch(&self, time: Time, has_errors: bool) -> Option<Diagnosis> {
        let expected = self.expected.as_ref()?;
        let cause = mismatch::on_pins(
            &expected.hookup,
            &self.display.hookup,
            self.pins.serial,
            self.were_outputs,
        )?;
        expected.advance(time);
        let (emulator, real) = (expected.bench.emulator(), self.display.bench.snapshot());
        let meant = emulator.snapshot();
        let observation = Observation {
            size_is_assumed: self.setup.module.name.is_none(),
            order_is_inferred: true,
            may_end_early: true,
            undone: Some(cause),
            ..Observation::default()
        };
        // With a display of its own on I2C, the one on pins is a second.
        let is_served = self.display.hookup.address().is_some() && real.display_on();
        let differs = (real.codes(), real.display_on()) != (meant.codes(), meant.display_on());
        ((differs || has_errors) && !is_served)
            .then(|| emulator.diagnosis_given(&observation, emulator.findings()))
    }
}
