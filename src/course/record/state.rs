//! The state file: the last run's rows, with what they were worked out from. Every run writes it,
//! whatever reports are asked for, and no file's time is ever consulted.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Fault, Record, first_state, parse, read_json};
use crate::course::marks::evidence::{Evidence, Leftover};
use crate::course::marks::similar::Traits;
use crate::course::marks::{Basis, Results};
use crate::course::submission::Claim;
use crate::judge::Disclosure;

pub(crate) const FILE_NAME: &str = ".nerode-state.json";
const VERSION: u32 = 2;
/// It changes with the source of nerode.
const BUILD: &str = env!("NERODE_BUILD");

#[derive(Default)]
pub(crate) struct State {
    pub results: Results,
    /// Those of the earlier terms.
    pub terms: Vec<Results>,
    /// Whether a run has graded every student and every exercise.
    pub is_whole: bool,
    /// Whether this very build gave the verdicts, so that they need not be reached again.
    pub is_trusted: bool,
}

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    schema: u32,
    build: Cow<'a, str>,
    record: Cow<'a, Record>,
    is_whole: bool,
    class: Term<'a>,
    terms: Vec<Term<'a>>,
}

/// Some results, and beside them what `results.json` leaves out.
#[derive(Serialize, Deserialize)]
struct Term<'a> {
    /// One for each row.
    bases: Vec<Basis>,
    /// These three are of the rows that have any, by their positions.
    traits: Vec<(usize, Cow<'a, Traits>)>,
    evidence: Vec<(usize, Cow<'a, Evidence>)>,
    disclosures: Vec<(usize, Disclosure)>,
    leftovers: Cow<'a, [Leftover]>,
    claims: Cow<'a, [Claim]>,
    results: Cow<'a, Results>,
}

impl<'a> Term<'a> {
    fn of(results: &'a Results) -> Self {
        let mut term = Self {
            bases: results.rows.iter().map(|row| row.basis).collect(),
            traits: Vec::new(),
            evidence: Vec::new(),
            disclosures: Vec::new(),
            leftovers: Cow::from(&results.leftovers),
            claims: Cow::from(&results.claims),
            results: Cow::Borrowed(results),
        };
        for (index, row) in results.rows.iter().enumerate() {
            term.traits.extend(row.traits.as_deref().map(|traits| (index, Cow::Borrowed(traits))));
            if row.evidence != Evidence::default() {
                term.evidence.push((index, Cow::Borrowed(&row.evidence)));
            }
            if let Some(details) = &row.details
                && details.disclosure != Disclosure::Verdict
            {
                term.disclosures.push((index, details.disclosure));
            }
        }
        term
    }

    fn into_results(self) -> Results {
        let mut results = self.results.into_owned();
        for (row, basis) in results.rows.iter_mut().zip(self.bases) {
            row.basis = basis;
            row.evidence = Evidence::default();
        }
        for (index, traits) in self.traits {
            if let Some(row) = results.rows.get_mut(index) {
                row.traits = Some(Box::new(traits.into_owned()));
            }
        }
        for (index, evidence) in self.evidence {
            if let Some(row) = results.rows.get_mut(index) {
                row.evidence = evidence.into_owned();
            }
        }
        for (index, disclosure) in self.disclosures {
            if let Some(details) = results.rows.get_mut(index).and_then(|row| row.details.as_mut())
            {
                details.disclosure = disclosure;
            }
        }
        Results {
            leftovers: self.leftovers.into_owned(),
            claims: self.claims.into_owned(),
            ..results
        }
    }
}

impl State {
    pub(crate) fn write(&self, record: &Record, out: &mut impl Write) -> io::Result<()> {
        let stored = Stored {
            schema: VERSION,
            build: BUILD.into(),
            record: Cow::Borrowed(record),
            is_whole: self.is_whole,
            class: Term::of(&self.results),
            terms: self.terms.iter().map(Term::of).collect(),
        };
        Ok(serde_json::to_writer(out, &stored)?)
    }
}

/// With its copy of the record, which the first version lacks.
pub(super) fn read(folder: &Path) -> Result<Option<(State, Option<Record>)>, Fault> {
    read_json(&folder.join(FILE_NAME), VERSION, |text, schema| {
        if schema < VERSION {
            return Ok((first_state::read(text)?, None));
        }
        let stored: Stored<'_> = parse(text)?;
        let state = State {
            results: stored.class.into_results(),
            terms: stored.terms.into_iter().map(Term::into_results).collect(),
            is_whole: stored.is_whole,
            is_trusted: stored.build == BUILD,
        };
        Ok((state, Some(stored.record.into_owned())))
    })
}
