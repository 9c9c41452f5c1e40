//! Which line carries each pin.

use std::ops::{Index, IndexMut};

use textlcd_sim::Pin;
use textlcd_spec::{BusWidth, Wiring};

pub const PIN_COUNT: usize = Pin::ALL.len();

/// For each pin, the index of a line: a channel of the capture, or an output of an expander.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wires([Option<usize>; PIN_COUNT]);

/// The data pins that a bus of this width uses, lowest first.
pub fn data_pins(width: BusWidth) -> &'static [Pin] {
    match width {
        BusWidth::Four => &Pin::DATA[4..],
        BusWidth::Eight => &Pin::DATA[..],
    }
}

impl Wires {
    /// The outputs of an expander, on a board that is wired in this way.
    pub fn of_board(wiring: Wiring) -> Self {
        let data = Pin::DATA[4..].iter().copied().zip(wiring.data().map(Some));
        let control = [
            (Pin::Rs, Some(wiring.rs())),
            (Pin::Rw, wiring.rw()),
            (Pin::E, Some(wiring.e())),
            (Pin::E2, wiring.e2()),
        ];
        data.chain(control)
            .filter_map(|(pin, bit)| Some((pin, usize::from(bit?))))
            .collect()
    }

    #[must_use]
    pub fn with(mut self, pin: Pin, line: impl Into<Option<usize>>) -> Self {
        self[pin] = line.into();
        self
    }

    /// The same with `pin` on `line`. A pin that was there takes the line that `pin` leaves.
    #[must_use]
    pub fn swapped(mut self, pin: Pin, line: usize) -> Self {
        if let Some(displaced) = self.pin_on(line) {
            self[displaced] = self[pin];
        }
        self.with(pin, line)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Pin, usize)> + '_ {
        Pin::ALL.iter().filter_map(|&pin| Some((pin, self[pin]?)))
    }

    /// The same pins, with the lines numbered another way.
    pub fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> Self {
        Self(self.0.map(|line| number(line?)))
    }

    pub fn pin_on(&self, line: usize) -> Option<Pin> {
        self.iter().find(|wire| wire.1 == line).map(|wire| wire.0)
    }

    pub fn width(&self) -> BusWidth {
        if self[Pin::D0].is_some() {
            BusWidth::Eight
        } else {
            BusWidth::Four
        }
    }

    /// RS and the data pins: what a strobe must latch.
    pub fn latched_pins(&self) -> impl Iterator<Item = Pin> + use<> {
        data_pins(self.width()).iter().copied().chain([Pin::Rs])
    }
}

impl FromIterator<(Pin, usize)> for Wires {
    fn from_iter<I: IntoIterator<Item = (Pin, usize)>>(wires: I) -> Self {
        (wires.into_iter()).fold(Self::default(), |all, (pin, line)| all.with(pin, line))
    }
}

impl Index<Pin> for Wires {
    type Output = Option<usize>;

    fn index(&self, pin: Pin) -> &Option<usize> {
        &self.0[pin as usize]
    }
}

impl IndexMut<Pin> for Wires {
    fn index_mut(&mut self, pin: Pin) -> &mut Option<usize> {
        &mut self.0[pin as usize]
    }
}
