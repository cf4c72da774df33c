//! Puts a grammar together from names, whatever the format.

use rustc_hash::FxHashMap;

use super::near_reading::NearReading;
use super::reader::{Read, Reader};
use crate::base::budget::cost;
use crate::base::strings::clipped;
use crate::base::symbol::{Alphabet, Interner};
use crate::messages::catalogue;
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};

/// The first nonterminal is the start symbol, unless a reader sets another.
pub(super) struct GrammarBuilder<'a> {
    /// Its alphabet is empty until [`Self::finish`].
    pub grammar: Grammar,
    /// A nonterminal may have several spellings.
    pub ids: FxHashMap<&'a str, Nonterminal>,
    /// Where to warn if a nonterminal has no rules. `None` if the file says that it has none.
    first_uses: FxHashMap<Nonterminal, Option<&'a str>>,
    symbols: Interner,
}

impl<'a> GrammarBuilder<'a> {
    pub(super) fn new() -> Self {
        let grammar = Grammar {
            alphabet: Alphabet::default(),
            names: Vec::new(),
            start: Nonterminal::new(0),
            rules: Vec::new(),
        };
        Self {
            grammar,
            ids: FxHashMap::default(),
            first_uses: FxHashMap::default(),
            symbols: Interner::default(),
        }
    }

    /// The nonterminal of this name, which is added if need be.
    pub(super) fn nonterminal(
        &mut self,
        name: &'a str,
        reader: &mut Reader<'_>,
    ) -> Read<Nonterminal> {
        if let Some(&known) = self.ids.get(name) {
            return Ok(known);
        }
        reader.meter.build(cost::NEW_NONTERMINAL.of(name.len()))?;
        let fresh = self.grammar.add_nonterminal(clipped(name).into_owned());
        self.ids.insert(name, fresh);
        Ok(fresh)
    }

    /// The same on a right side, at `place`.
    pub(super) fn used(
        &mut self,
        name: &'a str,
        place: &'a str,
        reader: &mut Reader<'_>,
    ) -> Read<Item> {
        let used = self.nonterminal(name, reader)?;
        self.first_uses.entry(used).or_insert(Some(place));
        Ok(Item::Nonterminal(used))
    }

    /// For a nonterminal that is meant to have no rules.
    pub(super) fn leave_empty(&mut self, nonterminal: Nonterminal) {
        self.first_uses.insert(nonterminal, None);
    }

    pub(super) fn terminal(&mut self, name: &str, reader: &mut Reader<'_>) -> Read<Item> {
        reader.intern(&mut self.symbols, name).map(Item::Terminal)
    }

    pub(super) fn has_terminal(&self, name: &str) -> bool {
        self.symbols.find(name).is_some()
    }

    pub(super) fn add_rule(&mut self, left: Nonterminal, right: Vec<Item>, line: Option<u32>) {
        self.grammar.rules.push(Rule { left, right, line });
    }

    /// Warns if the start symbol by rule is neither `S` nor a name like `S0`, though `S` has rules.
    pub(super) fn offer_other_start(&mut self, place: &str, reader: &mut Reader<'_>) {
        let grammar = &mut self.grammar;
        let start = &grammar.names[grammar.start];
        let is_new_start = ["S0", "S'", "S_0"].iter().any(|stem| start.starts_with(stem));
        let mut lefts = grammar.rules.iter().map(|rule| rule.left);
        let Some(s) = lefts.find(|&left| left != grammar.start && grammar.names[left] == "S")
        else {
            return offer_root_as_start(grammar, reader);
        };
        if !is_new_start {
            reader.warn(catalogue::start_is_not_s(start), place);
        }
        if reader.takes(NearReading::Start) {
            grammar.start = s;
        }
    }

    pub(super) fn finish(mut self, reader: &mut Reader<'_>) -> Grammar {
        let has_rules = self.grammar.has_rules();
        for ruleless in self.grammar.nonterminals().filter(|&nonterminal| !has_rules[nonterminal]) {
            if let Some(Some(place)) = self.first_uses.get(&ruleless) {
                reader.warn(catalogue::no_rules(&self.grammar.names[ruleless]), place);
            }
        }
        let (alphabet, sorted) = self.symbols.finish();
        self.grammar.relabel(alphabet, &sorted);
        self.grammar.without_repeats()
    }
}

/// Some write a grammar from the bottom up, and call its start symbol what they like.
fn offer_root_as_start(grammar: &mut Grammar, reader: &mut Reader<'_>) {
    let mut is_root = grammar.has_rules();
    for rule in &grammar.rules {
        for used in rule.nonterminals().filter(|&used| used != rule.left) {
            is_root[used] = false;
        }
    }
    let roots: Vec<Nonterminal> =
        grammar.nonterminals().filter(|&root| is_root[root]).take(2).collect();
    if let [root] = roots[..]
        && root != grammar.start
        && grammar.names[grammar.start] != "S"
        && reader.takes(NearReading::Root)
    {
        grammar.start = root;
    }
}
