//! The DOT language, as nodes and edges with the attributes that bear on an automaton. The parsers
//! on crates.io recurse on the input and keep no positions, and this one must do neither.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::budget::cost;
use crate::messages::{Text, catalogue};
use crate::syntax::machine::Builder;
use crate::syntax::reader::{Read, Reader};

/// The deepest nesting of subgraphs that is read.
const DEEPEST: usize = 100;
const KEYS: [&str; 9] =
    ["label", "xlabel", "taillabel", "headlabel", "shape", "style", "color", "peripheries", "dir"];

/// Values are shared, since one default can go to every node.
#[derive(Clone, Default)]
pub(super) struct Attributes(BTreeMap<&'static str, Rc<str>>);

impl Attributes {
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|value| &**value)
    }

    fn set(&mut self, key: &str, value: &str) {
        self.0.extend(
            KEYS.into_iter()
                .chain(Builder::KEYS)
                .find(|known| *known == key)
                .map(|key| (key, value.into())),
        );
    }

    fn take_over(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// Each value is copied when it is read.
    fn cost(&self) -> usize {
        cost::GROWTH * cost::LISTED_MOVE.fixed
            + self.0.values().map(|value| value.len()).sum::<usize>()
    }
}

pub(super) struct Node<'a> {
    pub name: String,
    pub attributes: Attributes,
    pub place: &'a str,
}

pub(super) struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub place: &'a str,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge<'a>>,
    pub attributes: Attributes,
}

/// What stands between one pair of braces.
#[derive(Default)]
struct Scope<'a> {
    name: Option<String>,
    node_defaults: Attributes,
    edge_defaults: Attributes,
    members: Vec<usize>,
    /// The ends of the statement in hand, each a node or a group, with the arrow that led to it.
    chain: Vec<(Vec<usize>, &'a str)>,
    arrow: Option<&'a str>,
}

fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with("//") || text.starts_with('#') || text.starts_with("```") {
            text = text.trim_start_matches(|c| c != '\n' && c != '\r');
        } else if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").map_or(&comment[comment.len()..], |parts| parts.1);
        } else {
            return text;
        }
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.' || !c.is_ascii()
}

/// What follows a keyword that `text` begins with.
fn after<'t>(keyword: &str, text: &'t str) -> Option<&'t str> {
    let (first, rest) = text.split_at_checked(keyword.len())?;
    (first.eq_ignore_ascii_case(keyword) && !rest.starts_with(is_name_part))
        .then(|| skip_blanks(rest))
}

fn after_header(text: &str) -> Option<&str> {
    let text = skip_blanks(text);
    after("digraph", after("strict", text).unwrap_or(text))
}

pub(super) fn is_digraph(text: &str) -> bool {
    after_header(text).is_some_and(|rest| rest.contains('{'))
}

struct Parser<'r, 'a> {
    rest: &'a str,
    reader: &'r mut Reader<'a>,
    graph: Graph<'a>,
    ids: FxHashMap<String, usize>,
    scope: Scope<'a>,
    outer: Vec<Scope<'a>>,
    /// The defaults for nodes and edges of each subgraph that is closed, by its depth and name.
    closed: FxHashMap<(usize, String), [Attributes; 2]>,
}

pub(super) fn parse<'a>(reader: &mut Reader<'a>) -> Read<Graph<'a>> {
    let (rest, is_strict) = (
        after_header(reader.text).unwrap_or_default(),
        after("strict", skip_blanks(reader.text)).is_some(),
    );
    let mut parser = Parser {
        rest,
        reader,
        graph: Graph::default(),
        ids: FxHashMap::default(),
        scope: Scope::default(),
        outer: Vec::new(),
        closed: FxHashMap::default(),
    };
    parser.open()?;
    while !parser.outer.is_empty() {
        parser.step()?;
    }
    parser.take(";");
    if !parser.rest.is_empty() {
        return parser.reader.refuse(catalogue::several_models(), &parser.rest[..0]);
    }
    if is_strict {
        // There, a second edge between two nodes only changes the first.
        let mut merged: BTreeMap<(usize, usize), Edge<'a>> = BTreeMap::new();
        for edge in std::mem::take(&mut parser.graph.edges) {
            merged
                .entry((edge.from, edge.to))
                .and_modify(|first| first.attributes.take_over(&edge.attributes))
                .or_insert(edge);
        }
        parser.graph.edges = merged.into_values().collect();
    }
    Ok(parser.graph)
}

