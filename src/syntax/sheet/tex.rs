//! A LaTeX document as blocks. It follows lists, sections, formulas and drawings, and runs no macro
//! but those that stand for a few signs.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::blocks::{Block, Builder, Content, Frame, line_ends};
use super::formula::{self, BRACES, BRACKETS, HIDING, argument, plain};
use super::label::{self, Label};
use crate::syntax::latex::{command, printed};

/// LaTeX itself allows six.
const DEEPEST_LIST: usize = 16;
/// In bytes. A longer macro is no sign, and could make the text many times as long.
const LONGEST_MACRO: usize = 24;
/// In bytes. Each drawing gets a copy of the styles that are set for all.
const LONGEST_STYLES: usize = 2 << 10;

const HEADINGS: [&str; 5] =
    ["\\chapter", "\\section", "\\subsection", "\\subsubsection", "\\paragraph"];
/// Of a heading that a class or the author defines, such as `\begin{problem}`.
const OWN_HEADING: u8 = HEADINGS.len() as u8 + 1;
const LINKS: [&str; 5] =
    ["\\includegraphics", "\\input", "\\include", "\\lstinputlisting", "\\verbatiminput"];
const NUMBERED_LISTS: [&str; 7] =
    ["enumerate", "compactenum", "inparaenum", "questions", "parts", "subparts", "tasks"];
const FORMULAS: [&str; 9] = [
    "align",
    "alignat",
    "flalign",
    "equation",
    "eqnarray",
    "gather",
    "multline",
    "displaymath",
    "math",
];

struct List {
    /// Of its last item; `None` if it has bullets.
    count: Option<u64>,
}

#[derive(Default)]
struct Scanner<'t> {
    rest: &'t str,
    line: u32,
    builder: Builder,
    lists: Vec<List>,
    /// Where the last list ended, for one that resumes it.
    last_count: u64,
    heading_counts: [u64; OWN_HEADING as usize],
    styles: String,
}

pub(super) fn read(text: &str) -> Vec<Block> {
    let text = with_macros_expanded(text);
    let start = formula::find(&text, "\\begin{document}");
    let mut scanner = Scanner { rest: &text, line: 1, ..Scanner::default() };
    if let Some(start) = start {
        // Of the preamble, only the styles count.
        scanner.rest = &text[..start];
        scanner.run();
        scanner = Scanner {
            rest: &text[start..],
            line: 1 + line_ends(&text[..start]),
            styles: scanner.styles,
            ..Scanner::default()
        };
    }
    scanner.run();
    scanner.builder.finish()
}

/// Each macro that has no argument, after it is defined. Lines keep their numbers.
fn with_macros_expanded(text: &str) -> Cow<'_, str> {
    const DEFINING: [&str; 3] = ["\\newcommand", "\\renewcommand", "\\def"];
    if !DEFINING.iter().any(|name| text.contains(name)) {
        return text.into();
    }
    let mut macros: FxHashMap<&str, &str> = FxHashMap::default();
    let mut expanded = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['\\', '%']) {
        let comment = || rest[at..].lines().next().unwrap_or_default();
        let name = command(&rest[at..]).unwrap_or_else(comment);
        expanded += &rest[..at];
        rest = &rest[at + name.len()..];
        if DEFINING.contains(&name)
            && let Some((defined, body, after)) = definition(rest)
        {
            macros.insert(defined, body);
            rest = after;
        } else if let Some(body) = macros.get(name) {
            expanded.extend(["{", body, "}"]);
        } else {
            expanded += name;
        }
    }
    (expanded + rest).into()
}

/// The name and the body of a short macro, and the text after them.
fn definition(text: &str) -> Option<(&str, &str, &str)> {
    let text = text.trim_start_matches(['*', '{']);
    let name = command(text)?;
    let rest = text[name.len()..].trim_start_matches(['}', ' ']);
    let near = &rest[..rest.floor_char_boundary(LONGEST_MACRO + "{}".len())];
    let body = crate::syntax::latex::group(near, '}').filter(|_| near.starts_with('{'))?.0;
    (!body.contains('\n')).then(|| (name, body, &rest[body.len() + "{}".len()..]))
}

impl<'t> Scanner<'t> {
    fn run(&mut self) {
        while let Some(next) = self.rest.chars().next() {
            if let Some(name) = command(self.rest) {
                self.take(name.len());
                self.obey(name);
                continue;
            }
            match next {
                '%' => self.rest = self.rest.trim_start_matches(|c| c != '\n'),
                '\n' => {
                    self.builder.end_line();
                    self.take(1);
                }
                '$' => {
                    let sign = if self.rest.starts_with("$$") { "$$" } else { "$" };
                    self.take(sign.len());
                    self.formula(sign, sign == "$$");
                }
                _ => {
                    let after = &self.rest[next.len_utf8()..];
                    let end = after.find(['\\', '%', '$', '\n']).unwrap_or(after.len());
                    let text = self.take(next.len_utf8() + end);
                    self.builder.push(&plain(text), self.line);
                }
            }
        }
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += line_ends(taken);
        self.rest = rest;
        taken
    }

