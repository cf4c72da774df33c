//! Lines such as `S = aSb | ε` and `D: 0+1`. They are a grammar if they recurse or have no operator
//! of an expression, and otherwise they name the parts of an expression.

use super::LARGEST_TYPED_FILE;
use super::detect::Sample;
use super::expression::looks_like_one;
use super::lines::{Line, without_hash_comment};
use super::margins::is_label;

/// An expression may have so many named parts.
pub(super) const MOST_PARTS: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Equation<'a> {
    pub name: &'a str,
    pub sign: &'a str,
    pub right: &'a str,
}

impl<'a> Equation<'a> {
    pub(super) fn of(line: &'a str) -> Option<Self> {
        let at = line.find([':', '='])?;
        let name = line[..at].trim_ascii();
        let is_word = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        (is_word || super::gra::is_bracketed(name)).then(|| Self {
            name,
            sign: &line[at..=at],
            right: line[at + 1..].trim_ascii(),
        })
    }
}

/// The lines that say something, if the first is an equation and none has an arrow.
fn lines<'a>(sample: &Sample<'a>) -> Option<Vec<&'a str>> {
    if sample.text.trim_start().len() > LARGEST_TYPED_FILE
        || sample.lines().iter().any(Line::has_arrow)
    {
        return None;
    }
    let lines = sample.lines().iter().map(|line| without_hash_comment(line.text));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    Equation::of(lines.first()?).map(|_| lines)
}

pub(super) fn name_parts(sample: &Sample<'_>) -> bool {
    let Some(lines) = lines(sample) else { return false };
    let statements: Vec<&str> = lines
        .iter()
        .flat_map(|line| line.split(';'))
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .collect();
    let equations: Vec<Equation<'_>> =
        statements.iter().filter_map(|text| Equation::of(text)).collect();
    let right = |text| Equation::of(text).map_or(text, |equation| equation.right);
    let looks = |is_ahead: bool| {
        (0..equations.len()).any(|at| {
            let others = if is_ahead { &equations[at..] } else { &equations[..=at] };
            others.iter().any(|other| equations[at].right.contains(other.name))
        })
    };
    let has_operator = statements
        .iter()
        .map(|text| right(text))
        .any(|text| text.contains(['*', '+', '(', '∪', '^']) && looks_like_one(text));
    let ends_bare = statements.last().is_some_and(|last| {
        Equation::of(last).is_none()
            && !last.starts_with('|')
            && equations.iter().any(|equation| last.contains(equation.name))
    });
    let goes_on = statements.iter().any(|text| {
        text.starts_with('|') && equations.iter().any(|equation| text.contains(equation.name))
    });
    let is_quoted =
        statements.iter().any(|text| text.contains('"') || text.matches('\'').count() > 1);
    // `Not: a*` names nothing.
    let is_comment =
        statements.len() == 1 && !equations.iter().any(|equation| is_label(equation.name));
    !is_comment
        && equations.len() <= MOST_PARTS
        && (has_operator || ends_bare)
        && !(looks(true) && looks(false))
        && !goes_on
        && !is_quoted
        && !sample.has_extension("gra")
        && !sample.has_extension("cfg")
}

/// Every line is a rule or goes on from one, and the first name is no word of a caption.
pub(super) fn are_grammar(sample: &Sample<'_>) -> bool {
    let Some(lines) = lines(sample) else { return false };
    let equations: Vec<Equation<'_>> = lines.iter().filter_map(|line| Equation::of(line)).collect();
    let is_nonterminal = |equation: &Equation<'_>| {
        let is_short = equation.name.starts_with(char::is_uppercase)
            && equation.name.chars().filter(|c| c.is_lowercase()).count() == 0;
        is_short
            || equation.name.starts_with('<')
            || lines.iter().map(|line| line.matches(equation.name).count()).sum::<usize>() > 1
    };
    let goes_on = |pair: &[&str]| {
        Equation::of(pair[1]).is_some()
            || pair[1].starts_with(['|', ';'])
            || pair[0].ends_with(['|', ':', '='])
    };
    let is_set =
        |equation: &Equation<'_>| equation.right.starts_with('{') && equation.right.contains(',');
    equations.iter().all(|equation| equation.sign == equations[0].sign && !is_set(equation))
        && (is_nonterminal(&equations[0])
            || (equations.len() > 1 && equations[1..].iter().all(is_nonterminal)))
        && lines.windows(2).all(goes_on)
        && !name_parts(sample)
}
