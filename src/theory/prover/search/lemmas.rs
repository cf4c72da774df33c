//! Lemmas: short rules that B lacks, and that add no word to it. Each is proved to lie within its
//! nonterminal's own rules, in which all the lemmas may be used. Those uses are on shorter words, so
//! the proofs hold together by induction on length.

use super::sample::{self, Packed, Sample};
use super::{Effort, Failure, Found, Rules, summary, without_word};
use crate::base::budget::{Meter, Metered, cost};
use crate::theory::grammar::{Item, Nonterminal};
use crate::theory::prover::certificate::{Inclusion, Lemma};
use crate::theory::prover::proper::{Proper, Right};

const MOST_SAMPLED: usize = 50_000;
/// A longer list of lemmas is not tried.
const MOST_LEMMAS: usize = 60;
/// A guess must have been tried on words so much longer than its shortest.
const MARGIN: usize = 2;

/// Growing lists of rules that add no short word, and that do not follow from the earlier ones.
pub(super) fn likely_rules(b: &Proper, meter: &mut Meter) -> Found<Vec<Rules>> {
    let sample = Sample::of(b, sample::LONGEST, MOST_SAMPLED, meter)?;
    let letters: Vec<Item> = b.letters().into_iter().map(Item::Terminal).collect();
    let names: Vec<Item> = b.nonterminals().map(Item::Nonterminal).collect();
    let shortest = |item: &Item| {
        (1..=sample.longest())
            .find(|&length| !sample.of_item(*item, length).is_empty())
            .unwrap_or(sample.longest())
    };
    let shapes: [&[&[Item]]; 4] = [
        &[&letters, &names],
        &[&names, &letters],
        &[&names, &names],
        &[&letters, &letters, &names],
    ];
    let (mut lists, mut rules, mut wider) = (Vec::new(), Rules::new(), b.clone());
    for shape in shapes {
        meter.spend(
            shape
                .iter()
                .fold(cost::PROOF_ENTRY, |product, items| product.saturating_mul(items.len())),
        )?;
        let longer = |all: Vec<Right>, items: &&[Item]| {
            all.iter()
                .flat_map(|right| items.iter().map(move |&item| [&right[..], &[item]].concat()))
                .collect()
        };
        let known = rules.len();
        for right in shape.iter().fold(vec![Right::new()], longer) {
            if right.iter().map(shortest).sum::<usize>() + MARGIN > sample.longest() {
                continue;
            }
            for left in b.nonterminals() {
                if fits(&sample, left, &right, (0, 0), meter)?
                    && !derives(&wider, &[Item::Nonterminal(left)], &right, meter)?
                {
                    wider.rules[left].push(right.clone());
                    rules.push((left, right.clone()));
                }
            }
            if rules.len() > MOST_LEMMAS {
                return Ok(lists);
            }
        }
        lists.extend((rules.len() > known).then(|| rules.clone()));
    }
    Ok(lists)
}

/// Whether `left` has each sampled word of `rest` after the word so far. It recurses once an item.
fn fits(
    sample: &Sample,
    left: Nonterminal,
    rest: &[Item],
    (word, length): (Packed, usize),
    meter: &mut Meter,
) -> Metered<bool> {
    meter.spend(cost::LOOKUP)?;
    let Some((&item, rest)) = rest.split_first() else {
        return Ok(sample.of_item(Item::Nonterminal(left), length).binary_search(&word).is_ok());
    };
    for more in 1..=sample.longest().saturating_sub(length + rest.len()) {
        for &next in sample.of_item(item, more) {
            if !fits(sample, left, rest, (sample::joined(word, next, more), length + more), meter)?
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether `items` derive the sentential form. Every other call is on a shorter form.
fn derives(grammar: &Proper, items: &[Item], form: &[Item], meter: &mut Meter) -> Metered<bool> {
    meter.spend(cost::LIGHT_STEP)?;
    match *items {
        _ if items.len() > form.len() => {}
        [only] if form == [only] => return Ok(true),
        [Item::Nonterminal(name)] => {
            for right in &grammar.rules[name] {
                if derives(grammar, right, form, meter)? {
                    return Ok(true);
                }
            }
        }
        [] | [Item::Terminal(_)] => {}
        [first, ref rest @ ..] => {
            for cut in 1..=form.len() - rest.len() {
                if derives(grammar, &[first], &form[..cut], meter)?
                    && derives(grammar, rest, &form[cut..], meter)?
                {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// Drops the rules that cannot be proved, until the rest prove each other.
pub(super) fn prove_with(
    a: &Proper,
    b: &Proper,
    rules: &Rules,
    effort: Effort,
    meter: &mut Meter,
) -> Found {
    let mut rules = rules.clone();
    while !rules.is_empty() {
        let wider = b.extended(rules.iter().map(|(left, right)| (*left, right)));
        let proof = summary::either_way(a, &wider, effort, meter).map_err(without_word)?;
        let mut lemmas = Vec::new();
        for (left, right) in &rules {
            let (claimed, own) = (
                b.rooted(std::slice::from_ref(right), meter)?,
                wider.rooted(&b.rules[*left], meter)?,
            );
            lemmas.extend(
                summary::either_way(&claimed, &own, effort, meter).ok().map(|proof| Lemma {
                    left: *left,
                    right: right.clone(),
                    proof,
                }),
            );
        }
        if lemmas.len() == rules.len() {
            return Ok(Inclusion::Lemmas(lemmas, proof.into()));
        }
        rules = lemmas.into_iter().map(|lemma| (lemma.left, lemma.right)).collect();
    }
    Err(Failure::GaveUp)
}
