//! Similar work: pairs of students who share rare features in several exercises. It is evidence
//! for a person, and never changes a mark or reaches a student.
//!
//! Features are indexed, and only those that at most three students or teams have give pairs. So the cost
//! is that of sorting the features, and not of comparing all pairs.

mod traits;

use std::collections::{BTreeMap, BTreeSet};

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::traits::Traits;
use self::traits::Triangle;
use super::{Column, Results, Row};
use crate::base::fingerprint::Fingerprint;

/// A pair is listed from so many points.
const FEWEST_POINTS: usize = 6;
const DRAWING_POINTS: usize = 3;
/// With fewer exercises no pair can be listed.
pub(crate) const FEWEST_EXERCISES: usize = FEWEST_POINTS.div_ceil(DRAWING_POINTS);
/// A feature that more students have is not rare.
const MOST_HOLDERS: usize = 3;
/// A smaller wrong language is a common mistake.
const FEWEST_STATES_OF_A_MISTAKE: usize = 3;

/// The strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    Drawing,
    Mistake,
    Machine,
}

impl Sign {
    fn points(self) -> usize {
        if self == Self::Drawing { DRAWING_POINTS } else { 1 }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Drawing => "states drawn in the same places",
            Self::Mistake => "the same rare wrong language",
            Self::Machine => "the same rare machine with spare states",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Feature<'a> {
    Triangle(Triangle),
    Mistake(&'a str),
    Shape(Fingerprint),
}

/// Two answers to one exercise.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub sign: Sign,
    pub rows: [Row; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Pair {
    /// Each is one student, or the members of a team.
    pub students: Vec<String>,
    pub others: Vec<String>,
    /// The name of the others' term, if it is an earlier one.
    pub term: Option<String>,
    pub points: usize,
    pub evidence: Vec<Evidence>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Similar {
    /// The most points first.
    pub pairs: Vec<Pair>,
    /// Larger groups that share drawings, which the pairs leave out: the students and the exercises.
    pub rings: Vec<(Vec<String>, Vec<String>)>,
}

/// An earlier term.
pub(crate) struct Term<'a> {
    name: String,
    results: &'a Results,
}

impl<'a> Term<'a> {
    /// Each is called by as much of the end of its path as tells it from the others.
    pub(crate) fn all(paths: &[PathBuf], results: &'a [Results]) -> Vec<Self> {
        let paths: Vec<PathBuf> =
            paths.iter().map(|path| path.canonicalize().unwrap_or_default()).collect();
        let ending = |path: &PathBuf, length: usize| {
            let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
            parts[parts.len().saturating_sub(length)..].join("/")
        };
        let name = |path: &PathBuf| {
            let is_telling = |&length: &usize| {
                paths
                    .iter()
                    .all(|other| other == path || ending(other, length) != ending(path, length))
            };
            ending(path, (1..=path.iter().count()).find(is_telling).unwrap_or(1))
        };
        paths
            .iter()
            .zip(results)
            .map(|(path, results)| Self { name: name(path), results })
            .collect()
    }
}

/// Whoever has handed in one piece of work: the term, of which this one is 0, and the first member.
type Holder<'a> = (usize, &'a str);

/// The members of each holder. Those of a team have the same files, under the same paths.
fn holders<'a>(terms: &[&'a Results]) -> BTreeMap<Holder<'a>, Vec<String>> {
    let mut holders: BTreeMap<Holder<'a>, Vec<String>> = BTreeMap::new();
    for (term, results) in terms.iter().enumerate() {
        let mut owners: FxHashMap<&str, &str> = FxHashMap::default();
        for grade in results.grades() {
            if let Some(file) = grade.rows.iter().find_map(|row| row.outcome.file.as_deref()) {
                let first = *owners.entry(file).or_insert(grade.student);
                holders.entry((term, first)).or_default().push(grade.student.to_owned());
            }
        }
    }
    holders
}

fn features(traits: &Traits) -> impl Iterator<Item = Feature<'static>> {
    traits.triangles().map(Feature::Triangle).chain(traits.redundant_shape.map(Feature::Shape))
}

/// Each feature of each answer to one exercise, with the position of its row, in order.
fn index<'a>(rows: &[(usize, &'a Row)], column: &Column) -> Vec<(Feature<'a>, usize)> {
    let handed_out: FxHashSet<Feature<'_>> = column.handed_out.iter().flat_map(features).collect();
    let mut index = Vec::new();
    for (position, (_, row)) in rows.iter().enumerate() {
        if let Some(code) = &row.outcome.mistake
            && row.outcome.minimal_states >= Some(FEWEST_STATES_OF_A_MISTAKE)
        {
            index.push((Feature::Mistake(code), position));
        }
        let own = row
            .traits
            .iter()
            .flat_map(|traits| features(traits))
            .filter(|feature| !handed_out.contains(feature));
        index.extend(own.map(|feature| (feature, position)));
    }
    index.sort_unstable();
    index.dedup();
    index
}

