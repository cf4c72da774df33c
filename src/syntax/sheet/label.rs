//! The label that begins a line: `2.`, `(b)`, `q2a:`, `1.18`, `Problem 2(b)`. It is told by its
//! shape, in whatever language its word is.

use crate::base::strings::folded;

/// A longer number is a year, or a student's.
const MOST_DIGITS: usize = 3;
/// `1.2.3a(ii)` has five.
const MOST_STEPS: usize = 6;
/// In letters. A shorter word before a number may be the name of a state, as in `q0 (a) q1`.
const SHORTEST_WORD: usize = 3;
pub(super) const ROMAN: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Label {
    /// What stands before the number, such as `problem` or `q`.
    pub word: String,
    /// `1`, `18` and `a` for `1.18a`: in lower case, and without leading zeros. Never none.
    pub steps: Vec<String>,
    /// The brackets and stops around it.
    pub punctuation: String,
    /// Whether the markup only counts it, so that 2 may be printed as `2`, `b` or `ii`.
    pub is_counted: bool,
}

impl Label {
    pub(super) fn counted(count: u64) -> Self {
        Self { steps: vec![count.to_string()], is_counted: true, ..Self::default() }
    }
}

/// The label, and the text after it. In a heading a number needs no stop.
pub(super) fn leading(text: &str, is_heading: bool) -> Option<(Label, &str)> {
    if let Some(number) = text.strip_prefix('#').filter(|rest| rest.starts_with(char::is_numeric)) {
        return after_word_of("number", number, is_heading);
    }
    let (word, after_word) = split_word(text);
    after_word_of(word, after_word, is_heading)
        .or_else(|| {
            // `Exercise q2b`
            let (glued, rest) = split_word(after_word);
            rest.starts_with(|c: char| c.is_ascii_digit()).then_some(())?;
            (after_word.len() == glued.len() + rest.len()).then_some(())?;
            after_word_of(glued, rest, is_heading)
        })
        .or_else(|| after_word_of("", text, is_heading))
}

/// The word that `text` begins with, and what follows its stop and any `#`.
fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    let may_be_shortened = word.chars().count() > 1;
    let rest = rest.strip_prefix('.').filter(|_| may_be_shortened).unwrap_or(rest);
    (word, if word.is_empty() { text } else { rest.trim_start_matches([' ', '#']) })
}

fn after_word_of<'t>(word: &str, text: &'t str, is_heading: bool) -> Option<(Label, &'t str)> {
    let is_bracketed = text.starts_with('(');
    let (first, mut rest) = step(text.strip_prefix('(').unwrap_or(text))?;
    let is_number = first.starts_with(|c: char| c.is_ascii_digit());
    let is_real_word = word.chars().count() >= SHORTEST_WORD;
    if !word.is_empty() && !is_real_word && (is_bracketed || !is_number) {
        return None;
    }
    let mut steps = vec![first];
    let mut is_closed = false;
    while is_number && steps.len() < MOST_STEPS {
        let Some((next, after, is_in_brackets)) = further_step(rest) else { break };
        steps.push(next);
        (rest, is_closed) = (after, is_in_brackets);
    }
    let (stops, after) = rest.split_at(rest.len() - rest.trim_start_matches(['.', ')', ':']).len());
    let body = after.trim_start();
    let is_apart = after.is_empty() || body.len() < after.len();
    let is_label = if is_bracketed {
        stops.starts_with(')') && is_apart && !body.starts_with(['*', '+', '|', '∪', '^'])
    } else if !stops.is_empty() {
        // `S: aSb` is a rule.
        let is_rule = stops == ":" && word.is_empty() && text.starts_with(char::is_uppercase);
        !is_rule && (is_apart || !stops.ends_with('.'))
    } else if body.is_empty() {
        is_heading || is_closed || !word.is_empty() || rest_has_dot(text)
    } else {
        let is_set_off = ["(", "[", "- ", "– "].iter().any(|sign| body.starts_with(sign));
        let goes_on = is_real_word && (is_set_off || body.starts_with(char::is_uppercase));
        is_apart && is_number && (is_heading || is_closed || goes_on)
    };
    let label = Label {
        word: folded(word),
        steps,
        punctuation: format!("{}{stops}", if is_bracketed { "(" } else { "" }),
        is_counted: false,
    };
    let body = ["- ", "– ", "— "].iter().find_map(|dash| body.strip_prefix(dash)).unwrap_or(body);
    (is_label && stops.len() <= 2).then_some((label, body))
}

/// `1.18` on a line of its own is a label, as the word `101` is not.
fn rest_has_dot(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.contains('.')
}

/// A number, a letter or a Roman numeral.
fn step(text: &str) -> Option<(String, &str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 {
        let number: u32 = text[..digits].parse().ok().filter(|_| digits <= MOST_DIGITS)?;
        return Some((number.to_string(), &text[digits..]));
    }
    let (letters, rest) =
        text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    let letters = letters.to_ascii_lowercase();
    (letters.len() == 1 || ROMAN.contains(&&*letters)).then_some((letters, rest))
}

/// The `.18`, the `a` or the `(a)` that follows a number, and whether it was in brackets.
fn further_step(text: &str) -> Option<(String, &str, bool)> {
    if let Some(inside) = text.strip_prefix('(').or_else(|| text.strip_prefix(" (")) {
        let (step, rest) = step(inside)?;
        return Some((step, rest.strip_prefix(')')?, true));
    }
    if let Some(apart) = text.strip_prefix(' ') {
        let (step, rest) = step(apart)?;
        return rest.starts_with(')').then_some((step, rest, false));
    }
    let (step, rest) = step(text.strip_prefix(['.', '_', '-']).unwrap_or(text))?;
    Some((step, rest, false))
}
