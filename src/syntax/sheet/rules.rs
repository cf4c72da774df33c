//! The grammars among the lines of a part. Rules are told from derivations by their shape, and one
//! grammar from the next by its defining a nonterminal again.

use std::collections::BTreeSet;

use super::blocks::Line;
use super::excerpts::{Draft, Entry, Rank, has_words, is_in_name};
use super::tuples::tuple_in;
use crate::base::symbol::Alphabet;
use crate::syntax::lines::split_arrow;

/// In bytes.
const LONGEST_NAME: usize = 32;
/// A grammar that is typed has fewer, and with more its nonterminals are not looked up.
const MOST_RULES_COMPARED: usize = 200;

#[derive(Clone)]
struct Rule {
    left: String,
    right: String,
    entry: usize,
}

/// What one line is to a grammar.
enum Role {
    Rules(Vec<Rule>, Rank),
    /// `M = x`, which is a rule only where others use it or are written so too.
    Equation(Rule),
    /// `| b`, which goes on from the rule above.
    Alternatives(String),
    Derivation,
    /// `-> aab`, which makes the line above the first step of a derivation.
    NextStep,
    /// It may be a rule that is mistyped, and is then not left out.
    Broken,
    Other,
}

/// Rules on lines that follow one another directly.
struct Group {
    rules: Vec<Rule>,
    rank: Rank,
    /// Whether anything but blank lines stands before it.
    is_set_off: bool,
    /// Whether it has alternatives next to one another: with a bar, or on adjacent lines.
    lists_alternatives: bool,
}

/// Each line that is a rule or a derivation is marked as taken.
pub(super) fn find(entries: &mut [Entry], symbols: &Alphabet) -> Vec<Draft> {
    let mut roles: Vec<Role> = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let role = entry.line().map_or(Role::Other, |line| role_of(line, index, symbols));
        if let (Role::NextStep, Some(above), true) = (&role, roles.last_mut(), entry.follows) {
            *above = Role::Derivation;
        }
        roles.push(role);
    }
    let has_arrows = roles.iter().any(|role| matches!(role, Role::Rules(_, Rank::Displayed)));
    let arrow = if has_arrows { "->" } else { "=" };
    let mut grammars: Vec<Group> = Vec::new();
    let mut drafts = Vec::new();
    let mut unions = Vec::new();
    for group in groups(roles, entries, has_arrows) {
        if group.rank < Rank::Displayed {
            drafts.push(draft(&group.rules, group.rank, "->", entries));
            continue;
        }
        match grammars.last_mut() {
            Some(last) if is_derivation(&group.rules, &last.rules) => {}
            Some(last) if goes_on(last, &group) => {
                last.rules.extend(group.rules);
                last.lists_alternatives |= group.lists_alternatives;
            }
            Some(last) if !group.is_set_off && last.rules.len() < MOST_RULES_COMPARED => {
                // Only a blank line parts them, so they may be meant as one after all.
                let joined = [&last.rules[..], &group.rules].concat();
                unions.push(draft(&joined, Rank::Doubtful, arrow, entries));
                grammars.push(group);
            }
            _ => grammars.push(group),
        }
    }
    let mut reached = 0;
    for Group { rules, .. } in &mut grammars {
        put_start_first(rules, &entries[reached..rules[0].entry]);
        reached = rules[rules.len() - 1].entry;
    }
    drafts.extend(grammars.iter().map(|group| draft(&group.rules, group.rank, arrow, entries)));
    drafts.extend(unions);
    drafts
}

/// A reader takes the first nonterminal for the start, so a rule of the one that a tuple `above`
/// ends with is repeated before the others.
fn put_start_first(rules: &mut Vec<Rule>, above: &[Entry]) {
    let lines = above.iter().filter_map(Entry::line);
    let Some(tuple) = lines.rev().find_map(|line| tuple_in(line.body())) else { return };
    let [nonterminals, .., start] = tuple[..] else { return };
    // A tuple that lacks the first nonterminal is another grammar's, such as the question's.
    let is_own = nonterminals.split(|sign| !is_in_name(sign)).any(|name| name == rules[0].left);
    if is_own
        && start != rules[0].left
        && let Some(rule) = rules.iter().find(|rule| rule.left == start)
    {
        let right = rule.right.trim_end_matches('|').to_owned();
        rules.insert(0, Rule { left: rule.left.clone(), right, entry: rules[0].entry });
    }
}

