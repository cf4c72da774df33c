//! A model in other forms, and as the text of a format.

use crate::judge::Criteria;
use crate::syntax::Format;
use crate::syntax::write::{Writer, Written, written};
use crate::theory::convert::pushdown::for_any_acceptance;
use crate::theory::convert::{Converted, Converter, Obstacle};
use crate::theory::model::Model;
use crate::theory::requirement::Form;

pub(crate) struct Wanted<'a> {
    /// With none, a model is converted only if the format cannot hold it.
    pub forms: &'a [Form],
    /// With none, the usual one for the model's kind.
    pub format: Option<&'static Format>,
    /// Whether each intermediate result is written too, as comments.
    pub shows_steps: bool,
}

impl Wanted<'_> {
    pub(crate) fn write(
        &self,
        criteria: &Criteria,
        make: impl FnOnce(&mut Converter) -> Converted<Model>,
    ) -> Converted<Written> {
        let mut converter = Converter::new(criteria.budget).over(criteria.alphabet.clone());
        if self.shows_steps {
            converter = converter.showing_steps();
        }
        let mut model = make(&mut converter)?;
        let unfit = self
            .format
            .filter(|format| !format.holds(&model))
            .and_then(|format| format.writer.as_ref());
        model = match (self.forms, unfit.and_then(Writer::usual_form)) {
            ([], None) => model,
            ([], Some(form)) => {
                converter.convert(&model, form).map_err(|obstacle| match obstacle {
                    Obstacle::Impossible(reason) if unfit.is_some_and(Writer::holds_pushdown) => {
                        Obstacle::Impossible(format!(
                            "only automata are drawn, and {reason}; `--to pda` gives one"
                        ))
                    }
                    other => other,
                })?
            }
            (forms, _) => converter.convert_to_all(&model, forms)?,
        };
        let steps = converter.into_steps().into_iter().zip(1..).flat_map(|(step, number)| {
            [format!("{number}. {}", step.title)]
                .into_iter()
                .chain(step.lines.into_iter().map(|line| format!("   {line}")))
        });
        let comments: Vec<String> =
            steps.chain(self.shows_steps.then(|| "Result".to_owned())).collect();
        let format = self.format.unwrap_or(Format::usual_for(&model));
        if let Some(pda) = model.pushdown()
            && format.would_misstate(pda, criteria.acceptance.unwrap_or_default())
        {
            model = Model::Pushdown(for_any_acceptance(pda));
        }
        written(model, self.forms.last().copied(), format, &comments, criteria.budget)
    }
}
