//! The limits on the edges of E, RS and the data. A host that does not wait between its edges
//! breaks several at once, and that is one cause.

use crate::{
    Finding, Rule,
    diagnosis::{Cause, case::Case, words},
};

fn is_edge_limit(rule: Rule) -> bool {
    use Rule::*;
    matches!(
        rule,
        EnablePulse | EnableCycle | AddressSetup | AddressHold | DataSetup | DataHold
    )
}

/// A cause for each error at the pins, but only one for all those of the edges.
pub fn causes(case: &Case) -> Vec<Cause> {
    let at_the_pins = case
        .errors()
        .filter(|finding| super::is_at_the_pins(finding.rule));
    let (edges, others): (Vec<&Finding>, Vec<_>) =
        at_the_pins.partition(|finding| is_edge_limit(finding.rule));
    let of_edges = edges.split_first().map(|(first, rest)| {
        let mut cause = Cause::of(first);
        if !rest.is_empty() {
            let rules = words::list(rest.iter().map(|finding| finding.rule));
            cause.message += &format!(" The same haste breaks {rules}.");
            cause.help = "Wait between the edges: set RS and the data, wait 100 ns, hold E high for 500 ns, and wait 700 ns before the next change.".into();
        }
        cause
    });
    others.into_iter().map(Cause::of).chain(of_edges).collect()
}
