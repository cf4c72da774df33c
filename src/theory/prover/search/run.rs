//! Chooses an accepting run of B's stack machine on the word of a tree of A, and gives the run's
//! effect at each node. Dynamic programming over nodes and stacks keeps a beam of runs. A known
//! effect is free, and a new one costs four to the power of its size.
//!
//! It recurses no deeper than the word is long.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Failure, Found};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::certificate::{Effect, Stack};
use crate::theory::prover::proper::{Proper, START};

/// So many partial runs are kept at each node.
const BEAM: usize = 24;
/// The positions of a word are the bits of one number.
const LONGEST_WORD: usize = 120;

/// A node of a derivation tree, whose children are earlier nodes.
pub(super) struct Tree {
    pub item: Item,
    pub children: [Option<usize>; 2],
    pub length: usize,
}

/// For a letter and a top, what may take the top's place.
pub(super) struct Moves(std::collections::BTreeMap<(Symbol, Item), Vec<Stack>>);

impl Moves {
    pub(super) fn new(machine: &Proper, letters: &[Symbol]) -> Self {
        let mut moves = Self(
            letters
                .iter()
                .map(|&letter| ((letter, Item::Terminal(letter)), vec![Stack::new()]))
                .collect(),
        );
        for (left, right) in machine.all_rules() {
            if let Item::Terminal(letter) = right[0] {
                moves
                    .0
                    .entry((letter, Item::Nonterminal(left)))
                    .or_default()
                    .push(Stack::from_slice(&right[1..]));
            }
        }
        moves
    }

    fn of(&self, letter: Symbol, top: Item) -> &[Stack] {
        self.0.get(&(letter, top)).map_or(&[], Vec::as_slice)
    }

    pub(super) fn of_letter(&self, letter: Symbol) -> impl Iterator<Item = Effect> {
        let own = self
            .0
            .range((letter, Item::Terminal(letter))..)
            .take_while(move |((other, _), _)| *other == letter);
        own.flat_map(|(&(_, top), pushes)| {
            pushes
                .iter()
                .map(move |push| Effect { pop: Stack::from_slice(&[top]), push: push.clone() })
        })
    }
}

/// A run over the word of some nodes.
#[derive(Clone)]
struct Way {
    price: u64,
    stack: Stack,
    /// How many symbols at the bottom it has not touched.
    untouched: usize,
    /// The last of its lessons.
    lessons: Option<usize>,
}

/// What a run teaches, as a tree that its continuations share.
enum Lesson {
    New(Nonterminal, Effect),
    Both(usize, usize),
}

struct Chooser<'c> {
    trees: &'c [Tree],
    moves: &'c Moves,
    is_known: &'c dyn Fn(Nonterminal, &Effect) -> bool,
    meter: &'c mut Meter,
    word: Vec<Symbol>,
    /// For a top and a position, where the machine can be once that top is gone.
    ends: FxHashMap<(Item, usize), u128>,
    ways: FxHashMap<(usize, usize, Stack), Rc<[Way]>>,
    lessons: Vec<Lesson>,
}

pub(super) fn new_effects(
    trees: &[Tree],
    root: usize,
    moves: &Moves,
    is_known: &dyn Fn(Nonterminal, &Effect) -> bool,
    meter: &mut Meter,
) -> Found<Vec<(Nonterminal, Effect)>> {
    if trees[root].length > LONGEST_WORD {
        return Err(Failure::GaveUp);
    }
    let (mut word, mut open) = (Vec::new(), vec![root]);
    while let Some(tree) = open.pop() {
        word.extend(trees[tree].item.terminal());
        open.extend(trees[tree].children.iter().rev().flatten());
    }
    let mut chooser = Chooser {
        trees,
        moves,
        is_known,
        meter,
        word,
        ends: FxHashMap::default(),
        ways: FxHashMap::default(),
        lessons: Vec::new(),
    };
    let first = Stack::from_slice(&[Item::Nonterminal(START)]);
    if !chooser.can_accept(&first, 0)? {
        return Err(Failure::Outside(chooser.word));
    }
    let best = chooser.ways(root, 0, &first)?;
    let (mut found, mut open) =
        (Vec::new(), Vec::from_iter(best.first().ok_or(Failure::GaveUp)?.lessons));
    while let Some(lesson) = open.pop() {
        match &chooser.lessons[lesson] {
            Lesson::New(name, effect) => found.push((*name, effect.clone())),
            Lesson::Both(first, second) => open.extend([first, second]),
        }
    }
    Ok(found)
}

