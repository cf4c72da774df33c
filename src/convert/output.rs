//! The last step of a conversion: fits a model to the format in which it is printed.

use super::{Converted, Obstacle, automata};
use crate::budget::Budget;
use crate::form::{self, Fit, Form};
use crate::format::write::{self, Output, Unwritable, Written};
use crate::grammar::{Grammar, Item, Rule};
use crate::model::Model;
use crate::symbol::{Alphabet, Symbol};

/// Writes `model`, keeping `form`. No dialect has several start states, and only JFLAP and the
/// pictures have labels of several symbols.
pub(crate) fn written(
    model: Model,
    form: Option<Form>,
    output: Output,
    comments: &[String],
    budget: Budget,
) -> Converted<Written> {
    let model = match (model, output) {
        (model, Output::Dot | Output::Svg) => model,
        (Model::Automaton(automaton), Output::Jff) => {
            Model::Automaton(automata::with_one_start(&automaton))
        }
        (Model::Automaton(automaton), _) => {
            Model::Automaton(automata::with_one_start(&automata::with_short_labels(&automaton)))
        }
        (Model::Grammar(grammar), Output::Jff) if !grammar.has_rules()[grammar.start] => {
            barren(&grammar, form, budget).unwrap_or(Model::Grammar(grammar))
        }
        (model, _) => model,
    };
    write::write(&model, output, comments, budget).map_err(|unwritable| match unwritable {
        Unwritable::OtherKind => Obstacle::OtherKind(format!(
            "the format {} is for another kind of model",
            output.name()
        )),
        Unwritable::Lacks(reason) => Obstacle::Impossible(reason),
        Unwritable::Exhausted(spent) => Obstacle::Exhausted(spent),
    })
}

/// JFLAP needs a first rule. This is the empty language in `form` with one rule that never ends.
fn barren(grammar: &Grammar, form: Option<Form>, budget: Budget) -> Option<Model> {
    let mut symbols =
        Grammar { alphabet: Alphabet::new(["a"]), rules: Vec::new(), ..grammar.clone() };
    let other = Item::Nonterminal(symbols.add_nonterminal(grammar.fresh_names().like("A")));
    let (a, start) = (Item::Terminal(Symbol::new(0)), Item::Nonterminal(grammar.start));
    let models = [[a, start], [start, a], [start, start], [a, other]]
        .map(|right| Model::Grammar(symbols.with_rules([Rule::new(grammar.start, right)])));
    let fits = |model: &Model| {
        form.is_none_or(|form| {
            form::check(form, model, form::Context::of(model, budget)) == Ok(Fit::Holds)
        })
    };
    models.into_iter().find(fits)
}
