//! What sysfs says about an I2C bus.

use std::fs;
use std::path::{Path, PathBuf};

/// The bus's clock, where the device tree states it.
pub fn clock_hz(bus: &Path) -> Option<u32> {
    // A channel of a multiplexer runs at the clock of an adapter above it. Of several figures,
    // the highest is the safe one to believe.
    let folder = fs::canonicalize(folder(bus)?).ok()?;
    let adapters = folder.ancestors().filter(|folder| number(folder).is_some());
    let stated =
        adapters.filter_map(|adapter| fs::read(adapter.join("of_node/clock-frequency")).ok());
    let clocks = stated.filter_map(|cell| cell.try_into().ok().map(u32::from_be_bytes));
    clocks.filter(|&hz| hz > 0).max()
}

/// What the adapter's driver calls it, such as `MCP2221 usb-i2c bridge`.
pub fn adapter_name(bus: &Path) -> Option<String> {
    fs::read_to_string(folder(bus)?.join("name")).ok()
}

/// The name of the kernel driver that owns an address.
pub fn driver(bus: &Path, address: u8) -> Option<String> {
    let folder = folder(bus)?;
    let link = folder.join(format!("{}-{address:04x}/driver", number(&folder)?));
    Some(
        fs::canonicalize(link)
            .ok()?
            .file_name()?
            .to_str()?
            .to_owned(),
    )
}

fn folder(bus: &Path) -> Option<PathBuf> {
    Some(Path::new("/sys/bus/i2c/devices").join(fs::canonicalize(bus).ok()?.file_name()?))
}

fn number(adapter: &Path) -> Option<u32> {
    adapter
        .file_name()?
        .to_str()?
        .strip_prefix("i2c-")?
        .parse()
        .ok()
}
