//! Writes the course's automaton dialects.

use super::Dialect;
use crate::base::fresh_names::FreshNames;
use crate::syntax::write::Unwritable;
use crate::syntax::write::naming::{self, Renamed};
use crate::theory::automaton::Label;
use crate::theory::model::Model;

pub(super) fn write(
    model: &Model,
    dialect: Dialect,
    renamed: &mut Renamed,
) -> Result<String, Unwritable> {
    let automaton = model.automaton().ok_or(Unwritable::OtherKind)?;
    let states = &automaton.states;
    let names: Vec<String> = if dialect == Dialect::Numeric {
        let numbers = states.ids().map(|state| state.index().to_string());
        renamed.extend(
            states
                .all_names()
                .map(String::from)
                .zip(numbers.clone())
                .filter(|(old, new)| old != new),
        );
        numbers.collect()
    } else {
        let rename = |name: &str, taken: &mut FreshNames| naming::simplified(name, "q", taken);
        naming::fit(
            states.all_names(),
            FreshNames::default(),
            naming::is_plain_name,
            rename,
            renamed,
        )
    };
    // A lone word on the alphabet line would be taken for its letters.
    let declares = dialect != Dialect::Numeric && automaton.alphabet.len() > 1;
    let is_word = |name: &str| declares && name.chars().all(|c| c.is_ascii_alphanumeric());
    let token =
        |name: &str| if is_word(name) { name.to_owned() } else { naming::symbol_token(name) };
    let symbols: Vec<String> = automaton.alphabet.names().map(token).collect();
    let empty = if matches!(dialect, Dialect::Numeric | Dialect::Sections) { "~" } else { "&" };
    let label = |label: Label| {
        if let Label::Symbol(symbol) = label { symbols[symbol].as_str() } else { empty }
    };
    let starts =
        automaton.starts.iter().map(|&start| names[start].as_str()).collect::<Vec<_>>().join(" ");

    let mut lines = Vec::new();
    if dialect == Dialect::Sections {
        let has_empty_moves = automaton.moves.iter().any(|step| step.label == Label::Empty);
        lines.push(symbols.len().to_string());
        lines.extend(
            has_empty_moves.then(|| empty.to_owned()).into_iter().chain(symbols.iter().cloned()),
        );
        let counted = |items: Vec<String>| [items.len().to_string()].into_iter().chain(items);
        let accepting =
            states.ids().filter(|&state| states.accepting[state]).map(|state| names[state].clone());
        let moves = automaton
            .moves
            .iter()
            .map(|m| format!("{} {} {}", names[m.from], label(m.label), names[m.to]));
        lines.extend(
            counted(names.clone())
                .chain([starts])
                .chain(counted(accepting.collect()))
                .chain(counted(moves.collect())),
        );
    } else {
        lines.extend(
            (dialect != Dialect::Numeric)
                .then(|| if symbols.is_empty() { "{}".to_owned() } else { symbols.join(" ") }),
        );
        lines.extend([states.len().to_string(), starts]);
        let outgoing = automaton.outgoing();
        for state in states.ids() {
            let moves = outgoing.of(state.index());
            let count = if dialect == Dialect::Nocount {
                String::new()
            } else {
                format!(" {}", moves.len())
            };
            let pairs = moves
                .iter()
                .map(|&index| automaton.moves[index])
                .map(|m| format!(" {} {}", label(m.label), names[m.to]));
            lines.push(format!(
                "{} {}{count}{}",
                names[state],
                u8::from(states.accepting[state]),
                pairs.collect::<String>()
            ));
        }
    }
    Ok(lines.join("\n") + "\n")
}
