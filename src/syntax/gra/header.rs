//! What stands above the productions in the course's grammar dialects.
//!
//! | Dialect | Header |
//! |---|---|
//! | gra-plain | none |
//! | gra-twoline | a line of terminals, a line of nonterminals |
//! | gra-listed | the same, each after its count |
//! | gra-counted | counted terminals and nonterminals, one a line, and the number of productions |
//! | gra-counted-start | the same, with the start symbol before that number |

use super::Dialect;
use crate::syntax::lines::{Line, split_arrow};
use crate::syntax::signs::{characters, list_items};

#[derive(Clone)]
pub(super) struct Header<'s, 'a> {
    pub dialect: Dialect,
    pub terminals: Vec<&'a str>,
    pub nonterminals: Vec<&'a str>,
    pub start: Option<&'a str>,
    /// How many productions it announces.
    pub count: Option<Line<'a>>,
    /// The counts of lists that are wrong, each with the true length.
    pub miscounts: Vec<(Line<'a>, usize)>,
    /// Whether `:` or `=` is the arrow.
    pub has_equations: bool,
    /// A sign for the empty word that only this layout has.
    pub empty_sign: Option<&'static str>,
    pub body: &'s [Line<'a>],
}

/// A count and its items.
struct List<'s, 'a> {
    count: Line<'a>,
    items: Vec<&'a str>,
    is_one_line: bool,
    rest: &'s [Line<'a>],
}

impl<'s, 'a> List<'s, 'a> {
    /// The ways to read a list here: an item a line, or all on one line.
    fn readings(lines: &'s [Line<'a>]) -> Vec<Self> {
        let Some((&count, rest)) = lines.split_first() else { return Vec::new() };
        let Some(length) = count.count() else { return Vec::new() };
        let mut readings = Vec::new();
        if let Some((items, rest)) = rest.split_at_checked(length)
            && items.iter().all(is_name)
        {
            let items = items.iter().map(|line| line.text).collect();
            readings.push(Self { count, items, is_one_line: false, rest });
        }
        if let Some((line, rest)) = rest.split_first().filter(|(line, _)| !line.has_arrow()) {
            let items = match list_items(line.text)[..] {
                [glued] if glued.chars().count() == length => characters(glued).collect(),
                ref items => items.to_vec(),
            };
            if items.len() > 1 {
                readings.push(Self { count, items, is_one_line: true, rest });
            }
        }
        readings
    }

    fn miscount(&self) -> Option<(Line<'a>, usize)> {
        (self.count.count() != Some(self.items.len())).then_some((self.count, self.items.len()))
    }
}

fn is_name(line: &Line<'_>) -> bool {
    line.is_one_token() && !line.has_arrow()
}

fn left_side<'a>(line: &Line<'a>) -> Option<&'a str> {
    split_arrow(line.text).map(|(left, ..)| left).or_else(|| line.tokens().next())
}