fn groups(roles: Vec<Role>, entries: &mut [Entry], has_arrows: bool) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut is_set_off = true;
    for (index, role) in roles.into_iter().enumerate() {
        let entry = &mut entries[index];
        let is_below =
            |group: &&mut Group| group.rank == Rank::Displayed && entry.follows && !is_set_off;
        let above = groups.last_mut().filter(is_below);
        let is_other = matches!(role, Role::Other | Role::Broken | Role::Equation(_));
        let (rules, rank) = match (role, above) {
            (Role::Rules(rules, rank), _) => (rules, rank),
            (Role::Equation(rule), above)
                if !has_arrows || above.as_ref().is_some_and(|group| lacks(group, &rule.left)) =>
            {
                (vec![rule], Rank::Displayed)
            }
            (Role::Alternatives(right), Some(_)) => {
                (vec![Rule { left: String::new(), right, entry: index }], Rank::Displayed)
            }
            (role @ (Role::Broken | Role::Other), Some(group))
                if matches!(role, Role::Broken) || is_unfinished(group) =>
            {
                let right = entry.line().map(Line::body).unwrap_or_default().to_owned();
                (vec![Rule { left: String::new(), right, entry: index }], Rank::Displayed)
            }
            (role, _) => {
                entry.is_taken |= matches!(role, Role::Derivation | Role::NextStep);
                is_set_off |= entry.line().is_none_or(|line| !line.body().is_empty());
                continue;
            }
        };
        // An equation may as well name an expression.
        entry.is_taken = has_arrows || !is_other;
        match groups.last_mut() {
            Some(group)
                if rank == Rank::Displayed
                    && group.rank == rank
                    && entry.follows
                    && !is_set_off =>
            {
                group.rules.extend(rules);
            }
            _ => {
                let is_set_off = is_set_off || entry.begins_listing;
                groups.push(Group { rules, rank, is_set_off, lists_alternatives: false });
            }
        }
        is_set_off = rank != Rank::Displayed;
    }
    for group in &mut groups {
        group.lists_alternatives = group.rules.iter().any(|rule| rule.right.contains('|'))
            || group.rules.windows(2).any(|pair| pair[0].left == pair[1].left);
    }
    groups
}

/// Whether its last line ends with a bar, so that the next has another alternative.
fn is_unfinished(group: &Group) -> bool {
    group.rules.last().is_some_and(|rule| rule.right.ends_with('|'))
}

/// Whether a group uses a name for which it has no rule.
fn lacks(group: &Group, name: &str) -> bool {
    let recent = || group.rules.iter().rev().take(MOST_RULES_COMPARED);
    recent().any(|rule| rule.right.contains(name)) && recent().all(|rule| rule.left != name)
}

/// Whether the `next` rules belong to the grammar before them.
fn goes_on(grammar: &Group, next: &Group) -> bool {
    if grammar.rules.len().max(next.rules.len()) > MOST_RULES_COMPARED {
        return !next.is_set_off;
    }
    let lefts = |group: &'_ Group| -> BTreeSet<String> {
        group.rules.iter().map(|rule| rule.left.clone()).filter(|left| !left.is_empty()).collect()
    };
    let uses =
        |group: &Group, name: &String| group.rules.iter().any(|rule| rule.right.contains(name));
    let (old, new) = (lefts(grammar), lefts(next));
    if old.is_disjoint(&new) {
        return new.iter().any(|name| uses(grammar, name))
            || old.iter().any(|name| uses(next, name));
    }
    let first = &next.rules[0].left;
    if !next.is_set_off && old.contains(first) && !new.contains(&grammar.rules[0].left) {
        // It has no start of its own.
        return true;
    }
    let mut alternatives = grammar.rules.iter().flat_map(|rule| rule.right.split('|'));
    let can_end = alternatives.any(|right| !old.iter().any(|name| right.contains(name)));
    // Who writes one alternative to a line may leave a blank line between two of them.
    let has_listed_all = next.is_set_off || grammar.lists_alternatives;
    !(can_end && has_listed_all)
}

