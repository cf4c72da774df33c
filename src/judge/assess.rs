//! The one way from a file to all that is known of it, for `check`, `grade`, `test` and the library.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::feedback::{self, Feedback};
use super::variants::{self, Found, Variant, VariantKind};
use super::{
    Candidate, Compiled, Effort, Judge, Judgement, Question, ReadingRule, Verdict, notation,
};
use crate::messages::{Diagnostic, Text, catalogue};
use crate::syntax::{Failure, NearReadings};

/// How much is worked out. Each has all of those before it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) enum Detail {
    /// The verdict on the file as it is written.
    Literal,
    /// Any variant that would pass.
    Verdict,
    /// The minimal DFA, and a name for the mistake.
    #[default]
    Marks,
    /// What partial credit rests on.
    Credit,
    /// The diagnosis and the longer repairs, which change no mark.
    Full,
}

impl Detail {
    pub(crate) fn effort(self) -> Effort {
        if self >= Self::Marks { Effort::Minimize } else { Effort::VerdictOnly }
    }
}

/// Why the verdict on a file may not be the last word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Caveat {
    NoVerdict,
    /// The question is one that a person marks.
    Manual,
    /// The file is refused, and is not blank.
    Unreadable,
    /// A variant passes, or could not be ruled out. The text names it.
    Variant(VariantKind, Text),
    /// These symbols, which the exercise lacks, may be a notation that no reader knows.
    Notation(Text),
    /// It is not sure which part of the file is the answer. The text says why.
    Part(Text),
}

/// All that was found about one answer.
pub(crate) struct Assessment {
    pub judgement: Judgement,
    /// The model on which the verdict was given.
    pub answer: Option<Arc<Compiled>>,
    /// The near readings by which that was read; none but in a charitable exercise.
    pub near: NearReadings,
    /// The kind of variant that is known to pass, where the file as it stands does not.
    pub passing_variant: Option<VariantKind>,
    pub caveats: Vec<Caveat>,
    /// Equal for wrong answers with the same language.
    pub mistake: Option<String>,
    pub feedback: Option<Arc<Feedback>>,
}

impl Assessment {
    /// For a verdict that no model has a part in.
    pub(crate) fn of(judgement: Judgement) -> Self {
        let is_blank = judgement.diagnostics.first().is_some_and(Diagnostic::is_about_blank_file);
        let caveats = match judgement.verdict {
            Verdict::Undecided => vec![Caveat::NoVerdict],
            Verdict::Invalid if !is_blank => vec![Caveat::Unreadable],
            _ => Vec::new(),
        };
        Self {
            judgement,
            answer: None,
            near: NearReadings::default(),
            passing_variant: None,
            caveats,
            mistake: None,
            feedback: None,
        }
    }

    pub(crate) fn manual() -> Self {
        let judgement = Judgement::new(Verdict::Undecided, catalogue::marked_by_hand());
        Self { caveats: vec![Caveat::Manual], ..Self::of(judgement) }
    }
}

pub(crate) fn assess(question: &Question, candidate: &Candidate, detail: Detail) -> Assessment {
    match (question, &candidate.bytes) {
        (Question::Manual(_), _) => Assessment::manual(),
        (Question::Model(judge), Some(bytes))
            if candidate.asks_for_symbols && candidate.lacks_symbols =>
        {
            of_model(judge, &question.read(bytes, &candidate.name, detail.effort()), detail)
        }
        (Question::Model(judge), _) => of_model(judge, candidate, detail),
    }
}

