//! A progress bar on a terminal, for files that take a while.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use textlcd_capture::Capture;

/// A file that is read faster than this gets no bar.
const PATIENCE: Duration = Duration::from_millis(250);

/// It is drawn on standard error if that is a terminal, and wiped when it is dropped.
#[derive(Debug)]
pub struct Bar(ProgressBar);

impl Bar {
    pub fn follow(capture: &mut Capture) -> Self {
        let style =
            ProgressStyle::with_template("reading {wide_bar} {percent:>3}% of {total_bytes}");
        let bar = ProgressBar::no_length()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let shown = bar.clone();
        if !bar.is_hidden() {
            capture.on_progress(move |done, total| {
                if shown.elapsed() > PATIENCE {
                    shown.set_length(total);
                    shown.set_position(done);
                }
            });
        }
        Self(bar)
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.0.length().is_some() {
            self.0.finish_and_clear();
        }
    }
}
