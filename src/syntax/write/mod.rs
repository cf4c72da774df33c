//! Writes a model in any format that can hold it, so that it reads back with the same language
//! and the same form.

pub(super) mod naming;

use self::naming::Renamed;
use super::Format;
use crate::base::budget::{Budget, Exhausted};
use crate::base::strings::printable;
use crate::theory::convert::{Converted, Obstacle, automata};
use crate::theory::model::{Kind, Model};
use crate::theory::requirement::Form;

/// So many changes of name are listed among the comments.
const MOST_RENAMINGS: usize = 20;

/// How a format is written.
pub(crate) struct Writer {
    /// A model of another kind is converted to the first of these.
    pub(super) kinds: &'static [Kind],
    pub(super) labels: Labels,
    /// What must come before even the comments.
    pub(super) prologue: &'static str,
    pub(super) comment: fn(&str) -> String,
    pub(super) write: Write,
}

type Write = fn(&Model, &mut Writing) -> Result<String, Unwritable>;

/// What a format allows in a finite automaton.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Labels {
    /// One start state, and at most one symbol a move.
    Symbols,
    /// One start state, and any word on a move.
    Words,
    /// Any automaton, just as it is.
    AsDrawn,
}

impl Writer {
    pub(super) const fn new(kinds: &'static [Kind], write: Write) -> Self {
        Self { kinds, labels: Labels::Symbols, prologue: "", comment: line_comment, write }
    }

    /// The form that a model of another kind is brought to, if none is asked for.
    pub(crate) fn usual_form(&self) -> Option<Form> {
        self.kinds.first().map(|kind| match kind {
            Kind::Automaton => Form::Automaton,
            Kind::Grammar => Form::Grammar,
            Kind::Regex => Form::Regex,
            Kind::Pushdown => Form::Pda,
            Kind::Turing => Form::Turing,
            Kind::Transducer => Form::Mealy,
        })
    }

    /// Whether it holds what a grammar can always be converted to.
    pub(crate) fn holds_pushdown(&self) -> bool {
        self.kinds.contains(&Kind::Pushdown)
    }
}

/// What a writer may use, and what it reports.
pub(super) struct Writing {
    /// The form that the written model must keep.
    pub form: Option<Form>,
    pub budget: Budget,
    pub renamed: Renamed,
}

/// Why a model is not written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Unwritable {
    /// The format is for another kind of model.
    OtherKind,
    /// The format has no way to say something.
    Lacks(String),
    Exhausted(Exhausted),
}

pub(crate) struct Written {
    pub text: String,
    /// Each name that the format cannot hold, with the one in its place.
    pub renamed: Vec<(String, String)>,
}

/// Writes `model` below the `comments`, keeping `form`.
pub(crate) fn written(
    model: Model,
    form: Option<Form>,
    format: &Format,
    comments: &[String],
    budget: Budget,
) -> Converted<Written> {
    let other_kind =
        || Obstacle::OtherKind(format!("the format {} is for another kind of model", format.name));
    let writer = match &format.writer {
        Some(writer) if format.holds(&model) => writer,
        _ => return Err(other_kind()),
    };
    let model = match (model, writer.labels) {
        (Model::Automaton(drawn), Labels::Symbols) => {
            Model::Automaton(automata::with_one_start(&automata::with_short_labels(&drawn)))
        }
        (Model::Automaton(drawn), Labels::Words) => {
            Model::Automaton(automata::with_one_start(&drawn))
        }
        (model, _) => model,
    };
    let mut writing = Writing { form, budget, renamed: Vec::new() };
    let body = (writer.write)(&model, &mut writing).map_err(|unwritable| match unwritable {
        Unwritable::OtherKind => other_kind(),
        Unwritable::Lacks(reason) => Obstacle::Impossible(reason),
        Unwritable::Exhausted(spent) => Obstacle::Exhausted(spent),
    })?;
    let mut lines = comments.to_vec();
    if !comments.is_empty() {
        let renamings = writing.renamed.iter().take(MOST_RENAMINGS);
        lines.extend(renamings.map(|(old, new)| format!("{old} is written as {new}")));
    }
    let comments: String =
        lines.iter().map(|line| (writer.comment)(&printable(line)) + "\n").collect();
    Ok(Written { text: [writer.prologue, &comments, &body].concat(), renamed: writing.renamed })
}

fn line_comment(line: &str) -> String {
    format!("// {line}").trim_end().to_owned()
}

pub(super) fn xml_comment(line: &str) -> String {
    format!("<!-- {} -->", line.replace("--", "‐‐"))
}
