//! Repairs a grammar by enumeration: remove a rule, change one symbol of a rule, add a short rule,
//! or move the start. Of two edits, the first must put right the first word that is wrong.

use super::{Outcome, Test, test_of};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Alphabet;
use crate::messages::{Text, catalogue};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};
use crate::theory::model::Model;

enum Edit {
    Remove(usize),
    Change(usize, Vec<Item>),
    Add(Rule),
    MoveStart(Nonterminal),
}

struct Search<'a> {
    /// What a new or changed rule may use.
    items: Vec<Item>,
    tests: Vec<Test>,
    verify: &'a dyn Fn(Model) -> Outcome,
    meter: &'a mut Meter,
}

pub(super) fn search(
    grammar: &Grammar,
    alphabet: &Alphabet,
    tests: &[Test],
    edits: usize,
    verify: &dyn Fn(Model) -> Outcome,
    meter: &mut Meter,
) -> Metered<Option<Vec<Text>>> {
    let grammar = grammar.clone().over(&grammar.alphabet.union(alphabet));
    let terminals = alphabet.embed_in(&grammar.alphabet).into_iter().map(Item::Terminal);
    let items = terminals.chain(grammar.nonterminals().map(Item::Nonterminal)).collect();
    let Some((word, wanted)) = tests.first() else { return Ok(None) };
    let mut search = Search { items, tests: tests.to_vec(), verify, meter };
    if edits == 1 {
        return Ok(search.last_edit(&grammar)?.map(|only| vec![describe(&grammar, &only)]));
    }
    for first in search.candidates(&grammar, *wanted)? {
        let edited = apply(&grammar, &first, search.meter)?;
        if Parser::new(&edited).accepts(word, search.meter)? == *wanted
            && let Some(second) = search.last_edit(&edited)?
        {
            // To write a rule and then change it is to write another rule.
            let is_whole = edited.rules.len() >= grammar.rules.len();
            return Ok(Some(match (first, second) {
                (Edit::Add(rule), Edit::Change(index, right)) if index == grammar.rules.len() => {
                    vec![describe(&grammar, &Edit::Add(Rule::new(rule.left, right)))]
                }
                (Edit::Change(old, _), Edit::Change(index, right)) if index == old && is_whole => {
                    vec![describe(&grammar, &Edit::Change(index, right))]
                }
                (first, second) => vec![describe(&grammar, &first), describe(&edited, &second)],
            }));
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// One edit that makes `grammar` correct.
    fn last_edit(&mut self, grammar: &Grammar) -> Metered<Option<Edit>> {
        if self.is_correct(grammar)? {
            return Ok(None);
        }
        for edit in self.candidates(grammar, self.tests[0].1)? {
            let edited = apply(grammar, &edit, self.meter)?;
            if self.is_correct(&edited)? {
                return Ok(Some(edit));
            }
        }
        Ok(None)
    }

    /// If not, a word that shows it becomes the first test, where there is one.
    fn is_correct(&mut self, grammar: &Grammar) -> Metered<bool> {
        let parser = Parser::new(grammar);
        for index in 0..self.tests.len() {
            if parser.accepts(&self.tests[index].0, self.meter)? != self.tests[index].1 {
                self.tests[..=index].rotate_right(1);
                return Ok(false);
            }
        }
        self.meter.spend(cost::PROVING_A_GRAMMAR.of(grammar.size()))?;
        match (self.verify)(Model::Grammar(grammar.clone())) {
            Outcome::Correct => return Ok(true),
            Outcome::Wrong(word) => drop(self.tests.splice(..0, word.map(test_of))),
            Outcome::Unproved => self.meter.spend(cost::FAILED_PROOF)?,
        }
        Ok(false)
    }

    /// A missing word calls for a new rule and an extra one for the end of an old rule, and a
    /// changed rule is both. Edits that keep a grammar linear on its side come first.
    fn candidates(&mut self, grammar: &Grammar, is_missing: bool) -> Metered<Vec<Edit>> {
        let items = &self.items;
        let (terminals, nonterminals) = items.split_at(items.len() - grammar.names.len());
        let longest = grammar.rules.iter().map(|rule| rule.right.len()).max().unwrap_or(0);
        let additions = (items.len().pow(2) + 3 * terminals.len().pow(2) * nonterminals.len())
            .saturating_mul(nonterminals.len());
        let changes = (2 * grammar.size() * (items.len() + 1)).saturating_mul(1 + longest / 4);
        // The list is paid for in steps, which bounds its size too.
        self.meter.spend(additions.saturating_add(changes).saturating_mul(cost::LISTED_EDIT))?;

        let mut edits = Vec::new();
        if !is_missing {
            edits.extend((0..grammar.rules.len()).map(Edit::Remove));
        }
        let add_each = |edits: &mut Vec<Edit>, rights: Vec<Vec<Item>>| {
            if !is_missing {
                return;
            }
            for left in grammar.nonterminals() {
                edits.extend(rights.iter().map(|right| Edit::Add(Rule::new(left, right.clone()))));
            }
        };
        add_each(&mut edits, vec![Vec::new()]);
        for (index, rule) in grammar.rules.iter().enumerate() {
            edits.extend(variants(&rule.right, items).map(|right| Edit::Change(index, right)));
        }
        let pairs = items.iter().flat_map(|&a| items.iter().map(move |&b| vec![a, b]));
        let ends = terminals.iter().flat_map(|&a| terminals.iter().map(move |&b| (a, b)));
        let triples = ends.flat_map(|(a, b)| {
            nonterminals.iter().flat_map(move |&n| [vec![a, n, b], vec![a, b, n], vec![n, a, b]])
        });
        add_each(
            &mut edits,
            items.iter().map(|&item| vec![item]).chain(pairs).chain(triples).collect(),
        );
        edits.extend(
            grammar.nonterminals().filter(|&other| other != grammar.start).map(Edit::MoveStart),
        );

        let (is_right, is_left) = (grammar.is_right_linear(), grammar.is_left_linear());
        let fits = |rule: &Rule| {
            !(is_right || is_left)
                || (is_right && rule.is_right_linear())
                || (is_left && rule.is_left_linear())
        };
        edits.sort_by_key(|edit| match edit {
            Edit::Change(_, right) => !fits(&Rule::new(grammar.start, right.clone())),
            Edit::Add(rule) => !fits(rule),
            Edit::Remove(_) | Edit::MoveStart(_) => false,
        });
        Ok(edits)
    }
}

/// `right` with one item replaced, left out, put in, or swapped with the next.
pub(super) fn variants<'a, T: Copy + PartialEq>(
    right: &'a [T],
    items: &'a [T],
) -> impl Iterator<Item = Vec<T>> + 'a {
    let splice = move |at: usize, length: usize, new: &[T]| {
        [&right[..at], new, &right[at + length..]].concat()
    };
    let each = move |places: usize, length| {
        (0..places).flat_map(move |at| items.iter().map(move |&item| splice(at, length, &[item])))
    };
    let shorter = (0..right.len()).map(move |at| splice(at, 1, &[]));
    let swapped = (1..right.len()).map(move |at| splice(at - 1, 2, &[right[at], right[at - 1]]));
    each(right.len(), 1)
        .chain(shorter)
        .chain(each(right.len() + 1, 0))
        .chain(swapped)
        .filter(move |new| new != right)
}

fn apply(grammar: &Grammar, edit: &Edit, meter: &mut Meter) -> Metered<Grammar> {
    meter.spend(cost::EDITED_GRAMMAR.of(grammar.size()))?;
    let mut edited = grammar.clone();
    match edit {
        Edit::Remove(index) => drop(edited.rules.remove(*index)),
        Edit::Change(index, right) => edited.rules[*index].right.clone_from(right),
        Edit::Add(rule) => edited.rules.push(rule.clone()),
        Edit::MoveStart(start) => edited.start = *start,
    }
    Ok(edited.without_repeats())
}

fn describe(grammar: &Grammar, edit: &Edit) -> Text {
    let shown = |index: &usize| grammar.show_rule(&grammar.rules[*index]);
    match edit {
        Edit::Remove(index) => catalogue::remove_rule(shown(index)),
        Edit::Change(index, right) => catalogue::change_rule(
            shown(index),
            grammar.show_rule(&Rule::new(grammar.rules[*index].left, right.clone())),
        ),
        Edit::Add(rule) => catalogue::add_rule(grammar.show_rule(rule)),
        Edit::MoveStart(start) => catalogue::should_be_start_symbol(&grammar.names[*start]),
    }
}
