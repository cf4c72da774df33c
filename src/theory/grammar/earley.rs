//! Earley's parser (1970), on the grammar as it was written. O(n³) for a word of length n.
//!
//! Empty rules and cycles need no preparation: whichever comes second, an item that waits for a
//! nonterminal or a span that the nonterminal covers, is joined with the other. Each node keeps
//! the first two ways in which it was made. First ways point only to older nodes, so they give a
//! finite tree, and one second way gives another.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::derivation::Derivation;
use super::{Grammar, Item, Nonterminal};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::{Symbol, Word};

pub(crate) struct Parser<'a> {
    grammar: &'a Grammar,
    /// Only rules that derive a word, so that a prefix parses just when some word begins with it.
    by_left: Groups<usize>,
}

/// A rule with a dot in it, begun at some position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    rule: u32,
    dot: u32,
    origin: u32,
}

/// How a dotted rule came about: from the one a step behind, over a span or else a terminal.
#[derive(Clone, Copy)]
struct Link {
    behind: u32,
    span: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Tree {
    First,
    Second,
}

/// The outcome of parsing one word.
pub(crate) struct Chart {
    items: Vec<(Dotted, SmallVec<[Link; 2]>)>,
    /// For a nonterminal between two positions, the finished items that put it there.
    spans: Vec<SmallVec<[u32; 2]>>,
    root: Option<u32>,
    /// The length of the longest prefix with which some word of the language begins.
    pub read: usize,
    /// The symbols that could follow that prefix.
    pub expected: Vec<Symbol>,
}

/// The indices that last for one position.
#[derive(Default)]
struct Column {
    items: FxHashMap<Dotted, u32>,
    spans: FxHashMap<(Nonterminal, u32), u32>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let productive = grammar.productive();
        let rules = grammar.rules.iter().zip(0..);
        let usable = rules.filter(|(rule, _)| rule.nonterminals().all(|used| productive[used]));
        let by_left = Groups::new(productive.len(), usable.map(|(rule, i)| (rule.left.index(), i)));
        Self { grammar, by_left }
    }

    pub(crate) fn accepts(&self, word: &Word, meter: &mut Meter) -> Metered<bool> {
        let chart = self.parse(word, meter)?;
        meter.release(chart.items.len() * cost::EARLEY_ITEM);
        Ok(chart.is_accepted())
    }

    pub(crate) fn parse(&self, word: &Word, meter: &mut Meter) -> Metered<Chart> {
        let symbols = self.grammar.alphabet.known_prefix(word);
        let mut chart = Chart {
            items: Vec::new(),
            spans: Vec::new(),
            root: None,
            read: 0,
            expected: Vec::new(),
        };
        let mut waiting: FxHashMap<(Nonterminal, u32), SmallVec<[u32; 4]>> = FxHashMap::default();
        let (mut column, mut scanning) = (Column::default(), Vec::new());
        self.predict(self.grammar.start, 0, &mut chart, &mut column, meter)?;
        let mut next = 0;
        loop {
            let here = chart.read as u32;
            while let Some(&(item, _)) = chart.items.get(next as usize) {
                let rule = &self.grammar.rules[item.rule as usize];
                match rule.right.get(item.dot as usize) {
                    Some(&Item::Terminal(symbol)) => scanning.push((symbol, next)),
                    Some(&Item::Nonterminal(wanted)) => {
                        let waiters = waiting.entry((wanted, here)).or_default();
                        waiters.push(next);
                        if waiters.len() == 1 {
                            self.predict(wanted, here, &mut chart, &mut column, meter)?;
                        }
                        if let Some(&span) = column.spans.get(&(wanted, here)) {
                            chart.step(next, Some(span), &mut column, meter)?;
                        }
                    }
                    None => {
                        let key = (rule.left, item.origin);
                        if let Some(span) = chart.finish(next, key, &mut column) {
                            for &waiter in waiting.get(&key).into_iter().flatten() {
                                chart.step(waiter, Some(span), &mut column, meter)?;
                            }
                        }
                    }
                }
                next += 1;
            }
            let symbol = symbols.get(chart.read).copied();
            if !scanning.iter().any(|&(wanted, _)| Some(wanted) == symbol) {
                break;
            }
            column.items.clear();
            column.spans.clear();
            for (_, item) in scanning.drain(..).filter(|&(wanted, _)| Some(wanted) == symbol) {
                chart.step(item, None, &mut column, meter)?;
            }
            chart.read += 1;
        }
        if chart.read == word.len() {
            chart.root = column.spans.get(&(self.grammar.start, 0)).copied();
        }
        chart.expected = scanning.into_iter().map(|(symbol, _)| symbol).collect();
        chart.expected.sort_unstable();
        chart.expected.dedup();
        Ok(chart)
    }