impl Similar {
    /// Pairs within `results`, and between it and the `past` terms.
    pub(crate) fn among(results: &Results, past: &[Term<'_>]) -> Self {
        if results.exercises.len() < FEWEST_EXERCISES {
            return Self::default();
        }
        let terms: Vec<&Results> =
            [results].into_iter().chain(past.iter().map(|term| term.results)).collect();
        let members = holders(&terms);
        let term_of =
            |(term, _): Holder<'_>| term.checked_sub(1).map(|index| past[index].name.clone());
        let mut shared: BTreeMap<[Holder<'_>; 2], Vec<(Sign, [&Row; 2])>> = BTreeMap::new();
        let mut rings: BTreeMap<Vec<Holder<'_>>, BTreeSet<&str>> = BTreeMap::new();
        for column in &results.exercises {
            let rows = terms
                .iter()
                .enumerate()
                .flat_map(|(term, results)| results.rows.iter().map(move |row| (term, row)));
            let rows: Vec<(usize, &Row)> = rows
                .filter(|&(term, row)| {
                    row.exercise == column.id && members.contains_key(&(term, &row.student))
                })
                .collect();
            let holder = |position: usize| (rows[position].0, rows[position].1.student.as_str());
            let mut signs: BTreeMap<(usize, usize), Sign> = BTreeMap::new();
            for holders in index(&rows, column)
                .chunk_by(|a, b| a.0 == b.0)
                .filter(|holders| rows[holders[0].1].0 == 0)
            {
                let sign = match holders[0].0 {
                    Feature::Triangle(_) => Sign::Drawing,
                    Feature::Mistake(_) => Sign::Mistake,
                    Feature::Shape(_) => Sign::Machine,
                };
                if holders.len() <= MOST_HOLDERS {
                    let pairs = holders.iter().flat_map(|a| holders.iter().map(|b| (a.1, b.1)));
                    for pair in pairs.filter(|&(a, b)| a < b && rows[a].0 == 0) {
                        signs
                            .entry(pair)
                            .and_modify(|known| *known = sign.min(*known))
                            .or_insert(sign);
                    }
                } else if sign == Sign::Drawing {
                    rings
                        .entry(holders.iter().map(|found| holder(found.1)).collect())
                        .or_default()
                        .insert(&column.id);
                }
            }
            for ((a, b), sign) in signs {
                shared
                    .entry([holder(a), holder(b)])
                    .or_default()
                    .push((sign, [rows[a].1, rows[b].1]));
            }
        }
        let pair = |([student, other], mut found): ([Holder<'_>; 2], Vec<(Sign, [&Row; 2])>)| {
            let points = found.iter().map(|(sign, _)| sign.points()).sum();
            found.sort_by_key(|(sign, _)| *sign);
            let evidence =
                found.into_iter().map(|(sign, rows)| Evidence { sign, rows: rows.map(Row::clone) });
            (points >= FEWEST_POINTS).then(|| Pair {
                students: members[&student].clone(),
                others: members[&other].clone(),
                term: term_of(other),
                points,
                evidence: evidence.collect(),
            })
        };
        let mut pairs: Vec<Pair> = shared.into_iter().filter_map(pair).collect();
        pairs.sort_by_key(|pair| std::cmp::Reverse(pair.points));
        let rings = rings.into_iter().filter(|(_, exercises)| exercises.len() >= FEWEST_EXERCISES);
        let name = |holder: Holder<'_>| called(&members[&holder], term_of(holder).as_deref());
        let ring = |(holders, exercises): (Vec<Holder<'_>>, BTreeSet<&str>)| {
            (
                holders.into_iter().map(name).collect(),
                exercises.into_iter().map(String::from).collect(),
            )
        };
        Self { pairs, rings: rings.map(ring).collect() }
    }
}

impl Pair {
    pub(crate) fn names(&self) -> [String; 2] {
        [called(&self.students, None), called(&self.others, self.term.as_deref())]
    }
}

fn called(members: &[String], term: Option<&str>) -> String {
    let names = members.join(" + ");
    term.map_or(names.clone(), |term| format!("{names} ({term})"))
}
