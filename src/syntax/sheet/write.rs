//! A sheet to fill in, with a part for each exercise.

use super::{Markup, label};
use crate::syntax::latex;

pub(crate) struct Blank<'a> {
    pub title: &'a str,
    /// One sentence on where the answers go.
    pub instruction: &'a str,
    pub questions: Vec<Question<'a>>,
}

pub(crate) struct Question<'a> {
    pub id: &'a str,
    pub title: Option<&'a str>,
    pub statement: Option<&'a str>,
    /// Whether the answer is a model, and not prose.
    pub is_model: bool,
}

impl Question<'_> {
    /// A colon shows where an id ends that is no number.
    fn heading(&self) -> String {
        let is_label = label::leading(self.id, true).is_some_and(|(_, rest)| rest.is_empty());
        match self.title {
            Some(title) => format!("{}: {}", self.id, one_line(title)),
            None if is_label => self.id.to_owned(),
            None => format!("{}:", self.id),
        }
    }

    fn lines(&self) -> std::str::Lines<'_> {
        self.statement.unwrap_or_default().lines()
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn blank(sheet: &Blank<'_>, markup: Markup) -> String {
    let mut paragraphs = Vec::new();
    match markup {
        Markup::Markdown => markdown(sheet, &mut paragraphs),
        Markup::Latex => tex(sheet, &mut paragraphs),
        Markup::Text => text(sheet, &mut paragraphs),
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n\n") + "\n"
}

fn markdown(sheet: &Blank<'_>, paragraphs: &mut Vec<String>) {
    paragraphs.push(format!("# {}", escaped(&one_line(sheet.title))));
    paragraphs.push(sheet.instruction.to_owned());
    for question in &sheet.questions {
        paragraphs.push(format!("## {}", escaped(&question.heading())));
        let quoted: Vec<String> =
            question.lines().map(|line| format!("> {}", escaped(line))).collect();
        paragraphs.push(quoted.join("  \n"));
        if question.is_model {
            // Inside a fence, a star is a star.
            paragraphs.push("```\n\n```".to_owned());
        }
    }
}

/// What is in backticks is left as code.
fn escaped(text: &str) -> String {
    let has_code = text.matches('`').count().is_multiple_of(2);
    let mut is_in_code = false;
    let mut escaped = String::new();
    for sign in text.chars() {
        if sign == '`' && has_code {
            is_in_code = !is_in_code;
        } else if !is_in_code && "\\`*_<[~$&".contains(sign) {
            escaped.push('\\');
        }
        escaped.push(sign);
    }
    escaped
}

fn tex(sheet: &Blank<'_>, paragraphs: &mut Vec<String>) {
    const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\
        \\usepackage{amsmath, amssymb, tikz}\n\\usetikzlibrary{automata, positioning}";
    let title = latex::text(&one_line(sheet.title));
    paragraphs.push(format!("{PREAMBLE}\n\\title{{{title}}}\n\\author{{}}\n\\date{{}}"));
    paragraphs.push(format!("\\begin{{document}}\n\\maketitle\n% {}", sheet.instruction));
    for question in &sheet.questions {
        let heading = format!("\\section*{{{}}}", latex::text(&question.heading()));
        let lines: Vec<String> =
            question.lines().map(|line| latex::text(&line.replace('`', ""))).collect();
        paragraphs
            .push(format!("{heading}\n{}", lines.join("\\par\n")).trim_end().to_owned() + "\n");
    }
    paragraphs.push("\\end{document}".to_owned());
}

fn text(sheet: &Blank<'_>, paragraphs: &mut Vec<String>) {
    // As comments, neither can be taken for a label.
    paragraphs.push(format!("// {}\n// {}", one_line(sheet.title), sheet.instruction));
    for question in &sheet.questions {
        let mut lines = vec![format!("# {}", question.heading())];
        lines.extend(question.lines().map(|line| format!("// {line}")));
        paragraphs.push(lines.join("\n") + "\n");
    }
}
