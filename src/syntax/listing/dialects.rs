//! The table of dialects with keywords.

use super::Field::{
    Accept, Alphabet, Epsilon, Moves, Setting, Stack, StackAlphabet, Start, States, Tape,
};
use super::{Dialect, LINES_SAMPLED, moves, write};
use crate::syntax::Format;
use crate::syntax::detect::Sample;
use crate::syntax::diagram::Diagram;
use crate::syntax::formats::Parser;
use crate::syntax::lines::without_hash_comment;
use crate::syntax::write::{Labels, Writer};
use crate::theory::pushdown;

macro_rules! parser {
    ($dialect:ident) => {
        parser!($dialect, |sample| $dialect.detects(sample))
    };
    ($dialect:ident, $detect:expr) => {
        Some(Parser { detect: $detect, read: |sample, reader| $dialect.read(sample.text, reader) })
    };
}

pub(in crate::syntax) static TEXT: Format = Format {
    parser: parser!(TEXT_DIALECT, is_text),
    writer: Some(Writer { labels: Labels::AsDrawn, ..Writer::new(Diagram::KINDS, write::write) }),
    ..Format::named("text")
};
pub(in crate::syntax) static KEYWORD: Format =
    Format { parser: parser!(CS410, is_cs410), ..Format::named("keyword") };
pub(in crate::syntax) static GAMBATOOLS: Format =
    Format { parser: parser!(EINDHOVEN, is_gambatools), ..Format::named("gambatools") };
pub(in crate::syntax) static TUPLE: Format =
    Format { parser: parser!(FIVE_TUPLE, is_tuple), ..Format::named("tuple") };
pub(in crate::syntax) static NOAM: Format =
    Format { parser: parser!(SECTIONS), ..Format::named("noam") };

pub(in crate::syntax) const TEXT_DIALECT: Dialect = Dialect {
    keys: &[
        (Start, &["start", "initial", "start state", "initial state"]),
        (
            Accept,
            &[
                "accept",
                "final",
                "accepting",
                "accepts",
                "finals",
                "accept states",
                "accepting states",
                "final states",
            ],
        ),
        (States, &["states"]),
        (Alphabet, &["alphabet"]),
        (Moves, &["transitions", "moves"]),
        (Stack, &["stack", "stack_start"]),
        (StackAlphabet, &["stack alphabet", "stack_alphabet"]),
        (Setting("acceptance"), &["acceptance"]),
        (Setting("kind"), &["kind"]),
        (Setting("blank"), &["blank"]),
        (Setting("tapes"), &["tapes"]),
        (Setting("output"), &["output", "outputs"]),
    ],
    separators: &[':'],
    signature: &[Start, Accept],
    without_comment: without_hash_comment,
    moves: moves::arrow,
    empty: |_| "ε",
    usual_start: None,
    acceptance: None,
    examples: ["start: p", "p -a,b-> q"],
};

const CS410: Dialect = Dialect {
    moves: moves::cs410,
    empty: |_| "eps",
    acceptance: Some(pushdown::Acceptance::FinalState),
    examples: ["Start: p", "p -> q (a b)"],
    ..TEXT_DIALECT
};

const EINDHOVEN: Dialect = Dialect {
    keys: &[
        (Start, &["initial"]),
        (Accept, &["final"]),
        (States, &["states"]),
        (Alphabet, &["input_symbols"]),
        (StackAlphabet, &["stack_symbols"]),
        (Epsilon, &["epsilon"]),
        (Tape, &["blank", "tape_symbols", "reject"]),
    ],
    separators: &[' ', '\t'],
    signature: &[Start],
    without_comment: |line| if line.starts_with('%') { "" } else { line },
    moves: moves::target_second,
    empty: |text| if EINDHOVEN.lines(text).any(|line| line.contains('ε')) { "ε" } else { "_" },
    examples: ["initial p", "p q a b"],
    ..CS410
};

