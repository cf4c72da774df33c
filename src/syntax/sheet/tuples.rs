//! A machine that is defined as a textbook does it: a tuple or `F = {…}` somewhere in the text, and
//! then the values of δ, or a table with no signs for the start and the accepting states.

use super::excerpts::{Draft, Entry, is_in_name};
use crate::syntax::signs::split_outside;

const FUNCTION: &str = "δ(";
const NESTED: [(char, char); 2] = [('{', '}'), ('(', ')')];
/// In bytes. A longer line is not searched for definitions.
const LONGEST_LINE: usize = 2 << 10;

/// What a part says of its machine besides the moves.
#[derive(Default)]
pub(super) struct Definition {
    start: Option<String>,
    bottom: Option<String>,
    accepting: Vec<String>,
}

impl Definition {
    /// `None` unless the part defines just one machine, with its accepting states.
    pub(super) fn of(entries: &[Entry]) -> Option<Self> {
        let lines = entries.iter().filter_map(Entry::line).map(|line| line.body());
        let lines: Vec<&str> = lines.filter(|line| line.len() <= LONGEST_LINE).collect();
        let mut tuples = lines.iter().filter_map(|line| after_function(line));
        let tuple = tuples.next();
        let value_of = |name: &str| {
            let mut values = lines.iter().filter_map(|line| value_in(line, name));
            let first = values.next()?;
            values.all(|other| other == first).then_some(first)
        };
        if tuples.next().is_some() {
            return None;
        }
        // The start follows δ, and the accepting states come last. Between them is what a stack starts with.
        let (start, bottom, accepting) = match tuple.as_deref() {
            Some(&[start, accepting]) => (Some(start), None, accepting),
            Some(&[start, bottom, accepting]) => (Some(start), Some(bottom), accepting),
            Some(_) => return None,
            None => (None, None, "F"),
        };
        let accepting = if accepting.starts_with('{') { accepting } else { value_of(accepting)? };
        let members = accepting.strip_prefix('{')?.strip_suffix('}')?;
        let resolved = |name: &str| value_of(name).unwrap_or(name).to_owned();
        Some(Self {
            start: start.map(resolved),
            bottom: bottom.map(resolved),
            accepting: split_outside(members, &[','], &NESTED)
                .into_iter()
                .map(String::from)
                .collect(),
        })
    }

    /// The values of δ, with a header on the line of the first.
    pub(super) fn with_moves(&self, entries: &[Entry]) -> Option<Draft> {
        let mut pieces: Vec<(usize, String)> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let moves = entry.line().and_then(|line| moves_in(line.body()));
            pieces.extend(moves.map(|moves| (index, moves.to_owned())));
        }
        let (_, first_moves) = pieces.first()?;
        let usual = ["q0", "q_0", "q₀"].into_iter().find(|name| first_moves.contains(name));
        let start = self.start.as_deref().or(usual)?;
        let mut header = format!("start = {start}, F = {{{}}}, ", self.accepting.join(", "));
        // A Turing machine has its blank there.
        let has_stack = first_moves.split(')').next()?.matches(',').count() > 1;
        if let Some(bottom) = self.bottom.as_ref().filter(|_| has_stack) {
            header += &format!("Z0 = {bottom}, ");
        }
        pieces[0].1.insert_str(0, &(header + "δ = "));
        Some(Draft::of_pieces(pieces, " ", entries))
    }

    /// A `table` with bars, with signs before the names of its start and its accepting states.
    pub(super) fn with_signs(&self, table: &str) -> Option<String> {
        let start = self.start.as_deref()?;
        let marked = |(index, row): (usize, &str)| {
            let name = row.strip_prefix("| ").and_then(|cells| cells.split(" |").next());
            let Some(name) = name.filter(|_| index > 0) else { return row.to_owned() };
            let arrow = if name == start { "->" } else { "" };
            let star =
                if self.accepting.iter().any(|accepting| accepting == name) { "*" } else { "" };
            row.replacen("| ", &format!("| {arrow}{star}"), 1)
        };
        Some(table.split_inclusive('\n').enumerate().map(marked).collect())
    }
}

/// The items of `M = (Q, Σ, δ, q0, F)`.
pub(super) fn tuple_in(line: &str) -> Option<Vec<&str>> {
    let (_, rest) = line.split_once('=')?;
    let tuple = bracketed(rest.trim_start(), '(', ')')?;
    let items = split_outside(&tuple[1..tuple.len() - 1], &[','], &NESTED);
    (items.len() > 1).then_some(items)
}

/// Those that follow δ.
fn after_function(line: &str) -> Option<Vec<&str>> {
    let items = tuple_in(line)?;
    let function = items.iter().position(|item| ["δ", "Δ"].contains(item))?;
    Some(items[function + 1..].to_vec())
}

/// The set or the name after `name =`.
fn value_in<'t>(line: &'t str, name: &str) -> Option<&'t str> {
    line.match_indices(name).filter(|_| !name.is_empty()).find_map(|(at, _)| {
        let value = line[at + name.len()..].trim_start().strip_prefix('=')?.trim_start();
        let plain = || Some(&value[..value.find(|c| !is_in_name(c)).unwrap_or(value.len())]);
        let value = bracketed(value, '{', '}').or_else(plain)?;
        (!line[..at].ends_with(is_in_name) && !value.is_empty()).then_some(value)
    })
}

/// The beginning of `text`, from its `opener` to the `closer` that goes with it.
fn bracketed(text: &str, opener: char, closer: char) -> Option<&str> {
    let mut depth = 0;
    let is_end = |sign: char| {
        depth += i32::from(sign == opener) - i32::from(sign == closer);
        depth == 0
    };
    let end = text.starts_with(opener).then(|| text.find(is_end))??;
    Some(&text[..=end])
}

/// The values of δ that a line lists, as a sentence that only mentions one does not.
fn moves_in(line: &str) -> Option<&str> {
    let (lead, moves) = line.split_at(line.find(FUNCTION)?);
    (lead.trim().is_empty() || lead.trim_end().ends_with(':')).then_some(moves)
}
