//! Knows what was handed out when it comes back, however it was saved again.

use serde::Deserialize;

use crate::base::fingerprint::Fingerprint;
use crate::judge::Criteria;
use crate::syntax::{self, decode};
use crate::theory::shape;

/// Nothing larger is handed out, and shapes are not worth finding for more. In bytes.
pub(crate) const LARGEST_HANDOUT: usize = 256 << 10;

/// The shape of a file's model, or where it has none its text without any blanks.
pub(crate) fn identity(bytes: &[u8], name: &str, criteria: &Criteria) -> Option<Fingerprint> {
    if bytes.len() > LARGEST_HANDOUT {
        return None;
    }
    Some(match syntax::read(bytes, name, &criteria.read_options(), criteria.budget).model {
        Ok(model) => shape::of(&model),
        Err(_) => Fingerprint::of(decode::text(bytes).split_whitespace().collect::<String>()),
    })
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
