//! Which nonterminals are nullable, productive and reachable. Each takes linear time: a rule
//! counts the nonterminals that it still waits for (Dowling and Gallier).

use super::{Grammar, Item, Nonterminal, Rule};
use crate::base::graph::{Graph, Groups};

impl Grammar {
    /// The nonterminals that derive a word by the rules that `allowed` lets through.
    fn deriving(&self, allowed: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let uses = self.rules.iter().enumerate().flat_map(|(index, rule)| {
            rule.nonterminals().map(move |nonterminal| (nonterminal.index(), index))
        });
        let uses = Groups::new(self.names.len(), uses);
        let mut awaited: Vec<usize> = self.rules.iter().map(|r| r.nonterminals().count()).collect();
        let mut ready: Vec<usize> = (0..awaited.len()).filter(|&rule| awaited[rule] == 0).collect();
        let mut derives = vec![false; self.names.len()];
        while let Some(rule) = ready.pop().map(|index| &self.rules[index]) {
            if allowed(rule) && !std::mem::replace(&mut derives[rule.left], true) {
                for &user in uses.of(rule.left.index()) {
                    awaited[user] -= 1;
                    if awaited[user] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        derives
    }

    pub(crate) fn productive(&self) -> Vec<bool> {
        self.deriving(|_| true)
    }

    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.deriving(|rule| rule.right.iter().all(|item| item.nonterminal().is_some()))
    }

    /// An edge from each left side to the nonterminals on its right.
    pub(crate) fn dependencies(&self) -> Graph {
        let edges = self.rules.iter().flat_map(|rule| {
            rule.nonterminals().map(|nonterminal| (rule.left.index(), nonterminal.index()))
        });
        Graph::from_edges(self.names.len(), edges)
    }

    /// An edge for each rule `A -> B`.
    pub(crate) fn unit_graph(&self) -> Graph {
        let units =
            self.rules.iter().filter_map(|rule| Some((rule.left.index(), rule.unit()?.index())));
        Graph::from_edges(self.names.len(), units)
    }

    pub(crate) fn reachable(&self) -> Vec<bool> {
        self.dependencies().reachable([self.start.index()])
    }

    /// Each rule's index with each nonterminal that can come first in it, through nullable ones too.
    pub(crate) fn left_corners(&self) -> Vec<(usize, Nonterminal)> {
        let nullable = self.nullable();
        let mut corners = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            for corner in rule.right.iter().map_while(|item| item.nonterminal()) {
                corners.push((index, corner));
                if !nullable[corner] {
                    break;
                }
            }
        }
        corners
    }

    pub(crate) fn left_corner_graph(&self) -> Graph {
        let corners = self.left_corners();
        let edges = corners.iter().map(|&(rule, to)| (self.rules[rule].left.index(), to.index()));
        Graph::from_edges(self.names.len(), edges)
    }

    /// Only the rules that take part in deriving some word. Nonterminals keep their numbers.
    pub(crate) fn trimmed(&self) -> Self {
        let productive = self.productive();
        let mut trimmed = self.clone();
        trimmed.rules.retain(|rule| rule.nonterminals().all(|used| productive[used]));
        let reachable = trimmed.reachable();
        trimmed.rules.retain(|rule| reachable[rule.left]);
        trimmed
    }

    pub(crate) fn has_rules(&self) -> Vec<bool> {
        let mut has_rules = vec![false; self.names.len()];
        self.rules.iter().for_each(|rule| has_rules[rule.left] = true);
        has_rules
    }

    pub(crate) fn used_terminals(&self) -> Vec<bool> {
        let mut used = vec![false; self.alphabet.len()];
        let items = self.rules.iter().flat_map(|rule| &rule.right);
        items.filter_map(|item| item.terminal()).for_each(|symbol| used[symbol] = true);
        used
    }

    /// The first rule with the start symbol on its right side.
    pub(crate) fn rule_using_start(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.right.contains(&Item::Nonterminal(self.start)))
    }
}
