//! An assignment: `assignment.toml`, or with no configuration a folder of references or just one.

mod config;
mod exercise;
pub(crate) mod export;
pub(crate) mod handout;
mod patterns;
pub(crate) mod proofread;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use toml::Spanned;

pub(crate) use exercise::Exercise;

use self::config::{Source, Table, key};
use self::exercise::Settings;
use self::patterns::Patterns;
use crate::base::budget::Budget;
use crate::base::fingerprint::Fingerprint;
use crate::base::strings::natural_key;
use crate::course::marks::total::{Amount, Rules};
use crate::course::sheets::Given;
use crate::messages::{Code, Diagnostic, Fallible, Locale, catalogue};
use crate::syntax::sheet::{self, Blank, Markup};
use crate::syntax::{self, decode};

pub(crate) const FILE_NAME: &str = "assignment.toml";

#[derive(Debug)]
pub(crate) struct Assignment {
    pub title: String,
    pub locale: Locale,
    pub exercises: Vec<Exercise>,
    pub rules: Rules,
    /// Files that answer nothing, and flag nothing.
    pub ignore: Patterns,
    pub warnings: Vec<Diagnostic>,
    /// Where it was loaded from, so that it is not taken for a submission.
    pub path: PathBuf,
    /// The name of the folder, if the assignment is nothing but a folder of references.
    pub unconfigured_folder: Option<String>,
    table: Table,
    given: OnceLock<Given>,
}

impl Assignment {
    /// Loads and checks every reference. No budget is less than `raised`.
    pub(crate) fn load(path: &Path, raised: Budget) -> Fallible<Self> {
        let is_folder =
            fs::metadata(path).map_err(|error| Diagnostic::io("read", path, error))?.is_dir();
        let folder = if is_folder { path } else { path.parent().unwrap_or(path) };
        let config = if is_folder { path.join(FILE_NAME) } else { path.to_owned() };
        let is_configured =
            config.exists() && config.extension().is_some_and(|e| e.eq_ignore_ascii_case("toml"));
        let bytes = if is_configured { syntax::load(&config)? } else { Vec::new() };
        let text = decode::text(&bytes)
            .trim_end_matches('\x1a')
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\u{a0}', " ");
        let name = if is_configured { &config } else { path }.to_string_lossy();
        let source = Source { name: &name, text: &text };
        let table = match (is_configured, is_folder) {
            (true, _) => source.parse()?,
            (false, true) => unconfigured(references_in(path)?),
            (false, false) => unconfigured(vec![file_name(path)]),
        };

        let mut exercises: Vec<Exercise> = Vec::new();
        let mut warnings = Vec::new();
        if decode::is_guessed(&bytes) {
            warnings.extend(guessed_encoding(&source));
        }
        for own in &table.exercise {
            let exercise = Settings { own, top: &table, source: &source }.exercise(
                folder,
                raised,
                &mut warnings,
            )?;
            let is_twin = |other: &&Exercise| {
                other.id == exercise.id
                    || (other.id_parts == exercise.id_parts && exercise.files.is_none())
            };
            if let Some(twin) = exercises.iter().find(is_twin) {
                let span = own.get_ref().id.as_ref().map_or(0..0, Spanned::span);
                return Err(source.error(
                    span,
                    format_args!(
                        "the ids `{}` and `{}` would match the same files",
                        twin.id, exercise.id
                    ),
                ));
            }
            exercises.push(exercise);
        }
        if exercises.is_empty() {
            let error = Diagnostic::error(Code::Configuration, "there are no exercises here")
                .in_file(&name);
            return Err(error.with_help(
                "add a reference file or an `[[exercise]]`; `nerode init DIR` writes an example",
            ));
        }
        let own_name = || {
            file_name(
                &if is_configured { folder.join(".") } else { path.to_owned() }
                    .canonicalize()
                    .unwrap_or_default(),
            )
        };
        let title = table
            .title
            .as_ref()
            .map_or_else(|| syntax::stem(&own_name()).to_owned(), |title| title.get_ref().clone());
        let locale = table.language.as_ref().map(|locale| *locale.get_ref()).unwrap_or_default();
        Ok(Self {
            title,
            locale,
            rules: rules(&table, &exercises, &source)?,
            exercises,
            ignore: table
                .ignore
                .as_ref()
                .map(|patterns| Patterns::new(patterns, &source))
                .transpose()?
                .unwrap_or_default(),
            warnings,
            path: if is_folder { path } else { &config }.to_owned(),
            unconfigured_folder: (is_folder && !is_configured).then(own_name),
            table,
            given: OnceLock::new(),
        })
    }

    /// It is worked out when the first sheet is met.
    pub(in crate::course) fn given(&self) -> &Given {
        self.given.get_or_init(|| Given::of(self))
    }