    fn argument(&mut self, brackets: [char; 2]) -> Option<&'t str> {
        let (inside, rest) = argument(self.rest, brackets);
        self.take(self.rest.len() - rest.len());
        inside
    }

    /// The text up to a `closer` that was found `at` some place, or else all, with its first line.
    fn take_until(&mut self, closer: &str, at: Option<usize>) -> (&'t str, u32) {
        let line = self.line;
        let text = self.take(at.unwrap_or(self.rest.len()));
        self.take(at.map_or(0, |_| closer.len()));
        (text, line)
    }

    fn formula(&mut self, closer: &str, is_displayed: bool) {
        let (formula, line) = self.take_until(closer, formula::find(self.rest, closer));
        if is_displayed {
            self.builder.end_line();
        }
        formula::push(formula, line, &mut self.builder);
        if is_displayed {
            self.builder.end_line();
        }
    }

    fn obey(&mut self, name: &'t str) {
        match name {
            "\\(" => self.formula("\\)", false),
            "\\[" => self.formula("\\]", true),
            "\\\\" | "\\newline" | "\\par" | "\\\n" => self.builder.end_line(),
            "\\begin" => self.begin(),
            "\\end" => self.end(),
            "\\item" | "\\task" => {
                let typed = self.argument(BRACKETS);
                self.item(typed);
            }
            "\\question" | "\\titledquestion" | "\\part" | "\\subpart"
                if !self.lists.is_empty() =>
            {
                let _points = self.argument(BRACKETS);
                self.item(None);
            }
            "\\setcounter" => self.set_counter(),
            "\\iffalse" => {
                let mut ends = self.rest.match_indices("\\fi").map(|(at, _)| at);
                self.take_until("\\fi", ends.find(|&at| command(&self.rest[at..]) == Some("\\fi")));
            }
            // A dash keeps it from being taken for a label.
            "\\caption" => self.builder.push("— ", self.line),
            "\\verb" => {
                let closer = self.take(self.rest.chars().next().map_or(0, char::len_utf8));
                let (code, line) = self.take_until(closer, self.rest.find(closer));
                self.builder.push_span(code, line);
            }
            "\\texttt" | "\\boxed" | "\\ensuremath" => {
                let code = self.argument(BRACES).unwrap_or_default();
                self.builder.push_span(&plain(code), self.line);
            }
            "\\tikzset" | "\\tikzstyle" => self.learn_style(name),
            "\\textsuperscript" => {
                let raised = self.argument(BRACES).unwrap_or_default();
                self.builder.push(&plain(&format!("^{{{raised}}}")), self.line);
            }
            _ if LINKS.contains(&name) => {
                self.argument(BRACKETS);
                let target = self.argument(BRACES).unwrap_or_default();
                self.builder.link(target, self.line);
            }
            _ if HIDING.contains(&name) => {
                self.rest = self.rest.trim_start_matches('*');
                self.argument(BRACES);
            }
            _ if let Some(index) = HEADINGS.iter().position(|heading| *heading == name) => {
                let is_numbered = !self.rest.starts_with('*');
                self.rest = self.rest.trim_start_matches('*');
                self.argument(BRACKETS);
                let title = self.argument(BRACES).unwrap_or_default();
                self.heading(index as u8 + 1, is_numbered, title);
            }
            _ if printed(name).is_some() || !self.builder.is_line_empty() => {
                self.builder.push(&plain(name), self.line);
            }
            // Before a line's text, a command that is not known arranges the page, or is a heading.
            _ => {
                let title = self.argument(BRACES).map(plain).unwrap_or_default();
                match label::leading(&title, true) {
                    Some(_) => self.heading(OWN_HEADING, false, &title),
                    None => self.builder.push(&title, self.line),
                }
            }
        }
    }

    fn heading(&mut self, level: u8, is_numbered: bool, title: &str) {
        let (outer, inner) = self.heading_counts.split_at_mut(level.into());
        let count = &mut outer[usize::from(level) - 1];
        if is_numbered {
            *count = count.saturating_add(1);
            inner.fill(0);
        }
        let label = is_numbered.then(|| Label::counted(*count));
        self.builder.begin(Frame::Heading(level), label, self.line);
        self.builder.push(&plain(title), self.line);
        self.builder.end_line();
    }

    fn item(&mut self, typed: Option<&str>) {
        let typed = typed.map(plain).unwrap_or_default();
        let mut label = label::leading(typed.trim(), true).map(|(label, _)| label);
        if typed.is_empty()
            && let Some(List { count: Some(count) }) = self.lists.last_mut()
        {
            *count = count.saturating_add(1);
            label = Some(Label::counted(*count));
        }
        match label {
            Some(_) => self.builder.begin(Frame::Item(self.lists.len() as u8), label, self.line),
            None => {
                self.builder.end_line();
                self.builder.push(&(typed + " "), self.line);
            }
        }
    }

    fn set_counter(&mut self) {
        let counter = self.argument(BRACES).unwrap_or_default();
        let Some(value) = self.argument(BRACES).and_then(|value| value.trim().parse().ok()) else {
            return;
        };
        if let Some(index) = HEADINGS.iter().position(|heading| &heading[1..] == counter) {
            self.heading_counts[index] = value;
        } else if let Some(List { count: Some(count) }) = self.lists.last_mut() {
            *count = value;
        }
    }

    fn learn_style(&mut self, name: &str) {
        let before = self.rest;
        self.argument(BRACES);
        if name == "\\tikzstyle" {
            self.rest = self.rest.trim_start_matches(['+', '=', ' ']);
            self.argument(BRACKETS);
        }
        let style = &before[..before.len() - self.rest.len()];
        if self.styles.len() + style.len() <= LONGEST_STYLES {
            self.styles += name;
            self.styles.extend(style.lines().map(|line| line.split('%').next().unwrap_or(line)));
        }
    }

    fn begin(&mut self) {
        let environment = self.argument(BRACES).unwrap_or_default();
        let closer = format!("\\end{{{environment}}}");
        match environment.trim_end_matches('*') {
            "comment" => _ = self.take_until(&closer, self.rest.find(&closer)),
            "verbatim" | "Verbatim" | "lstlisting" | "minted" => {
                // Its options fill the rest of the line.
                self.take(self.rest.find('\n').unwrap_or(0));
                let (code, line) = self.take_until(&closer, self.rest.find(&closer));
                let first_line = line + u32::from(code.starts_with('\n'));
                self.builder.listing(code.strip_prefix('\n').unwrap_or(code), first_line);
            }
            "tikzpicture" => {
                let (body, line) = self.take_until(&closer, formula::find(self.rest, &closer));
                let picture = format!("{}\\begin{{tikzpicture}}{body}{closer}", self.styles);
                self.builder.listing(&picture, line);
            }
            "tabular" | "array" => {
                self.argument(BRACKETS);
                self.argument(BRACES);
                let (body, line) = self.take_until(&closer, formula::find(self.rest, &closer));
                formula::push_table(body, line, &mut self.builder);
            }
            name if FORMULAS.contains(&name) => {
                if name == "alignat" {
                    self.argument(BRACES);
                }
                self.formula(&closer, true);
            }
            name if is_list(name) => self.begin_list(NUMBERED_LISTS.contains(&name)),
            "solution" | "answer" => {
                self.argument(BRACKETS);
                self.builder.add(Content::AnswerMark, self.line);
            }
            "minipage" | "subfigure" | "multicols" | "spacing" => {
                self.builder.end_line();
                self.argument(BRACKETS);
                self.argument(BRACES);
            }
            // One that is given a number, as in `\begin{problem}{2}`, is a heading.
            _ => {
                self.builder.end_line();
                let option = self.argument(BRACKETS);
                let title = plain(option.or(argument(self.rest, BRACES).0).unwrap_or_default());
                if title.contains(|c: char| c.is_ascii_digit())
                    && label::leading(&title, true).is_some()
                {
                    if option.is_none() {
                        self.argument(BRACES);
                    }
                    self.heading(OWN_HEADING, false, &title);
                }
            }
        }
    }

    fn begin_list(&mut self, is_numbered: bool) {
        self.builder.end_line();
        let options = self.argument(BRACKETS).unwrap_or_default().replace(' ', "");
        let start = options.split(',').find_map(|option| option.strip_prefix("start="));
        let count = match start.and_then(|start| start.parse::<u64>().ok()) {
            Some(start) => start.saturating_sub(1),
            None if options.contains("resume") => self.last_count,
            None => 0,
        };
        if self.lists.len() < DEEPEST_LIST {
            self.lists.push(List { count: is_numbered.then_some(count) });
        }
    }

    fn end(&mut self) {
        let environment = self.argument(BRACES).unwrap_or_default();
        self.builder.end_line();
        if environment == "document" {
            self.rest = "";
        } else if is_list(environment.trim_end_matches('*')) {
            self.builder.add(Content::EndOfList(self.lists.len() as u8), self.line);
            self.last_count =
                self.lists.pop().and_then(|list| list.count).unwrap_or(self.last_count);
        }
    }
}

fn is_list(environment: &str) -> bool {
    NUMBERED_LISTS.contains(&environment) || ["itemize", "description"].contains(&environment)
}
