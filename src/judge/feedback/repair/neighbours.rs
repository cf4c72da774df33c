//! Repairs a model by trying its neighbours, the models one edit away. Of two edits, the first must
//! put right the first word that is wrong.

use super::{Mended, Outcome, Proved, Test, Verifier};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Word};
use crate::messages::Text;
use crate::theory::model::Model;

/// A kind of model whose edits are few enough to list.
pub(super) trait Editable: Clone {
    type Edit;

    /// The same model, able to read the symbols of `alphabet` too.
    fn widened(&self, alphabet: &Alphabet) -> Self;
    /// The likeliest first. `wrong` is a word that the edit has to put right, and `alphabet` is the
    /// exercise's.
    fn edits(
        &self,
        wrong: &Test,
        alphabet: &Alphabet,
        meter: &mut Meter,
    ) -> Metered<Vec<Self::Edit>>;
    fn apply(&self, edit: &Self::Edit, meter: &mut Meter) -> Metered<Self>;
    /// One edit that does the work of two, of which the second is made on `between`.
    fn as_one(
        &self,
        _first: &Self::Edit,
        _between: &Self,
        _second: &Self::Edit,
    ) -> Option<Self::Edit> {
        None
    }
    fn describe(&self, edit: &Self::Edit, meter: &mut Meter) -> Metered<Text>;
    /// Says of any word whether the model accepts it.
    fn acceptor(&self) -> impl Fn(&Word, &mut Meter) -> Metered<bool>;
    fn cost_of_proof(&self) -> usize {
        cost::PROVING_A_GRAMMAR.fixed
    }
    fn into_model(self) -> Model;
}

struct Search<'a> {
    tests: Vec<Test>,
    verifier: &'a Verifier<'a>,
    meter: &'a mut Meter,
}

/// `edits` is 1 or 2.
pub(super) fn search<M: Editable>(
    model: &M,
    tests: &[Test],
    edits: usize,
    verifier: &Verifier<'_>,
    meter: &mut Meter,
) -> Metered<Option<Mended>> {
    let Some(wrong) = tests.first() else { return Ok(None) };
    let model = model.widened(verifier.alphabet());
    let mut search = Search { tests: tests.to_vec(), verifier, meter };
    if edits == 1 {
        let Some((only, proved)) = search.last_edit(&model)? else { return Ok(None) };
        return Ok(Some(Mended { edits: vec![model.describe(&only, search.meter)?], proved }));
    }
    for first in model.edits(wrong, verifier.alphabet(), search.meter)? {
        let between = model.apply(&first, search.meter)?;
        if between.acceptor()(&wrong.word, search.meter)? != wrong.is_member {
            continue;
        }
        let Some((second, proved)) = search.last_edit(&between)? else { continue };
        let meter = &mut *search.meter;
        let edits = match model.as_one(&first, &between, &second) {
            Some(both) => vec![model.describe(&both, meter)?],
            None => vec![model.describe(&first, meter)?, between.describe(&second, meter)?],
        };
        return Ok(Some(Mended { edits, proved }));
    }
    Ok(None)
}

impl Search<'_> {
    /// One edit that makes `model` correct, which it is not yet.
    fn last_edit<M: Editable>(&mut self, model: &M) -> Metered<Option<(M::Edit, Proved)>> {
        if self.prove(model)?.is_some() {
            return Ok(None);
        }
        for edit in model.edits(&self.tests[0], self.verifier.alphabet(), self.meter)? {
            let edited = model.apply(&edit, self.meter)?;
            if let Some(proved) = self.prove(&edited)? {
                return Ok(Some((edit, proved)));
            }
        }
        Ok(None)
    }

    /// If it is not correct, a word that shows so becomes the first test, where there is one.
    fn prove(&mut self, model: &impl Editable) -> Metered<Option<Proved>> {
        let accepts = model.acceptor();
        for index in 0..self.tests.len() {
            if accepts(&self.tests[index].word, self.meter)? != self.tests[index].is_member {
                self.tests[..=index].rotate_right(1);
                return Ok(None);
            }
        }
        self.meter.spend(model.cost_of_proof())?;
        match self.verifier.verify(model.clone().into_model()) {
            Outcome::Correct(proved) => return Ok(Some(proved)),
            Outcome::Fails(test) => self.tests.insert(0, test),
            Outcome::Unfit => {}
            Outcome::Unproved => self.meter.spend(cost::FAILED_PROOF)?,
        }
        Ok(None)
    }
}

/// `string` with one item replaced, left out, put in, or swapped with the next.
pub(super) fn one_item_away<'a, T: Copy + PartialEq>(
    string: &'a [T],
    items: &'a [T],
) -> impl Iterator<Item = Vec<T>> + 'a {
    let splice = move |at: usize, length: usize, new: &[T]| {
        [&string[..at], new, &string[at + length..]].concat()
    };
    let each = move |places: usize, length| {
        (0..places).flat_map(move |at| items.iter().map(move |&item| splice(at, length, &[item])))
    };
    let replaced = each(string.len(), 1);
    let shorter = (0..string.len()).map(move |at| splice(at, 1, &[]));
    let longer = each(string.len() + 1, 0);
    let swapped = (1..string.len()).map(move |at| splice(at - 1, 2, &[string[at], string[at - 1]]));
    replaced.chain(shorter).chain(longer).chain(swapped).filter(move |new| new != string)
}
