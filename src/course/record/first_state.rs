//! Reads the first version of the state file, which had flags and none of their evidence.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::state::State;
use crate::base::fingerprint::Fingerprint;
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::similar::Traits;
use crate::course::marks::{Basis, Inherited, Results, Row};

#[derive(Deserialize)]
struct Stored {
    /// Of the name of the submissions that were last graded whole.
    whole_origin: Option<Fingerprint>,
    bases: Vec<StoredBasis>,
    #[serde(default)]
    traits: Vec<(usize, Traits)>,
    results: Results,
}

#[derive(Deserialize)]
enum StoredBasis {
    Unknown,
    Contested,
    Known {
        exercise: Fingerprint,
        #[serde(rename = "files")]
        _files: IgnoredAny,
        origin: Fingerprint,
        #[serde(rename = "detail")]
        _detail: IgnoredAny,
        #[serde(default)]
        answer: Option<Fingerprint>,
    },
}

pub(super) fn read(text: &str) -> serde_json::Result<State> {
    let Stored { whole_origin, bases, traits, mut results } = super::parse(text)?;
    for (row, basis) in results.rows.iter_mut().zip(bases) {
        row.basis = match basis {
            StoredBasis::Unknown => Basis::default(),
            StoredBasis::Contested => Basis::Contested,
            StoredBasis::Known { exercise, origin, answer, .. } => Basis::Inherited(Inherited {
                exercise: Some(exercise),
                first_answer: answer,
                came_apart: Some(origin) != whole_origin,
            }),
        };
    }
    for (index, traits) in traits {
        if let Some(row) = results.rows.get_mut(index) {
            row.traits = Some(Box::new(traits));
        }
    }
    results.leftovers = results.rows.iter().filter_map(comment_of).collect();
    Ok(State { results, is_whole: whole_origin.is_some(), ..State::default() })
}

/// An author's comment was kept with the row.
fn comment_of(row: &Row) -> Option<Leftover> {
    let text = row.flags.own_comment.clone()?;
    Some(Leftover {
        student: Some(row.student.clone()),
        file: row.outcome.file.clone()?,
        content: Fingerprint::of(&text),
        kind: LeftoverKind::Comment { line: None, text },
    })
}
