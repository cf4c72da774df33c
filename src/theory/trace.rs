//! Shows what a model does with one word, in the author's own states and rules.

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::symbol::Word;
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, StateId, path};
use crate::theory::grammar::Grammar;
use crate::theory::grammar::earley::{Chart, Parser};
use crate::theory::model::Model;
use crate::theory::pushdown::{Pushdown, stuck, triples};
use crate::theory::regex::thompson;
use crate::theory::turing::simulator::Simulator;
use crate::theory::turing::{self, Outcome, Turing, search};

/// How a grammar's parse tree is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Leftmost,
    Rightmost,
    Tree,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub accepted: bool,
    /// The path, the derivation or the configurations: lines to be read one after another.
    pub steps: Vec<String>,
    /// For a rejected word, where it fails.
    pub failure: Option<Text>,
    /// For a word that a grammar, an expression or an automaton rejects, how much of it is read.
    pub read: usize,
    /// For an automaton, the state in which the path begins and the moves that it takes.
    pub start: Option<StateId>,
    pub moves: Vec<usize>,
}

pub(crate) fn trace(model: &Model, word: &Word, style: Style, budget: Budget) -> Metered<Trace> {
    let meter = &mut budget.meter();
    match model {
        Model::Automaton(automaton) => through_states(automaton, word, meter),
        Model::Grammar(grammar) => through_rules(grammar, word, style, meter),
        Model::Pushdown(pda) => through_stack(pda, word, meter),
        Model::Turing(machine) => through_tapes(machine, word, budget),
        Model::Transducer(machine) => machine.trace(word, meter),
        Model::Regex(regex) => {
            let path = path::find(&thompson::automaton(regex, meter)?, word, meter)?;
            let (accepted, read) = path.map_or((false, 0), |path| (path.accepted, path.read));
            Ok(Trace {
                accepted,
                failure: (!accepted).then(|| dead_end(word, read)),
                read,
                ..Trace::default()
            })
        }
    }
}

fn prefix(word: &Word, length: usize) -> Word {
    word.symbols().iter().take(length).collect()
}

fn dead_end(word: &Word, read: usize) -> Text {
    match word.symbols().get(read) {
        Some(symbol) if read == 0 => catalogue::no_word_begins(symbol),
        Some(symbol) => catalogue::no_word_continues(prefix(word, read), symbol, read + 1),
        None => catalogue::word_ends_early(),
    }
}

fn through_states(automaton: &Automaton, word: &Word, meter: &mut Meter) -> Metered<Trace> {
    let Some(path) = path::find(automaton, word, meter)? else { return Ok(Trace::default()) };
    let name = |state| automaton.states.name(state);
    let (mut steps, mut last) = (vec![name(path.start).into_owned()], path.start);
    for step in path.moves.iter().map(|&index| &automaton.moves[index]) {
        steps.push(format!("-{}-> {}", automaton.show_label(step.label), name(step.to)));
        last = step.to;
    }
    let ends = (path.ends.len() > 1).then(|| Text::list(path.ends.iter().map(|&end| name(end))));
    let failure = (!path.accepted).then(|| match (word.symbols().get(path.read), ends) {
        (Some(symbol), Some(ends)) => catalogue::none_moves_on(ends, symbol, path.read + 1),
        (None, Some(ends)) => catalogue::all_end_without_accepting(ends),
        (Some(symbol), None) => catalogue::no_move_on(name(last), symbol, path.read + 1),
        (None, None) => catalogue::ends_without_accepting(name(last)),
    });
    Ok(Trace {
        accepted: path.accepted,
        steps,
        failure,
        read: path.read,
        start: Some(path.start),
        moves: path.moves,
    })
}

fn rejected(grammar: &Grammar, word: &Word, chart: &Chart) -> Trace {
    let expected =
        chart.expected.iter().map(|&symbol| format!("`{}`", grammar.alphabet.name(symbol)));
    let failure = match (chart.read, &chart.expected[..]) {
        (0, []) if !grammar.productive()[grammar.start] => {
            catalogue::empty_language().text().clone()
        }
        (read, []) => dead_end(word, read),
        (read, _) => catalogue::expecting(dead_end(word, read), Text::list(expected)),
    };
    Trace { failure: Some(failure), read: chart.read, ..Trace::default() }
}

/// Each line but the first begins with `sign`.
fn chained(lines: Vec<String>, sign: &str) -> Vec<String> {
    let link = |(index, line)| if index == 0 { line } else { format!("{sign} {line}") };
    lines.into_iter().enumerate().map(link).collect()
}

fn through_rules(
    grammar: &Grammar,
    word: &Word,
    style: Style,
    meter: &mut Meter,
) -> Metered<Trace> {
    let chart = Parser::new(grammar).parse(word, meter)?;
    let Some(derivation) = chart.derivation(meter)? else {
        return Ok(rejected(grammar, word, &chart));
    };
    let steps = match style {
        Style::Leftmost => chained(derivation.leftmost(grammar, meter)?, "=>"),
        Style::Rightmost => chained(derivation.rightmost(grammar, meter)?, "=>"),
        Style::Tree => derivation.drawn(grammar, meter)?,
    };
    Ok(Trace { accepted: true, steps, ..Trace::default() })
}

fn through_stack(pda: &Pushdown, word: &Word, meter: &mut Meter) -> Metered<Trace> {
    let triples = triples::build(pda, meter)?;
    let chart = Parser::new(&triples.grammar).parse(word, meter)?;
    let Some(derivation) = chart.derivation(meter)? else {
        let Ok(Some(run)) = stuck::find(pda, word, meter) else {
            return Ok(rejected(&triples.grammar, word, &chart));
        };
        return Ok(Trace {
            accepted: false,
            steps: chained(run.configurations, "⊢"),
            failure: Some(run.why),
            read: run.read,
            start: Some(pda.start),
            moves: run.moves,
        });
    };
    let moves = triples.run(&derivation);
    let configurations = pda.replay(&pda.alphabet.known_prefix(word), &moves, meter)?;
    let steps = chained(configurations.unwrap_or_default(), "⊢");
    Ok(Trace { accepted: true, steps, start: Some(pda.start), moves, ..Trace::default() })
}

fn through_tapes(machine: &Turing, word: &Word, budget: Budget) -> Metered<Trace> {
    /// So many steps are shown of a run that does not end.
    const STEPS_OF_AN_ENDLESS_RUN: usize = 24;
    let outcome = Simulator::run_once(machine, word, budget)?.outcome;
    let (limit, endless) = match outcome {
        Outcome::Accept | Outcome::Reject => (turing::step_limit(word.len(), 0), None),
        Outcome::Loops => (STEPS_OF_AN_ENDLESS_RUN, Some(catalogue::runs_for_ever())),
        Outcome::Unfinished => (
            STEPS_OF_AN_ENDLESS_RUN,
            Some(catalogue::still_running(turing::step_limit(word.len(), 0))),
        ),
    };
    let (machine, cells) = machine.reading(word.symbols().iter().map(String::as_str));
    let trace = search::explore(&machine, &cells, limit, &mut budget.meter())?.trace(&machine);
    Ok(Trace {
        accepted: outcome == Outcome::Accept,
        failure: endless.or(trace.failure.clone()),
        ..trace
    })
}
