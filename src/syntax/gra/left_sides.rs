//! Whatever stands on a left side is a nonterminal, unless it is several symbols. Then the grammar
//! is of type 0 or 1, and is refused.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cut::is_bracketed;
use super::productions::Production;
use crate::base::budget::cost;
use crate::base::symbol::EMPTY_SIGNS;
use crate::messages::catalogue;
use crate::syntax::reader::{Read, Reader, Stop};
use crate::syntax::signs::characters;
use crate::theory::grammar::{Grammar, Nonterminal};

/// Refuses left sides that are empty, or that have a blank in them.
pub(super) fn check_spaced(productions: &[Production<'_>], reader: &Reader<'_>) -> Read<()> {
    let is_move = |production: &Production<'_>| {
        let pair = production.left.trim_start_matches(['δ', 'd', 'f']).strip_prefix('(');
        pair.is_some_and(|pair| pair.ends_with(')') && pair.contains(','))
            && !production.right.contains(production.left)
    };
    if let Some(first) = productions.first()
        && productions.iter().all(is_move)
    {
        return reader.refuse(catalogue::transition_function(), first.left);
    }
    for &Production { left, right, .. } in productions {
        let tokens = || left.split_ascii_whitespace();
        if left.is_empty() {
            return reader.refuse(catalogue::not_a_production(), left);
        } else if EMPTY_SIGNS.contains(&left) || (tokens().count() > 1 && !is_bracketed(left)) {
            let is_prose =
                tokens().any(|token| token.chars().filter(|c| c.is_lowercase()).count() > 2);
            if (is_prose || left.contains([':', '='])) && !left.contains('<') {
                return reader.refuse(catalogue::not_a_production(), left);
            }
            let width = |side: &str| side.split_ascii_whitespace().count();
            return refuse(
                productions,
                if width(right) > 1 { width } else { glued_width },
                left,
                reader,
            );
        }
    }
    Ok(())
}

/// Whether `name` is another nonterminal and a digit, as the new start symbol `S0` is. Over the
/// alphabet of 0 and 1, `0S0` may then not mean it.
pub(super) fn is_numbered(name: &str, nonterminals: &FxHashMap<&str, Nonterminal>) -> bool {
    name.strip_suffix(|c: char| c.is_ascii_digit())
        .is_some_and(|stem| nonterminals.contains_key(stem))
}

/// Looks at names such as `CB` or `aB` in a file that glues its symbols, where they may be a
/// context. It is one if reading it as a name strands its capitals, if it begins with a terminal,
/// or if its rule only reorders it. Otherwise it is a name, with a warning.
pub(super) fn check_glued(
    grammar: &Grammar,
    productions: &[Production<'_>],
    declared: &FxHashSet<&str>,
    reader: &mut Reader<'_>,
) -> Read<()> {
    let has_rules = grammar.has_rules();
    let singles = grammar.nonterminals().filter(|&n| grammar.names[n].chars().count() == 1);
    let (defined, stranded): (Vec<_>, Vec<_>) = singles.partition(|&single| has_rules[single]);
    let [defined, stranded] = [defined, stranded]
        .map(|list| list.iter().map(|&n| &*grammar.names[n]).collect::<FxHashSet<_>>());
    let is_terminal = |name: &str| grammar.alphabet.find(name).is_some();
    let is_nonterminal = |name: &str| defined.contains(name) || stranded.contains(name);
    for &Production { left, right, .. } in
        productions.iter().filter(|p| p.left.chars().nth(1).is_some())
    {
        let parts = characters(left);
        if !parts.clone().all(|part| is_terminal(part) || is_nonterminal(part))
            || !parts.clone().any(is_nonterminal)
        {
            continue;
        }
        let sorted = |side: &str| {
            let mut letters: Vec<char> = side.chars().collect();
            letters.sort_unstable();
            letters
        };
        let is_context = parts.clone().next().is_some_and(is_terminal)
            || (left != right && sorted(left) == sorted(right))
            || (left.chars().all(char::is_alphabetic)
                && !is_terminal(right)
                && parts.clone().any(|p| stranded.contains(p)));
        if is_context && !declared.contains(left) {
            return refuse(productions, glued_width, left, reader);
        }
        reader.meter.spend(cost::WARNING)?;
        reader.warn(catalogue::name_or_symbols(left), left);
    }
    Ok(())
}

fn glued_width(side: &str) -> usize {
    characters(side).filter(|c| !c.trim().is_empty() && !EMPTY_SIGNS.contains(c)).count()
}

fn refuse(
    productions: &[Production<'_>],
    width: fn(&str) -> usize,
    left: &str,
    reader: &Reader<'_>,
) -> Read<()> {
    let start = productions.first().map(|first| first.left);
    let shrinks = |p: &Production<'_>| {
        let is_shorter = |right: &str| glued_width(right) == 0 || width(right) < width(p.left);
        Some(p.left) != start && p.right.split('|').any(is_shorter)
    };
    let kind = u8::from(!productions.iter().any(shrinks));
    Err(Stop::NotContextFree(kind, reader.locate(catalogue::not_context_free(kind, left), left)))
}
