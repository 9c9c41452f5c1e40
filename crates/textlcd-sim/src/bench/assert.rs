//! Assertions that show what was wanted beside what is there.

use crate::{
    Bench, Severity,
    glass::{frame, printable},
};

impl Bench {
    /// Asserts the text on the glass, with one string for each row from the top. Trailing spaces
    /// and trailing blank rows can be left out.
    ///
    /// A cell matches a character that [`Snapshot::rows`](crate::Snapshot::rows) gives for it, or
    /// one that the ROM shows with the cell's code, or a custom glyph's slot as `'\0'` to `'\x07'`
    /// or `'\u{E000}'` to `'\u{E007}'`.
    ///
    /// # Panics
    ///
    /// If the text differs, or is there but the display is off. The message has the
    /// [diagnosis](Self::diagnosis).
    #[track_caller]
    pub fn assert_rows<S: AsRef<str>>(&self, rows: impl IntoIterator<Item = S>) {
        self.assert_rows_with(rows, |_| None);
    }

    /// Like [`assert_rows`](Self::assert_rows), but `name` says what each custom glyph stands
    /// for, as in [`Snapshot::rows_with`](crate::Snapshot::rows_with).
    ///
    /// # Panics
    ///
    /// If the text differs, or is there but the display is off.
    #[track_caller]
    pub fn assert_rows_with<S: AsRef<str>>(
        &self,
        rows: impl IntoIterator<Item = S>,
        name: impl Fn(&[u8; 8]) -> Option<char>,
    ) {
        let snapshot = self.snapshot();
        let geometry = snapshot.module().geometry();
        let (height, cols) = (usize::from(geometry.rows()), usize::from(geometry.cols()));
        let show = |row: S| row.as_ref().chars().map(printable).collect();
        let mut wanted: Vec<String> = rows.into_iter().map(show).collect();
        wanted.resize(wanted.len().max(height), String::new());

        let difference = (0..geometry.rows())
            .zip(&wanted)
            .find_map(|(row, text)| Some((row, snapshot.first_difference(row, text, &name)?)));
        let hidden = (0..geometry.chips()).any(|chip| snapshot.hides_text(chip.into()));
        let problem = match difference {
            Some((row, col)) => format!("the display shows other text, first at ({row}, {col})"),
            None if wanted.len() > height => format!("a {geometry} has fewer rows than that"),
            None if hidden => "the text is there, but the display is off".into(),
            None => return,
        };
        let (wanted, actual) = (frame(&wanted, cols), frame(&snapshot.rows_with(name), cols));
        panic!(
            "{problem}\nwanted:\n{wanted}\nactual:\n{actual}{}",
            self.explanation()
        );
    }

    /// Asserts the dots that a cell shows, with one string for each row from the top: `#` for a
    /// dot that is on, and `.` for one that is off.
    ///
    /// # Panics
    ///
    /// If they differ.
    #[track_caller]
    pub fn assert_glyph<S: AsRef<str>>(&self, row: u8, col: u8, dots: impl IntoIterator<Item = S>) {
        let wanted: Vec<String> = dots.into_iter().map(|row| row.as_ref().into()).collect();
        let draw = |dots: &u8| format!("{dots:05b}").replace('0', ".").replace('1', "#");
        let actual: Vec<_> = self.snapshot().dots(row, col).iter().map(draw).collect();
        assert!(
            wanted == actual,
            "the cell at ({row}, {col}) shows other dots\nwanted:\n{}\nactual:\n{}",
            frame(&wanted, 5),
            frame(&actual, 5),
        );
    }

    /// Asserts that no rule was broken.
    ///
    /// # Panics
    ///
    /// If there is an error or a warning.
    #[track_caller]
    pub fn assert_no_findings(&self) {
        self.assert_none_as_bad_as(Severity::Warning);
    }

    /// Asserts that no rule was broken, warnings aside.
    ///
    /// # Panics
    ///
    /// If there is an error.
    #[track_caller]
    pub fn assert_no_errors(&self) {
        self.assert_none_as_bad_as(Severity::Error);
    }

    #[track_caller]
    fn assert_none_as_bad_as(&self, severity: Severity) {
        let findings = self.findings();
        assert!(
            findings.iter().all(|finding| finding.severity < severity),
            "the driver broke the module's rules\n{}{}",
            self.snapshot(),
            self.explanation(),
        );
    }

    /// The diagnosis and then the findings, each beginning a line.
    fn explanation(&self) -> String {
        let diagnosis = Some(self.diagnosis()).filter(|diagnosis| !diagnosis.causes.is_empty());
        let findings = self
            .findings()
            .into_iter()
            .map(|finding| finding.to_string());
        let parts = diagnosis.iter().map(ToString::to_string).chain(findings);
        parts.map(|part| format!("\n{part}")).collect()
    }
}
