//! Bounded languages lie within w₁* … wₖ*, so that k counts fix a word. The product of a grammar
//! with the automaton of the blocks writes a block's number each time that the block is begun.

use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Symbol;
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::proper::{Part, Proper, START};

pub(in crate::theory::prover) const MOST_BLOCKS: usize = 6;
pub(in crate::theory::prover) const LONGEST_BLOCK: usize = 4;

/// The block that was last begun, and how many of its letters are read, or 0 for all.
pub(in crate::theory::prover) type Position = (usize, usize);

/// Words, of which none is empty.
#[derive(Clone, Debug)]
pub(in crate::theory::prover) struct Blocks(pub Vec<Vec<Symbol>>);

impl Blocks {
    pub(in crate::theory::prover) fn positions(&self) -> impl Iterator<Item = Position> + Clone {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(block, word)| (0..word.len()).map(move |offset| (block, offset)))
    }

    /// Of equal blocks only the first is begun, which spares needless ways to cut one word.
    pub(in crate::theory::prover) fn next(
        &self,
        (block, offset): Position,
        letter: Symbol,
    ) -> impl Iterator<Item = Position> {
        let reachable = if offset == 0 { block..self.0.len() } else { block..block + 1 };
        let fits = move |&other: &usize| {
            self.0[other][offset] == letter && !self.0[block..other].contains(&self.0[other])
        };
        reachable.filter(fits).map(move |other| (other, (offset + 1) % self.0[other].len()))
    }

    /// For each way to cut a word of `grammar` into blocks, the numbers of those blocks as letters.
    pub(in crate::theory::prover) fn numbers_of(
        &self,
        grammar: &Proper,
        meter: &mut Meter,
    ) -> Metered<Proper> {
        type Key = Option<(Position, Nonterminal, Position)>;
        let grammar = grammar.binary(meter)?;
        let rules_of = |key: &Key, meter: &mut Meter| {
            let Some((from, left, to)) = *key else {
                return Ok((0..self.0.len())
                    .map(|last| vec![Part::Name(Some(((0, 0), START, (last, 0))))])
                    .collect());
            };
            let mut rights = Vec::new();
            for right in &grammar.rules[left] {
                let mut ways = vec![(from, Vec::new())];
                for &item in right {
                    let mut longer = Vec::new();
                    for (at, so_far) in ways {
                        meter.spend(cost::PROOF_ENTRY * self.0.len())?;
                        let with = |part: Option<Part<Key>>| {
                            so_far.iter().cloned().chain(part).collect::<Vec<_>>()
                        };
                        match item {
                            Item::Terminal(letter) => {
                                longer.extend(self.next(at, letter).map(|next| {
                                    (
                                        next,
                                        with(
                                            (at.1 == 0)
                                                .then_some(Part::Letter(Symbol::new(next.0))),
                                        ),
                                    )
                                }))
                            }
                            Item::Nonterminal(used) => {
                                let ends =
                                    self.positions().filter(|next| (at.0..=to.0).contains(&next.0));
                                longer.extend(ends.map(|next| {
                                    (next, with(Some(Part::Name(Some((at, used, next))))))
                                }));
                            }
                        }
                    }
                    ways = longer;
                }
                rights.extend(ways.into_iter().filter(|way| way.0 == to).map(|way| way.1));
            }
            Ok(rights)
        };
        Proper::build_from_any(None, rules_of, meter)
    }
}
