//! What a page shows of a student's files: the pages of an answer that only a person can read, and a
//! list of all else that they handed in.

use std::collections::BTreeMap;

use askama::Template;
use rustc_hash::FxHashMap;

use crate::base::strings::{counted, has_ending};
use crate::course::marks::evidence::{Leftover, LeftoverKind};
use crate::course::marks::{Results, Row, Unmatched, excerpt};
use crate::course::submission::Entry;
use crate::syntax::decode;

/// A repository can have hundreds of pictures.
const MOST_FILES_OF_A_STUDENT: usize = 40;

/// How a browser is to show a file. No kind lets it run anything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Kind {
    Picture(&'static str),
    Pdf,
    /// Whatever its name says, so that HTML and SVG are text too.
    Text,
    Other,
}

impl Kind {
    /// By the `head` of its content.
    pub(in crate::report) fn of(head: &[u8]) -> Self {
        match head {
            [0x89, b'P', b'N', b'G', ..] => Self::Picture("png"),
            [0xff, 0xd8, 0xff, ..] => Self::Picture("jpeg"),
            [b'G', b'I', b'F', b'8', ..] => Self::Picture("gif"),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => {
                Self::Picture("webp")
            }
            [b'%', b'P', b'D', b'F', ..] => Self::Pdf,
            _ if decode::is_foreign(head) => Self::Other,
            _ => Self::Text,
        }
    }

    /// Whether a browser takes a file of this name for this kind.
    pub(super) fn fits(self, name: &str) -> bool {
        let endings: &[&str] = match self {
            Self::Picture(_) => &[".png", ".jpg", ".jpeg", ".gif", ".webp"],
            Self::Pdf => &[".pdf"],
            Self::Text => &[".txt"],
            Self::Other => &[
                ".doc", ".docx", ".odt", ".rtf", ".pages", ".xls", ".xlsx", ".ods", ".pptx",
                ".odp", ".heic", ".tif", ".tiff", ".bmp",
            ],
        };
        endings.iter().any(|ending| has_ending(name, ending))
    }
}

#[derive(Template)]
#[template(path = "preview.html")]
pub(in crate::report) struct Preview {
    path: String,
    kind: Kind,
    /// The beginning of a text.
    text: Option<String>,
    /// `None` if the text is all that there is, or the file cannot be had.
    link: Option<String>,
}

/// By the paths that the reports give the files.
pub(in crate::report) type Previews = BTreeMap<String, Preview>;

impl Preview {
    /// `link` is asked only if the page cannot hold the file.
    pub(in crate::report) fn of<E>(
        entry: &Entry,
        link: impl FnOnce(Kind, &[u8]) -> Result<Option<String>, E>,
    ) -> Result<Self, E> {
        let mut preview =
            Self { path: entry.path.clone(), kind: Kind::Other, text: None, link: None };
        if let Ok(bytes) = entry.read() {
            preview.kind = Kind::of(&bytes);
            preview.text = (preview.kind == Kind::Text).then(|| excerpt(&decode::text(&bytes)));
            if preview.text.as_ref().is_none_or(|text| text.ends_with('…')) {
                preview.link = link(preview.kind, &bytes)?;
            }
        }
        Ok(preview)
    }
}

/// The files of a row whose text the page does not have as its source.
pub(super) fn pages(row: &Row) -> Vec<&str> {
    let details = row.details();
    let mut paths: Vec<&str> = details.pages.iter().map(String::as_str).collect();
    if paths.is_empty() {
        let suggested = if row.is_manual() { row.outcome.suggested_file.as_deref() } else { None };
        paths.extend(row.outcome.file.as_deref().or(suggested));
    }
    paths.retain(|&path| details.source.is_none() || Some(path) != row.outcome.file.as_deref());
    paths
}

/// All that one student has handed in.
#[derive(Default)]
pub(in crate::report) struct Work<'a> {
    pub name: &'a str,
    pub rows: &'a [Row],
    unmatched: Vec<&'a Unmatched>,
    unread: Vec<&'a Leftover>,
}

