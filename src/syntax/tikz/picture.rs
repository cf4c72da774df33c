//! The nodes and edges of a TikZ picture, as its `\node`, `\path` and `\draw` give them.

use rustc_hash::FxHashMap;

use super::malformed;
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::latex::{command, group, skip_blanks};
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::split_outside;

/// A style may be made of styles so many levels deep.
const DEEPEST_STYLE: usize = 4;

pub(super) struct Node<'a> {
    pub name: &'a str,
    pub options: Vec<&'a str>,
    pub text: &'a str,
}

pub(super) struct Edge<'a> {
    pub from: &'a str,
    pub to: &'a str,
    /// The picture's, the path's and its own.
    pub options: Vec<&'a str>,
    pub labels: Vec<&'a str>,
    pub place: &'a str,
}

#[derive(Default)]
pub(super) struct Picture<'a> {
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge<'a>>,
}

struct Parser<'r, 'a> {
    rest: &'a str,
    reader: &'r mut Reader<'a>,
    picture: Picture<'a>,
    styles: FxHashMap<&'a str, &'a str>,
    /// The options of the picture, and of each scope that is open.
    scopes: Vec<Vec<&'a str>>,
}

pub(super) fn parse<'a>(reader: &mut Reader<'a>) -> Read<Picture<'a>> {
    let mut parser = Parser {
        rest: reader.text,
        reader,
        picture: Picture::default(),
        styles: FxHashMap::default(),
        scopes: Vec::new(),
    };
    while let Some(at) = parser.rest.find(['\\', '%']) {
        parser.rest = skip_blanks(&parser.rest[at..]);
        if let Some(name) = command(parser.rest) {
            parser.rest = skip_blanks(&parser.rest[name.len()..]);
            parser.obey(name)?;
        } else if parser.rest == "\\" {
            break;
        }
    }
    Ok(parser.picture)
}

