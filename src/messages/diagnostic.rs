//! Errors, warnings and notes about a file, with the place that they speak of.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Code, Locale, Text};
use crate::base::strings::{nearest, printable};

pub(crate) type Fallible<T> = Result<T, Diagnostic>;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file is refused.
    Error,
    /// The file is read, but may not say what its author meant.
    Warning,
    /// Worth knowing.
    Note,
}

/// Something found in a file. It displays on one line, with its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic(Box<Fields>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Fields {
    severity: Severity,
    code: Code,
    message: Text,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    help: Option<Text>,
    file: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    column: Option<u32>,
    /// The source line, and the part of it to point at.
    #[serde(skip)]
    excerpt: Option<(String, Range<usize>)>,
}

impl Diagnostic {
    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// A name for this kind of finding that does not change between releases.
    pub fn code(&self) -> &str {
        self.0.code.name()
    }

    /// What was found, in English.
    pub fn message(&self) -> &str {
        self.0.message.get(Locale::En)
    }

    /// The line, counted from 1, where it is known.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The column in characters, counted from 1, where it is known.
    pub fn column(&self) -> Option<u32> {
        self.0.column
    }

    pub(crate) fn new(severity: Severity, code: Code, message: Text, help: Option<Text>) -> Self {
        Self(Box::new(Fields {
            severity,
            code,
            message,
            help,
            file: String::new(),
            line: None,
            column: None,
            excerpt: None,
        }))
    }

    /// A failure on the instructor's side. No student reads these, so they are in English only.
    pub(crate) fn error(code: Code, message: impl fmt::Display) -> Self {
        Self::new(Severity::Error, code, Text::verbatim(printable(&message.to_string())), None)
    }

    pub(crate) fn warning(code: Code, message: impl fmt::Display) -> Self {
        Self::error(code, message).with_severity(Severity::Warning)
    }

    /// `action` is a verb, such as `read`.
    pub(crate) fn io(action: &str, path: &Path, error: impl fmt::Display) -> Self {
        Self::error(Code::Io, format_args!("cannot {action} {}: {error}", path.display()))
    }

    pub(crate) fn with_help(mut self, help: impl fmt::Display) -> Self {
        self.0.help = Some(Text::verbatim(printable(&help.to_string())));
        self
    }

    /// Suggests the one of `known` that is most like `name`.
    pub(crate) fn suggesting<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match nearest(name, known) {
            Some(near) => self.with_help(format_args!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// A copy that is stored and displayed in `locale`.
    pub(crate) fn in_locale(&self, locale: Locale) -> Self {
        let (mut copy, fixed) = (self.clone(), |text: &Text| Text::verbatim(text.get(locale)));
        (copy.0.message, copy.0.help) = (fixed(&self.0.message), self.0.help.as_ref().map(fixed));
        copy
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == code
    }

    /// Whether it says that a file has nothing in it but comments.
    pub(crate) fn is_about_blank_file(&self) -> bool {
        self.is(Code::EmptyFile) || self.is(Code::OnlyComments)
    }

    pub(crate) fn text(&self) -> &Text {
        &self.0.message
    }

    pub(crate) fn help(&self) -> Option<&Text> {
        self.0.help.as_ref()
    }

    pub(crate) fn with_message(mut self, message: &str) -> Self {
        self.0.message = Text::verbatim(message);
        self
    }

    pub(crate) fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        file.clone_into(&mut self.0.file);
        self
    }

    pub(crate) fn on_line(mut self, line: Option<u32>) -> Self {
        self.0.line = line;
        self
    }

    /// Points at `span` of `source`, whose lines end in LF, CRLF or CR.
    pub(crate) fn at(mut self, source: &str, span: Range<usize>) -> Self {
        // So much of a long line is kept on each side of the start of the span.
        const MARGIN: usize = 100;
        let Some((before, after)) = source.split_at_checked(span.start) else { return self };
        let breaks = memchr::memchr2_iter(b'\n', b'\r', before.as_bytes());
        let line = 1 + breaks.filter(|&at| !source.as_bytes()[at..].starts_with(b"\r\n")).count();
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        self.0.line = Some(line as u32);
        self.0.column = Some(before.chars().count() as u32 + 1);

        let before = &before[before.char_indices().rev().nth(MARGIN).map_or(0, |(at, _)| at)..];
        let after = &after[..after.char_indices().nth(MARGIN).map_or(after.len(), |(at, _)| at)];
        let (marked, after) = after.split_at_checked(span.len()).unwrap_or((after, ""));
        let [before, marked, after] =
            [before, marked, after].map(|part| printable(&part.replace('\t', " ")).into_owned());
        let span = before.len()..before.len() + marked.len();
        self.0.excerpt = Some((before + &marked + &after, span));
        self
    }

    /// The message with its source line and a caret. It holds colour codes, which the output
    /// stream strips where they are not wanted.
    #[cfg(feature = "cli")]
    pub(crate) fn render(&self, locale: Locale) -> String {
        use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

        let Fields { severity, code, message, help, file, line, excerpt, .. } = &*self.0;
        let named = |level: Level<'static>, spanish: &'static str| match locale {
            Locale::En => level,
            Locale::Es => level.with_name(spanish),
        };
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => named(Level::WARNING, "aviso"),
            Severity::Note => named(Level::NOTE, "nota"),
        };
        let mut group = Group::with_title(level.primary_title(message.get(locale)).id(code.name()));
        let file = printable(file);
        group = match (excerpt, line) {
            (Some((source, span)), Some(line)) => group.element(
                Snippet::source(source)
                    .line_start(*line as usize)
                    .path(file)
                    .annotation(AnnotationKind::Primary.span(span.clone())),
            ),
            _ if file.is_empty() => group,
            (_, Some(line)) => group.element(Origin::path(file).line(*line as usize)),
            (_, None) => group.element(Origin::path(file)),
        };
        if let Some(help) = help {
            group = group.element(named(Level::HELP, "ayuda").message(help.get(locale)));
        }
        Renderer::styled().render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (printable(&self.0.file), self.0.line) {
            (file, _) if file.is_empty() => Ok(()),
            (file, Some(line)) => write!(f, "{file}:{line}: "),
            (file, None) => write!(f, "{file}: "),
        }?;
        self.0.message.fmt(f)
    }
}

impl std::error::Error for Diagnostic {}