impl<'a> Parser<'_, 'a> {
    fn fail<T>(&self, cause: Text) -> Read<T> {
        self.reader.refuse(catalogue::malformed("Graphviz", cause), &self.rest[..0])
    }

    fn take(&mut self, sign: &str) -> Option<&'a str> {
        let (taken, rest) =
            self.rest.split_at_checked(sign.len()).filter(|parts| parts.0 == sign)?;
        self.rest = skip_blanks(rest);
        Some(taken)
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        after(keyword, self.rest).map(|rest| self.rest = rest).is_some()
    }

    /// A word, a number, a string in quotes, or the text of one in angle brackets.
    fn name(&mut self) -> Read<Cow<'a, str>> {
        let text = self.rest;
        let (name, length): (Cow<'a, str>, usize) = if let Some(quoted) = text.strip_prefix('"') {
            let mut is_escaped = false;
            let is_end = |c: char| {
                let is_end = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                is_end
            };
            let Some(end) = quoted.find(is_end) else {
                return self.fail(catalogue::never_closed());
            };
            (quoted[..end].replace("\\\r\n", "").replace("\\\n", "").into(), end + 2)
        } else if text.starts_with('<') {
            let Some((inner, length)) = markup(text) else {
                return self.fail(catalogue::never_closed());
            };
            (inner.into(), length)
        } else {
            let sign = usize::from(text.starts_with('-'));
            let end = text[sign..].find(|c| !is_name_part(c)).map_or(text.len(), |at| at + sign);
            if end == sign {
                return self.fail(if text.is_empty() {
                    catalogue::expected_sign("}")
                } else {
                    catalogue::expected_name()
                });
            }
            (text[..end].into(), end)
        };
        self.rest = skip_blanks(&text[length..]);
        Ok(name)
    }

    fn attributes(&mut self) -> Read<Attributes> {
        let mut attributes = Attributes::default();
        while self.take("[").is_some() {
            while self.take("]").is_none() {
                let key = self.name()?;
                if self.take("=").is_some() {
                    let mut value = self.name()?.into_owned();
                    while self.take("+").is_some() {
                        value += &self.name()?;
                    }
                    attributes.set(&key, &value);
                }
                self.take(",").or_else(|| self.take(";"));
            }
        }
        Ok(attributes)
    }

    /// The name of a graph or a subgraph, if it has one, and its brace.
    fn open(&mut self) -> Read<()> {
        let name = if self.rest.starts_with('{') { None } else { Some(self.name()?.into_owned()) };
        if self.outer.len() == DEEPEST {
            return self.reader.refuse(catalogue::too_deep(DEEPEST), &self.rest[..0]);
        } else if self.take("{").is_none() {
            return self.fail(catalogue::expected_sign("{"));
        }
        let mut node_defaults = self.scope.node_defaults.clone();
        let mut edge_defaults = self.scope.edge_defaults.clone();
        // A subgraph that is opened again still has its defaults.
        let key = name.clone().map(|name| (self.outer.len(), name));
        if let Some([nodes, edges]) = key.and_then(|key| self.closed.get(&key)) {
            node_defaults.take_over(nodes);
            edge_defaults.take_over(edges);
        }
        self.outer.push(std::mem::replace(
            &mut self.scope,
            Scope { name, node_defaults, edge_defaults, ..Scope::default() },
        ));
        Ok(())
    }

    /// Reads a statement, or as far as the next end of an edge.
    fn step(&mut self) -> Read<()> {
        self.reader.meter.spend(cost::LOOKUP)?;
        if self.scope.arrow.is_none() && self.take(";").or_else(|| self.take(",")).is_some() {
            return Ok(());
        } else if self.scope.arrow.is_none() && self.take("}").is_some() {
            let inner = std::mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
            if let Some(name) = inner.name {
                self.reader.meter.build(inner.node_defaults.cost() + name.len())?;
                self.closed
                    .insert((self.outer.len(), name), [inner.node_defaults, inner.edge_defaults]);
            }
            return if self.outer.is_empty() { Ok(()) } else { self.reach(inner.members, false) };
        } else if self.keyword("subgraph") || self.rest.starts_with('{') {
            return self.open();
        } else if self.keyword("node") {
            return self.attributes().map(|given| self.scope.node_defaults.take_over(&given));
        } else if self.keyword("edge") {
            return self.attributes().map(|given| self.scope.edge_defaults.take_over(&given));
        } else if self.keyword("graph") {
            return self.attributes().map(|given| self.graph.attributes.take_over(&given));
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.take(",").is_some() {
            let (place, name) = (&self.rest[..0], self.name()?);
            if nodes.is_empty() && self.take("=").is_some() {
                return self.name().map(|value| self.graph.attributes.set(&name, &value));
            }
            // A port only says where on the node an edge ends.
            while self.take(":").is_some() {
                self.name()?;
            }
            nodes.push(self.node(&name, place)?);
        }
        self.reach(nodes, true)
    }

    /// A default goes only to a node that is new.
    fn node(&mut self, name: &str, place: &'a str) -> Read<usize> {
        if let Some(&known) = self.ids.get(name) {
            return Ok(known);
        }
        let attributes = self.scope.node_defaults.clone();
        self.reader.meter.build(attributes.cost() + cost::STATE_NAME.of(name.len()))?;
        self.graph.nodes.push(Node { name: name.to_owned(), attributes, place });
        self.ids.insert(name.to_owned(), self.graph.nodes.len() - 1);
        Ok(self.graph.nodes.len() - 1)
    }

    /// Adds an end to the statement in hand, and finishes that unless an arrow follows.
    fn reach(&mut self, nodes: Vec<usize>, takes_attributes: bool) -> Read<()> {
        self.reader.meter.build(cost::NAME_SLOT * (1 + nodes.len()))?;
        self.scope.members.extend(&nodes);
        self.scope.chain.push((nodes, self.scope.arrow.unwrap_or_default()));
        self.scope.arrow = self.take("->");
        if self.scope.arrow.is_some() {
            return Ok(());
        }
        let (given, chain) = (self.attributes()?, std::mem::take(&mut self.scope.chain));
        if let ([(nodes, _)], true) = (&chain[..], takes_attributes) {
            self.reader.meter.build(nodes.len().saturating_mul(given.cost()))?;
            nodes.iter().for_each(|&node| self.graph.nodes[node].attributes.take_over(&given));
        }
        let mut attributes = self.scope.edge_defaults.clone();
        attributes.take_over(&given);
        for pair in chain.windows(2) {
            let (sources, (targets, place)) = (&pair[0].0, &pair[1]);
            for (&from, &to) in
                sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to)))
            {
                self.reader.meter.build(attributes.cost())?;
                self.graph.edges.push(Edge { from, to, attributes: attributes.clone(), place });
            }
        }
        Ok(())
    }
}

/// The text of `<q<sub>0</sub>>`, and the bytes that it takes.
fn markup(text: &str) -> Option<(String, usize)> {
    let (mut inner, mut depth) = (String::new(), 0usize);
    for (at, next) in text.char_indices() {
        match next {
            '<' => {
                depth += 1;
                inner.extend((depth > 1 && after("<br", &text[at..]).is_some()).then_some('\n'));
            }
            '>' if depth == 1 => return Some((inner, at + 1)),
            '>' => depth -= 1,
            _ => inner.extend((depth == 1).then_some(next)),
        }
    }
    None
}
