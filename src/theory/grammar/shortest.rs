//! The shortest, first word that a grammar shares with a DFA: Knuth's generalisation of Dijkstra's
//! algorithm (1977), on the triples of the Bar-Hillel intersection. O(r n³ log) for r rules and n
//! states. The weights are the words themselves, as their order survives concatenation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::binary::{Binary, Ways};
use super::{Grammar, Item, Nonterminal};
use crate::base::budget::{Exhausted, Meter, Metered, cost};
use crate::base::graph::Groups;
use crate::base::symbol::{Symbol, Word};
use crate::theory::automaton::{Dfa, StateId};

/// The longest word that is spelt out. A grammar of n rules can begin at length 2ⁿ.
pub(crate) const LONGEST_SPELT_WORD: u64 = 5_000;

/// A length and, up to [`LONGEST_SPELT_WORD`], the symbols.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Weight(u64, Rc<[Symbol]>);

impl Weight {
    fn spelt(&self) -> Metered<&[Symbol]> {
        if self.0 <= LONGEST_SPELT_WORD { Ok(&self.1) } else { Err(Exhausted::Size) }
    }
}

/// The nonterminal takes the DFA from the first state to the second.
type Triple = (StateId, Nonterminal, StateId);

/// The shortest, first word of `grammar` that `dfa` accepts.
pub(crate) fn within(grammar: &Grammar, dfa: &Dfa, meter: &mut Meter) -> Metered<Option<Word>> {
    let binary = Binary::new(grammar, meter)?;
    if binary.empty[binary.start] != Ways::None && dfa.is_accepting(dfa.start()) {
        return Ok(Some(Word::default()));
    }
    let is_goal =
        |(p, symbol, q): Triple| p == dfa.start() && symbol == binary.start && dfa.is_accepting(q);
    let mut search = Search { meter, best: FxHashMap::default(), queue: BinaryHeap::new() };
    match search.run(grammar, &binary, dfa, is_goal)? {
        Some(weight) => Ok(Some(grammar.alphabet.spell(weight.spelt()?))),
        None => Ok(None),
    }
}

/// The shortest, first word of `grammar`.
pub(crate) fn first(grammar: &Grammar, meter: &mut Meter) -> Metered<Option<Word>> {
    within(grammar, &Dfa::universal(grammar.alphabet.clone()), meter)
}

/// For each useful rule, a short word whose derivation uses it; in order and without repeats.
pub(crate) fn through_each_rule(grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<Word>> {
    let grammar = grammar.trimmed();
    let (binary, dfa) = (Binary::new(&grammar, meter)?, Dfa::universal(grammar.alphabet.clone()));
    let mut search = Search { meter, best: FxHashMap::default(), queue: BinaryHeap::new() };
    search.run(&grammar, &binary, &dfa, |_| false)?;
    let Search { meter, best, .. } = search;
    let mut spell = |parts: [&[Symbol]; 2], items: &[Item]| {
        let mut word = parts[0].to_vec();
        for &item in items {
            match item {
                Item::Terminal(symbol) => word.push(symbol),
                Item::Nonterminal(used) if binary.empty[used] != Ways::None => {}
                Item::Nonterminal(used) => {
                    let weight = best.get(&(dfa.start(), used, dfa.start()));
                    let symbols = weight.map_or(Ok(&[][..]), Weight::spelt)?;
                    meter.build(symbols.len() * cost::PROBE_SYMBOL)?;
                    word.extend_from_slice(symbols);
                }
            }
        }
        word.extend_from_slice(parts[1]);
        meter.build((items.len() + parts[0].len() + parts[1].len()) * cost::PROBE_SYMBOL)?;
        Metered::Ok(word)
    };

    let (by_left, mut seen) = (grammar.by_left(), vec![false; grammar.names.len()]);
    seen[grammar.start] = true;
    let mut contexts = std::collections::VecDeque::from([(Vec::new(), grammar.start, Vec::new())]);
    let mut words = Vec::new();
    while let Some((before, left, after)) = contexts.pop_front() {
        for right in by_left.of(left.index()).iter().map(|&rule| &grammar.rules[rule].right) {
            words.push(grammar.alphabet.spell(&spell([&before, &after], right)?));
            for (place, item) in right.iter().enumerate() {
                if let Some(used) = item.nonterminal().filter(|&used| !seen[used]) {
                    seen[used] = true;
                    let before = spell([&before, &[]], &right[..place])?;
                    contexts.push_back((before, used, spell([&[], &after], &right[place + 1..])?));
                }
            }
        }
    }
    words.sort_unstable();
    words.dedup();
    Ok(words)
}

struct Search<'a> {
    meter: &'a mut Meter,
    best: FxHashMap<Triple, Weight>,
    queue: BinaryHeap<Reverse<(Weight, Triple)>>,
}

