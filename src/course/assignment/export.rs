//! An assignment written out again: sealed, or whole and self-contained.

use super::config::{SCHEMA, Sealed, Spelling, Table, key};
use super::exercise::OwnFile;
use super::{Assignment, Exercise, FILE_NAME};
use crate::judge::seal::Seal;
use crate::judge::{Reference, limit_reached};
use crate::messages::{Code, Diagnostic, Fallible};
use crate::theory::language::hexadecimal;

impl Assignment {
    fn tables(&self) -> Table {
        Table { title: key(self.title.clone()), ..self.table.clone() }
    }

    /// The text of an `assignment.toml` that holds no model, and what is weaker in it.
    pub(crate) fn sealed(&self) -> Fallible<(String, Vec<Diagnostic>)> {
        let (mut top, mut warnings) = (Table { schema: key(SCHEMA), ..self.tables() }, Vec::new());
        for (index, (table, exercise)) in top.exercise.iter_mut().zip(&self.exercises).enumerate() {
            let Some(seal) = seal(exercise)? else {
                table.get_mut().starter = None;
                continue;
            };
            let mut warn = |message: String| {
                warnings.push(Diagnostic::warning(
                    Code::Sealed,
                    format_args!("{}: {message}", exercise.id),
                ))
            };
            if seal.hash.is_none() || exercise.question.criteria().inputs.is_some() {
                let length = seal.complete_length;
                warn(format!(
                    "answers are checked to length {length} and on some longer words, so they are at best `likely-correct`"
                ));
            }
            if exercise.marking.partial_credit {
                warn(
                    "partial credit needs the reference, so a wrong answer earns none here"
                        .to_owned(),
                );
            }
            let spelt = |label| {
                seal.words
                    .iter()
                    .filter(|word| *word.1 == label)
                    .map(|word| Spelling::of(word.0, &seal.alphabet))
                    .collect()
            };
            let sealed = Sealed {
                salt: seal.salt.clone(),
                sha256: seal.hash.clone(),
                alphabet: seal.alphabet.names().map(String::from).collect(),
                complete_length: seal.complete_length,
                accept: spelt(true),
                reject: spelt(false),
                output_kind: seal.outputs.as_ref().map(|outputs| outputs.0),
                outputs: if seal.outputs.is_some() {
                    seal.accepted().into_values().collect()
                } else {
                    Vec::new()
                },
                starter: exercise.starter,
                question: exercise.given_shape,
                given: self.given().of_starter(exercise, index),
            };
            let open = std::mem::take(table.get_mut());
            *table.get_mut() = Table {
                reference: None,
                regex: None,
                starter: None,
                accept: None,
                reject: None,
                sealed: Some(sealed),
                ..open
            };
        }
        Ok((
            format!(
                "# Written by `nerode seal`. To change it, seal the original again.\n{}",
                to_text(&top)?
            ),
            warnings,
        ))
    }

    /// The names and contents of files that make up the same assignment in one folder.
    pub(crate) fn bundle(&self) -> Fallible<Vec<(String, Vec<u8>)>> {
        let (mut top, mut files) = (self.tables(), Vec::new());
        for (index, (table, exercise)) in top.exercise.iter_mut().zip(&self.exercises).enumerate() {
            let mut add = |file: &OwnFile, role: &str| {
                let name = format!("{}{role}-{}", index + 1, super::file_name(&file.path));
                files.push((name.clone(), file.bytes.clone()));
                key(name)
            };
            table.get_mut().reference =
                exercise.reference_file.as_ref().and_then(|file| add(file, ""));
            table.get_mut().starter =
                exercise.starter_file.as_ref().and_then(|file| add(file, "-starter"));
        }
        files.push((FILE_NAME.to_owned(), to_text(&top)?.into_bytes()));
        Ok(files)
    }
}

/// `None` for an exercise that has no reference.
fn seal(exercise: &Exercise) -> Fallible<Option<Seal>> {
    let Some(judge) = exercise.question.judge() else { return Ok(None) };
    let reference = match &judge.reference {
        Reference::Sealed(seal) => return Ok(Some(seal.clone())),
        Reference::Open(reference) => reference,
    };
    let refuse = |reason: String| {
        Diagnostic::error(Code::Sealed, format_args!("{} cannot be sealed: {reason}", exercise.id))
    };
    let mut salt = [0; 16];
    getrandom::fill(&mut salt).map_err(|error| refuse(error.to_string()))?;
    let salt = hexadecimal(&salt);
    let seal = match reference.model.is_machine() {
        true => Seal::of_machine(reference, judge, salt),
        false => Seal::new(&reference.language, judge.alphabet(), salt, judge.criteria.budget),
    };
    seal.map(Some).map_err(|spent| refuse(limit_reached(spent).to_string()))
}

fn to_text(table: &Table) -> Fallible<String> {
    toml::to_string(table).map_err(|error| Diagnostic::error(Code::Configuration, error))
}
