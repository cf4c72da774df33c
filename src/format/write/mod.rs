//! Writes a model in any dialect that can hold it, so that it reads back with the same language
//! and the same form.

mod dot;
mod fa;
mod gra;
mod jflap;
mod naming;

use clap::ValueEnum;

use super::quoting::quote;
use crate::budget::{Budget, Exhausted};
use crate::diagram::{Diagram, svg};
use crate::form::Form;
use crate::model::Model;
use crate::regex::print::{Binding, Notation, print};
use crate::symbol::EMPTY_MARKS;
use crate::text::printable;
use crate::trace::Trace;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Output {
    FaAlphabet,
    FaNumeric,
    FaNocount,
    FaSections,
    #[value(alias = "gra")]
    GraPlain,
    GraListed,
    GraTwoline,
    GraCounted,
    GraCountedStart,
    Regex,
    #[value(alias = "jflap")]
    Jff,
    Dot,
    Svg,
}

impl Output {
    pub(crate) fn usual_for(model: &Model) -> Self {
        match model {
            Model::Automaton(_) => Self::FaAlphabet,
            Model::Grammar(_) => Self::GraPlain,
            Model::Regex(_) => Self::Regex,
            Model::Pushdown(_) => Self::Jff,
        }
    }

    /// The form that a model of another kind is brought to, if none is asked for.
    pub(crate) fn usual_form(self) -> Option<Form> {
        match self {
            Self::FaAlphabet
            | Self::FaNumeric
            | Self::FaNocount
            | Self::FaSections
            | Self::Dot
            | Self::Svg => Some(Form::Automaton),
            Self::GraPlain
            | Self::GraListed
            | Self::GraTwoline
            | Self::GraCounted
            | Self::GraCountedStart => Some(Form::Grammar),
            Self::Regex => Some(Form::Regex),
            Self::Jff => None,
        }
    }

    pub(crate) fn holds(self, model: &Model) -> bool {
        match model {
            _ if self == Self::Jff => true,
            Model::Automaton(_) => self.usual_form() == Some(Form::Automaton),
            Model::Grammar(_) => self.usual_form() == Some(Form::Grammar),
            Model::Regex(_) => self == Self::Regex,
            Model::Pushdown(_) => matches!(self, Self::Dot | Self::Svg),
        }
    }

    pub(crate) fn name(self) -> String {
        self.to_possible_value().map_or_else(String::new, |value| value.get_name().to_owned())
    }
}

/// Why a model is not written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unwritable {
    /// The format is for another kind of model.
    OtherKind,
    /// The format has no way to say something.
    Lacks(String),
    Exhausted(Exhausted),
}

pub(crate) struct Written {
    pub text: String,
    /// Each name that the dialect cannot hold, with the one in its place.
    pub renamed: Vec<(String, String)>,
}

/// The `comments` come first. An automaton must have one start, and for a course dialect labels of
/// at most one symbol.
pub(crate) fn write(
    model: &Model,
    output: Output,
    comments: &[String],
    budget: Budget,
) -> Result<Written, Unwritable> {
    let mut renamed = Vec::new();
    let diagram = || Diagram::of(model, &Trace::default()).ok_or(Unwritable::OtherKind);
    let body = match (output, model) {
        _ if !output.holds(model) => return Err(Unwritable::OtherKind),
        (Output::Jff, _) => jflap::write(model, &mut renamed, budget)?,
        (Output::Dot, _) => dot::write(&diagram()?),
        (Output::Svg, _) => svg::draw(&diagram()?) + "\n",
        (_, Model::Automaton(automaton)) => fa::write(automaton, output, &mut renamed),
        (_, Model::Grammar(grammar)) => gra::write(grammar, output, &mut renamed),
        (_, Model::Regex(regex)) => {
            let is_plain = |name: &str| {
                name.chars().count() == 1
                    && name.chars().all(|c| c.is_alphanumeric() && !"øØ".contains(c))
            };
            let token = |name: &str| {
                if is_plain(name) && !EMPTY_MARKS.contains(&name) {
                    name.to_owned()
                } else {
                    quote(name)
                }
            };
            let notation = Notation {
                empty: "ε",
                symbols: regex.alphabet.names().map(token).collect(),
                shorthands: true,
            };
            let text = print(regex, regex.root, Binding::Union, &notation, &mut budget.meter())
                .map_err(Unwritable::Exhausted)?;
            // Without an operator, only its file name would show that it is an expression.
            if super::expression::looks_like_one(&text) {
                text + "\n"
            } else {
                format!("({text})\n")
            }
        }
        (_, Model::Pushdown(_)) => return Err(Unwritable::OtherKind),
    };
    let renamings = renamed.iter().take(20).map(|(old, new)| format!("{old} is written as {new}"));
    let lines: Vec<String> =
        comments.iter().cloned().chain(renamings.filter(|_| !comments.is_empty())).collect();
    let comment = |line: &String| match output {
        Output::Jff | Output::Svg => format!("<!-- {} -->\n", printable(line).replace("--", "‐‐")),
        _ => format!("// {}", printable(line)).trim_end().to_owned() + "\n",
    };
    let declaration = if output == Output::Jff { jflap::DECLARATION } else { "" };
    Ok(Written {
        text: declaration.to_owned() + &lines.iter().map(comment).collect::<String>() + &body,
        renamed,
    })
}
