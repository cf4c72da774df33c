//! A sound, incomplete proof that two grammars have the same language. O(n) rounds of O(size).
//!
//! It finds the coarsest partition of the nonterminals of both in which partners have the same
//! rules up to the partition. Partners derive the same words, by induction on the height of a
//! tree. The test is made on the grammars as they stand, and again after each of a few rewritings
//! that undo what a conversion to a normal form does.

use std::collections::BTreeSet;

use super::transform::left_recursion::{self, Ending};
use super::transform::{empty_rules, greibach, inline, left_factoring, unit_rules};
use super::{Grammar, Item, Nonterminal};
use crate::base::budget::{Budget, Meter, Metered, cost};
use crate::base::partition::Partition;

type Rewriting = fn(&Grammar, &mut Meter) -> Metered<Grammar>;

pub(crate) fn proves_equal(
    reference: &Grammar,
    answer: &Grammar,
    meter: &mut Meter,
) -> Metered<bool> {
    if !agree_on_empty_word(reference, answer) {
        return Ok(false);
    }
    let mut pair = [reference.trimmed(), answer.trimmed()];
    let rewritings: [Rewriting; 6] =
        [inline::single_rules, proper, merged, inline::single_rules, proper, inline::non_recursive];
    for rewrite in rewritings {
        if starts_are_partners(&pair, meter)? {
            return Ok(true);
        }
        pair = [rewrite(&pair[0], meter)?, rewrite(&pair[1], meter)?];
    }
    starts_are_partners(&pair, meter)
}

/// The same proof, after doing to both grammars what an exercise may have asked to be done to one:
/// removing left recursion, factoring, or both, or going to Greibach normal form. It costs several
/// times as much, so it is for pairs that are known to agree on short words.
pub(crate) fn proves_equal_converted(
    reference: &Grammar,
    answer: &Grammar,
    budget: Budget,
) -> bool {
    let conversions: [Rewriting; 4] = [
        |grammar, meter| left_recursion::remove(grammar, Ending::EmptyRule, meter),
        left_factoring::factor,
        |grammar, meter| {
            left_factoring::factor(
                &left_recursion::remove(grammar, Ending::EmptyRule, meter)?,
                meter,
            )
        },
        |grammar, meter| {
            let direct =
                left_recursion::remove(&proper(grammar, meter)?, Ending::ShorterRules, meter)?;
            greibach::expand_leading(&direct, meter)
        },
    ];
    let proves = |convert: Rewriting| {
        let meter = &mut budget.part(conversions.len() as u64).meter();
        proves_equal(&convert(reference, meter)?, &convert(answer, meter)?, meter)
    };
    // The last conversion loses ε.
    agree_on_empty_word(reference, answer)
        && conversions.into_iter().any(|convert| proves(convert) == Ok(true))
}

fn agree_on_empty_word(reference: &Grammar, answer: &Grammar) -> bool {
    reference.nullable()[reference.start] == answer.nullable()[answer.start]
}

/// Without empty and unit rules. This loses ε, on which the two are known to agree.
fn proper(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    Ok(unit_rules::remove(&empty_rules::remove_all(grammar, meter)?, meter)?.trimmed())
}

/// With one nonterminal for each block of partners.
fn merged(grammar: &Grammar, meter: &mut Meter) -> Metered<Grammar> {
    let blocks = partition(grammar, meter)?;
    let mut merged = grammar.clone();
    merged.start = blocks[grammar.start];
    for rule in &mut merged.rules {
        rule.right = up_to(&blocks, &rule.right);
    }
    Ok(merged.without_repeats().trimmed())
}

fn starts_are_partners([first, second]: &[Grammar; 2], meter: &mut Meter) -> Metered<bool> {
    let mut both = first.clone();
    let second_start = both.absorb(second);
    let blocks = partition(&both, meter)?;
    Ok(blocks[both.start] == blocks[second_start])
}

/// For each nonterminal, the first of its partners.
fn partition(grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<Nonterminal>> {
    let by_left = grammar.by_left();
    let mut partition = Partition::new(vec![0; grammar.names.len()]);
    let mut has_changed = true;
    while has_changed {
        meter.spend(cost::RULE_SIGNATURE * (grammar.size() + grammar.names.len()))?;
        has_changed = partition.refine(|left, classes, signature| {
            let code = |item: &Item| match *item {
                Item::Terminal(symbol) => 2 * symbol.index() as u64,
                Item::Nonterminal(used) => 2 * u64::from(classes[used]) + 1,
            };
            let rules = by_left.of(left).iter().map(|&rule| &grammar.rules[rule]);
            let rights: BTreeSet<Vec<u64>> =
                rules.map(|rule| rule.right.iter().map(code).collect()).collect();
            for right in rights {
                signature.push(right.len() as u64);
                signature.extend(right);
            }
        });
    }
    let mut firsts = vec![None; grammar.names.len()];
    let members = grammar.nonterminals().zip(partition.classes());
    Ok(members.map(|(member, &class)| *firsts[class as usize].get_or_insert(member)).collect())
}

fn up_to(blocks: &[Nonterminal], right: &[Item]) -> Vec<Item> {
    let partner = |item: &Item| item.nonterminal().map_or(*item, |n| Item::Nonterminal(blocks[n]));
    right.iter().map(partner).collect()
}
