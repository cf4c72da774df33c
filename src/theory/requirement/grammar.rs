//! The forms of grammars. Each check gives the first fault, with its line.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Context, Fit, Form};
use crate::base::budget::{Exhausted, Metered, share};
use crate::base::graph::Groups;
use crate::messages::{Text, catalogue};
use crate::theory::equivalence::CheckLengths;
use crate::theory::grammar::ambiguity::{self, Ambiguity};
use crate::theory::grammar::derivation::Derivation;
use crate::theory::grammar::earley::Parser;
use crate::theory::grammar::{Grammar, Item, Rule};

pub(super) fn check(form: Form, grammar: &Grammar, context: Context<'_>) -> Metered<Fit> {
    use Item::{Nonterminal as N, Terminal as T};
    let is_empty_start = |rule: &Rule| rule.right.is_empty() && rule.left == grammar.start;
    let each = |shapes: &str, fits: &dyn Fn(&Rule) -> bool| {
        let rule = grammar.rules.iter().find(|rule| !fits(rule))?;
        Some(catalogue::on_line(
            catalogue::rule_not_shaped(grammar.show_rule(rule), shapes),
            rule.line,
        ))
    };
    let fault = match form {
        Form::RightLinear => each("A -> w B | w", &Rule::is_right_linear),
        Form::LeftLinear => each("A -> B w | w", &Rule::is_left_linear),
        Form::RegularGrammar => mixed_sides(grammar),
        Form::StrictRightLinear => each("A -> a B | a, S -> ε", &|r| {
            matches!(r.right[..], [T(_), N(_)] | [T(_)]) || is_empty_start(r)
        }),
        Form::StrictLeftLinear => each("A -> B a | a, S -> ε", &|r| {
            matches!(r.right[..], [N(_), T(_)] | [T(_)]) || is_empty_start(r)
        }),
        Form::NormalRightLinear => {
            each("A -> a B | ε", &|r| matches!(r.right[..], [T(_), N(_)] | []))
        }
        Form::Cnf => each("A -> B C | a, S -> ε", &|r| {
            matches!(r.right[..], [N(_), N(_)] | [T(_)]) || is_empty_start(r)
        }),
        Form::Gnf => each("A -> a B C …, S -> ε", &|r| match &r.right[..] {
            [T(_), rest @ ..] => rest.iter().all(|item| matches!(item, N(_))),
            _ => is_empty_start(r),
        }),
        Form::EpsilonFree => empty_rule(grammar),
        Form::UnitFree => unit_rule(grammar),
        Form::Clean => clutter(grammar),
        Form::WellFormed => {
            clutter(grammar).or_else(|| empty_rule(grammar)).or_else(|| unit_rule(grammar))
        }
        Form::NoLeftRecursion => left_recursion(grammar),
        Form::LeftFactored => common_prefix(grammar),
        Form::StartNotOnRight => {
            grammar.rule_using_start().map(|rule| quoting(grammar, rule, catalogue::start_on_right))
        }
        Form::Unambiguous => return two_trees(grammar, context),
        Form::Grammar | Form::Automaton | Form::Regex | Form::Pda | Form::Nfa => None,
        Form::Dfa | Form::CompleteDfa | Form::MinimalDfa | Form::Deterministic => None,
        Form::Turing | Form::OneTape | Form::Decider | Form::Mealy | Form::Moore => None,
    };
    Ok(fault.into())
}

fn quoting(grammar: &Grammar, rule: &Rule, fault: fn(String) -> Text) -> Text {
    catalogue::on_line(fault(grammar.show_rule(rule)), rule.line)
}

/// A rule with its line, for a fault that takes several.
fn cite(grammar: &Grammar, rule: &Rule) -> Text {
    match rule.line {
        Some(line) => catalogue::rule_at_line(grammar.show_rule(rule), line),
        None => Text::verbatim(format!("`{}`", grammar.show_rule(rule))),
    }
}

fn mixed_sides(grammar: &Grammar) -> Option<Text> {
    let not_right = grammar.rules.iter().find(|rule| !rule.is_right_linear())?;
    let not_left = grammar.rules.iter().find(|rule| !rule.is_left_linear())?;
    let neither =
        [not_right, not_left].into_iter().find(|r| !r.is_right_linear() && !r.is_left_linear());
    Some(match neither {
        Some(rule) => quoting(grammar, rule, catalogue::rule_not_linear),
        None => catalogue::mixes_sides(cite(grammar, not_left), cite(grammar, not_right))
            .about_line(not_right.line),
    })
}

fn empty_rule(grammar: &Grammar) -> Option<Text> {
    let rule =
        grammar.rules.iter().find(|rule| rule.right.is_empty() && rule.left != grammar.start)?;
    Some(quoting(grammar, rule, catalogue::is_empty_rule))
}

fn unit_rule(grammar: &Grammar) -> Option<Text> {
    let rule = grammar.rules.iter().find(|rule| rule.unit().is_some())?;
    Some(quoting(grammar, rule, catalogue::is_unit_rule))
}

