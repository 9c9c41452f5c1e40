//! `textlcd check`.

use serde::Deserialize;
use textlcd_capture::{Capture, Inference, Pins};
use textlcd_sim::Settings;
use wasm_bindgen::prelude::*;

use crate::{
    catalogue::Chosen,
    report::{self, Written},
};

#[wasm_bindgen(raw_module = "../src/progress.ts")]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(share: f64);
}

#[derive(Deserialize)]
struct Options {
    #[serde(flatten)]
    chosen: Chosen,
    pins: String,
}

#[wasm_bindgen]
pub fn check(name: &str, file: Vec<u8>, options: &str) -> Result<Written, JsError> {
    let options: Options = serde_json::from_str(options)?;
    let choice = options.chosen.parse()?;
    let pins: Pins = options
        .pins
        .parse()
        .map_err(|cause| JsError::new(&format!("--pins {cause}")))?;
    let mut capture = Capture::from_bytes(name, file)?;
    capture.on_progress(|done, total| report_progress(done as f64 / total.max(1) as f64));
    let inference = Inference::new(&capture, &pins)?;
    let for_page = inference.again()?.replay_as(&choice, Settings::default());
    let report = inference.replay_as(&choice, Settings::default()).finish()?;
    report::write(&capture, &report, None, Some(for_page))
}
