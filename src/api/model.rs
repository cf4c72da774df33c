//! One model: reading it, running it, converting it and writing it.

use std::path::Path;
use std::sync::Arc;

use super::Options;
use super::conversion::Wanted;
use crate::base::budget::Exhausted;
use crate::judge::{Compiled, Criteria, Effort, limit_reached};
use crate::messages::{Code, Diagnostic, Fallible};
use crate::syntax::{self, Format};
use crate::theory::convert::{Converter, Obstacle};
use crate::theory::requirement::Form;

/// An automaton, a grammar, a regular expression or a machine.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) compiled: Arc<Compiled>,
    pub(super) name: String,
    warnings: Vec<Diagnostic>,
    /// Those by which it was read.
    criteria: Criteria,
}

impl Model {
    /// Reads a file in any supported format, literally.
    ///
    /// # Errors
    /// If the file cannot be read or is refused.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(&syntax::load(path.as_ref())?, &path.as_ref().to_string_lossy())
    }

    /// Reads the content of a file called `name`, literally.
    ///
    /// # Errors
    /// If it is refused.
    pub fn parse(content: &[u8], name: &str) -> Result<Self, Diagnostic> {
        Self::parse_with(content, name, &Options::default())
    }

    /// The same as the `options` say.
    ///
    /// # Errors
    /// If it is refused, or an option is.
    pub fn parse_with(content: &[u8], name: &str, options: &Options) -> Result<Self, Diagnostic> {
        Self::read(content, name, options.criteria()?, options.detail().effort())
    }

    pub(super) fn read(
        content: impl AsRef<[u8]>,
        name: &str,
        criteria: Criteria,
        effort: Effort,
    ) -> Fallible<Self> {
        let (compiled, warnings) = Compiled::reference(content, name, &criteria, effort)?;
        Ok(Self { compiled: compiled.into(), name: name.to_owned(), warnings, criteria })
    }

    /// What may not be as its author meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether it accepts a word. Write `""` or `ε` for the empty one, and blanks between the
    /// symbols if need be.
    ///
    /// # Errors
    /// If the budget runs out first.
    pub fn accepts(&self, word: &str) -> Result<bool, Diagnostic> {
        let model = &self.compiled.model;
        model.accepts(&model.alphabet().read_word(word), self.criteria.budget).map_err(over_budget)
    }

    /// A model with the same language, in another form.
    ///
    /// # Errors
    /// If no construction gives that form of this model, or the budget runs out.
    pub fn convert(&self, form: Form) -> Result<Self, Diagnostic> {
        let budget = self.criteria.budget;
        let mut converter = Converter::new(budget).over(self.criteria.alphabet.clone());
        let model = converter.convert(&self.compiled.model, form).map_err(error_of)?;
        let compiled = Compiled::new(model, Effort::VerdictOnly, budget).map_err(over_budget)?;
        Ok(Self { compiled: compiled.into(), warnings: Vec::new(), ..self.clone() })
    }

    /// Its text in a format of `nerode convert --format`, such as `jff`, `dot` or `svg`.
    ///
    /// # Errors
    /// If there is no such format, or it cannot hold this language.
    pub fn write(&self, format: &str) -> Result<String, Diagnostic> {
        let is_named = |known: &&Format| known.name == format || known.aliases.contains(&format);
        let Some(format) = Format::written().find(is_named) else {
            let error =
                Diagnostic::error(Code::Usage, format_args!("there is no format `{format}`"));
            return Err(error.suggesting(format, Format::written().map(|known| known.name)));
        };
        let wanted = Wanted { forms: &[], format: Some(format), shows_steps: false };
        let written = wanted.write(&self.criteria, |_| Ok(self.compiled.model.clone()));
        Ok(written.map_err(error_of)?.text)
    }
}

fn over_budget(spent: Exhausted) -> Diagnostic {
    Diagnostic::error(Code::OverBudget, limit_reached(spent))
}

fn error_of(obstacle: Obstacle) -> Diagnostic {
    match obstacle {
        Obstacle::OtherKind(reason) => Diagnostic::error(Code::Usage, reason),
        Obstacle::Impossible(reason) => Diagnostic::error(Code::Impossible, reason),
        Obstacle::Exhausted(spent) => over_budget(spent),
    }
}
