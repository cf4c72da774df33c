//! Markdown as blocks. Where its markup and the notation of models have the same signs, the signs
//! stay: `a*b*c` has no italics, and `[ab](a+b)` is no link.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::blocks::{Block, Builder, Content, Frame, line_ends};
use super::formula;
use super::label::{self, Label};

/// Any other name in angle brackets may be a nonterminal.
const SILENT_TAGS: [&str; 22] = [
    "a",
    "b",
    "blockquote",
    "center",
    "code",
    "details",
    "div",
    "em",
    "font",
    "hr",
    "i",
    "kbd",
    "li",
    "ol",
    "p",
    "pre",
    "span",
    "strong",
    "summary",
    "tt",
    "u",
    "ul",
];

struct List {
    /// The number of its next item; `None` if it has bullets.
    next: Option<u64>,
    /// As its first item is typed.
    first: Option<u64>,
    is_nested: bool,
}

#[derive(Default)]
struct Reader<'t> {
    text: &'t str,
    line_ends: Vec<usize>,
    builder: Builder,
    lists: Vec<List>,
    /// The rows of the table that is open.
    table: Option<Vec<(u32, Vec<String>)>>,
    /// What is before this offset has been dealt with.
    done: usize,
    /// For each open emphasis, the signs to print at its end.
    closers: Vec<&'t str>,
    quotes: usize,
    is_in_comment: bool,
    is_struck: bool,
}

pub(super) fn read(text: &str) -> Vec<Block> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_STRIKETHROUGH;
    let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
    let mut reader = Reader { text, line_ends, ..Reader::default() };
    for (event, place) in Parser::new_ext(&with_tight_formulas(text), options).into_offset_iter() {
        if place.start >= reader.done {
            reader.follow(event, place);
        }
    }
    reader.builder.finish()
}

/// People write `$a^* $` to keep the star from Markdown, and that is then no formula to it. The
/// blanks change places with the dollars, so that all else keeps its offset.
fn with_tight_formulas(text: &str) -> String {
    let mut tight = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let pieces: Vec<&str> = line.split('$').collect();
        if pieces.len().is_multiple_of(2) || line.contains("\\$") || line.contains('`') {
            tight += line;
            continue;
        }
        for (index, piece) in pieces.into_iter().enumerate() {
            let formula = if piece.contains(['\\', '^']) { piece.trim_matches(' ') } else { piece };
            if index % 2 == 1 {
                tight.extend(["$", formula, "$", &" ".repeat(piece.len() - formula.len())]);
            } else {
                tight += piece;
            }
        }
    }
    tight
}

impl<'t> Reader<'t> {
    fn line_of(&self, offset: usize) -> u32 {
        1 + self.line_ends.partition_point(|&end| end < offset) as u32
    }