impl Chooser<'_> {
    fn can_accept(&mut self, stack: &[Item], at: usize) -> Metered<bool> {
        Ok(self.ends_of(stack, at)? >> self.word.len() == 1)
    }

    /// Each symbol of a stack takes at least one letter.
    fn ends_of(&mut self, stack: &[Item], at: usize) -> Metered<u128> {
        let mut positions = if at + stack.len() > self.word.len() { 0 } else { 1u128 << at };
        for &top in stack {
            let mut starts = std::mem::take(&mut positions) & !(1 << self.word.len());
            while starts != 0 {
                positions |= self.ends_of_top(top, starts.trailing_zeros() as usize)?;
                starts &= starts - 1;
            }
        }
        Ok(positions)
    }

    fn ends_of_top(&mut self, top: Item, at: usize) -> Metered<u128> {
        self.meter.spend(cost::LIGHT_STEP)?;
        if let Some(&known) = self.ends.get(&(top, at)) {
            return Ok(known);
        }
        self.meter.build(cost::WORD_SET_MEMO)?;
        let mut ends = 0;
        for push in self.moves.of(self.word[at], top) {
            ends |= self.ends_of(push, at + 1)?;
        }
        self.ends.insert((top, at), ends);
        Ok(ends)
    }

    fn joined(&mut self, first: Option<usize>, second: Option<usize>) -> Option<usize> {
        let (Some(first), Some(second)) = (first, second) else { return first.or(second) };
        self.lessons.push(Lesson::Both(first, second));
        Some(self.lessons.len() - 1)
    }

    /// The cheapest runs over the word of `tree`, from which the rest can still be accepted.
    fn ways(&mut self, tree: usize, at: usize, stack: &Stack) -> Metered<Rc<[Way]>> {
        self.meter.spend(cost::LOOKUP)?;
        let key = (tree, at, stack.clone());
        if let Some(known) = self.ways.get(&key) {
            return Ok(known.clone());
        }
        let ways: Rc<[Way]> = match self.trees[tree].item {
            Item::Terminal(letter) => self.over_letter(letter, at, stack)?,
            Item::Nonterminal(name) => self.over_rule(name, tree, at, stack)?,
        }
        .into();
        self.meter.hold(cost::PROOF_RULE.fixed + size_of_val(&*ways))?;
        self.ways.insert(key, ways.clone());
        Ok(ways)
    }

    fn over_letter(&mut self, letter: Symbol, at: usize, stack: &Stack) -> Metered<Vec<Way>> {
        let mut ways = Vec::new();
        let Some((&top, below)) = stack.split_first() else { return Ok(ways) };
        for push in self.moves.of(letter, top) {
            self.meter.spend(cost::LOOKUP)?;
            let after: Stack = push.iter().chain(below).copied().collect();
            if self.can_accept(&after, at + 1)? {
                ways.push(Way { price: 0, stack: after, untouched: below.len(), lessons: None });
            }
        }
        Ok(ways)
    }

    fn over_rule(
        &mut self,
        name: Nonterminal,
        tree: usize,
        mut at: usize,
        stack: &Stack,
    ) -> Metered<Vec<Way>> {
        let mut ways =
            vec![Way { price: 0, stack: stack.clone(), untouched: stack.len(), lessons: None }];
        for child in self.trees[tree].children.into_iter().flatten() {
            for way in std::mem::take(&mut ways) {
                for next in self.ways(child, at, &way.stack)?.iter() {
                    self.meter.build(size_of::<Way>())?;
                    let lessons = self.joined(way.lessons, next.lessons);
                    ways.push(Way {
                        price: way.price.saturating_add(next.price),
                        stack: next.stack.clone(),
                        untouched: way.untouched.min(next.untouched),
                        lessons,
                    });
                }
            }
            at += self.trees[child].length;
        }
        // Ways that end alike have one effect, so only the cheapest of them matters.
        ways.sort_by(|a, b| {
            (a.untouched, &a.stack, a.price).cmp(&(b.untouched, &b.stack, b.price))
        });
        ways.dedup_by(|a, b| (a.untouched, &a.stack) == (b.untouched, &b.stack));
        for way in &mut ways {
            let touched = |stack: &Stack| Stack::from_slice(&stack[..stack.len() - way.untouched]);
            let effect = Effect { pop: touched(stack), push: touched(&way.stack) };
            if !(self.is_known)(name, &effect) {
                way.price = way.price.saturating_add(
                    4u64.saturating_pow((effect.pop.len() + effect.push.len()) as u32),
                );
                self.lessons.push(Lesson::New(name, effect));
                way.lessons = self.joined(way.lessons, Some(self.lessons.len() - 1));
            }
        }
        ways.sort_by_key(|way| (way.price, way.stack.len()));
        ways.truncate(BEAM);
        Ok(ways)
    }
}