const FIVE_TUPLE: Dialect = Dialect {
    keys: &[
        (States, &["Q", "K"]),
        (Alphabet, &["Σ", "∑", "E", "sigma"]),
        (Start, &["q0", "q₀", "q_0", "s", "s0", "start"]),
        (Accept, &["F"]),
        (StackAlphabet, &["Γ", "gamma"]),
        (Stack, &["Z0", "Z₀", "Z_0"]),
        (Moves, &["δ", "Δ", "d", "f", "S", "delta"]),
    ],
    separators: &['='],
    signature: &[Accept],
    moves: moves::function,
    usual_start: Some("q0"),
    examples: ["q0 = p", "δ(p,a) = q"],
    ..TEXT_DIALECT
};

pub(in crate::syntax) const DAVIS_TEXT: Dialect = Dialect {
    keys: &[
        (States, &["states"]),
        (Alphabet, &["input_alphabet"]),
        (Start, &["start_state"]),
        (Accept, &["accept_states"]),
        (Moves, &["delta"]),
        (Tape, &["tape_alphabet_extra", "accept_state", "reject_state", "num_tapes"]),
    ],
    signature: &[Alphabet, Start],
    without_comment: |line| line.split("//").next().unwrap_or(line).trim_ascii(),
    usual_start: None,
    examples: ["start_state = p", "p,0 -> q;"],
    ..FIVE_TUPLE
};

const SECTIONS: Dialect = Dialect {
    keys: &[
        (States, &["#states"]),
        (Start, &["#initial"]),
        (Accept, &["#accepting"]),
        (Alphabet, &["#alphabet"]),
        (Moves, &["#transitions"]),
    ],
    separators: &[' '],
    without_comment: |line| line,
    moves: moves::noam,
    empty: |_| "$",
    examples: ["#initial", "p:a,b>q"],
    ..TEXT_DIALECT
};

fn has_move(dialect: &Dialect, sample: &Sample<'_>) -> bool {
    dialect
        .lines(sample.text)
        .take(LINES_SAMPLED)
        .any(|line| dialect.field(line).is_none() && dialect.is_move(line))
}

/// The text format has the same keys, and other moves.
fn is_cs410(sample: &Sample<'_>) -> bool {
    CS410.detects(sample) && has_move(&CS410, sample) && !has_move(&TEXT_DIALECT, sample)
}

/// A grammar may also say `start: S`, so that alone is no sign.
fn is_text(sample: &Sample<'_>) -> bool {
    let has = |wanted| {
        let mut lines = TEXT_DIALECT.lines(sample.text).take(LINES_SAMPLED);
        lines.any(|line| TEXT_DIALECT.field(line).is_some_and(|(field, _)| field == wanted))
    };
    if !TEXT_DIALECT.detects(sample) {
        return sample.head.iter().all(|line| TEXT_DIALECT.is_move(line.text));
    }
    has_move(&TEXT_DIALECT, sample) || (has(Start) && has(Accept) && !has_move(&CS410, sample))
}

/// Prose may begin a line with "initial" too.
fn is_gambatools(sample: &Sample<'_>) -> bool {
    EINDHOVEN.detects(sample)
        && !EINDHOVEN
            .lines(sample.text)
            .take(LINES_SAMPLED)
            .any(|line| line.contains([':', '=']) && EINDHOVEN.field(line).is_some())
}

/// A grammar whose arrow is `=` may have an `E` and an `F`, but no set of states.
fn is_tuple(sample: &Sample<'_>) -> bool {
    let mut lines = FIVE_TUPLE.lines(sample.text).take(LINES_SAMPLED);
    let has_moves = |line: &str| {
        FIVE_TUPLE.is_move(FIVE_TUPLE.fields(line).last().map_or(line, |field| field.1))
    };
    FIVE_TUPLE.detects(sample) && !DAVIS_TEXT.detects(sample) && lines.any(has_moves)
}
