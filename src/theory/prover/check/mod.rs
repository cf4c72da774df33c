//! The checker, which has the last word. It believes nothing in a certificate, builds each grammar
//! for itself, and uses no code of the search.

mod bounded;
mod envelope;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

use super::Pair;
use super::certificate::{Certificate, Inclusion, Lemma};
use super::proper::{Proper, START, rights_of};
use super::rewrite::normal_forms::{Conversion, UNDOINGS};
use crate::base::budget::{Budget, Exhausted, Meter, cost};
use crate::theory::automaton::lazy::{self, Difference, Regular};
use crate::theory::equivalence::word_outside;
use crate::theory::grammar::nederhof::Grouped;
use crate::theory::grammar::{Grammar, Item};

/// That two languages are equal. Only this module can make one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proof {
    methods: Vec<&'static str>,
}

impl Proof {
    pub(crate) fn methods(&self) -> &[&'static str] {
        &self.methods
    }
}

/// The rule that a certificate breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    OverBudget,
    /// It names something that is not there, or is out of range.
    Malformed,
    EmptyWord,
    PartnersDiffer,
    StartsApart,
    WordOutsideRegular,
    RegularPartTooSmall,
    CaseMissing,
    LemmaTooShort,
    SummaryNotClosed,
    SummaryDoesNotAccept,
    LetterWithoutWeight,
    TooLight,
    TooHeavy,
    PrefixTooLight,
    OutsideBlocks,
    CountsNotClosed,
    NotADerivation,
    NotFromStart,
    NotAPump,
    PumpDoesNotFit,
    CountsNotCovered,
}

impl From<Exhausted> for Refusal {
    fn from(_: Exhausted) -> Self {
        Self::OverBudget
    }
}

type Checked<T = ()> = Result<T, Refusal>;

fn require(holds: bool, rule: Refusal) -> Checked {
    if holds { Ok(()) } else { Err(rule) }
}

pub(super) fn equality(
    pair: &Pair<'_>,
    certificate: &Certificate,
    budget: Budget,
) -> Checked<Proof> {
    let [ours, theirs] = &pair.grammars;
    require(ours.nullable()[ours.start] == theirs.nullable()[theirs.start], Refusal::EmptyWord)?;
    let meter = &mut budget.meter();
    match certificate {
        Certificate::Partners { conversion, rewritings, classes } => {
            let mut rewritten = |grammar| {
                let converted = Conversion::apply(*conversion, grammar, meter)?;
                UNDOINGS
                    .iter()
                    .take(*rewritings)
                    .try_fold(converted, |grammar, undo| undo(&grammar, meter))
            };
            partners(rewritten(ours)?, &rewritten(theirs)?, classes, meter)?;
        }
        Certificate::RegularPart { is_mirrored } => regular_part(pair, *is_mirrored, budget)?,
        Certificate::Inclusions([there, back]) => {
            let (ours, theirs) = (Proper::of(ours, meter)?, Proper::of(theirs, meter)?);
            inclusion(&ours, &theirs, there, meter)?;
            inclusion(&theirs, &ours, back, meter)?;
        }
    }
    Ok(Proof { methods: certificate.methods() })
}

/// Nonterminals with the same rules up to their classes derive the same words, by induction on the
/// height of a tree.
fn partners(mut both: Grammar, other: &Grammar, classes: &[u32], meter: &mut Meter) -> Checked {
    let other_start = both.absorb(other);
    meter.spend(cost::RULE_SIGNATURE * both.size())?;
    require(classes.len() == both.names.len(), Refusal::Malformed)?;
    let mut rules_of_class = BTreeMap::new();
    for (rights, class) in rights_of(&both).iter().zip(classes) {
        let up_to_classes =
            |item: &Item| (item.terminal(), item.nonterminal().map(|used| classes[used]));
        let rules: BTreeSet<Vec<_>> =
            rights.iter().map(|right| right.iter().map(up_to_classes).collect()).collect();
        require(
            *rules_of_class.entry(class).or_insert_with(|| rules.clone()) == rules,
            Refusal::PartnersDiffer,
        )?;
    }
    require(classes[both.start] == classes[other_start], Refusal::StartsApart)
}

