//! JFLAP's grammars. Before version 8 each character is a symbol, capitals are variables, and the
//! first row gives the start.

use rustc_hash::FxHashSet;

use super::label::Lexicon;
use super::xml::{Element, LineCounter, child, children, source, value};
use super::{Version, declared, part};
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::grammar_builder::GrammarBuilder;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader, Stop};
use crate::theory::grammar::Grammar;

struct Row<'a> {
    left: String,
    right: String,
    place: &'a str,
    line: u32,
}

pub(super) fn read<'a>(
    structure: Element<'_, 'a>,
    version: Version,
    reader: &mut Reader<'a>,
) -> Read<Grammar> {
    let variables = declared(structure, "variable_alph");
    let lexicon = Lexicon {
        version,
        symbols: [&variables[..], &declared(structure, "terminal_alph")].concat(),
    };
    let variables: FxHashSet<&str> = variables.into_iter().collect();
    let is_variable = |name: &str| match version {
        Version::Classic => name.starts_with(char::is_uppercase),
        Version::Eight => variables.contains(name),
    };
    let rows = rows(structure, &lexicon, reader)?;
    let Some(first) = rows.first() else { return Err(Stop::Refused(catalogue::no_productions())) };
    let sides = rows
        .iter()
        .map(|row| Ok((lexicon.cut(&row.left, reader)?, lexicon.cut(&row.right, reader)?)));
    let sides = sides.collect::<Read<Vec<_>>>()?;
    if let Some(index) =
        sides.iter().position(|(left, _)| !matches!(left[..], [only] if is_variable(only)))
    {
        let shrinks =
            |(left, right): &(Vec<_>, Vec<_>)| right.len() < left.len() && *left != sides[0].0;
        let kind = u8::from(!sides.iter().any(shrinks));
        let error = catalogue::not_context_free(kind, &rows[index].left);
        return Err(Stop::NotContextFree(kind, reader.locate(error, rows[index].place)));
    }

    let start = match version {
        Version::Classic => Some(first.left.as_str()),
        Version::Eight => part(structure, "start_var").and_then(|tag| child(tag, "value")?.text()),
    };
    let mut built = GrammarBuilder::new();
    built
        .nonterminal(start.ok_or_else(|| Stop::Refused(catalogue::no_start_variable()))?, reader)?;
    for (row, (left, names)) in rows.iter().zip(&sides) {
        let left = built.nonterminal(left[0], reader)?;
        let mut right = Vec::with_capacity(names.len());
        for name in names {
            right.push(if is_variable(name) {
                built.used(name, row.place, reader)?
            } else {
                built.terminal(name, reader)?
            });
        }
        built.add_rule(left, right, Some(row.line));
    }
    if version == Version::Classic {
        built.offer_other_start(first.place, reader);
    }
    Ok(built.finish(reader))
}

/// The rows that have a left side, with any near reading applied.
fn rows<'a>(
    structure: Element<'_, 'a>,
    lexicon: &Lexicon<'_>,
    reader: &mut Reader<'a>,
) -> Read<Vec<Row<'a>>> {
    let (holder, [left_tag, right_tag]) = match lexicon.version {
        Version::Classic => (Some(structure), ["left", "right"]),
        Version::Eight => (part(structure, "production_set"), ["lhs", "rhs"]),
    };
    let (mut rows, mut counter) = (Vec::<Row<'a>>::new(), LineCounter::new(reader.text));
    for element in holder.into_iter().flat_map(|holder| children(holder, "production")) {
        let (left, right) = (value(element, left_tag, reader), value(element, right_tag, reader));
        let Some(left_place) = child(element, left_tag) else { continue };
        let left = if !left.is_empty() {
            lexicon.tidy(&left, source(left_place), reader)
        } else if let Some(Row { left: above, .. }) = rows.last()
            && goes_on_from_above(&right, source(left_place), reader)
        {
            above.clone()
        } else {
            continue;
        };
        let line = counter.line(left_place);
        let place = source(child(element, right_tag).unwrap_or(element));
        let is_split = right.contains('|')
            && reader.warns_and_takes(NearReading::Operator, catalogue::bar_is_a_symbol(), place);
        for right in right.split(|c| is_split && c == '|') {
            reader.meter.build(cost::TRACKED_RULE.of(left.len() + right.len()))?;
            let right = if is_split { right.trim() } else { right };
            rows.push(Row {
                left: left.clone(),
                right: lexicon.tidy(right, place, reader),
                place,
                line,
            });
        }
    }
    Ok(rows)
}

/// JFLAP leaves out a row with no left side. That is worth a warning only if it has a right one.
fn goes_on_from_above(right: &str, place: &str, reader: &mut Reader<'_>) -> bool {
    if right.is_empty() {
        return reader.takes(NearReading::SameLeft);
    }
    reader.warns_and_takes(NearReading::SameLeft, catalogue::left_side_missing(), place)
}
