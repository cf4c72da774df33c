//! The UC Davis simulator's automata, in its older text and its newer YAML, and its grammars in YAML.

use super::Format;
use super::detect::Sample;
use super::formats::Parser;
use super::grammar_builder::GrammarBuilder;
use super::json::tree::{self, Node};
use super::json::{Keys, build_nested};
use super::lines::{lines, without_hash_comment};
use super::listing::DAVIS_TEXT;
use super::machine::Builder;
use super::reader::{Read, Reader, Stop};
use super::signs::characters;
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::theory::grammar::{Grammar, Item};
use crate::theory::model::Model;

pub(super) static DAVIS: Format = Format {
    parser: Some(Parser {
        detect: |sample| DAVIS_TEXT.detects(sample) || is_automaton(sample) || is_grammar(sample),
        read,
    }),
    ..Format::named("davis")
};

fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text)
        .map(|line| without_hash_comment(line.text))
        .filter(|line| !line.is_empty() && *line != "---")
}

fn is_automaton(sample: &Sample<'_>) -> bool {
    let mut lines = data_lines(sample.opening());
    lines.clone().next().is_some_and(|first| first.contains(':'))
        && lines.any(|line| line.starts_with("start_state:"))
}

/// `S: [aSb, '']`, or the same with a dash before each item. `S: aSb | ε` is no list, nor is `S: [S]`
/// unless the file's name says so.
fn is_grammar(sample: &Sample<'_>) -> bool {
    let lines = data_lines(sample.opening());
    let right = |line: &'_ str| {
        line.split_once(':')
            .filter(|(left, _)| left.trim().chars().count() == 1)
            .map(|parts| parts.1.trim().to_owned())
    };
    let is_list = |line: &str| {
        let is_inline = |right: String| {
            right.starts_with('[')
                && right.ends_with(']')
                && (right.contains(',') || sample.has_extension("cfg"))
        };
        line.starts_with("- ") || right(line).is_some_and(is_inline)
    };
    lines.clone().next().and_then(right).is_some()
        && lines.clone().any(is_list)
        && !lines.clone().any(|line| line.contains(" | "))
}

fn read<'a>(sample: &Sample<'a>, reader: &mut Reader<'a>) -> Read<Model> {
    if DAVIS_TEXT.detects(sample) {
        return DAVIS_TEXT.read(sample.text, reader);
    }
    let document = tree::of_yaml(reader)?;
    let root = Node::root(&document, "YAML");
    if !is_automaton(sample) {
        return grammar(root, reader).map(Model::Grammar);
    } else if root.get("reject_state").is_there() || root.get("tape_alphabet_extra").is_there() {
        return Err(Stop::Refused(catalogue::unsupported_model(catalogue::a_turing_machine())));
    }
    let keys = Keys {
        alphabet: "input_alphabet",
        start: "start_state",
        accepting: "accept_states",
        moves: "delta",
    };
    build_nested(root, &keys, Builder::new(reader)?)
}

/// Each character is a symbol, those with rules are the nonterminals, and the first is the start.
fn grammar(root: Node<'_>, reader: &mut Reader<'_>) -> Read<Grammar> {
    let mut entries = root.entries()?;
    // The tree has its keys sorted.
    let first = data_lines(reader.text).next().and_then(|line| line.split(':').next());
    entries.sort_by_key(|entry| Some(entry.key) != first.map(str::trim));
    let mut built = GrammarBuilder::new();
    for entry in &entries {
        built.nonterminal(entry.key, reader)?;
    }
    for entry in &entries {
        let left = built.nonterminal(entry.key, reader)?;
        for text in entry.texts()? {
            reader.meter.build(cost::RULE.of(text.len()))?;
            let mut right = Vec::new();
            for sign in characters(&text).filter(|sign| !matches!(*sign, " " | "ε")) {
                right.push(match built.ids.get(sign) {
                    Some(&nonterminal) => Item::Nonterminal(nonterminal),
                    None => built.terminal(sign, reader)?,
                });
            }
            built.add_rule(left, right, None);
        }
    }
    if built.grammar.rules.is_empty() {
        return Err(Stop::Refused(catalogue::no_productions()));
    }
    Ok(built.finish(reader))
}
