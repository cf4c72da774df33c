//! The names of the forms.

use crate::messages::{Locale, Text};

pub(super) const SPANISH: [(&str, &str); 30] = [
    ("automaton", "autómata finito"),
    ("grammar", "gramática"),
    ("regex", "expresión regular"),
    ("pda", "autómata de pila"),
    ("nfa", "autómata finito no determinista"),
    ("epsilon-free", "sin reglas ni transiciones vacías"),
    ("dfa", "autómata finito determinista"),
    ("complete-dfa", "autómata determinista completo"),
    ("minimal-dfa", "autómata determinista mínimo"),
    ("right-linear", "lineal por la derecha"),
    ("left-linear", "lineal por la izquierda"),
    ("regular-grammar", "gramática regular"),
    ("strict-right-linear", "estrictamente lineal por la derecha"),
    ("strict-left-linear", "estrictamente lineal por la izquierda"),
    ("normal-right-linear", "forma normal lineal por la derecha"),
    ("clean", "gramática limpia"),
    ("unit-free", "sin reglas unitarias"),
    ("well-formed", "gramática bien formada"),
    ("no-left-recursion", "sin recursividad por la izquierda"),
    ("left-factored", "factorizada por la izquierda"),
    ("cnf", "forma normal de Chomsky"),
    ("gnf", "forma normal de Greibach"),
    ("start-not-on-right", "sin el símbolo inicial en ningún lado derecho"),
    ("unambiguous", "no ambigua"),
    ("deterministic", "determinista"),
    ("turing", "máquina de Turing"),
    ("one-tape", "de una sola cinta"),
    ("decider", "se detiene siempre"),
    ("mealy", "máquina de Mealy"),
    ("moore", "máquina de Moore"),
];

/// A form by its name in an assignment, which is English, and in Spanish also by the usual one.
pub(crate) fn form(name: &str) -> Text {
    let spanish = SPANISH.iter().find(|(known, _)| *known == name);
    Text::from_fn(|locale| match (locale, spanish) {
        (Locale::Es, Some((_, spanish))) => format!("`{name}` ({spanish})").into(),
        _ => format!("`{name}`").into(),
    })
}
