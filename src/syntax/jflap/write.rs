//! Writes files for JFLAP 7, in which every symbol and variable is one character.

use html_escape::{encode_double_quoted_attribute, encode_text};

use crate::base::budget::Budget;
use crate::base::fresh_names::FreshNames;
use crate::base::strings::printable;
use crate::base::symbol::{Alphabet, Symbol};
use crate::syntax::diagram::{Diagram, layout};
use crate::syntax::write::naming::{self, Renamed};
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::automaton::{StateId, States};
use crate::theory::grammar::{Grammar, Item, Rule};
use crate::theory::model::Model;
use crate::theory::pushdown::Pushdown;
use crate::theory::regex::print::{Binding, Notation, print};
use crate::theory::regex::{Node, Regex};
use crate::theory::requirement::{self, Fit, Form};
use crate::theory::trace::Trace;
use crate::theory::transducer;
use crate::theory::turing::{self, BLANK, Cell, Scan, Turing};

pub(super) const DECLARATION: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n";

type Lines = Result<Vec<String>, Unwritable>;

pub(super) fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    let (budget, renamed) = (writing.budget, &mut writing.renamed);
    let positions = Diagram::of(model, &Trace::default())
        .map(|diagram| layout::positions(&diagram))
        .unwrap_or_default();
    let (kind, lines) = match model {
        Model::Automaton(automaton) => {
            check_symbols(
                &automaton.alphabet,
                automaton.moves.iter().flat_map(|step| automaton.reads(&step.label)).copied(),
                |_| true,
            )?;
            let moves = automaton.moves.iter().map(|step| {
                match automaton.alphabet.spell(automaton.reads(&step.label)).bare() {
                    // Any label with `[` is a range, so that symbol is written as a range of one.
                    label if label == "[" => Ok((step.from, element("read", "[[-[]"), step.to)),
                    label if label.contains('[') => Err(Unwritable::Lacks(format!(
                        "JFLAP would take the label `{label}` for a range"
                    ))),
                    label => Ok((step.from, element("read", &label), step.to)),
                }
            });
            (
                "fa",
                machine(
                    &automaton.states,
                    &automaton.starts,
                    &positions,
                    &[],
                    moves.collect::<Result<_, _>>()?,
                ),
            )
        }
        Model::Pushdown(pda) => {
            ("pda", machine(&pda.states, &[pda.start], &positions, &[], transitions(pda, renamed)?))
        }
        Model::Turing(drawn) => {
            let mut lines =
                machine(&drawn.states, &[drawn.start], &positions, &[], tape_moves(drawn)?);
            lines
                .splice(..0, (drawn.tapes > 1).then(|| element("tapes", &drawn.tapes.to_string())));
            ("turing", lines)
        }
        Model::Transducer(drawn) => {
            check_symbols(&drawn.alphabet, drawn.alphabet.symbols(), |_| true)?;
            let given = Alphabet::new(
                drawn
                    .transitions
                    .iter()
                    .flat_map(|t| t.output.symbols())
                    .chain(drawn.first_output().symbols()),
            );
            check_symbols(&given, given.symbols(), |_| true)?;
            let label = |t: &transducer::Transition| {
                element("read", &drawn.alphabet.spell(&t.read).bare())
                    + &element("transout", &t.output.bare())
            };
            let outputs: Vec<String> = drawn
                .state_outputs
                .iter()
                .flatten()
                .map(|output| element("output", &output.bare()))
                .collect();
            let moves = drawn.transitions.iter().map(|t| (t.from, label(t), t.to)).collect();
            (
                if drawn.is_moore() { "moore" } else { "mealy" },
                machine(&drawn.states, &[drawn.start], &positions, &outputs, moves),
            )
        }
        Model::Grammar(grammar) if !grammar.has_rules()[grammar.start] => {
            let endless = with_endless_rule(grammar, writing.form, budget);
            ("grammar", productions(endless.as_ref().unwrap_or(grammar), renamed)?)
        }
        Model::Grammar(grammar) => ("grammar", productions(grammar, renamed)?),
        Model::Regex(regex) => ("re", expression(regex, budget)?),
    };
    let body: String = lines.iter().map(|line| format!("\t{line}\n")).collect();
    Ok(format!("<structure>\n\t<type>{kind}</type>\n{body}</structure>\n"))
}

