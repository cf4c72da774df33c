//! Tries the near readings of a file whose literal one has failed, the fewest at a time first.

use super::candidate::Source;
use super::{Candidate, Compiled, Judge, Judgement};
use crate::syntax::{self, NearReading, NearReadings, ReadOptions};

/// A file with more near readings than this is tried under the simplest only.
const MOST_READINGS: usize = 63;
/// So is a file that would come to more bytes than this, read so many times.
const MOST_BYTES: usize = 16 << 20;

pub(super) enum Near {
    Passes(Box<Judgement>, Box<Compiled>),
    Fails {
        /// Whether some reading accounts for every sign in the file, and still fails.
        is_understood: bool,
    },
}

pub(super) fn search(judge: &Judge, source: &Source) -> Near {
    let mut near_readings = source.near_readings;
    let has_long_symbols = || judge.alphabet().names().any(|name| name.chars().nth(1).is_some());
    if !source.bytes.is_empty() && judge.criteria.alphabet.is_none() && has_long_symbols() {
        near_readings.insert(NearReading::Join);
    }
    if near_readings.is_empty() {
        return Near::Fails { is_understood: false };
    }
    let Source { bytes, name, effort, .. } = source;
    let options = |near| ReadOptions { near, ..judge.read_options() };
    // What prose has kept from being read may have near_readings of its own.
    if near_readings.contains(NearReading::Prose) {
        let bare = options(NearReadings::from_iter([NearReading::Prose]));
        near_readings = near_readings
            .union(syntax::read(bytes, name, &bare, judge.criteria.budget).near_readings);
    }
    let mut readings = near_readings.subsets();
    readings.truncate((MOST_BYTES / bytes.len().max(1)).clamp(1, MOST_READINGS));
    // Together they get the steps of one.
    let (mut judge, mut is_understood) = (judge.clone(), false);
    judge.criteria.budget = judge.criteria.budget.part(readings.len() as u64);
    for near in readings {
        let candidate =
            Candidate::read_as(bytes, name, &options(near), *effort, judge.criteria.budget);
        let Ok(answer) = candidate.compiled else { continue };
        let judgement = Judgement { near, ..judge.judge(&answer) };
        if judgement.verdict.passes() {
            return Near::Passes(judgement.into(), answer.into());
        }
        // To leave a sign out as prose is not to know what it means.
        is_understood |= !near.contains(NearReading::Prose)
            && !may_be_notation(&judge.foreign_symbols(&answer.model));
    }
    Near::Fails { is_understood }
}

/// Whether any of these symbols may be a notation that no reader knows, such as `/` for `|`. A
/// plain letter or digit is likelier a mistake.
pub(super) fn may_be_notation(foreign: &[&str]) -> bool {
    foreign.iter().any(|name| !matches!(name.as_bytes(), [byte] if byte.is_ascii_alphanumeric()))
}