/// `S -> 0S0` and below it `S -> 01S10`: each line is the last with one of the grammar's rules applied.
fn is_derivation(steps: &[Rule], grammar: &[Rule]) -> bool {
    if steps.len() < 2 || steps.len().max(grammar.len()) > MOST_RULES_COMPARED {
        return false;
    }
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    let leads_to = |form: &str, next: &str| {
        grammar.iter().filter(|rule| !rule.left.is_empty()).any(|rule| {
            form.match_indices(&rule.left).take(MOST_RULES_COMPARED).any(|(at, left)| {
                let middle = next.strip_prefix(&form[..at]);
                let middle = middle.and_then(|rest| rest.strip_suffix(&form[at + left.len()..]));
                middle.is_some_and(|middle| {
                    middle.is_empty() || rule.right.split('|').any(|right| bare(right) == middle)
                })
            })
        })
    };
    let mut forms = vec![steps[0].left.clone()];
    forms.extend(steps.iter().map(|step| bare(&step.right)));
    steps.iter().all(|step| step.left == steps[0].left)
        && forms.windows(2).all(|pair| leads_to(&pair[0], &pair[1]))
}

/// Each rule stands on its own line of the sheet.
fn draft(rules: &[Rule], rank: Rank, arrow: &str, entries: &[Entry]) -> Draft {
    let line_of = |rule: &Rule| entries[rule.entry].first_line();
    let shares_lines = rules.windows(2).any(|pair| line_of(&pair[0]) == line_of(&pair[1]));
    let pieces = rules.iter().enumerate().map(|(index, Rule { left, right, entry })| {
        let goes_on = rules
            .get(index + 1)
            .is_some_and(|next| next.right.starts_with('|') && next.left.is_empty());
        let end = if shares_lines && !goes_on { ";" } else { "" };
        let start = if left.is_empty() { String::new() } else { format!("{left} {arrow} ") };
        (*entry, format!("{start}{right}{end}"))
    });
    Draft::of_pieces(pieces, " ", entries).of_grammar(rank)
}

fn role_of(line: &Line, entry: usize, symbols: &Alphabet) -> Role {
    let body = line.body();
    let text = without_comment(body, symbols);
    if text.starts_with('|') && !text.ends_with('|') {
        return Role::Alternatives(without_tail(text, symbols).0.to_owned());
    }
    let Some((before, ..)) = split_arrow(text) else { return equation(text, entry, symbols) };
    if before.is_empty() {
        return Role::NextStep;
    }
    let Some(spans) = whole_spans(line).filter(|_| text.len() == body.len()) else {
        return rules_in(text, entry, symbols);
    };
    let mut rules = Vec::new();
    let mut rank = Rank::Displayed;
    let mut reached = 0;
    for span in spans {
        let lead = &body[reached..span.start];
        if has_words(lead) && !(reached == 0 && lead.trim_end().ends_with(':')) {
            rank = Rank::InSentence;
        }
        reached = span.end;
        match rules_in(&body[span], entry, symbols) {
            Role::Rules(more, own_rank) => {
                rules.extend(more);
                rank = rank.min(own_rank);
            }
            other => return other,
        }
    }
    Role::Rules(rules, if goes_on_in_words(&body[reached..]) { Rank::InSentence } else { rank })
}

/// A remark in brackets makes no sentence of a rule.
fn goes_on_in_words(tail: &str) -> bool {
    has_words(tail) && !tail.trim_start().starts_with('(')
}

/// The spans with arrows, if each has both sides of its rules, and nothing outside goes on from one.
fn whole_spans(line: &Line) -> Option<Vec<std::ops::Range<usize>>> {
    let body = line.body();
    let mut spans = Vec::new();
    for span in line.body_spans() {
        let Some((left, _, right)) = split_arrow(&body[span.clone()]) else { continue };
        let after = body[span.end..].trim_start();
        let is_glued = body[span.end..].starts_with(char::is_alphanumeric);
        let goes_on = is_glued || after.starts_with(['|', '-', '=', '→', '⇒']);
        if left.is_empty() || right.is_empty() || right.ends_with('|') || goes_on {
            return None;
        }
        spans.push(span);
    }
    (!spans.is_empty()).then_some(spans)
}

