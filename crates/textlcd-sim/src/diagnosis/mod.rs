//! From the recorded traffic to the thing that the user must change.
//!
//! Cheap signs propose suspects. Each is undone on the recording, the traffic is replayed, and what
//! makes it make sense is kept. Then the search goes on in the mended traffic, so that a second
//! fault is found and a consequence is not. It works from the wires inwards:
//!
//! | Stage | Looks at | Keeps a suspect if undoing it |
//! |---|---|---|
//! | [`lines`] | The levels at each strobe | makes the bytes far less surprising |
//! | [`strobes`] | How the controller took the strobes | makes a broken rule hold |
//! | [`text`] | What the bytes did to the glass | makes its sign go away |

mod backlight_off;
mod case;
mod cause;
mod lines;
mod meant;
mod observation;
mod strobes;
mod text;
mod words;
mod wrong_board;

pub(crate) use case::Case;
use case::Trust;
pub use cause::{Cause, CauseKind, Diagnosis};
pub use lines::{Explainer, Explanation};
pub use observation::Observation;
pub use strobes::is_for_st7032;

pub(crate) fn diagnose(mut case: Case) -> Diagnosis {
    case.causes.extend(case.observation.undone.clone());
    case.causes.extend(wrong_board::find(&case));
    lines::examine(&mut case);
    if case.trust > Trust::Nothing {
        strobes::examine(&mut case);
    }
    let mut meant = None;
    if case.trust > Trust::Nothing {
        meant = text::examine(&mut case);
        case.causes.extend(backlight_off::find(&case));
    }
    Diagnosis {
        meant: meant.filter(|_| !case.causes.is_empty()),
        causes: case.causes,
    }
}
