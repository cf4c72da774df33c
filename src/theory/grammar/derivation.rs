//! A parse tree, and the ways to show it: as a derivation, as brackets, or drawn.

use super::{Grammar, Item};
use crate::base::budget::{Meter, Metered, cost};

/// A parse tree as its rules in preorder, which is the order of the leftmost derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Derivation {
    pub rules: Vec<usize>,
}

/// A node of the tree, in preorder.
pub(crate) struct Node<'a> {
    pub text: &'a str,
    pub depth: usize,
    is_last_child: bool,
    pub is_leaf: bool,
}

impl Derivation {
    /// The sentential forms of the leftmost derivation, from the start symbol to the word.
    pub(crate) fn leftmost(&self, grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<String>> {
        forms(grammar, &self.rules, meter, |form| form.iter().position(|i| i.terminal().is_none()))
    }

    pub(crate) fn rightmost(&self, grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<String>> {
        // The rightmost derivation is the postorder, backwards.
        let (mut order, mut open) = (Vec::new(), Vec::new());
        for &rule in &self.rules {
            open.push((rule, grammar.rules[rule].nonterminals().count()));
            while let Some((finished, _)) = open.pop_if(|(_, children)| *children == 0) {
                order.push(finished);
                if let Some((_, children)) = open.last_mut() {
                    *children -= 1;
                }
            }
        }
        order.reverse();
        forms(grammar, &order, meter, |form| form.iter().rposition(|i| i.terminal().is_none()))
    }

    /// The tree on one line, such as `S[a S[ε] b]`.
    pub(crate) fn bracketed(&self, grammar: &Grammar) -> String {
        let (mut text, mut depth) = (String::new(), 0);
        for node in self.nodes(grammar) {
            text.extend(std::iter::repeat_n(']', depth - node.depth));
            if !text.is_empty() && (depth > node.depth || !text.ends_with('[')) {
                text.push(' ');
            }
            text.push_str(match node.text {
                "[" => "'['",
                "]" => "']'",
                other => other,
            });
            text.extend((!node.is_leaf).then_some('['));
            depth = node.depth + usize::from(!node.is_leaf);
        }
        text + &"]".repeat(depth)
    }

    /// The tree with a node a line.
    pub(crate) fn drawn(&self, grammar: &Grammar, meter: &mut Meter) -> Metered<Vec<String>> {
        let (mut lines, mut margins) = (Vec::new(), Vec::new());
        for node in self.nodes(grammar) {
            meter.build(cost::TREE_LINE.of(node.depth) + node.text.len())?;
            margins.truncate(node.depth);
            let (branch, margin) = match node {
                Node { depth: 0, .. } => ("", ""),
                Node { is_last_child: true, .. } => ("└─ ", "   "),
                Node { .. } => ("├─ ", "│  "),
            };
            lines.push(margins.concat() + branch + node.text);
            margins.push(margin);
        }
        Ok(lines)
    }

    pub(crate) fn nodes<'a>(&self, grammar: &'a Grammar) -> Vec<Node<'a>> {
        let (mut nodes, mut rules) = (Vec::new(), self.rules.iter());
        let mut pending = vec![(Item::Nonterminal(grammar.start), 0, true)];
        while let Some((item, depth, is_last_child)) = pending.pop() {
            let rule = item.nonterminal().and_then(|_| rules.next());
            nodes.push(Node {
                text: grammar.name(item),
                depth,
                is_last_child,
                is_leaf: rule.is_none(),
            });
            match rule.map(|&rule| &grammar.rules[rule].right[..]) {
                None => {}
                Some([]) => {
                    nodes.push(Node {
                        text: "ε",
                        depth: depth + 1,
                        is_last_child: true,
                        is_leaf: true,
                    });
                }
                Some(right) => {
                    let children = right.iter().rev().enumerate();
                    pending.extend(children.map(|(place, &child)| (child, depth + 1, place == 0)));
                }
            }
        }
        nodes
    }
}

fn forms(
    grammar: &Grammar,
    rules: &[usize],
    meter: &mut Meter,
    next: impl Fn(&[Item]) -> Option<usize>,
) -> Metered<Vec<String>> {
    let mut form = vec![Item::Nonterminal(grammar.start)];
    let mut forms = vec![grammar.show_items(&form)];
    for &rule in rules {
        let Some(place) = next(&form) else { break };
        form.splice(place..=place, grammar.rules[rule].right.iter().copied());
        let shown = grammar.show_items(&form);
        meter.build(cost::SENTENTIAL_FORM.of(shown.len()))?;
        forms.push(shown);
    }
    Ok(forms)
}