impl<'a> Parser<'_, 'a> {
    fn obey(&mut self, command: &'a str) -> Read<()> {
        match command {
            "\\node" => {
                let node = self.node()?;
                let name = node.name;
                self.picture.nodes.push(node);
                self.path(name)?;
            }
            "\\path" | "\\draw" => self.path("")?,
            "\\tikzset" => _ = self.options('{', '}')?,
            "\\tikzstyle" => {
                let name = self.group('{', '}')?.unwrap_or_default();
                self.rest = self.rest.trim_start_matches(['+', '=', ' ']);
                let style = self.group('[', ']')?.unwrap_or_default();
                self.styles.insert(name.trim(), style);
            }
            "\\begin" => match self.group('{', '}')? {
                Some("tikzpicture") if !self.picture.nodes.is_empty() => {
                    return self.reader.refuse(catalogue::several_models(), command);
                }
                Some("comment") => {
                    self.rest = self.rest.split_once("\\end{comment}").map_or("", |(_, rest)| rest);
                }
                Some("tikzpicture" | "scope") => {
                    self.options('[', ']').map(|options| self.scopes.push(options))?
                }
                _ => {}
            },
            "\\end" if matches!(self.group('{', '}')?, Some("tikzpicture" | "scope")) => {
                _ = self.scopes.pop()
            }
            "\\foreach" | "\\graph" | "\\iffalse" => {
                return self.reader.refuse(malformed(catalogue::not_followed(command)), command);
            }
            _ => {}
        }
        Ok(())
    }

    /// What is in these brackets, if they come next.
    fn group(&mut self, opener: char, closer: char) -> Read<Option<&'a str>> {
        if !self.rest.starts_with(opener) {
            return Ok(None);
        }
        let Some((inner, rest)) = group(self.rest, closer) else {
            return self.reader.refuse(malformed(catalogue::never_closed()), &self.rest[..1]);
        };
        self.reader.meter.build(cost::LISTED_MOVE.of(inner.len()))?;
        self.rest = skip_blanks(rest);
        Ok(Some(inner))
    }

    /// The options that come next, with those of the styles that they name. It learns new styles.
    fn options(&mut self, opener: char, closer: char) -> Read<Vec<&'a str>> {
        let (mut options, mut lists) =
            (Vec::new(), Vec::from_iter(self.group(opener, closer)?.map(|list| (list, 0))));
        while let Some((list, depth)) = lists.pop() {
            self.reader.meter.build(list.len() * cost::TOKENISED_BYTE)?;
            for option in split_outside(list, &[','], &[('{', '}')]).into_iter().map(skip_blanks) {
                let option = if option.starts_with('"') {
                    option
                } else {
                    option.split('%').next().unwrap_or(option).trim()
                };
                match option.split_once("/.style").or_else(|| option.split_once("/.append style")) {
                    Some((name, style)) => {
                        _ = self
                            .styles
                            .insert(name.trim(), style.trim_matches(['=', ' ', '{', '}']))
                    }
                    None => options.push(option),
                }
                // A style called `state` or `accepting` only changes how those look.
                let is_own =
                    !["state", "initial", "accepting"].contains(&option) && depth < DEEPEST_STYLE;
                lists.extend(
                    self.styles.get(option).filter(|_| is_own).map(|style| (*style, depth + 1)),
                );
            }
        }
        Ok(options)
    }

    /// Options, a name and a position in any order, and then the text.
    fn node(&mut self) -> Read<Node<'a>> {
        let mut node = Node { name: &self.rest[..0], options: Vec::new(), text: "" };
        node.options.extend(
            self.styles
                .get("every node")
                .into_iter()
                .flat_map(|style| style.split(',').take(16))
                .map(str::trim)
                .filter(|option| *option == "state"),
        );
        loop {
            if let Some(text) = self.group('{', '}')? {
                return Ok(Node { text, ..node });
            } else if let Some(name) = self.group('(', ')')? {
                node.name = name.trim();
            } else if let Some(rest) = self.rest.strip_prefix("at") {
                self.rest = skip_blanks(rest);
                self.coordinate()?;
            } else if self.rest.starts_with('[') {
                node.options.extend(self.options('[', ']')?);
                node.name = node
                    .options
                    .iter()
                    .find_map(|option| option.strip_prefix("name="))
                    .unwrap_or(node.name);
            } else {
                return self
                    .reader
                    .refuse(malformed(catalogue::expected_sign("{")), &self.rest[..0]);
            }
        }
    }

    /// `(q)`, `(1,2)`, or a calculation between dollars.
    fn coordinate(&mut self) -> Read<Option<&'a str>> {
        if let Some((_, rest)) = self.rest.strip_prefix("($").and_then(|rest| rest.split_once("$)"))
        {
            self.rest = skip_blanks(rest);
            return Ok(Some("$"));
        }
        Ok(self.group('(', ')')?.map(str::trim))
    }

    /// After `edge` the path stays at its source, and after `to` or `--` it goes on from the target.
    fn path(&mut self, mut at: &'a str) -> Read<()> {
        let mut shared = self.scopes.concat();
        // The edge that waits for its target, and whether the path will go on from there.
        let mut open: Option<(Edge<'a>, bool)> = None;
        let (mut has_just_arrived, mut is_in_controls) = (false, false);
        while let Some(next) = self.rest.chars().next().filter(|&next| next != ';') {
            self.reader.meter.spend(cost::LIGHT_STEP)?;
            if next == '[' {
                let options = self.options('[', ']')?;
                let quoted = options
                    .iter()
                    .filter_map(|option| Some(option.strip_prefix('"')?.rsplit_once('"')?.0));
                match &mut open {
                    Some((edge, _)) => {
                        edge.labels.extend(quoted);
                        edge.options.extend(options);
                    }
                    None => shared.extend(options),
                }
            } else if let Some(point) = self.coordinate()? {
                match open.take_if(|_| !is_in_controls) {
                    Some((edge, goes_on)) => {
                        self.picture.edges.push(Edge { to: point, ..edge });
                        at = if goes_on && !point.is_empty() { point } else { at };
                        has_just_arrived = goes_on;
                    }
                    None if is_in_controls => {}
                    None => (at, has_just_arrived) = (point, false),
                }
            } else {
                let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                let sign =
                    ["--", "..", "|-", "-|"].into_iter().find(|sign| self.rest.starts_with(sign));
                let length =
                    command(self.rest).or(sign).map_or(letters.max(next.len_utf8()), str::len);
                let (word, rest) = self.rest.split_at(length);
                self.rest = skip_blanks(rest);
                match word {
                    ".." if open.is_some() => is_in_controls = false,
                    "controls" => is_in_controls = true,
                    "edge" | "to" | "--" | ".." | "|-" | "-|" => {
                        self.reader.meter.build(cost::LISTED_MOVE.of(shared.len()))?;
                        open = Some((
                            Edge {
                                from: at,
                                to: "",
                                options: shared.clone(),
                                labels: Vec::new(),
                                place: word,
                            },
                            word != "edge",
                        ));
                    }
                    "node" => {
                        let node = self.node()?;
                        let last = self.picture.edges.last_mut().filter(|_| has_just_arrived);
                        match open.as_mut().map(|open| &mut open.0).or(last) {
                            Some(edge) if !node.options.contains(&"state") => {
                                edge.labels.push(node.text)
                            }
                            _ => self.picture.nodes.push(node),
                        }
                    }
                    "\\foreach" | "foreach" | "child" => {
                        return self.reader.refuse(malformed(catalogue::not_followed(word)), word);
                    }
                    "\\node" | "\\path" | "\\draw" | "\\end" => {
                        return self.reader.refuse(malformed(catalogue::expected_sign(";")), word);
                    }
                    _ => {}
                }
            }
        }
        match open {
            Some((edge, _)) => {
                self.reader.refuse(malformed(catalogue::arrow_is_astray()), edge.place)
            }
            None => Ok(()),
        }
    }
}