    fn source(&self, place: &Range<usize>) -> &'t str {
        self.text.get(place.clone()).unwrap_or_default()
    }

    fn cell(&mut self) -> Option<&mut String> {
        self.table.as_mut()?.last_mut()?.1.last_mut()
    }

    fn push(&mut self, text: &str, line: u32) {
        if self.is_struck {
            return;
        }
        match self.cell() {
            Some(cell) => *cell += text,
            None => self.builder.push(text, line),
        }
    }

    fn follow(&mut self, event: Event<'_>, place: Range<usize>) {
        let line = self.line_of(place.start);
        match event {
            Event::Start(tag) => self.start(tag, place, line),
            Event::End(tag) => self.end(tag, line),
            // A dollar may be the bottom of a stack, as in `(q, $) = (r, $)`.
            Event::InlineMath(text) if text.starts_with([')', ',']) => {
                self.push(self.source(&place), line);
            }
            Event::InlineMath(text) | Event::DisplayMath(text) if self.table.is_some() => {
                self.push(&formula::plain(&text), line);
            }
            Event::InlineMath(text) => formula::push(&text, line, &mut self.builder),
            Event::DisplayMath(text) => {
                self.builder.end_line();
                formula::push(&text, line, &mut self.builder);
                self.builder.end_line();
            }
            Event::Code(text) if self.table.is_some() => self.push(&text, line),
            Event::Code(_) if self.source(&place).contains('\n') => {
                self.builder.listing(self.source(&place).trim_matches('`'), line);
            }
            Event::Code(text) => self.builder.push_span(&text, line),
            Event::Text(text) => self.push(&text, line),
            Event::InlineHtml(html) => self.html(&html, line),
            Event::Html(html) => {
                self.html(html.trim_end(), line);
                self.builder.end_line();
            }
            _ => self.builder.end_line(),
        }
    }

    fn start(&mut self, tag: Tag<'_>, place: Range<usize>, line: u32) {
        let source = self.source(&place);
        match tag {
            Tag::Heading { level, .. } if self.quotes == 0 => {
                self.builder.begin(Frame::Heading(level as u8), None, line);
            }
            Tag::BlockQuote(_) => self.quotes += 1,
            Tag::List(first) => {
                let is_nested = self.lists.last().is_some_and(|list| list.next.is_some());
                self.lists.push(List { next: first, first, is_nested });
            }
            Tag::Item => self.item(source.trim_start(), line),
            Tag::CodeBlock(kind) => {
                self.code(&kind, source, line);
                self.done = place.end;
            }
            Tag::Table(_) => self.table = Some(Vec::new()),
            Tag::TableHead | Tag::TableRow => {
                self.table.iter_mut().for_each(|rows| rows.push((line, Vec::new())));
            }
            Tag::TableCell => {
                let row = self.table.as_mut().and_then(|rows| rows.last_mut());
                row.into_iter().for_each(|(_, cells)| cells.push(String::new()));
            }
            Tag::Strikethrough if source.starts_with("~~") => self.done = place.end,
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough => {
                let signs =
                    source.get(..if tag == Tag::Strong { 2 } else { 1 }).unwrap_or_default();
                let before = self.text.get(..place.start).unwrap_or_default();
                let operand = before.chars().rev().take("***".len()).find(|&sign| sign != '*');
                let is_star = signs.starts_with('*') && operand.is_some_and(|c| !c.is_whitespace());
                let signs = if is_star || signs == "~" { signs } else { "" };
                self.push(signs, line);
                self.closers.push(signs);
            }
            Tag::Link { dest_url, .. } if !dest_url.contains(['.', '/', '#']) => {
                self.push(source, line);
                self.done = place.end;
            }
            Tag::Link { dest_url, .. } if dest_url.starts_with('#') => {}
            Tag::Link { dest_url, .. } => self.builder.link(&dest_url, line),
            Tag::Image { dest_url, .. } => {
                self.builder.link(&dest_url, line);
                self.done = place.end;
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, line: u32) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough => {
                let signs = self.closers.pop().unwrap_or_default();
                self.push(signs, line);
            }
            TagEnd::Link | TagEnd::Image | TagEnd::TableCell => {}
            TagEnd::Table => self.builder.table(self.table.take().unwrap_or_default()),
            TagEnd::BlockQuote(_) => self.quotes = self.quotes.saturating_sub(1),
            TagEnd::List(_) => {
                if self.lists.last().is_some_and(|list| list.is_nested && list.next.is_some()) {
                    self.builder.add(Content::EndOfList(self.depth()), line);
                }
                self.lists.pop();
            }
            _ => self.builder.end_line(),
        }
    }

    fn depth(&self) -> u8 {
        u8::try_from(self.lists.len()).unwrap_or(u8::MAX)
    }

    /// An item has the number that was typed, unless all have the same and are counted.
    fn item(&mut self, source: &str, line: u32) {
        self.builder.end_line();
        let depth = self.depth();
        let Some(List { next: Some(next), first, is_nested }) = self.lists.last_mut() else {
            return;
        };
        let marker = source.split(char::is_whitespace).next().unwrap_or_default();
        let Some((typed, _)) = label::leading(marker, false) else { return };
        let number = typed.steps[0].parse().ok().filter(|number| Some(*number) != *first);
        let number = number.unwrap_or(*next);
        *next = number + 1;
        if *is_nested {
            // It may be shown with letters.
            self.builder.begin(Frame::Item(depth), Some(Label::counted(number)), line);
        } else {
            let label = Label { steps: vec![number.to_string()], ..typed };
            self.builder.begin(Frame::Plain, Some(label), line);
        }
    }

    fn code(&mut self, kind: &CodeBlockKind<'_>, source: &str, line: u32) {
        let lines = source.lines().map(|text| {
            if self.quotes > 0 { text.trim_start().trim_start_matches('>') } else { text }
        });
        let mut lines: Vec<&str> = lines.collect();
        let CodeBlockKind::Fenced(language) = kind else {
            // An indented label is no code, though Markdown takes it so.
            if label::leading(source.trim_start(), false)
                .is_some_and(|(label, _)| label.word.is_empty())
            {
                for (text, line) in lines.into_iter().zip(line..) {
                    self.builder.push(text, line);
                    self.builder.end_line();
                }
                return;
            }
            return self.builder.listing(&lines.join("\n"), line);
        };
        let is_fence = |text: &mut &str| ["```", "~~~"].iter().any(|s| text.trim().starts_with(s));
        lines.pop_if(is_fence);
        let code = lines.get(1..).unwrap_or_default().join("\n");
        if &**language == "math" {
            self.builder.end_line();
            formula::push(&code, line + 1, &mut self.builder);
            self.builder.end_line();
        } else {
            self.builder.listing(&code, line + 1);
        }
    }

    fn html(&mut self, mut html: &str, mut line: u32) {
        while !html.is_empty() {
            let end = if self.is_in_comment || html.starts_with("<!--") {
                let end = html.find("-->");
                self.is_in_comment = end.is_none();
                end.map_or(html.len(), |at| at + "-->".len())
            } else if html.starts_with('<') {
                let end = html.find('>').map_or(html.len(), |at| at + 1);
                self.tag(&html[..end], line);
                end
            } else {
                let end = html.find('<').unwrap_or(html.len());
                self.push(&html_escape::decode_html_entities(&html[..end]), line);
                end
            };
            line += line_ends(&html[..end]);
            html = &html[end..];
        }
    }

    fn tag(&mut self, tag: &str, line: u32) {
        let is_opening = !tag.starts_with("</");
        let name = tag.trim_start_matches(['<', '/']).split([' ', '/', '>']).next();
        match name.unwrap_or_default() {
            "br" => self.builder.end_line(),
            "sup" if is_opening => self.push("^", line),
            "sub" if is_opening => self.push("_", line),
            "sup" | "sub" => {}
            "del" | "strike" => self.is_struck = is_opening,
            "img" => {
                let source = tag.split_once("src=").map_or("", |(_, value)| value);
                self.builder.link(source.split(['"', '\'']).nth(1).unwrap_or_default(), line);
            }
            name if SILENT_TAGS.contains(&name) => {}
            _ => self.push(tag, line),
        }
    }
}
