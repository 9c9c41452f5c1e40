//! `swapped-nibbles`: each byte goes low half first.

use textlcd_spec::BusWidth;

use super::signs::{Signs, Suspect};
use crate::{
    diagnosis::{Cause, CauseKind, case::Case},
    sense::Distortion,
};

const PRICE: f32 = 16.0;
/// With the instructions intact, only the text can speak for it.
const PRICE_IN_TEXT_ALONE: f32 = 20.0;

pub fn suspects(signs: &Signs) -> impl Iterator<Item = Suspect> {
    let suspect = |(in_instructions, price)| Suspect {
        distortion: Distortion::SwappedNibbles { in_instructions },
        price,
    };
    let suspects = [(true, PRICE), (false, PRICE_IN_TEXT_ALONE)].map(suspect);
    (signs.width == BusWidth::Four)
        .then_some(suspects)
        .into_iter()
        .flatten()
}

pub fn cause(in_instructions: bool, case: &Case) -> Cause {
    let what = if in_instructions { "byte" } else { "character" };
    Cause::new(
        CauseKind::SwappedNibbles,
        case.began_at(),
        format!(
            "Each {what} is sent low half first. With the halves exchanged, the traffic makes sense."
        ),
        "Send bits 7 to 4 with the first strobe, and bits 3 to 0 with the second.",
    )
}