/// For a text with an arrow.
fn rules_in(text: &str, entry: usize, symbols: &Alphabet) -> Role {
    let Some((before, _, mut rest)) = split_arrow(text) else { return Role::Other };
    let Some((lead, mut left)) = split_name(before) else {
        let is_rule_like = !has_words(before) && split_arrow(rest).is_none();
        return if is_rule_like { Role::Broken } else { Role::Other };
    };
    // `S ⇒* w`
    if rest.starts_with("^*") || rest.starts_with("^+") {
        return Role::Derivation;
    }
    let mut rules = Vec::new();
    while let Some((between, _, after)) = split_arrow(rest) {
        let is_parted = |(right, _): &(&str, &str)| {
            let ends_in_stop = right.trim_end_matches(' ').ends_with([',', ';', '\t']);
            !right.trim().is_empty() && (ends_in_stop || right.ends_with("   "))
        };
        match split_name(between).filter(is_parted) {
            _ if !without_tail(between, symbols).1.is_empty() => break,
            Some((right, next_left)) => {
                let right = right.trim_end();
                let right = right.strip_suffix([',', ';']).unwrap_or(right).trim_end();
                rules.push(Rule { left: left.to_owned(), right: right.to_owned(), entry });
                (left, rest) = (next_left, after);
            }
            None => return Role::Derivation,
        }
    }
    let (mut right, tail) = without_tail(rest, symbols);
    let is_led_in = !has_words(lead) || lead.trim_end().ends_with([':', '=', '{']);
    if !is_led_in {
        right = without_tail(before_words(right), symbols).0;
    }
    rules.push(Rule { left: left.to_owned(), right: right.to_owned(), entry });
    let is_displayed = is_led_in && !goes_on_in_words(tail.trim_start_matches('}'));
    Role::Rules(rules, if is_displayed { Rank::Displayed } else { Rank::InSentence })
}

/// Where a sentence goes on after a rule. Its first token is the rule's in any case.
fn before_words(text: &str) -> &str {
    let tokens = text.split_inclusive(' ').enumerate();
    let own = tokens.take_while(|&(index, token)| index == 0 || !has_words(token));
    &text[..own.map(|(_, token)| token.len()).sum()]
}

/// What stands before the nonterminal that `text` ends with, and that nonterminal.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let start = match text.ends_with('>') {
        true => text.rfind('<')?,
        false => text.trim_end_matches(is_in_name).len(),
    };
    let (lead, name) = text.split_at(start);
    let is_word = lead.is_empty() && name.len() > 2 && name.chars().all(char::is_lowercase);
    let is_name = name.starts_with(|c: char| c.is_uppercase() || c == '<') || is_word;
    let is_apart = lead.is_empty() || lead.ends_with([' ', '\t', '=', '{', '(', ':', ',', ';']);
    (is_name && is_apart && name.len() <= LONGEST_NAME).then_some((lead, name))
}

/// The right side of a rule, and what follows the brace that closes its set or the stop of its sentence.
fn without_tail<'t>(text: &'t str, symbols: &Alphabet) -> (&'t str, &'t str) {
    let is_free = |sign: char| symbols.find(&sign.to_string()).is_none();
    let mut depth = 0usize;
    let is_end = |&(at, sign): &(usize, char)| {
        let closes_set = sign == '}' && depth == 0;
        depth = (depth + usize::from(sign == '{')).saturating_sub(usize::from(sign == '}'));
        let ends_sentence = text[at..].starts_with(". ") && !text[..at].ends_with('.');
        (closes_set || ends_sentence) && is_free(sign)
    };
    let (right, tail) =
        text.split_at(text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at));
    let right = right.trim_end();
    let bare = right.strip_suffix(|sign| ".,;".contains(sign) && is_free(sign));
    (bare.filter(|bare| !bare.ends_with('.')).unwrap_or(right).trim_end(), tail)
}

pub(super) fn without_comment<'t>(text: &'t str, symbols: &Alphabet) -> &'t str {
    let text = crate::syntax::lines::split_comment(text).0;
    let is_free = symbols.find("#").is_none();
    if is_free { crate::syntax::lines::without_hash_comment(text).trim() } else { text.trim() }
}

fn equation(text: &str, entry: usize, symbols: &Alphabet) -> Role {
    let name_end = text.find(|c| !is_in_name(c)).unwrap_or(0);
    let (left, rest) = text.split_at(name_end);
    if !left.starts_with(char::is_uppercase) || has_words(left) {
        return Role::Other;
    }
    let Some(right) = rest.trim_start().strip_prefix('=') else {
        return if rest.contains(['|', '>']) { Role::Broken } else { Role::Other };
    };
    let right = without_tail(right.trim(), symbols).0;
    let is_set_or_tuple = right.starts_with('{') || (right.starts_with('(') && right.contains(','));
    if is_set_or_tuple || right == left || right.is_empty() || right.contains('=') {
        return Role::Other;
    }
    Role::Equation(Rule { left: left.to_owned(), right: right.to_owned(), entry })
}