/// A start symbol with no rules at all is the clean grammar of the empty language.
fn clutter(grammar: &Grammar) -> Option<Text> {
    if let Some(rule) = grammar.rules.iter().find(|rule| rule.unit() == Some(rule.left)) {
        return Some(quoting(grammar, rule, catalogue::rule_does_nothing));
    }
    let (productive, reachable, used) =
        (grammar.productive(), grammar.reachable(), grammar.used_terminals());
    let useless = grammar.nonterminals().find_map(|nonterminal| {
        let name = &grammar.names[nonterminal];
        let fault =
            match (productive[nonterminal] || grammar.rules.is_empty(), reachable[nonterminal]) {
                (false, _) => catalogue::derives_no_word(name),
                (_, false) => catalogue::nonterminal_unreachable(name),
                (true, true) => return None,
            };
        let own = grammar.rules.iter().find(|rule| rule.left == nonterminal);
        let rule = own
            .or_else(|| grammar.rules.iter().find(|r| r.nonterminals().any(|n| n == nonterminal)));
        Some(catalogue::on_line(fault, rule.and_then(|rule| rule.line)))
    });
    let unused = grammar.alphabet.symbols().find(|&symbol| !used[symbol]);
    useless.or_else(|| Some(catalogue::terminal_unused(grammar.alphabet.name(unused?))))
}

/// The first rule on a cycle of left corners, and the shortest way back from it.
fn left_recursion(grammar: &Grammar) -> Option<Text> {
    let (corners, cycles) = (grammar.left_corners(), grammar.left_corner_graph().components());
    let left = |rule: usize| grammar.rules[rule].left;
    let &(first, next) =
        corners.iter().find(|&&(rule, to)| cycles.of[left(rule)] == cycles.of[to])?;
    let leaving = Groups::new(
        grammar.names.len(),
        corners.iter().map(|&corner| (left(corner.0).index(), corner)),
    );
    let mut came_by = FxHashMap::from_iter([(next, first)]);
    let mut queue = VecDeque::from([next]);
    while let Some(from) = queue.pop_front() {
        for &(rule, to) in leaving.of(from.index()) {
            came_by.entry(to).or_insert_with(|| {
                queue.push_back(to);
                rule
            });
        }
    }
    let (mut cycle, mut at) = (Vec::new(), left(first));
    while at != next {
        let rule = *came_by.get(&at)?;
        cycle.push(rule);
        at = left(rule);
    }
    let rules = [first].into_iter().chain(cycle.into_iter().rev());
    let cycle = Text::list(rules.map(|rule| cite(grammar, &grammar.rules[rule])));
    Some(
        catalogue::is_left_recursive(&grammar.names[left(first)], cycle)
            .about_line(grammar.rules[first].line),
    )
}

fn common_prefix(grammar: &Grammar) -> Option<Text> {
    let mut seen = FxHashMap::default();
    grammar.rules.iter().find_map(|rule| {
        let first = *rule.right.first()?;
        let earlier = seen.insert((rule.left, first), rule)?;
        Some(
            catalogue::begin_alike(
                cite(grammar, earlier),
                cite(grammar, rule),
                grammar.name(first),
            )
            .about_line(rule.line),
        )
    })
}

fn two_trees(grammar: &Grammar, Context { lengths, budget, .. }: Context<'_>) -> Metered<Fit> {
    let found = match lengths.check_length {
        Some(wanted) => ambiguity::find(grammar, wanted, budget),
        None => match ambiguity::find(
            grammar,
            CheckLengths::USUAL.max(lengths.min_check_length),
            budget.at_most(share::QUICK_SEARCH),
        ) {
            Ok(Ambiguity::NoneUpTo(length)) if length < lengths.min_check_length => {
                ambiguity::find(grammar, lengths.min_check_length, budget)
            }
            Err(_) => ambiguity::find(grammar, lengths.min_check_length, budget),
            enough => enough,
        },
    };
    match found? {
        Ambiguity::None => Ok(Fit::Holds),
        Ambiguity::NoneUpTo(length) if length >= lengths.min_check_length => {
            Ok(Fit::HoldsUpTo(length))
        }
        Ambiguity::NoneUpTo(_) => Err(Exhausted::Steps),
        Ambiguity::Found(word) => {
            let meter = &mut budget.meter();
            let chart = Parser::new(grammar).parse(&word, meter)?;
            // The parser confirms the search: with no second tree, nothing is claimed.
            let trees = chart.derivation(meter)?.zip(chart.second_derivation(meter)?);
            let (first, second) = trees.ok_or(Exhausted::Steps)?;
            let parting = first.rules.iter().zip(&second.rules).find(|(a, b)| a != b);
            let line = parting.and_then(|(&rule, _)| grammar.rules[rule].line);
            let show = |tree: &Derivation| tree.bracketed(grammar);
            Ok(Fit::Broken(catalogue::on_line(
                catalogue::has_two_trees(word, show(&first), show(&second)),
                line,
            )))
        }
    }
}
