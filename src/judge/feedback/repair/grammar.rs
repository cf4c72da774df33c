//! The edits of a grammar: remove a rule, change one symbol of a rule, add a short rule, or move
//! the start.

use super::Test;
use super::neighbours::{Editable, one_item_away};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Word};
use crate::messages::{Text, catalogue};
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};
use crate::theory::model::Model;

/// A rule is given by its index.
pub(super) enum Edit {
    Remove(usize),
    Change(usize, Vec<Item>),
    Add(Rule),
    MoveStart(Nonterminal),
}

impl Edit {
    pub(super) fn made_on(&self, grammar: &Grammar) -> Grammar {
        let mut edited = grammar.clone();
        match self {
            Self::Remove(index) => drop(edited.rules.remove(*index)),
            Self::Change(index, right) => edited.rules[*index].right.clone_from(right),
            Self::Add(rule) => edited.rules.push(rule.clone()),
            Self::MoveStart(start) => edited.start = *start,
        }
        edited.without_repeats()
    }

    pub(super) fn describe(&self, grammar: &Grammar) -> Text {
        match self {
            Self::Remove(index) => {
                catalogue::remove_rule(grammar.show_rule(&grammar.rules[*index]))
            }
            Self::Change(index, right) => {
                let old = &grammar.rules[*index];
                let new = Rule::new(old.left, right.clone());
                catalogue::change_rule(grammar.show_rule(old), grammar.show_rule(&new))
            }
            Self::Add(rule) => catalogue::add_rule(grammar.show_rule(rule)),
            Self::MoveStart(start) => catalogue::should_be_start_symbol(&grammar.names[*start]),
        }
    }
}

/// What a new or changed rule may use: the symbols of `alphabet`, and then the nonterminals.
pub(super) fn items(grammar: &Grammar, alphabet: &Alphabet) -> Vec<Item> {
    let terminals = alphabet.embed_in(&grammar.alphabet).into_iter().map(Item::Terminal);
    terminals.chain(grammar.nonterminals().map(Item::Nonterminal)).collect()
}

/// Each change of one item of one rule.
pub(super) fn changes<'a>(
    grammar: &'a Grammar,
    items: &'a [Item],
) -> impl Iterator<Item = Edit> + 'a {
    grammar.rules.iter().enumerate().flat_map(move |(index, rule)| {
        one_item_away(&rule.right, items).map(move |right| Edit::Change(index, right))
    })
}

/// One item or two, or a nonterminal with two terminals.
fn short_right_sides(terminals: &[Item], nonterminals: &[Item]) -> Vec<Vec<Item>> {
    let items = [terminals, nonterminals].concat();
    let mut rights: Vec<Vec<Item>> = items.iter().map(|&item| vec![item]).collect();
    for &first in &items {
        rights.extend(items.iter().map(|&second| vec![first, second]));
    }
    for &a in terminals {
        for &b in terminals {
            for &n in nonterminals {
                rights.extend([vec![a, n, b], vec![a, b, n], vec![n, a, b]]);
            }
        }
    }
    rights
}

/// Whether an edit leaves a grammar that is linear on one side linear on that side.
fn keeps_linear(edit: &Edit, is_right_linear: bool, is_left_linear: bool) -> bool {
    let rule = match edit {
        Edit::Change(_, right) => &Rule::new(Nonterminal::default(), right.clone()),
        Edit::Add(rule) => rule,
        Edit::Remove(_) | Edit::MoveStart(_) => return true,
    };
    (is_right_linear && rule.is_right_linear()) || (is_left_linear && rule.is_left_linear())
}

impl Editable for Grammar {
    type Edit = Edit;

    fn widened(&self, alphabet: &Alphabet) -> Self {
        self.clone().over(&self.alphabet.union(alphabet))
    }

    /// A missing word calls for a new rule and an extra one for the end of an old rule, and a
    /// changed rule is both.
    fn edits(&self, wrong: &Test, alphabet: &Alphabet, meter: &mut Meter) -> Metered<Vec<Edit>> {
        let items = items(self, alphabet);
        let (terminals, nonterminals) = items.split_at(alphabet.len());
        let longest = self.rules.iter().map(|rule| rule.right.len()).max().unwrap_or(0);
        let additions = (items.len().pow(2) + 3 * terminals.len().pow(2) * nonterminals.len())
            .saturating_mul(nonterminals.len());
        let changed = (2 * self.size() * (items.len() + 1)).saturating_mul(1 + longest / 4);
        // The list is paid for in steps, which bounds its size too.
        meter.spend(additions.saturating_add(changed).saturating_mul(cost::LISTED_EDIT))?;

        let mut edits = Vec::new();
        if wrong.is_member {
            edits.extend(self.nonterminals().map(|left| Edit::Add(Rule::new(left, []))));
            edits.extend(changes(self, &items));
            let rights = short_right_sides(terminals, nonterminals);
            for left in self.nonterminals() {
                edits.extend(rights.iter().map(|right| Edit::Add(Rule::new(left, right.clone()))));
            }
        } else {
            edits.extend((0..self.rules.len()).map(Edit::Remove));
            edits.extend(changes(self, &items));
        }
        edits.extend(self.nonterminals().filter(|&other| other != self.start).map(Edit::MoveStart));

        let is_right_linear = self.is_right_linear();
        let is_left_linear = self.is_left_linear();
        if is_right_linear || is_left_linear {
            edits.sort_by_key(|edit| !keeps_linear(edit, is_right_linear, is_left_linear));
        }
        Ok(edits)
    }

    fn apply(&self, edit: &Edit, meter: &mut Meter) -> Metered<Self> {
        meter.spend(cost::EDITED_GRAMMAR.of(self.size()))?;
        Ok(edit.made_on(self))
    }

    /// To write a rule and then change it is to write another rule.
    fn as_one(&self, first: &Edit, between: &Self, second: &Edit) -> Option<Edit> {
        let Edit::Change(index, right) = second else { return None };
        let has_same_indices = between.rules.len() >= self.rules.len();
        match first {
            Edit::Add(rule) if *index == self.rules.len() => {
                Some(Edit::Add(Rule::new(rule.left, right.clone())))
            }
            Edit::Change(old, _) if old == index && has_same_indices => {
                Some(Edit::Change(*index, right.clone()))
            }
            _ => None,
        }
    }

    fn describe(&self, edit: &Edit, _: &mut Meter) -> Metered<Text> {
        Ok(edit.describe(self))
    }

    fn acceptor(&self) -> impl Fn(&Word, &mut Meter) -> Metered<bool> {
        let parser = Parser::new(self);
        move |word, meter| parser.accepts(word, meter)
    }

    fn cost_of_proof(&self) -> usize {
        cost::PROVING_A_GRAMMAR.of(self.size())
    }

    fn into_model(self) -> Model {
        Model::Grammar(self)
    }
}
