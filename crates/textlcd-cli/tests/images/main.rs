//! Draws the pictures in docs/images, and fails if the files differ. To draw them again:
//!
//!     TEXTLCD_REDRAW=1 cargo test -p textlcd-cli --test images

mod bitmap;
mod showcase;
#[path = "../support/mod.rs"]
mod support;
mod symptoms;

use std::{env, fs, path::Path};

/// Compares `drawn` with the file of that name, after `read` has made sense of each.
#[track_caller]
fn keep_fresh<T: PartialEq>(name: &str, drawn: &[u8], read: impl Fn(&[u8]) -> T) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../docs/images")
        .join(name);
    if env::var_os("TEXTLCD_REDRAW").is_some() {
        fs::write(&path, drawn).unwrap();
    }
    assert!(
        fs::read(&path).is_ok_and(|kept| read(&kept) == read(drawn)),
        "docs/images/{name} is stale: run `TEXTLCD_REDRAW=1 cargo test -p textlcd-cli --test images`"
    );
}