fn of_model(judge: &Judge, candidate: &Candidate, detail: Detail) -> Assessment {
    let mut assessment = match &candidate.compiled {
        Ok(compiled) => {
            let answer = compiled.with_effort(detail.effort(), judge.criteria.budget);
            let judgement = judge.judge(&answer);
            Assessment { answer: Some(answer), ..Assessment::of(judgement) }
        }
        Err(Failure::Refused(error) | Failure::NotContextFree(_, error)) => {
            Assessment::of(Judgement::invalid(error.clone()))
        }
        Err(Failure::Exhausted(spent)) => Assessment::of(Judgement::out_of_budget(*spent)),
    };
    if detail >= Detail::Verdict && !assessment.judgement.verdict.passes() {
        assessment = with_variants(judge, candidate, assessment, detail.effort());
    }
    // Nothing in a drawing says which of its automata is meant.
    if assessment.judgement.verdict.passes() && !candidate.drawn_beside.is_empty() {
        assessment.caveats.push(Caveat::Part(catalogue::others_drawn()));
    }
    assessment.judgement.diagnostics.extend_from_slice(&candidate.warnings);
    if let Some(answer) = &assessment.answer
        && assessment.judgement.verdict == Verdict::Wrong
        && detail >= Detail::Marks
    {
        let mistake = feedback::name_mistake(judge, answer, &assessment.judgement);
        if detail >= Detail::Credit {
            let judgement = &assessment.judgement;
            assessment.feedback = feedback::recall(judge, candidate, detail, || {
                feedback::explain(judge, answer, judgement, &mistake, detail)
            });
        }
        assessment.mistake = Some(mistake);
    }
    assessment
}

/// The literal meaning keeps its verdict, and a variant that passes is named. Only a charitable
/// exercise accepts one, and only a near reading.
fn with_variants(
    judge: &Judge,
    candidate: &Candidate,
    mut literal: Assessment,
    effort: Effort,
) -> Assessment {
    let answer = literal.answer.clone();
    let model = answer.as_ref().map(|answer| &answer.model);
    let (kind, aside) = match variants::search(judge, candidate, model, &literal.judgement, effort)
    {
        Found::Passes { variant: Variant::Near(near), judgement, answer }
            if judge.criteria.reading == ReadingRule::Charitable =>
        {
            let aside = Some(catalogue::read_charitably(near.describe()));
            let judgement = Judgement { aside, ..*judgement };
            return Assessment { answer: Some(answer), near, ..Assessment::of(judgement) };
        }
        Found::Passes { variant, judgement, .. } => {
            literal.passing_variant = Some(variant.kind());
            literal.judgement.fails_by_notation = variant.kind() == VariantKind::NearReading;
            let aside = match judgement.verdict {
                Verdict::Correct => catalogue::variant_is_correct(variant.describe()),
                _ => catalogue::variant_is_likely(variant.describe()),
            };
            (variant.kind(), aside)
        }
        Found::Undecided(variant) => {
            (variant.kind(), catalogue::variant_is_undecided(variant.describe()))
        }
        // A counterexample to a reading that nobody meant would tell the student nothing.
        Found::Nothing { meant: Some((near, judgement, answer)), .. }
            if judge.criteria.reading == ReadingRule::Charitable
                && literal.judgement.verdict == Verdict::Wrong
                && model
                    .is_some_and(|model| notation::Foreign::of(judge, model).list().is_some()) =>
        {
            let aside = Some(catalogue::read_as_meant(near.describe()));
            let judgement = Judgement { aside, ..*judgement };
            return Assessment { answer: Some(answer), near, ..Assessment::of(judgement) };
        }
        Found::Nothing { is_understood, .. } => {
            if let Some(model) = model
                && literal.judgement.verdict == Verdict::Wrong
            {
                let foreign = notation::Foreign::of(judge, model);
                literal.judgement.aside = foreign.list().map(catalogue::foreign_symbols);
                if foreign.may_be_case() || (foreign.may_be_notation() && !is_understood) {
                    literal.caveats.extend(foreign.list().map(Caveat::Notation));
                }
            }
            return literal;
        }
    };
    literal.caveats.push(Caveat::Variant(kind, aside.clone()));
    literal.judgement.aside = Some(aside);
    literal
}
