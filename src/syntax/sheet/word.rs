//! A Word document as blocks (ECMA-376, parts 17 and 22.1). Each paragraph counts as a line.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::blocks::{Block, Builder, Frame};
use super::label::Label;
use crate::syntax::decode;
use crate::syntax::jflap::too_deep;

/// As many as Word has.
const LIST_LEVELS: usize = 9;
/// A namespace is copied to each element that declares another. Word declares about forty.
const MOST_NAMESPACES: usize = 4_000;
/// The signs of the Symbol and Wingdings fonts that models are written with, by their codes.
const SYMBOLS: [(&str, &str); 9] = [
    ("AE", "→"),
    ("E0", "→"),
    ("65", "ε"),
    ("6C", "λ"),
    ("64", "δ"),
    ("53", "Σ"),
    ("C8", "∪"),
    ("C6", "∅"),
    ("2A", "*"),
];

type Element<'d> = Node<'d, 'd>;

/// How a list numbers one of its levels.
struct Level<'d> {
    start: u64,
    has_bullets: bool,
    /// The style of paragraph that puts it at this level.
    style: Option<&'d str>,
}

#[derive(Default)]
struct Reader<'d> {
    builder: Builder,
    lines: Vec<String>,
    /// By the id of a list, and the level.
    levels: FxHashMap<(&'d str, usize), Level<'d>>,
    /// The list and the level of each such style.
    styles: FxHashMap<&'d str, (&'d str, usize)>,
    counts: FxHashMap<&'d str, [Option<u64>; LIST_LEVELS]>,
}

/// The text and the blocks; `None` if the XML is broken, or nested too deep to follow by recursion.
pub(super) fn read(document: &str, numbering: &str) -> Option<(String, Vec<Block>)> {
    let document = parse(document)?;
    let numbering = parse(numbering);
    let levels = numbering.as_ref().map(|numbering| levels(numbering.root_element()));
    let levels = levels.unwrap_or_default();
    let styles = levels.iter().filter_map(|(&place, level)| Some((level.style?, place))).collect();
    let mut reader = Reader { levels, styles, ..Reader::default() };
    reader.body(document.root_element());
    Some((reader.lines.join("\n"), reader.builder.finish()))
}

fn parse(xml: &str) -> Option<Document<'_>> {
    let is_safe = too_deep(xml).is_none() && xml.matches("xmlns").count() <= MOST_NAMESPACES;
    is_safe.then(|| Document::parse(xml).ok()).flatten()
}

fn name<'d>(element: Element<'d>) -> &'d str {
    element.tag_name().name()
}

fn children<'d>(parent: Element<'d>, wanted: &str) -> impl Iterator<Item = Element<'d>> {
    parent.children().filter(move |child| name(*child) == wanted)
}

fn attribute<'d>(element: Element<'d>, wanted: &str) -> Option<&'d str> {
    element.attributes().find(|attribute| attribute.name() == wanted).map(|found| found.value())
}

/// The value of the element at the end of a `path` of children; empty if it has none.
fn setting<'d>(element: Element<'d>, path: &[&str]) -> Option<&'d str> {
    let found = path.iter().try_fold(element, |parent, step| children(parent, step).next())?;
    Some(attribute(found, "val").unwrap_or_default())
}

