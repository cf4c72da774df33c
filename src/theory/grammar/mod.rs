//! Context-free grammars: the model, its conversions, and the ways to compare two.

pub(crate) mod ambiguity;
mod analysis;
mod binary;
pub(crate) mod derivation;
pub(crate) mod earley;
pub(crate) mod linear;
pub(crate) mod lr;
pub(crate) mod nederhof;
pub(crate) mod shortest;
pub(crate) mod slices;
#[cfg(test)]
mod tests;
pub(crate) mod transform;
pub(crate) mod unary;
pub(crate) mod word_set;

use rustc_hash::FxHashSet;

use crate::base::fresh_names::FreshNames;
use crate::base::graph::Groups;
use crate::base::id::id;
use crate::base::symbol::{Alphabet, Symbol};

id! {
    /// A nonterminal of some grammar.
    Nonterminal
}

/// One place on the right side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Item {
    Terminal(Symbol),
    Nonterminal(Nonterminal),
}

impl Item {
    pub(crate) fn terminal(self) -> Option<Symbol> {
        match self {
            Self::Terminal(symbol) => Some(symbol),
            Self::Nonterminal(_) => None,
        }
    }

    pub(crate) fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub left: Nonterminal,
    pub right: Vec<Item>,
    pub line: Option<u32>,
}

impl Rule {
    pub(crate) fn new(left: Nonterminal, right: impl Into<Vec<Item>>) -> Self {
        Self { left, right: right.into(), line: None }
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone {
        self.right.iter().filter_map(|item| item.nonterminal())
    }

    /// The `B` of a rule `A -> B`.
    pub(crate) fn unit(&self) -> Option<Nonterminal> {
        match self.right[..] {
            [Item::Nonterminal(only)] => Some(only),
            _ => None,
        }
    }

    pub(crate) fn is_right_linear(&self) -> bool {
        self.right.iter().rev().skip(1).all(|item| item.terminal().is_some())
    }

    pub(crate) fn is_left_linear(&self) -> bool {
        self.right.iter().skip(1).all(|item| item.terminal().is_some())
    }
}

/// Rules stand in the order of the file, and none is repeated.
#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub alphabet: Alphabet,
    pub names: Vec<String>,
    pub start: Nonterminal,
    pub rules: Vec<Rule>,
}

impl Grammar {
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.names.len()).map(Nonterminal::new)
    }

    pub(crate) fn add_nonterminal(&mut self, name: String) -> Nonterminal {
        self.names.push(name);
        Nonterminal::new(self.names.len() - 1)
    }

    pub(crate) fn fresh_names(&self) -> FreshNames {
        FreshNames::avoiding(self.names.iter().map(String::as_str).chain(self.alphabet.names()))
    }

    /// The number of rules and items.
    pub(crate) fn size(&self) -> usize {
        self.rules.iter().map(|rule| 1 + rule.right.len()).sum()
    }

    /// For each nonterminal, the indices of its rules.
    pub(crate) fn by_left(&self) -> Groups<usize> {
        Groups::new(self.names.len(), self.rules.iter().map(|rule| rule.left.index()).zip(0..))
    }

    /// The same symbols with other rules, less any repeats.
    pub(crate) fn with_rules(&self, rules: impl IntoIterator<Item = Rule>) -> Self {
        let (alphabet, names) = (self.alphabet.clone(), self.names.clone());
        let rules = rules.into_iter().collect();
        Self { alphabet, names, start: self.start, rules }.without_repeats()
    }

    pub(crate) fn without_repeats(mut self) -> Self {
        let mut seen = FxHashSet::default();
        let first: Vec<bool> = self.rules.iter().map(|r| seen.insert((r.left, &r.right))).collect();
        let mut first = first.into_iter();
        self.rules.retain(|_| first.next().unwrap_or(true));
        self
    }

    /// Moves to `alphabet`, in which each old symbol is `renumbered[old]`.
    pub(crate) fn relabel(&mut self, alphabet: Alphabet, renumbered: &[Symbol]) {
        for item in self.rules.iter_mut().flat_map(|rule| &mut rule.right) {
            if let Item::Terminal(symbol) = item {
                *symbol = renumbered[*symbol];
            }
        }
        self.alphabet = alphabet;
    }

    /// The same grammar over `wider`, which must have all its terminals.
    pub(crate) fn over(mut self, wider: &Alphabet) -> Self {
        let renumbered = self.alphabet.embed_in(wider);
        self.relabel(wider.clone(), &renumbered);
        self
    }

    /// Adds the rules of `other`, renaming nonterminals that clash, and returns its start.
    pub(crate) fn absorb(&mut self, other: &Self) -> Nonterminal {
        let alphabet = self.alphabet.union(&other.alphabet);
        let (ours, theirs) =
            (self.alphabet.embed_in(&alphabet), other.alphabet.embed_in(&alphabet));
        self.relabel(alphabet, &ours);
        let mut fresh = self.fresh_names();
        let free: Vec<bool> = other.names.iter().map(|name| fresh.claim(name)).collect();
        let mut moved = Vec::new();
        for (name, free) in other.names.iter().zip(free) {
            moved.push(self.add_nonterminal(if free {
                name.clone()
            } else {
                fresh.numbered(name)
            }));
        }
        for rule in &other.rules {
            let right = rule.right.iter().map(|&item| match item {
                Item::Terminal(symbol) => Item::Terminal(theirs[symbol]),
                Item::Nonterminal(nonterminal) => Item::Nonterminal(moved[nonterminal]),
            });
            self.rules.push(Rule::new(moved[rule.left], right.collect::<Vec<_>>()));
        }
        moved[other.start]
    }

    /// The grammar for the mirror image of each word.
    pub(crate) fn reversed(&self) -> Self {
        let mut turned = self.clone();
        turned.rules.iter_mut().for_each(|rule| rule.right.reverse());
        turned
    }

    pub(crate) fn is_right_linear(&self) -> bool {
        self.rules.iter().all(Rule::is_right_linear)
    }

    pub(crate) fn is_left_linear(&self) -> bool {
        self.rules.iter().all(Rule::is_left_linear)
    }

    pub(crate) fn name(&self, item: Item) -> &str {
        match item {
            Item::Terminal(symbol) => self.alphabet.name(symbol),
            Item::Nonterminal(nonterminal) => &self.names[nonterminal],
        }
    }

    pub(crate) fn show_items(&self, items: &[Item]) -> String {
        if items.is_empty() {
            return "ε".to_owned();
        }
        items.iter().map(|&item| self.name(item)).collect::<Vec<_>>().join(" ")
    }

    /// `A -> a | b`
    pub(crate) fn show_alternatives<'r>(
        &self,
        left: Nonterminal,
        rights: impl IntoIterator<Item = &'r Vec<Item>>,
    ) -> String {
        let rights: Vec<String> = rights.into_iter().map(|right| self.show_items(right)).collect();
        format!("{} -> {}", self.names[left], rights.join(" | "))
    }

    pub(crate) fn show_rule(&self, rule: &Rule) -> String {
        format!("{} -> {}", self.names[rule.left], self.show_items(&rule.right))
    }
}
