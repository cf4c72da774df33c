//! The forms that an exercise can ask for. A form is judged on the model as it was written.

mod automaton;
mod grammar;
mod machine;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::budget::{Budget, Metered};
use crate::base::strings::nearest;
use crate::base::symbol::Alphabet;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::Dfa;
use crate::theory::equivalence::CheckLengths;
use crate::theory::model::{Kind, Model};

macro_rules! forms {
    ($($variant:ident $name:literal,)*) => {
        /// A shape that a model may be required to have. It parses from its name, and displays as that.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(try_from = "String", into = "&str")]
        #[non_exhaustive]
        pub enum Form { $(#[doc = concat!("`", $name, "`")] $variant,)* }

        impl Form {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

forms! {
    Automaton "automaton",
    Grammar "grammar",
    Regex "regex",
    Pda "pda",
    Nfa "nfa",
    EpsilonFree "epsilon-free",
    Dfa "dfa",
    CompleteDfa "complete-dfa",
    MinimalDfa "minimal-dfa",
    RightLinear "right-linear",
    LeftLinear "left-linear",
    RegularGrammar "regular-grammar",
    StrictRightLinear "strict-right-linear",
    StrictLeftLinear "strict-left-linear",
    NormalRightLinear "normal-right-linear",
    Clean "clean",
    UnitFree "unit-free",
    WellFormed "well-formed",
    NoLeftRecursion "no-left-recursion",
    LeftFactored "left-factored",
    Cnf "cnf",
    Gnf "gnf",
    StartNotOnRight "start-not-on-right",
    Unambiguous "unambiguous",
    Deterministic "deterministic",
    Turing "turing",
    OneTape "one-tape",
    Decider "decider",
    Mealy "mealy",
    Moore "moore",
}

impl Form {
    /// The kind of model that alone can have it, if there is only one.
    pub(crate) fn kind(self) -> Option<Kind> {
        use Form::*;
        match self {
            EpsilonFree | Deterministic => None,
            Automaton | Nfa | Dfa | CompleteDfa | MinimalDfa => Some(Kind::Automaton),
            Regex => Some(Kind::Regex),
            Pda => Some(Kind::Pushdown),
            Turing | OneTape | Decider => Some(Kind::Turing),
            Mealy | Moore => Some(Kind::Transducer),
            Grammar | RightLinear | LeftLinear | RegularGrammar | StrictRightLinear
            | StrictLeftLinear | NormalRightLinear | Clean | UnitFree | WellFormed
            | NoLeftRecursion | LeftFactored | Cnf | Gnf | StartNotOnRight | Unambiguous => {
                Some(Kind::Grammar)
            }
        }
    }

    /// Whether some construction leads to it.
    pub(crate) fn is_constructed(self) -> bool {
        ![
            Self::Unambiguous,
            Self::Deterministic,
            Self::Turing,
            Self::OneTape,
            Self::Decider,
            Self::Mealy,
            Self::Moore,
        ]
        .contains(&self)
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Form {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|form| form.name());
        Self::ALL
            .iter()
            .copied()
            .find(|form| form.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| {
                let guess = nearest(name, names())
                    .map_or(String::new(), |near| format!(" (did you mean `{near}`?)"));
                format!(
                    "unknown form `{name}`{guess}; the forms are {}",
                    names().collect::<Vec<_>>().join(", ")
                )
            })
    }
}

impl TryFrom<String> for Form {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Form> for &str {
    fn from(form: Form) -> Self {
        form.name()
    }
}

/// Whether a model has a form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Holds,
    /// No fault among the words up to this length, and no proof.
    HoldsUpTo(usize),
    /// With the first offending rule or state.
    Broken(Text),
}

impl From<Option<Text>> for Fit {
    fn from(fault: Option<Text>) -> Self {
        fault.map_or(Self::Holds, Self::Broken)
    }
}

/// What some forms need to know besides the model.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The symbols for which a complete DFA has moves.
    pub alphabet: &'a Alphabet,
    /// The model's minimal DFA, if it is at hand.
    pub minimal: Option<&'a Dfa>,
    /// The words on which a decider must stop, if not all.
    pub inputs: Option<&'a Dfa>,
    pub lengths: CheckLengths,
    pub budget: Budget,
}

impl<'a> Context<'a> {
    /// For a model that is judged by itself.
    pub(crate) fn of(model: &'a Model, budget: Budget) -> Self {
        Self {
            alphabet: model.alphabet(),
            minimal: None,
            inputs: None,
            lengths: CheckLengths::default(),
            budget,
        }
    }
}

pub(crate) fn check(form: Form, model: &Model, context: Context<'_>) -> Metered<Fit> {
    let wanted = match (form, model) {
        (Form::Automaton | Form::Nfa, Model::Automaton(_))
        | (Form::Regex, Model::Regex(_))
        | (Form::Pda, Model::Pushdown(_)) => return Ok(Fit::Holds),
        (Form::Turing, Model::Turing(_)) => return Ok(Fit::Holds),
        (Form::Mealy | Form::Moore, Model::Transducer(drawn))
            if drawn.is_moore() == (form == Form::Moore) =>
        {
            return Ok(Fit::Holds);
        }
        (Form::OneTape, Model::Turing(drawn)) => {
            return Ok((drawn.tapes > 1).then(|| catalogue::has_tapes(drawn.tapes)).into());
        }
        (Form::Decider, Model::Turing(drawn)) => return machine::always_stops(drawn, context),
        (Form::Deterministic, _) if model.machine_states().is_some() => {
            return machine::choice(model, context).map(Fit::from);
        }
        (Form::Deterministic, _) => catalogue::a_machine(),
        (Form::Turing | Form::OneTape | Form::Decider, _) => catalogue::a_turing_machine(),
        (Form::Mealy, _) => catalogue::a_mealy_machine(),
        (Form::Moore, _) => catalogue::a_moore_machine(),
        (Form::EpsilonFree, Model::Automaton(drawn)) => {
            return Ok(automaton::empty_move(drawn).into());
        }
        (Form::Dfa | Form::CompleteDfa | Form::MinimalDfa, Model::Automaton(drawn)) => {
            return automaton::check_dfa(form, drawn, context).map(Fit::from);
        }
        (Form::Automaton | Form::Nfa | Form::Dfa | Form::CompleteDfa | Form::MinimalDfa, _) => {
            catalogue::a_finite_automaton()
        }
        (Form::Regex, _) => catalogue::a_regular_expression(),
        (Form::Pda, _) => catalogue::a_pushdown_automaton(),
        (_, Model::Grammar(written)) => return grammar::check(form, written, context),
        (Form::EpsilonFree, _) => catalogue::an_automaton_or_grammar(),
        _ => catalogue::a_grammar(),
    };
    Ok(Fit::Broken(catalogue::other_kind_of_model(model.description(), wanted)))
}
