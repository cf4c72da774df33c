//! Knows what was handed out when it comes back, however it was saved again.

use serde::Deserialize;

use crate::base::fingerprint::Fingerprint;
use crate::judge::{Candidate, Effort, Question};
use crate::syntax::decode;
use crate::theory::shape;

/// Nothing larger is handed out, and shapes are not worth finding for more. In bytes.
const LARGEST_HANDOUT: usize = 256 << 10;

/// A file's model without its names and its layout, or where it has none its text without blanks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity {
    pub whole: Fingerprint,
    /// Without the model's conventions, which is how some sealed assignments have their starters.
    shape: Fingerprint,
}

impl Identity {
    /// `candidate` was read from these `bytes`.
    pub(crate) fn of(candidate: &Candidate, bytes: &[u8]) -> Option<Self> {
        if bytes.len() > LARGEST_HANDOUT {
            return None;
        }
        Some(match &candidate.compiled {
            Ok(read) => {
                Self { whole: shape::with_conventions(&read.model), shape: shape::of(&read.model) }
            }
            Err(_) => {
                let text =
                    Fingerprint::of(decode::text(bytes).split_whitespace().collect::<String>());
                Self { whole: text, shape: text }
            }
        })
    }

    pub(crate) fn read(bytes: &[u8], name: &str, question: &Question) -> Option<Self> {
        Self::of(&question.read(bytes, name, Effort::VerdictOnly), bytes)
    }

    pub(crate) fn is(self, starter: Fingerprint) -> bool {
        self.whole == starter || self.shape == starter
    }
}

/// The references that an `assignment.toml` names, be it of another version than ours.
pub(crate) fn references_named(config: &[u8]) -> Vec<String> {
    #[derive(Deserialize)]
    struct Table {
        reference: Option<String>,
        #[serde(default)]
        exercise: Vec<Table>,
    }
    let top = toml::from_str::<Table>(&decode::text(config)).ok();
    let names = top.into_iter().flat_map(|top| top.exercise).filter_map(|table| table.reference);
    names.map(|name| name.replace('\\', "/").trim_start_matches("./").to_owned()).collect()
}