    fn predict(
        &self,
        wanted: Nonterminal,
        origin: u32,
        chart: &mut Chart,
        column: &mut Column,
        meter: &mut Meter,
    ) -> Metered<()> {
        for &rule in self.by_left.of(wanted.index()) {
            chart.add(Dotted { rule: rule as u32, dot: 0, origin }, None, column, meter)?;
        }
        Ok(())
    }
}

impl Chart {
    fn add(
        &mut self,
        item: Dotted,
        link: Option<Link>,
        column: &mut Column,
        meter: &mut Meter,
    ) -> Metered<()> {
        meter.spend(cost::EARLEY_STEP)?;
        let index = *column.items.entry(item).or_insert(self.items.len() as u32) as usize;
        if index == self.items.len() {
            meter.hold(cost::EARLEY_ITEM)?;
            self.items.push((item, SmallVec::new()));
        }
        let links = &mut self.items[index].1;
        if links.len() < 2 {
            links.extend(link);
        }
        Ok(())
    }

    /// Moves the dot of `behind` on by one.
    fn step(
        &mut self,
        behind: u32,
        span: Option<u32>,
        column: &mut Column,
        meter: &mut Meter,
    ) -> Metered<()> {
        let item = self.items[behind as usize].0;
        self.add(Dotted { dot: item.dot + 1, ..item }, Some(Link { behind, span }), column, meter)
    }

    /// Records a finished item, and returns its span if that is new.
    fn finish(&mut self, item: u32, key: (Nonterminal, u32), column: &mut Column) -> Option<u32> {
        let span = *column.spans.entry(key).or_insert(self.spans.len() as u32);
        match self.spans.get_mut(span as usize) {
            Some(items) => {
                items.extend((items.len() < 2).then_some(item));
                None
            }
            None => {
                self.spans.push(SmallVec::from_slice(&[item]));
                Some(span)
            }
        }
    }

    pub(crate) fn is_accepted(&self) -> bool {
        self.root.is_some()
    }

    /// One parse tree of an accepted word.
    pub(crate) fn derivation(&self, meter: &mut Meter) -> Metered<Option<Derivation>> {
        self.extract(Tree::First, meter)
    }

    /// A different tree, if the word has one.
    pub(crate) fn second_derivation(&self, meter: &mut Meter) -> Metered<Option<Derivation>> {
        self.extract(Tree::Second, meter)
    }

    /// The first tree follows first ways. The second turns off once, at the first chance.
    fn extract(&self, tree: Tree, meter: &mut Meter) -> Metered<Option<Derivation>> {
        let mut turn = tree == Tree::Second;
        let mut choose = |ways: usize| usize::from(ways > 1 && std::mem::take(&mut turn));
        let (mut rules, mut spans) = (Vec::new(), Vec::from_iter(self.root));
        while let Some(span) = spans.pop() {
            let finished = &self.spans[span as usize];
            let (item, links) = &self.items[finished[choose(finished.len())] as usize];
            meter.build(cost::TREE_NODE.of(item.dot as usize))?;
            rules.push(item.rule as usize);
            let mut links = links;
            while let Some(link) = links.get(choose(links.len())) {
                spans.extend(link.span);
                links = &self.items[link.behind as usize].1;
            }
        }
        Ok((self.is_accepted() && !turn).then_some(Derivation { rules }))
    }
}
