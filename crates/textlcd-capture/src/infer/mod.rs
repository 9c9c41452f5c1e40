//! Works out the bus, and which channel is which pin.
//!
//! [`survey`] keeps the recent edges of each channel, and offers a channel that has had enough of
//! them to [`parallel`], [`i2c`] and [`spi`] as their clock. Each proposes readings from the names
//! ([`hints`]) and from the shape of the signals, and scores them by how much the bytes look like a
//! display's ([`traffic`]), if need be with a fault undone ([`distorted`]). An expander's outputs are
//! searched like a parallel bus ([`backpack`]). Every weight is in [`weights`].

mod backpack;
mod coarse;
mod distorted;
mod hints;
mod i2c;
mod line;
mod make;
mod opening;
mod parallel;
mod reading;
mod score;
mod search;
mod second_strobe;
mod seen;
mod shape;
mod spi;
mod strobes;
mod survey;
mod traffic;
mod verdict;
mod view;
mod weights;

pub use opening::Opening;
pub use reading::Oddity;
pub use score::Score;
pub use verdict::{Verdict, watched};
