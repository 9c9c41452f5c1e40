//! Finds where a sketch expects its display, from what it does. The inference is that of `check`.

mod bus;
mod pins;
mod read_line;

use textlcd_capture::{Capture, Inference, Pins};
use textlcd_sim::{Connection, EventKind, Pin, Settings, choice::ModuleChoice};

pub use bus::{BusSearch, USUAL_ADDRESSES, possible_at};
pub use pins::PinSearch;

/// So many characters leave no doubt about the wiring.
const CONCLUSIVE_TEXT: usize = 24;

/// A display in a recording.
struct Sighting {
    connection: Connection,
    /// Each pin with its channel.
    channels: Vec<(Pin, usize)>,
    /// How many characters it was sent, up to `CONCLUSIVE_TEXT`.
    text: usize,
    is_garbled: bool,
}

impl Sighting {
    fn within(vcd: String) -> Option<Self> {
        let capture = Capture::from_bytes("wires", vcd.into_bytes()).ok()?;
        let inference = Inference::new(&capture, &Pins::default()).ok()?;
        let (connection, channels) = (inference.connection(), inference.channels());
        let mut replay = inference.replay_as(
            &ModuleChoice::default(),
            Settings::default().with_ignore_timing(true),
        );
        let text = replay
            .by_ref()
            .map_while(Result::ok)
            .filter(|event| event.kind == EventKind::WriteData);
        let text = text.take(CONCLUSIVE_TEXT).count();
        Some(Self {
            connection,
            channels,
            text,
            is_garbled: replay.finish().ok()?.has_errors(),
        })
    }
}