fn element(tag: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{tag}/>")
    } else {
        format!("<{tag}>{}</{tag}>", encode_text(text).replace('\r', "&#13;"))
    }
}

/// JFLAP stores no alphabet, so only the symbols that are `used` must fit.
fn check_symbols(
    alphabet: &Alphabet,
    used: impl Iterator<Item = Symbol>,
    is_fit: impl Fn(char) -> bool,
) -> Result<(), Unwritable> {
    let is_xml = |c: char| !c.is_control() || c.is_ascii_whitespace() && c != '\x0c';
    match used
        .map(|symbol| alphabet.name(symbol))
        .find(|name| name.chars().count() != 1 || !name.chars().all(|c| is_xml(c) && is_fit(c)))
    {
        Some(name) => Err(Unwritable::Lacks(format!(
            "JFLAP has no way to write the symbol `{}` here",
            printable(name)
        ))),
        None => Ok(()),
    }
}

fn machine(
    states: &States,
    starts: &[StateId],
    positions: &[(f64, f64)],
    outputs: &[String],
    moves: Vec<(StateId, String, StateId)>,
) -> Vec<String> {
    let mut lines = vec!["<automaton>".to_owned()];
    for (state, (x, y)) in states.ids().zip(positions) {
        let initial = if starts.contains(&state) { "<initial/>" } else { "" };
        let accepting = if states.accepting[state] { "<final/>" } else { "" };
        let output = outputs.get(state.index()).map_or("", String::as_str);
        let name = encode_double_quoted_attribute(&printable(&states.name(state))).into_owned();
        lines.push(format!("\t<state id=\"{}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{initial}{accepting}{output}</state>", state.index()));
    }
    for (from, label, to) in moves {
        lines.push(format!(
            "\t<transition><from>{}</from><to>{}</to>{label}</transition>",
            from.index(),
            to.index()
        ));
    }
    lines.push("</automaton>".to_owned());
    lines
}

fn letters<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    taken: FreshNames,
    is_fit: fn(char) -> bool,
    renamed: &mut Renamed,
) -> Lines {
    let is_letter = |name: &str| name.chars().count() == 1 && name.chars().all(is_fit);
    let too_many = || {
        Unwritable::Lacks(
            "JFLAP gives each name one letter, and there are too many names".to_owned(),
        )
    };
    if names.clone().count() > 1_000 {
        return Err(too_many());
    }
    let letters = naming::fit(names, taken, is_letter, naming::capital, renamed);
    if letters.iter().any(String::is_empty) { Err(too_many()) } else { Ok(letters) }
}

fn transitions(
    pda: &Pushdown,
    renamed: &mut Renamed,
) -> Result<Vec<(StateId, String, StateId)>, Unwritable> {
    check_symbols(&pda.alphabet, pda.transitions.iter().flat_map(|t| &t.read).copied(), |_| true)?;
    let others = pda
        .stack_alphabet
        .symbols()
        .filter(|&symbol| Some(symbol) != pda.bottom)
        .map(|symbol| pda.stack_alphabet.name(symbol));
    let mut stack = letters(
        others,
        FreshNames::avoiding(["Z"]),
        |c| c.is_ascii_graphic() || c.is_uppercase(),
        renamed,
    )?;
    if let Some(bottom) = pda.bottom {
        stack.insert(bottom.index(), "Z".to_owned());
    }
    let labels = pda.transitions.iter().map(|t| {
        let [pop, push] = [&t.pop, &t.push].map(|symbols| {
            symbols.iter().map(|&symbol| stack[symbol].as_str()).collect::<String>()
        });
        (
            t.from,
            element("read", &pda.alphabet.spell(&t.read).bare())
                + &element("pop", &pop)
                + &element("push", &push),
            t.to,
        )
    });
    Ok(labels.collect())
}

