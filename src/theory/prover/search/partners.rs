//! Looks for partners: nonterminals of the two grammars that have the same rules up to a partition.
//! They derive the same words, by induction on the height of a tree. It looks at the grammars as they
//! stand, and again after each rewriting that undoes part of a normal form.

use crate::base::budget::{Meter, Metered};
use crate::theory::grammar::Grammar;
use crate::theory::prover::certificate::Certificate;
use crate::theory::prover::proper::{classes, rights_of};
use crate::theory::prover::rewrite::normal_forms::{Conversion, UNDOINGS};

pub(in crate::theory::prover) fn find(
    [ours, theirs]: &[Grammar; 2],
    conversion: Option<Conversion>,
    meter: &mut Meter,
) -> Metered<Option<Certificate>> {
    let mut pair = [
        Conversion::apply(conversion, ours, meter)?,
        Conversion::apply(conversion, theirs, meter)?,
    ];
    for rewritings in 0..=UNDOINGS.len() {
        let mut both = pair[0].clone();
        let other_start = both.absorb(&pair[1]);
        let classes = classes(&rights_of(&both), meter)?;
        if classes[both.start] == classes[other_start] {
            return Ok(Some(Certificate::Partners { conversion, rewritings, classes }));
        } else if let Some(undo) = UNDOINGS.get(rewritings) {
            pair = [undo(&pair[0], meter)?, undo(&pair[1], meter)?];
        }
    }
    Ok(None)
}
