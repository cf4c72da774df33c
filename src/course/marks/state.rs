//! The one file that a regrade reads. Every run writes it, whatever reports are asked for, and no
//! file's time is ever consulted.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use super::evidence::{Evidence, Leftover, LeftoverKind};
use super::similar::Traits;
use super::{Results, Row, first_release};
use crate::base::fingerprint::Fingerprint;
use crate::course::submission::Claim;
use crate::judge::{Detail, Disclosure};
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::decode;

pub(crate) const FILE_NAME: &str = ".nerode-state.json";

/// The first version had flags, and none of the evidence for them.
const VERSION: u32 = 2;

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
struct State<'a> {
    schema: u32,
    whole_origin: Option<Fingerprint>,
    /// One for each row.
    bases: Vec<Basis>,
    /// These three are of the rows that have any, by their positions.
    #[serde(default)]
    traits: Vec<(usize, Cow<'a, Traits>)>,
    #[serde(default)]
    evidence: Vec<(usize, Cow<'a, Evidence>)>,
    #[serde(default)]
    disclosures: Vec<(usize, Disclosure)>,
    #[serde(default)]
    leftovers: Cow<'a, [Leftover]>,
    #[serde(default)]
    claims: Cow<'a, [Claim]>,
    results: Cow<'a, Results>,
}

pub(crate) fn write(results: &Results, out: &mut impl Write) -> io::Result<()> {
    let mut state = State {
        schema: VERSION,
        whole_origin: results.whole_origin,
        bases: results.rows.iter().map(|row| row.basis).collect(),
        traits: Vec::new(),
        evidence: Vec::new(),
        disclosures: Vec::new(),
        leftovers: Cow::from(&results.leftovers),
        claims: Cow::from(&results.claims),
        results: Cow::Borrowed(results),
    };
    for (index, row) in results.rows.iter().enumerate() {
        state.traits.extend(row.traits.as_deref().map(|traits| (index, Cow::Borrowed(traits))));
        if row.evidence != Evidence::default() {
            state.evidence.push((index, Cow::Borrowed(&row.evidence)));
        }
        if let Some(details) = &row.details
            && details.disclosure != Disclosure::Verdict
        {
            state.disclosures.push((index, details.disclosure));
        }
    }
    Ok(serde_json::to_writer(out, &state)?)
}

/// Empty if nothing has been graded into `folder`.
pub(crate) fn read(folder: &Path) -> Fallible<Results> {
    let path = folder.join(FILE_NAME);
    if !path.exists() {
        return first_release::read(folder);
    }
    let state: State<'_> = read_json(&path, VERSION)?;
    let mut results = state.results.into_owned();
    for (row, mut basis) in results.rows.iter_mut().zip(state.bases) {
        if state.schema == VERSION {
            row.evidence = Evidence::default();
        } else if let Basis::Known { detail, .. } = &mut basis {
            // It is graded again if its files are there, so that its flags get their evidence.
            *detail = Detail::Literal;
        }
        row.basis = basis;
    }
    for (index, traits) in state.traits {
        if let Some(row) = results.rows.get_mut(index) {
            row.traits = Some(Box::new(traits.into_owned()));
        }
    }
    for (index, evidence) in state.evidence {
        if let Some(row) = results.rows.get_mut(index) {
            row.evidence = evidence.into_owned();
        }
    }
    for (index, disclosure) in state.disclosures {
        if let Some(details) = results.rows.get_mut(index).and_then(|row| row.details.as_mut()) {
            details.disclosure = disclosure;
        }
    }
    let mut leftovers = state.leftovers.into_owned();
    if state.schema < VERSION {
        leftovers.extend(results.rows.iter().filter_map(comment_of));
    }
    Ok(Results {
        whole_origin: state.whole_origin,
        leftovers,
        claims: state.claims.into_owned(),
        ..results
    })
}

/// The first version kept an author's comment with the row.
fn comment_of(row: &Row) -> Option<Leftover> {
    let text = row.flags.own_comment.clone()?;
    Some(Leftover {
        student: Some(row.student.clone()),
        file: row.outcome.file.clone()?,
        content: Fingerprint::of(&text),
        kind: LeftoverKind::Comment { line: None, text },
        attachment: None,
    })
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path, latest: u32) -> Fallible<T> {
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
        schema if schema <= latest => serde_json::from_str(&text).map_err(damaged),
        later => Err(Diagnostic::io(
            "read",
            path,
            format_args!("its schema {later} is from a later nerode"),
        )
        .with_help("upgrade nerode")),
    }
}
