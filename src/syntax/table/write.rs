//! Writes a transition table in Markdown.

use std::collections::BTreeMap;

use unicode_width::UnicodeWidthStr;

use crate::base::budget::cost;
use crate::base::fresh_names::FreshNames;
use crate::syntax::machine::spelling::token;
use crate::syntax::write::naming::{fit, simplified};
use crate::syntax::write::{Unwritable, Writing};
use crate::theory::automaton::Label;
use crate::theory::convert::automata::with_short_labels;
use crate::theory::model::Model;

pub(super) fn write(model: &Model, writing: &mut Writing) -> Result<String, Unwritable> {
    let drawn = model.automaton().ok_or(Unwritable::OtherKind)?;
    let automaton = with_short_labels(drawn);
    // A name such as `{p,q}` could be taken for a choice, or a choice for it.
    let is_fit = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let rename = |name: &str, taken: &mut FreshNames| simplified(name, "q", taken);
    let names = fit(
        automaton.states.all_names(),
        FreshNames::default(),
        is_fit,
        rename,
        &mut writing.renamed,
    );

    let mut columns: Vec<_> = automaton
        .alphabet
        .symbols()
        .map(|symbol| (Some(symbol), token(automaton.alphabet.name(symbol))))
        .collect();
    if columns.is_empty() || automaton.moves.iter().any(|step| step.label == Label::Empty) {
        columns.push((None, "ε".to_owned()));
    }
    let cells = names.len().saturating_mul(columns.len());
    writing
        .budget
        .meter()
        .build(cells.saturating_mul(cost::NAMED_MOVE))
        .map_err(Unwritable::Exhausted)?;
    let mut targets: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for step in &automaton.moves {
        let symbol = automaton.reads(&step.label).first().copied();
        targets.entry((step.from, symbol)).or_default().push(&names[step.to]);
    }

    let mut rows = vec![
        ["δ".to_owned()]
            .into_iter()
            .chain(columns.iter().map(|column| column.1.clone()))
            .collect::<Vec<_>>(),
    ];
    for state in automaton.states.ids() {
        let start = if automaton.starts.contains(&state) { "→" } else { "" };
        let accept = if automaton.states.accepting[state] { "*" } else { "" };
        let cell =
            |(symbol, _): &(_, String)| match targets.get(&(state, *symbol)).map(Vec::as_slice) {
                None => "∅".to_owned(),
                Some([only]) => only.to_string(),
                Some(several) => format!("{{{}}}", several.join(",")),
            };
        rows.push(
            [format!("{start}{accept}{}", names[state])]
                .into_iter()
                .chain(columns.iter().map(cell))
                .collect(),
        );
    }
    // One long cell does not widen its whole column.
    const WIDEST: usize = 16;
    let widths: Vec<usize> = (0..=columns.len())
        .map(|column| rows.iter().map(|row| row[column].width().min(WIDEST)).fold(3, usize::max))
        .collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            format!(" {cell}{} |", " ".repeat(width.saturating_sub(cell.width())))
        });
        format!("|{}\n", cells.collect::<String>())
    };
    Ok(rows.iter().map(line).collect())
}
