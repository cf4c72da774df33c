//! Repairs a model by trying its neighbours, the models one edit away. Of two edits, the first must
//! put right the first word that is wrong.

use super::{Outcome, Test, test_of};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::symbol::{Alphabet, Word};
use crate::messages::Text;
use crate::theory::model::Model;

/// A kind of model whose edits are few enough to list.
pub(super) trait Editable: Sized {
    type Edit;

    /// The same model, able to read the symbols of `alphabet` too.
    fn widened(&self, alphabet: &Alphabet) -> Self;
    /// The likeliest slips first. `wrong` is a word that the edit has to put right.
    fn edits(&self, wrong: &Test, meter: &mut Meter) -> Metered<Vec<Self::Edit>>;
    fn apply(&self, edit: &Self::Edit, meter: &mut Meter) -> Metered<Self>;
    fn describe(&self, edit: &Self::Edit, meter: &mut Meter) -> Metered<Text>;
    fn accepts(&self, word: &Word, meter: &mut Meter) -> Metered<bool>;
    fn into_model(self) -> Model;
}

struct Search<'a> {
    tests: Vec<Test>,
    verify: &'a dyn Fn(Model) -> Outcome,
    meter: &'a mut Meter,
}

pub(super) fn search<M: Editable>(
    model: &M,
    alphabet: &Alphabet,
    tests: &[Test],
    edits: usize,
    verify: &dyn Fn(Model) -> Outcome,
    meter: &mut Meter,
) -> Metered<Option<Vec<Text>>> {
    let Some(wrong) = tests.first() else { return Ok(None) };
    let (model, mut search) =
        (model.widened(alphabet), Search { tests: tests.to_vec(), verify, meter });
    if edits == 1 {
        return Ok(search.last_edit(&model)?.map(|only| vec![only]));
    }
    for first in model.edits(wrong, search.meter)? {
        let edited = model.apply(&first, search.meter)?;
        if edited.accepts(&wrong.0, search.meter)? == wrong.1
            && !search.passes(&edited)?
            && let Some(second) = search.last_edit(&edited)?
        {
            return Ok(Some(vec![model.describe(&first, search.meter)?, second]));
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// One edit that makes `model`, which fails the first test, correct.
    fn last_edit<M: Editable>(&mut self, model: &M) -> Metered<Option<Text>> {
        for edit in model.edits(&self.tests[0], self.meter)? {
            let edited = model.apply(&edit, self.meter)?;
            if !self.passes(&edited)? {
                continue;
            }
            self.meter.spend(cost::PROVING_A_GRAMMAR.fixed)?;
            match (self.verify)(edited.into_model()) {
                Outcome::Correct => return model.describe(&edit, self.meter).map(Some),
                Outcome::Wrong(word) => drop(self.tests.splice(..0, word.map(test_of))),
                Outcome::Unproved => self.meter.spend(cost::FAILED_PROOF)?,
            }
        }
        Ok(None)
    }

    /// If not, the test that fails becomes the first.
    fn passes(&mut self, model: &impl Editable) -> Metered<bool> {
        for index in 0..self.tests.len() {
            if model.accepts(&self.tests[index].0, self.meter)? != self.tests[index].1 {
                self.tests[..=index].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}