/// Both inclusions are decided exactly: of the grammar in the regular side, and of that in a part of
/// the grammar's rules that is regular too.
fn regular_part(pair: &Pair<'_>, is_mirrored: bool, budget: Budget) -> Checked {
    let (grammar, language, regular) = pair.against_regular().ok_or(Refusal::Malformed)?;
    require(word_outside(grammar, regular, budget)?.is_none(), Refusal::WordOutsideRegular)?;
    let meter = &mut budget.meter();
    let mirror =
        if is_mirrored { Some((grammar.reversed(), language.reversed(meter)?)) } else { None };
    let (grammar, language) =
        mirror.as_ref().map_or((grammar, language), |(grammar, language)| (grammar, language));
    let (part, whole) = Grouped::new(grammar)
        .regular_part()
        .to_nfa(meter)?
        .zip(language.regular())
        .ok_or(Refusal::Malformed)?;
    let has_all = match lazy::difference(whole, Regular::Nfa(&part), budget)? {
        Difference::None => true,
        Difference::First(_) | Difference::Some(_) => false,
    };
    require(has_all, Refusal::RegularPartTooSmall)
}

/// Whether `proof` shows L(a) ⊆ L(b). It recurses as deep as the search nests its methods, five at most.
pub(super) fn inclusion(a: &Proper, b: &Proper, proof: &Inclusion, meter: &mut Meter) -> Checked {
    match proof {
        Inclusion::Summary(table) => summary::check(a, b, table, meter),
        Inclusion::Bounded(bounded) => bounded::check(a, b, bounded, meter),
        Inclusion::Mirror(inner) => inclusion(&a.mirrored(), &b.mirrored(), inner, meter),
        Inclusion::Unite(inner) => inclusion(a, &b.united(meter)?, inner, meter),
        Inclusion::Cases(cases) => {
            require(cases.len() == a.rules[START].len(), Refusal::CaseMissing)?;
            let mut each = a.rules[START].chunks(1).zip(cases);
            each.try_for_each(|(rule, case)| inclusion(&a.rooted(rule, meter)?, b, case, meter))
        }
        // Take a shortest word of A outside B. Its parts from A are shorter, and so in B: then so is it.
        Inclusion::Assume(inner) => inclusion(a, &b.assuming(a, meter)?, inner, meter),
        Inclusion::Lemmas(lemmas, inner) => {
            inclusion(a, &with_lemmas(b, lemmas, meter)?, inner, meter)
        }
        Inclusion::Envelope(counters, inner) => {
            inclusion(&envelope::widened(a, counters, meter)?, b, inner, meter)
        }
    }
}

/// Each lemma's right side, read in B, lies within its nonterminal's own rules, read with the
/// lemmas. Parts of either are shorter, so by induction on length no nonterminal gains a word.
fn with_lemmas(b: &Proper, lemmas: &[Lemma], meter: &mut Meter) -> Checked<Proper> {
    for Lemma { left, right, .. } in lemmas {
        let mut names = right.iter().filter_map(|item| item.nonterminal()).chain([*left]);
        require(names.all(|name| name.index() < b.rules.len()), Refusal::Malformed)?;
        require(right.len() >= 2, Refusal::LemmaTooShort)?;
    }
    let wider = b.extended(lemmas.iter().map(|lemma| (lemma.left, &lemma.right)));
    for Lemma { left, right, proof } in lemmas {
        inclusion(
            &b.rooted(std::slice::from_ref(right), meter)?,
            &wider.rooted(&b.rules[*left], meter)?,
            proof,
            meter,
        )?;
    }
    Ok(wider)
}