impl Search<'_> {
    fn offer(&mut self, triple: Triple, length: u64, parts: [&[Symbol]; 2]) -> Metered<()> {
        self.meter.spend(cost::LOOKUP)?;
        let known = self.best.get(&triple);
        if known.is_some_and(|known| known.0 < length) {
            return Ok(());
        }
        let symbols = if length <= LONGEST_SPELT_WORD { parts.concat() } else { Vec::new() };
        self.meter.spend(symbols.len() / cost::IDS_COPIED_PER_STEP)?;
        let weight = Weight(length, symbols.into());
        if known.is_none_or(|known| weight < *known) {
            self.meter.build(cost::WEIGHTED_TRIPLE + size_of_val(&*weight.1))?;
            self.best.insert(triple, weight.clone());
            self.queue.push(Reverse((weight, triple)));
        }
        Ok(())
    }

    /// Settles triples in the order of their words, none of them empty, until one is a goal.
    fn run(
        &mut self,
        grammar: &Grammar,
        binary: &Binary,
        dfa: &Dfa,
        is_goal: impl Fn(Triple) -> bool,
    ) -> Metered<Option<Weight>> {
        let lefts = (0..binary.len()).map(Nonterminal::new);
        let pairs =
            lefts.clone().flat_map(|a| binary.pairs.of(a.index()).iter().map(move |p| (a, *p)));
        let as_first =
            Groups::new(binary.len(), pairs.clone().map(|(a, (b, c))| (b.index(), (a, c))));
        let as_second = Groups::new(binary.len(), pairs.map(|(a, (b, c))| (c.index(), (a, b))));
        let units = lefts
            .clone()
            .flat_map(|a| binary.units.of(a.index()).iter().map(move |u| (u.0.index(), a)));
        let as_unit = Groups::new(binary.len(), units);

        let columns = grammar.alphabet.map_to(dfa.alphabet());
        for left in lefts {
            for &symbol in binary.terminals.of(left.index()) {
                self.meter.spend(dfa.len())?;
                let moves = dfa.states().map(|p| (p, left, dfa.next(p, columns[symbol])));
                for triple in moves.filter(|&(_, _, q)| q != Dfa::DEAD) {
                    self.offer(triple, 1, [&[symbol], &[]])?;
                }
            }
        }

        type Settled = FxHashMap<(Nonterminal, StateId), Vec<(StateId, Weight)>>;
        let (mut leaving, mut entering) = (Settled::default(), Settled::default());
        while let Some(Reverse((weight, triple))) = self.queue.pop() {
            if self.best.get(&triple) != Some(&weight) {
                continue;
            } else if is_goal(triple) {
                return Ok(Some(weight));
            }
            let (p, symbol, q) = triple;
            leaving.entry((symbol, p)).or_default().push((q, weight.clone()));
            entering.entry((symbol, q)).or_default().push((p, weight.clone()));
            let (Weight(length, word), used) = (weight, symbol.index());
            self.meter
                .spend(cost::LIGHT_STEP * (as_first.of(used).len() + as_second.of(used).len()))?;
            for &left in as_unit.of(used) {
                self.offer((p, left, q), length, [&word, &[]])?;
            }
            for &(left, second) in as_first.of(used) {
                for (r, after) in leaving.get(&(second, q)).into_iter().flatten() {
                    self.offer((p, left, *r), length.saturating_add(after.0), [&word, &after.1])?;
                }
            }
            for &(left, first) in as_second.of(used) {
                for (o, before) in entering.get(&(first, p)).into_iter().flatten() {
                    self.offer((*o, left, q), length.saturating_add(before.0), [&before.1, &word])?;
                }
            }
        }
        Ok(None)
    }
}