/// A file in the list.
struct Listed<'a> {
    path: &'a str,
    /// What has become of it.
    about: String,
    /// The place of the row whose file it is.
    answer: Option<usize>,
    preview: Option<&'a Preview>,
    is_unread: bool,
}

#[derive(Template)]
#[template(path = "files.html")]
struct List<'a> {
    comments: Vec<(&'a str, Option<u32>, &'a str)>,
    files: Vec<Listed<'a>>,
    /// How many are left out.
    more: usize,
}

impl<'a> Work<'a> {
    /// One for each student.
    pub(in crate::report) fn all(results: &'a Results) -> Vec<Self> {
        let mut all: Vec<Self> = results
            .grades()
            .map(|grade| Self { name: grade.student, rows: grade.rows, ..Self::default() })
            .collect();
        let places: FxHashMap<&str, usize> =
            all.iter().enumerate().map(|(place, work)| (work.name, place)).collect();
        for file in &results.unmatched {
            if let Some(&place) = places.get(&*file.student) {
                all[place].unmatched.push(file);
            }
        }
        for leftover in results.unread() {
            if let Some(&place) = leftover.student.as_deref().and_then(|name| places.get(name)) {
                all[place].unread.push(leftover);
            }
        }
        for work in &mut all {
            let unread = &work.unread;
            work.unmatched.sort_by_key(|file| unread.iter().all(|left| left.file != file.file));
        }
        all
    }

    /// Whether a marker may want to look beyond one answer's file.
    pub(super) fn has_list(&self) -> bool {
        let is_open = self.rows.iter().any(|row| !row.verdict().passes() || row.needs_review());
        let has_scan = self.rows.len() > 1 && self.rows.iter().any(|row| !pages(row).is_empty());
        is_open && (has_scan || !self.unmatched.is_empty() || !self.unread.is_empty())
    }

    /// The files of which previews are needed.
    pub(in crate::report) fn wanted(&self) -> Vec<&'a str> {
        let mut paths: Vec<&str> = self.rows.iter().flat_map(pages).collect();
        if self.has_list() {
            paths.extend(
                self.unmatched.iter().take(MOST_FILES_OF_A_STUDENT).map(|file| &*file.file),
            );
        }
        paths
    }

    /// `None` if all was read.
    pub(super) fn unread_in_words(&self) -> Option<String> {
        let is_comment = |left: &&&Leftover| matches!(left.kind, LeftoverKind::Comment { .. });
        let comments = self.unread.iter().filter(is_comment).count();
        match (comments, self.unread.len() - comments) {
            (0, 0) => None,
            (comments, 0) => Some(counted(comments, "comment")),
            (0, files) => Some(counted(files, "file")),
            (comments, files) => {
                Some(format!("{} and {}", counted(comments, "comment"), counted(files, "file")))
            }
        }
    }

    /// `place` says where a row is in the page.
    pub(in crate::report) fn list(
        &self,
        previews: &Previews,
        place: impl Fn(&Row) -> usize,
    ) -> String {
        let mut list = List {
            comments: Vec::new(),
            files: Vec::new(),
            more: self.unmatched.len().saturating_sub(MOST_FILES_OF_A_STUDENT),
        };
        for leftover in self.unread.iter().take(MOST_FILES_OF_A_STUDENT) {
            if let LeftoverKind::Comment { line, text } = &leftover.kind {
                list.comments.push((leftover.file_name(), *line, text));
            }
        }
        let listed = |path: &'a str, about: String, answer: Option<usize>| Listed {
            path,
            about,
            answer,
            preview: previews.get(path),
            is_unread: answer.is_none() && self.unread.iter().any(|left| left.file == path),
        };
        for file in self.unmatched.iter().take(MOST_FILES_OF_A_STUDENT) {
            list.files.push(listed(&file.file, file.reason.clone(), None));
        }
        for row in self.rows {
            if let Some(path) = &row.outcome.file {
                list.files.push(listed(
                    path,
                    format!("it is the answer to {}", row.exercise),
                    Some(place(row)),
                ));
            }
        }
        list.to_string()
    }
}

/// The last part of a path.
fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
