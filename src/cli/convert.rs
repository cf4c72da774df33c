//! `nerode convert` and `nerode combine`

use std::path::PathBuf;

use super::arguments::Settings;
use super::run::load;
use super::{Exit, output};
use crate::api::conversion::Wanted;
use crate::judge::{Criteria, limit_reached};
use crate::messages::{Code, Diagnostic, Fallible, Locale, Severity, Text};
use crate::syntax::Format;
use crate::syntax::write::Written;
use crate::theory::convert::combine::Operation;
use crate::theory::convert::{Converted, Converter, Obstacle};
use crate::theory::model::Model;
use crate::theory::requirement::Form;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("target").args(["to", "format"]).required(true).multiple(true)))]
pub(super) struct Conversion {
    /// An automaton, a grammar or an expression, in any supported format
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
pub(super) struct Combination {
    #[arg(value_enum)]
    operation: Operation,
    /// One file for star, reverse and complement, and otherwise two or more
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
struct Target {
    #[arg(long, value_delimiter = ',', value_name = "FORM,...", help = forms_help(), value_parser = form)]
    to: Vec<Form>,
    /// The format to print [default: fa-alphabet, gra-plain, regex or jff, by the kind of model]
    #[arg(long, value_parser = super::values::formats())]
    format: Option<&'static Format>,
    /// Show each intermediate result, as comments
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    settings: Settings,
}

fn form(name: &str) -> Result<Form, String> {
    let is_format =
        Format::written().any(|format| format.name == name || format.aliases.contains(&name));
    name.parse().map_err(|error| {
        if is_format {
            format!("`{name}` is a format, and no form; use `--format {name}`")
        } else {
            error
        }
    })
}

fn forms_help() -> String {
    format!(
        "The forms to convert to: {}",
        Form::ALL.iter().map(|form| form.name()).collect::<Vec<_>>().join(", ")
    )
}

pub(super) fn convert(Conversion { file, target }: &Conversion) -> Fallible<Exit> {
    let criteria = target.settings.options().criteria()?;
    load(file, &criteria)?.map_or_else(Ok, |model| target.print(&criteria, |_| Ok(model)))
}

pub(super) fn combine(Combination { operation, files, target }: &Combination) -> Fallible<Exit> {
    if operation.is_unary() != (files.len() == 1) {
        let wanted = if operation.is_unary() { "one file" } else { "two files or more" };
        return Err(Diagnostic::error(Code::Usage, format_args!("this operation takes {wanted}")));
    }
    let criteria = target.settings.options().criteria()?;
    let models: Result<Vec<Model>, Exit> =
        files.iter().map(|file| load(file, &criteria)).collect::<Fallible<_>>()?;
    let alphabet = criteria.alphabet.clone().unwrap_or_default();
    models.map_or_else(Ok, |models| {
        target.print(&criteria, |converter| converter.combine(*operation, &models, &alphabet))
    })
}

impl Target {
    /// Prints all of the result or nothing.
    fn print(
        &self,
        criteria: &Criteria,
        make: impl FnOnce(&mut Converter) -> Converted<Model>,
    ) -> Fallible<Exit> {
        let wanted = Wanted { forms: &self.to, format: self.format, shows_steps: self.steps };
        let (error, exit) = match wanted.write(criteria, make) {
            Ok(Written { text, renamed }) => {
                let pairs = Text::list(renamed.iter().map(|(old, new)| format!("{old} to {new}")));
                let note = Diagnostic::error(
                    Code::Renamed,
                    format_args!("renamed, as this format cannot hold the names: {pairs}"),
                );
                output::report(
                    (!renamed.is_empty()).then_some(&note.with_severity(Severity::Note)),
                    Locale::En,
                );
                return output::print(&text).map(|()| Exit::Done);
            }
            Err(Obstacle::OtherKind(reason)) => {
                return Err(Diagnostic::error(Code::Usage, reason)
                    .with_help("leave out `--to` or `--format`, or make them agree"));
            }
            Err(Obstacle::Impossible(reason)) => {
                (Diagnostic::error(Code::Impossible, reason), Exit::Refused)
            }
            Err(Obstacle::Exhausted(spent)) => {
                let error = Diagnostic::error(
                    Code::OverBudget,
                    format_args!("the conversion is stopped: {}", limit_reached(spent)),
                );
                (error, Exit::OverBudget)
            }
        };
        output::report([&error], Locale::En);
        Ok(exit)
    }
}