fn levels<'d>(numbering: Element<'d>) -> FxHashMap<(&'d str, usize), Level<'d>> {
    let schemes: FxHashMap<Option<&str>, Vec<Element<'d>>> = children(numbering, "abstractNum")
        .map(|scheme| (attribute(scheme, "abstractNumId"), children(scheme, "lvl").collect()))
        .collect();
    let mut levels = FxHashMap::default();
    for list in children(numbering, "num") {
        let scheme = schemes.get(&setting(list, &["abstractNumId"])).into_iter().flatten();
        for (index, &level) in scheme.take(LIST_LEVELS).enumerate() {
            let start = setting(level, &["start"]).and_then(|start| start.parse().ok());
            let has_bullets = setting(level, &["numFmt"]) == Some("bullet");
            let id = attribute(list, "numId").unwrap_or_default();
            let style = setting(level, &["pStyle"]);
            levels.insert((id, index), Level { start: start.unwrap_or(1), has_bullets, style });
        }
    }
    levels
}

impl<'d> Reader<'d> {
    fn next_line(&self) -> u32 {
        self.lines.len() as u32 + 1
    }

    fn body(&mut self, parent: Element<'d>) {
        for child in parent.children() {
            match name(child) {
                "p" => self.paragraph(child),
                "tbl" => self.table(child),
                _ => self.body(child),
            }
        }
    }

    fn paragraph(&mut self, paragraph: Element<'d>) {
        let style = setting(paragraph, &["pPr", "pStyle"]).unwrap_or_default();
        let heading = style.strip_prefix("Heading").and_then(|level| level.parse().ok());
        let item = self.count(paragraph);
        let mut shown = item.map(|(_, count)| format!("{count}. ")).unwrap_or_default();
        let label = item.map(|(_, count)| Label::counted(count));
        match (heading, item) {
            (Some(level @ 1..=9), _) => {
                self.builder.begin(Frame::Heading(level), label, self.next_line())
            }
            (_, Some((depth, _))) => {
                self.builder.begin(Frame::Item(depth), label, self.next_line())
            }
            _ => {}
        }
        for text in self.text_of(paragraph).split('\n') {
            self.builder.push(text, self.next_line());
            self.builder.end_line();
            self.lines.push(std::mem::take(&mut shown) + text);
        }
    }

    /// The level and the number of a paragraph in a numbered list.
    fn count(&mut self, paragraph: Element<'d>) -> Option<(u8, u64)> {
        let (list, index) = match setting(paragraph, &["pPr", "numPr", "numId"]) {
            Some(list) => {
                (list, setting(paragraph, &["pPr", "numPr", "ilvl"]).unwrap_or("0").parse().ok()?)
            }
            None => *self.styles.get(setting(paragraph, &["pPr", "pStyle"])?)?,
        };
        let level = self.levels.get(&(list, index)).filter(|level| !level.has_bullets)?;
        let counts = self.counts.entry(list).or_default();
        let count = counts[index].map_or(level.start, |count| count.saturating_add(1));
        counts[index] = Some(count);
        counts[index + 1..].fill(None);
        Some((index as u8, count))
    }

    fn table(&mut self, table: Element<'d>) {
        let mut rows = Vec::new();
        for row in children(table, "tr") {
            let cells = children(row, "tc").map(|cell| self.text_of(cell).replace('\n', " "));
            let cells: Vec<String> = cells.collect();
            let line = self.next_line();
            self.lines.push(cells.join(" | "));
            rows.push((line, cells));
        }
        self.builder.table(rows);
    }

    fn text_of(&mut self, element: Element<'d>) -> String {
        let mut text = String::new();
        self.gather(element, &mut text);
        text.chars().filter_map(decode::plain_sign).collect()
    }

    fn gather(&mut self, parent: Element<'d>, text: &mut String) {
        for child in parent.children() {
            match name(child) {
                "t" => *text += child.text().unwrap_or_default(),
                "tab" if name(parent) == "r" => text.push('\t'),
                "br" | "cr" => text.push('\n'),
                "sym" => {
                    let code = attribute(child, "char").unwrap_or_default().to_uppercase();
                    let sign = SYMBOLS.iter().find(|(known, _)| code.ends_with(known));
                    *text += sign.map_or("\u{fffd}", |(_, sign)| sign);
                }
                "drawing" | "pict" | "object" => self.builder.link("", self.next_line()),
                "del" | "moveFrom" | "Fallback" | "pPr" => {}
                "r" => self.run(child, text),
                "sup" => self.raised(child, text),
                "sub" => {
                    text.push('_');
                    self.gather(child, text);
                }
                // The brackets of an equation, with bars between its parts.
                "d" => {
                    *text += setting(child, &["dPr", "begChr"]).unwrap_or("(");
                    for (index, part) in children(child, "e").enumerate() {
                        if index > 0 {
                            *text += setting(child, &["dPr", "sepChr"]).unwrap_or("|");
                        }
                        self.gather(part, text);
                    }
                    *text += setting(child, &["dPr", "endChr"]).unwrap_or(")");
                }
                kind => {
                    let is_row = kind == "p" || ["eqArr", "oMathPara"].contains(&name(parent));
                    if is_row && !text.is_empty() {
                        text.push('\n');
                    }
                    self.gather(child, text);
                }
            }
        }
    }

    fn run(&mut self, run: Element<'d>, text: &mut String) {
        let is_on = |key| setting(run, &["rPr", key]).is_some_and(|v| !["0", "false"].contains(&v));
        if ["strike", "dstrike", "vanish"].into_iter().any(is_on) {
            return;
        }
        match setting(run, &["rPr", "vertAlign"]) {
            Some("superscript") => self.raised(run, text),
            _ => self.gather(run, text),
        }
    }

    fn raised(&mut self, element: Element<'d>, text: &mut String) {
        let mut power = String::new();
        self.gather(element, &mut power);
        match power.trim() {
            "" => *text += &power,
            sign @ ("*" | "∗" | "+") => text.extend(["^", sign]),
            other => text.extend(["^{", other, "}"]),
        }
    }
}
