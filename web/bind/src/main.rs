//! `bind ENGINE.wasm FOLDER`

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, engine, folder] = &Vec::from_iter(std::env::args())[..] else {
        bail!("give the engine's .wasm file, and a folder for its bindings");
    };
    Bindgen::new()
        .input_path(engine)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(folder)
}
