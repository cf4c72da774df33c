//! The DFA of a grammar over one terminal, whose language is always regular (Ginsburg and Rice).
//!
//! It tabulates which lengths below some N each nonterminal derives, in O(N²) a rule, and doubles
//! N until the table repeats with a period p from a length t on, where 2t + 2p ≤ N. That is a
//! proof, not a guess: sums of two such sets repeat from 2t + p on, so the periodic continuation
//! satisfies the grammar's equations at every length, and those have one solution.

use rustc_hash::FxHashMap;

use super::Grammar;
use super::binary::{Binary, Ways};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::Alphabet;
use crate::theory::automaton::{Dfa, StateId};

/// `None` if the words use more than one terminal.
pub(crate) fn to_dfa(grammar: &Grammar, meter: &mut Meter) -> Metered<Option<Dfa>> {
    let used = grammar.trimmed().used_terminals();
    let mut terminals = grammar.alphabet.symbols().filter(|&symbol| used[symbol]);
    let (Some(terminal), None) = (terminals.next(), terminals.next()) else { return Ok(None) };

    let binary = Binary::new(grammar, meter)?;
    let mut table = Lengths { derived: vec![Vec::new(); binary.len()], rows: Vec::new(), binary };
    let mut threshold = 4;
    let period = loop {
        while table.rows.len() < 4 * threshold {
            table.advance(meter)?;
        }
        if let Some(period) = table.period_from(threshold, meter)? {
            break period;
        }
        threshold *= 2;
    };

    // State n + 1 has read n symbols.
    let lengths = 0..threshold + period;
    let after = |length| if length + 1 == lengths.end { threshold } else { length + 1 };
    let moves = lengths.clone().map(|length| StateId::new(after(length) + 1));
    let accepts = lengths.clone().map(|length| table.rows[length][table.binary.start]);
    Ok(Some(Dfa::new(
        Alphabet::new([grammar.alphabet.name(terminal)]),
        StateId::new(1),
        [false].into_iter().chain(accepts).collect(),
        [Dfa::DEAD].into_iter().chain(moves).collect(),
    )))
}

struct Lengths {
    binary: Binary,
    /// For each length, which nonterminals derive it.
    rows: Vec<Vec<bool>>,
    /// For each nonterminal, the positive lengths that it derives.
    derived: Vec<Vec<u32>>,
}

impl Lengths {
    fn advance(&mut self, meter: &mut Meter) -> Metered<()> {
        let Binary { empty, terminals, pairs, units, order, .. } = &self.binary;
        let length = self.rows.len();
        meter.build(
            cost::LENGTH_ROW.of(empty.len()) + cost::BYTES_FILLED_PER_STEP * units.total(),
        )?;
        if length == 0 {
            self.rows.push(empty.iter().map(|&ways| ways != Ways::None).collect());
            return Ok(());
        }
        let mut row = vec![false; empty.len()];
        for members in (0..order.members.len()).map(|group| order.members.of(group)) {
            let mut derives = false;
            for &member in members {
                derives |= length == 1 && !terminals.of(member).is_empty();
                derives |= units.of(member).iter().any(|&(target, _)| row[target]);
                for &(a, b) in pairs.of(member) {
                    let fewer = self.derived[a].len() <= self.derived[b].len();
                    let (cuts, other) =
                        if fewer { (&self.derived[a], b) } else { (&self.derived[b], a) };
                    let found =
                        cuts.iter().position(|&cut| self.rows[length - cut as usize][other]);
                    meter.spend(1 + found.unwrap_or(cuts.len()))?;
                    derives |= found.is_some();
                }
            }
            members.iter().for_each(|&member| row[member] = derives);
        }
        for (lengths, _) in self.derived.iter_mut().zip(&row).filter(|(_, derives)| **derives) {
            lengths.push(length as u32);
        }
        self.rows.push(row);
        Ok(())
    }

    /// A period of at most `threshold` with which all rows repeat from there on.
    fn period_from(&self, threshold: usize, meter: &mut Meter) -> Metered<Option<usize>> {
        let mut ids = FxHashMap::default();
        let numbered = self.rows[threshold..].iter().zip(0..);
        let rows: Vec<usize> = numbered.map(|(row, n)| *ids.entry(row).or_insert(n)).collect();
        for period in 1..=threshold {
            let mismatch = rows.iter().zip(&rows[period..]).position(|(a, b)| a != b);
            meter.spend(mismatch.unwrap_or(0))?;
            if mismatch.is_none() {
                return Ok(Some(period));
            }
        }
        Ok(None)
    }
}