fn tape_moves(drawn: &Turing) -> Result<Vec<(StateId, String, StateId)>, Unwritable> {
    let cells = Alphabet::new(&drawn.cells);
    check_symbols(&cells, cells.symbols(), |c| !"~!".contains(c))?;
    let name = |cell: Cell| if cell == BLANK { "" } else { &drawn.cells[cell] };
    let label = |t: &turing::Transition| {
        let mut label = String::new();
        for (action, tape) in t.actions.iter().zip(1..) {
            let read = match &action.scan {
                Scan::Is(cell) => name(*cell).to_owned(),
                Scan::AnyBut(cells) if cells.is_empty() => "~".to_owned(),
                Scan::AnyBut(cells) if cells.len() == 1 && drawn.tapes == 1 => {
                    format!("!{}", name(cells[0]))
                }
                Scan::AnyBut(_) => {
                    return Err(Unwritable::Lacks(format!(
                        "JFLAP has no way to write `{}`",
                        drawn.show_label(t)
                    )));
                }
            };
            let number = if drawn.tapes > 1 { format!(" tape=\"{tape}\"") } else { String::new() };
            for (tag, text) in [
                ("read", &*read),
                ("write", action.write.map_or("~", name)),
                ("move", action.shift.letter()),
            ] {
                label += &format!("<{tag}{number}>{}</{tag}>", encode_text(text));
            }
        }
        Ok((t.from, label, t.to))
    };
    drawn.transitions.iter().map(label).collect()
}

/// The first row gives the start symbol, so that must have a rule.
fn productions(grammar: &Grammar, renamed: &mut Renamed) -> Lines {
    let terminals =
        grammar.rules.iter().flat_map(|rule| &rule.right).filter_map(|item| item.terminal());
    check_symbols(&grammar.alphabet, terminals, |c| !c.is_uppercase())?;
    if !grammar.has_rules()[grammar.start] {
        return Err(Unwritable::Lacks(
            "JFLAP has no way to write a grammar whose start symbol has no rules".to_owned(),
        ));
    }
    let names = letters(
        grammar.names.iter().map(String::as_str),
        FreshNames::default(),
        char::is_uppercase,
        renamed,
    )?;
    let mut rules: Vec<_> = grammar.rules.iter().collect();
    rules.sort_by_key(|rule| (rule.left != grammar.start, rule.left));
    let letter = |item: &Item| {
        item.nonterminal().map_or(grammar.name(*item), |nonterminal| &names[nonterminal])
    };
    let row = |rule: &&crate::theory::grammar::Rule| {
        let right: String = rule.right.iter().map(letter).collect();
        format!(
            "<production>{}{}</production>",
            element("left", &names[rule.left]),
            element("right", &right)
        )
    };
    Ok(rules.iter().map(row).collect())
}

fn expression(regex: &Regex, budget: Budget) -> Lines {
    let used = regex
        .nodes
        .iter()
        .filter_map(|node| if let Node::Symbol(symbol) = node { Some(*symbol) } else { None });
    check_symbols(&regex.alphabet, used, |c| !"()+*!λ[".contains(c))?;
    if regex.nodes.contains(&Node::Nothing) {
        return Err(Unwritable::Lacks(
            "JFLAP's expressions have no sign for the empty language".to_owned(),
        ));
    }
    let notation = Notation {
        empty: "!",
        symbols: regex.alphabet.names().map(String::from).collect(),
        shorthands: false,
    };
    let text = print(regex, regex.root, Binding::Union, &notation, &mut budget.meter())
        .map_err(Unwritable::Exhausted)?;
    Ok(vec![element("expression", &text)])
}

/// JFLAP needs a first rule. This is the empty language in `form`, with one rule that never ends.
fn with_endless_rule(grammar: &Grammar, form: Option<Form>, budget: Budget) -> Option<Grammar> {
    let mut symbols =
        Grammar { alphabet: Alphabet::new(["a"]), rules: Vec::new(), ..grammar.clone() };
    let other = Item::Nonterminal(symbols.add_nonterminal(grammar.fresh_names().like("A")));
    let (a, start) = (Item::Terminal(Symbol::new(0)), Item::Nonterminal(grammar.start));
    let fits = |grammar: &Grammar| {
        let model = Model::Grammar(grammar.clone());
        let context = requirement::Context::of(&model, budget);
        form.is_none_or(|form| requirement::check(form, &model, context) == Ok(Fit::Holds))
    };
    let rights = [[a, start], [start, a], [start, start], [a, other]];
    rights.into_iter().map(|right| symbols.with_rules([Rule::new(grammar.start, right)])).find(fits)
}
