//! The one file that a regrade reads. Every run writes it, whatever reports are asked for, and no
//! file's time is ever consulted.

use std::io::{self, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use super::similar::Traits;
use super::strays::Stray;
use super::{Results, SCHEMA, first_release};
use crate::base::fingerprint::Fingerprint;
use crate::course::grading::Detail;
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::decode;

pub(crate) const FILE_NAME: &str = ".nerode-state.json";

/// What a row was worked out from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Basis {
    /// It is from a release that did not say.
    #[default]
    Unknown,
    /// The same, and that release's reports disagree about it.
    Contested,
    #[serde(serialize_with = "as_list")]
    Known {
        exercise: Fingerprint,
        /// Of all the student's files, since a second look tries them all.
        files: Fingerprint,
        /// Of the name of the submissions.
        origin: Fingerprint,
        detail: Detail,
        /// Of the file that was graded, or with none of them all.
        #[serde(default)]
        answer: Fingerprint,
    },
}

/// Without the names of the fields, which would be most of it. It is read either way.
fn as_list<S: Serializer>(
    exercise: &Fingerprint,
    files: &Fingerprint,
    origin: &Fingerprint,
    detail: &Detail,
    answer: &Fingerprint,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    (exercise, files, origin, detail, answer).serialize(serializer)
}

impl Basis {
    pub(crate) fn answer(self) -> Option<Fingerprint> {
        if let Self::Known { answer, .. } = self { Some(answer) } else { None }
    }
}

/// The results, and beside them what `results.json` leaves out.
#[derive(Serialize, Deserialize)]
struct State<R> {
    schema: u32,
    whole_origin: Option<Fingerprint>,
    /// One for each row.
    bases: Vec<Basis>,
    /// One for each unmatched file.
    strays: Vec<Option<Stray>>,
    /// The rows that have any, by their positions.
    #[serde(default)]
    traits: Vec<(usize, Box<Traits>)>,
    results: R,
}

pub(crate) fn write(results: &Results, out: &mut impl Write) -> io::Result<()> {
    let state = State {
        schema: SCHEMA,
        whole_origin: results.whole_origin,
        bases: results.rows.iter().map(|row| row.basis).collect(),
        strays: results.unmatched.iter().map(|file| file.stray.clone()).collect(),
        traits: (0..)
            .zip(&results.rows)
            .filter_map(|(index, row)| Some((index, row.traits.clone()?)))
            .collect(),
        results,
    };
    Ok(serde_json::to_writer(out, &state)?)
}

/// Empty if nothing has been graded into `folder`.
pub(crate) fn read(folder: &Path) -> Fallible<Results> {
    let path = folder.join(FILE_NAME);
    if !path.exists() {
        return first_release::read(folder);
    }
    let State { whole_origin, bases, strays, traits, mut results, .. } =
        read_json::<State<Results>>(&path)?;
    results.rows.iter_mut().zip(bases).for_each(|(row, basis)| row.basis = basis);
    results.unmatched.iter_mut().zip(strays).for_each(|(file, stray)| file.stray = stray);
    for (index, traits) in traits {
        if let Some(row) = results.rows.get_mut(index) {
            row.traits = Some(traits);
        }
    }
    Ok(Results { whole_origin, ..results })
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Fallible<T> {
    #[derive(Deserialize)]
    struct Version {
        schema: u32,
    }
    let bytes = std::fs::read(path).map_err(|error| Diagnostic::io("read", path, error))?;
    let text = decode::text(&bytes);
    let damaged = |error| {
        Diagnostic::io("read", path, error)
            .with_help("grade the whole class again, without `--student` and `--exercise`")
    };
    match serde_json::from_str::<Version>(&text).map_err(damaged)?.schema {
        SCHEMA => serde_json::from_str(&text).map_err(damaged),
        later => Err(Diagnostic::io(
            "read",
            path,
            format_args!("its schema {later} is from a later nerode"),
        )
        .with_help("upgrade nerode")),
    }
}