impl<'s, 'a> Header<'s, 'a> {
    pub(super) fn none(body: &'s [Line<'a>]) -> Self {
        let (terminals, nonterminals, miscounts) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            dialect: Dialect::Plain,
            terminals,
            nonterminals,
            start: None,
            count: None,
            miscounts,
            has_equations: false,
            empty_sign: None,
            body,
        }
    }

    /// `Variables = S A`, `Terminals = a b` and `Start = S`, as the CS410 tool has them.
    pub(super) fn keyed(lines: &'s [Line<'a>]) -> Option<Self> {
        let mut lines = lines;
        let mut header =
            Self { dialect: Dialect::Twoline, empty_sign: Some("_"), ..Self::none(&[]) };
        while let Some((line, rest)) = lines.split_first().filter(|(line, _)| !line.has_arrow()) {
            lines = rest;
            match line
                .text
                .split_once('=')
                .map(|(key, value)| (key.trim().to_lowercase(), value.trim()))
            {
                _ if line.text.starts_with('#')
                    || line.text.to_lowercase().starts_with("rules") => {}
                Some((key, value)) if key == "variables" => header.nonterminals = list_items(value),
                Some((key, value)) if key == "terminals" => header.terminals = list_items(value),
                Some((key, value)) if key == "start" => header.start = Some(value),
                _ => return None,
            }
        }
        (!header.nonterminals.is_empty() && !lines.is_empty())
            .then_some(Self { body: lines, ..header })
    }

    pub(super) fn detect(lines: &'s [Line<'a>]) -> Option<Self> {
        let counted = List::readings(lines).into_iter().find_map(|first| {
            List::readings(first.rest).iter().find_map(|second| Self::after_lists(&first, second))
        });
        let mut header =
            counted.or_else(|| Self::two_lines(lines)).or_else(|| Self::miscounted(lines))?;
        let lefts: Vec<&str> = header.body.iter().take(32).filter_map(left_side).collect();
        let defined = |list: &[&str]| lefts.iter().filter(|left| list.contains(left)).count();
        if defined(&header.terminals) > defined(&header.nonterminals) {
            std::mem::swap(&mut header.terminals, &mut header.nonterminals);
        }
        Some(header)
    }

    fn after_lists(first: &List<'s, 'a>, second: &List<'s, 'a>) -> Option<Self> {
        let (between, body) =
            second.rest.split_at(second.rest.iter().take_while(|l| is_name(l)).count());
        let has_arrows = body.first().is_some_and(Line::has_arrow);
        // The lists may be swapped.
        let is_first = body
            .first()
            .and_then(left_side)
            .is_some_and(|left| first.items.contains(&left) && !second.items.contains(&left));
        let nonterminals = if is_first { first } else { second };
        let is_listed = |line: &Line<'_>| nonterminals.items.contains(&line.text);
        let (start, count) = match *between {
            [] => (None, None),
            [count] if count.count().is_some() && !(is_listed(&count) && has_arrows) => {
                (None, Some(count))
            }
            [start] => (Some(start), None),
            [start, count] if count.count().is_some() => (Some(start), Some(count)),
            _ => return None,
        };
        let is_defined = |name: &str| body.iter().any(|line| left_side(line) == Some(name));
        // A list that is longer or shorter than its count shifts the lines after it.
        let is_shifted = start
            .is_some_and(|start| !is_listed(&start) && (!has_arrows || !is_defined(start.text)))
            || (start.is_none()
                && has_arrows
                && !second.is_one_line
                && second.items.split_last().is_some_and(|(last, rest)| rest.contains(last)))
            || (count.is_none() && !has_arrows);
        if second.items.is_empty() || (is_shifted && !body.is_empty()) {
            return None;
        }
        let dialect = match (start, count) {
            (Some(_), _) => Dialect::CountedStart,
            (None, None) if second.is_one_line || second.items.len() == 1 => Dialect::Listed,
            (None, _) => Dialect::Counted,
        };
        // With no productions, only a count of none shows that this is a grammar and is whole.
        (!body.is_empty() || count.is_some_and(|line| line.text == "0")).then(|| Self {
            dialect,
            terminals: first.items.clone(),
            nonterminals: second.items.clone(),
            start: start.map(|line| line.text),
            count,
            miscounts: first.miscount().into_iter().chain(second.miscount()).collect(),
            ..Self::none(body)
        })
    }

    fn two_lines(lines: &'s [Line<'a>]) -> Option<Self> {
        let [terminals, nonterminals, first, ..] = lines else { return None };
        if terminals.has_arrow() || nonterminals.has_arrow() {
            return None;
        }
        let nonterminals = list_items(nonterminals.text);
        let terminals = match list_items(terminals.text)[..] {
            [glued] if !glued.starts_with('\'') => characters(glued).collect(),
            ref items => items.to_vec(),
        };
        let left = split_arrow(first.text)?.0;
        let is_header = left != "|" && (nonterminals.contains(&left) || terminals.contains(&left));
        is_header.then(|| Self {
            dialect: Dialect::Twoline,
            terminals,
            nonterminals,
            ..Self::none(&lines[2..])
        })
    }

    /// A header with an item a line whose counts do not fit, cut by what its lines look like:
    /// terminals of one character, then nonterminals that begin with a capital.
    fn miscounted(lines: &'s [Line<'a>]) -> Option<Self> {
        let (head, body) = lines.split_at(lines.iter().take_while(|line| is_name(line)).count());
        let is_capital = |line: &Line<'_>| line.text.starts_with(char::is_uppercase);
        let (before, names) = head.split_at(head.iter().position(is_capital)?);
        let (names, after) =
            names.split_at(names.iter().take_while(|line| is_capital(line)).count());
        let [first_count, terminals @ .., second_count] = before else { return None };
        let count = after.first().copied();
        let is_counts =
            [first_count, second_count].into_iter().chain(after).all(|l| l.count().is_some());
        if body.is_empty()
            || after.len() > 1
            || !is_counts
            || terminals.iter().any(|l| l.text.chars().count() > 1)
        {
            return None;
        }
        let mut nonterminals: Vec<&str> = names.iter().map(|line| line.text).collect();
        let last = nonterminals.pop()?;
        let start = nonterminals.contains(&last).then_some(last);
        nonterminals.extend(start.is_none().then_some(last));
        let lengths = [(*first_count, terminals.len()), (*second_count, nonterminals.len())];
        Some(Self {
            dialect: if start.is_some() { Dialect::CountedStart } else { Dialect::Counted },
            terminals: terminals.iter().map(|line| line.text).collect(),
            miscounts: lengths.into_iter().filter(|(line, n)| line.count() != Some(*n)).collect(),
            nonterminals,
            start,
            count,
            ..Self::none(body)
        })
    }
}
