//! Writes an expression with as few brackets as its meaning allows.

use super::{Node, NodeId, Regex};
use crate::base::budget::{Meter, Metered, cost};

/// How a notation spells the leaves. Union is always `+`.
pub(crate) struct Notation {
    pub empty: &'static str,
    /// The text of each symbol.
    pub symbols: Vec<String>,
    /// Whether it has `?` and `^+`. Without them they are spelt out.
    pub shorthands: bool,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Binding {
    Union,
    Concat,
    Repeat,
}

enum Piece {
    Text(&'static str),
    /// A node, and how tightly its surroundings bind.
    Node(NodeId, Binding),
}

pub(crate) fn print(
    regex: &Regex,
    root: NodeId,
    context: Binding,
    notation: &Notation,
    meter: &mut Meter,
) -> Metered<String> {
    use Binding::{Concat, Repeat, Union};
    use Piece::{Node as Sub, Text};
    let mut text = String::new();
    let mut pieces = vec![Sub(root, context)];
    while let Some(piece) = pieces.pop() {
        meter.build(cost::PRINTED_PIECE)?;
        let (node, context) = match piece {
            Text(fixed) => {
                text.push_str(fixed);
                continue;
            }
            Sub(node, context) => (node, context),
        };
        let (binding, parts) = match regex.nodes[node] {
            Node::Symbol(symbol) => {
                meter.hold(notation.symbols[symbol].len())?;
                text.push_str(&notation.symbols[symbol]);
                continue;
            }
            Node::Nothing => (Repeat, vec![Text("∅")]),
            // JFLAP refuses its `!` beside another operand, so there it gets brackets.
            Node::Empty if !notation.shorthands => (Union, vec![Text(notation.empty)]),
            Node::Empty => (Repeat, vec![Text(notation.empty)]),
            Node::Union(a, b) => (Union, vec![Sub(a, Union), Text("+"), Sub(b, Union)]),
            Node::Concat(a, b) => (Concat, vec![Sub(a, Concat), Sub(b, Concat)]),
            Node::Star(a) => (Repeat, vec![Sub(a, Repeat), Text("*")]),
            Node::Plus(a) if notation.shorthands => (Repeat, vec![Sub(a, Repeat), Text("^+")]),
            Node::Plus(a) => (Concat, vec![Sub(a, Concat), Sub(a, Repeat), Text("*")]),
            Node::Optional(a) if notation.shorthands => (Repeat, vec![Sub(a, Repeat), Text("?")]),
            Node::Optional(a) => (Union, vec![Sub(a, Union), Text("+"), Text(notation.empty)]),
        };
        if binding < context {
            text.push('(');
            pieces.push(Text(")"));
        }
        pieces.extend(parts.into_iter().rev());
    }
    Ok(text)
}

/// As a message quotes it.
pub(crate) fn plain(regex: &Regex, root: NodeId, meter: &mut Meter) -> Metered<String> {
    let spell = |name: &str| {
        let is_plain = name.chars().count() == 1 && name.chars().all(char::is_alphanumeric);
        if is_plain { name.to_owned() } else { format!("'{name}'") }
    };
    let symbols = regex.alphabet.names().map(spell).collect();
    print(regex, root, Binding::Union, &Notation { empty: "ε", symbols, shorthands: true }, meter)
}
