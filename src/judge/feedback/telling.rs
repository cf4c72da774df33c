//! Feedback in words: the cause first, and each thing once.

use super::{Contrast, Feedback, Slip};
use crate::base::symbol::Word;
use crate::judge::{Disclosure, Judgement};
use crate::messages::{Text, catalogue};

/// A path of thousands of steps helps nobody.
const MOST_STEPS: usize = 40;

impl Feedback {
    /// The counterexample's way through the answer.
    fn trace(&self, failure: Option<&Text>) -> Option<Text> {
        let cut = (self.steps.len() > MOST_STEPS).then_some("…");
        let steps = self.steps.iter().take(MOST_STEPS).map(String::as_str).chain(cut);
        let steps = (!self.steps.is_empty()).then(|| Text::join(steps, " "));
        let parts: Vec<&Text> = steps.iter().chain(failure).collect();
        (!parts.is_empty()).then(|| catalogue::with_the_word(&self.word, Text::join(parts, "; ")))
    }

    /// For the instructor, after the verdict: all that is known.
    pub(crate) fn in_full(&self) -> Vec<Text> {
        let diagnosis = self.diagnosis.as_ref().map(|(_, told)| told.clone());
        self.trace(self.failure.as_ref())
            .into_iter()
            .chain(diagnosis)
            .chain(self.slip())
            .chain(self.hints(&[], Disclosure::Repair))
            .collect()
    }

    /// How much of this a student may be given as hints. Whatever is added to a stub is the reference.
    pub(in crate::judge) fn most_disclosed(&self) -> Disclosure {
        match &self.repair {
            _ if self.is_stub => Disclosure::Counterexample,
            Some(repair) if repair.is_a_hint => Disclosure::Repair,
            _ => Disclosure::Words,
        }
    }

    /// For the student, in place of the verdict.
    pub(in crate::judge) fn for_student(
        &self,
        judgement: &Judgement,
        disclosure: Disclosure,
    ) -> Vec<Text> {
        let mut told = Vec::new();
        let mut named = vec![self.word.clone()];
        if let Some((diagnosis, cause)) = &self.diagnosis {
            let cause = match self.slip() {
                Some(slip) if disclosure >= Disclosure::Words => {
                    catalogue::slip_and_cause(slip, cause)
                }
                _ => cause.clone(),
            };
            // A gradebook's comment has only the first paragraph.
            let besides = judgement.aside.iter().chain(&judgement.form_fault);
            told.push(besides.fold(cause, catalogue::besides));
            let failure = if diagnosis.tells_the_failure() { None } else { self.failure.as_ref() };
            // A path of no moves shows nothing.
            if failure.is_some() || self.steps.len() > 1 {
                told.extend(self.trace(failure));
            }
            let whole =
                |word: &Word| word.symbols().iter().chain(diagnosis.suffix.symbols()).collect();
            named.extend(diagnosis.words.iter().map(whole));
        } else {
            told.push(judgement.summary());
            told.extend(self.trace(self.failure.as_ref()));
        }
        if disclosure >= Disclosure::Words {
            told.extend(self.hints(&named, disclosure));
        }
        told
    }

    /// The verdict has named any foreign symbols already.
    fn slip(&self) -> Option<Text> {
        self.contrast.slip.as_ref().filter(|slip| slip.explains_all()).map(Slip::describe)
    }

    /// The words that are `named` already are left out.
    fn hints(&self, named: &[Word], disclosure: Disclosure) -> Vec<Text> {
        let Contrast { missing, extra, wrong_output, .. } = &*self.contrast;
        let others = |words: &[Word], first: fn(Text) -> Text, more: fn(Text) -> Text| {
            let others: Vec<&Word> = words.iter().filter(|word| !named.contains(word)).collect();
            let phrase = if others.len() < words.len() { more } else { first };
            (!others.is_empty()).then(|| phrase(Text::list(others)))
        };
        let repair = if disclosure == Disclosure::Repair { self.repair.as_ref() } else { None };
        let hints = [
            (!self.unproductive.is_empty())
                .then(|| Text::list(self.unproductive.iter().map(catalogue::derives_no_word))),
            others(missing, catalogue::missing_words, catalogue::more_missing_words),
            others(extra, catalogue::extra_words, catalogue::more_extra_words),
            others(wrong_output, catalogue::wrong_outputs, catalogue::wrong_outputs),
            repair.map(|repair| catalogue::to_mend_it(repair.describe())),
        ];
        hints.into_iter().flatten().collect()
    }
}