    pub(crate) fn blank_sheet(&self, markup: Markup) -> String {
        let questions = self.exercises.iter().map(|exercise| sheet::Question {
            id: &exercise.id,
            title: exercise.title.as_deref(),
            statement: exercise.statement.as_deref(),
            is_model: !exercise.question.is_manual(),
        });
        let instruction = catalogue::how_to_fill_in();
        let instruction = instruction.get(self.locale);
        sheet::blank(
            &Blank { title: &self.title, instruction, questions: questions.collect() },
            markup,
        )
    }

    /// What full marks come to, without the bonuses.
    pub(crate) fn max_score(&self) -> f64 {
        let counted = self.exercises.iter().filter(|exercise| !exercise.marking.is_bonus);
        self.rules.sum(counted.map(|exercise| (exercise.marking.points, false)))
    }

    /// The assignment itself and the files that it names.
    pub(crate) fn own_paths(&self) -> impl Iterator<Item = &Path> {
        let files =
            self.exercises.iter().flat_map(|e| e.reference_file.iter().chain(&e.starter_file));
        [self.path.as_path()].into_iter().chain(files.map(|file| file.path.as_path()))
    }

    /// Of all that decides which file answers which exercise.
    pub(crate) fn matching_fingerprint(&self) -> Fingerprint {
        let tables = self.table.exercise.iter().map(Spanned::get_ref);
        let patterns = tables
            .flat_map(|table| &table.files)
            .chain(&self.table.ignore)
            .flat_map(Spanned::get_ref);
        let names = self.exercises.iter().map(|exercise| &exercise.id).chain(patterns);
        let starters = self.exercises.iter().filter_map(|exercise| exercise.starter);
        starters.fold(names.fold(Fingerprint::default(), Fingerprint::and), Fingerprint::with)
    }
}

fn rules(top: &Table, exercises: &[Exercise], source: &Source<'_>) -> Fallible<Rules> {
    if let Some(penalty) = &top.late_penalty {
        let is_over_all = matches!(penalty.get_ref(), Amount::Percent(percent) if *percent > 100.0);
        if penalty.get_ref().is_negative() || is_over_all {
            return Err(
                source.error(penalty.span(), "this must be from 0% to 100%, or points from 0 up")
            );
        }
    }
    if let Some(best) = &top.best {
        let counted: Vec<&Exercise> =
            exercises.iter().filter(|exercise| !exercise.marking.is_bonus).collect();
        if !(1..=counted.len()).contains(best.get_ref()) {
            let message = format!(
                "this must be from 1 to {}, the number of exercises that are no bonus",
                counted.len()
            );
            return Err(source.error(best.span(), message));
        }
        if let Some(other) =
            counted.iter().find(|other| other.marking.points != counted[0].marking.points)
        {
            let message = format!(
                "`{}` and `{}` must be worth the same to be chosen between",
                counted[0].id, other.id
            );
            return Err(source.error(best.span(), message));
        }
    }
    Ok(Rules {
        late_penalty: top.late_penalty.clone().map(Spanned::into_inner),
        best: top.best.clone().map(Spanned::into_inner),
    })
}

/// In another code page the same bytes are other letters, and `ε` would become a symbol.
fn guessed_encoding(source: &Source<'_>) -> Option<Diagnostic> {
    let (at, letter) = source.text.char_indices().find(|(_, letter)| !letter.is_ascii())?;
    let message =
        format!("this file is not UTF-8, so `{letter}` is a guess: it is read as Windows-1252");
    let warning = Diagnostic::warning(Code::Configuration, message).with_help("save it as UTF-8");
    Some(warning.in_file(source.name).at(source.text, at..at + letter.len_utf8()))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The model files directly in `folder`.
fn references_in(folder: &Path) -> Fallible<Vec<String>> {
    let unreadable = |error| Diagnostic::io("read", folder, error);
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        let name = file_name(&path);
        if name.to_lowercase().contains(".toml")
            && name.to_lowercase().starts_with("assignment")
            && !name.ends_with('~')
        {
            let error =
                Diagnostic::error(Code::Configuration, format_args!("`{name}` would be ignored"));
            return Err(error
                .with_help(format_args!("rename it to {FILE_NAME}"))
                .in_file(&folder.to_string_lossy()));
        }
        let is_clutter = !path.is_file()
            || name.starts_with(['.', '#'])
            || name.ends_with('~')
            || name.ends_with(".bak");
        if !is_clutter
            && (syntax::has_model_extension(&name)
                || syntax::looks_like_model(&syntax::load(&path)?, &name))
        {
            names.push(name);
        }
    }
    names.sort_by_cached_key(|name| natural_key(name));
    Ok(names)
}

fn unconfigured(references: Vec<String>) -> Table {
    let exercise = |name: String| Table {
        id: key(syntax::stem(&name).to_owned()),
        reference: key(name),
        ..Table::default()
    };
    Table {
        exercise: references.into_iter().map(exercise).filter_map(key).collect(),
        ..Table::default()
    }
}
