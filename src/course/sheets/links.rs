//! Which of a student's files a link in their sheet stands for. Only their own list of files is
//! looked in, so no link leads anywhere else.

use crate::course::survey::File;
use crate::syntax::{Nature, stem};

/// The file that a `target` names, from the folder of the sheet at the path `from`.
pub(super) fn target(files: &[File<'_>], from: &str, target: &str) -> Option<usize> {
    if target.is_empty() || target.contains("://") {
        return None;
    }
    let target = target.replace("%20", " ").replace('\\', "/");
    let mut path: Vec<&str> = from.split('/').collect();
    path.pop();
    for step in target.split('/') {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(step),
        }
    }
    let name = *path.last()?;
    let path = path.join("/");
    // A platform drops folders, and LaTeX adds extensions.
    only(files, |file| file.own() == path)
        .or_else(|| only(files, |file| file.own().rsplit('/').next() == Some(name)))
        .or_else(|| only(files, |file| stem(file.own()) == name))
}

/// The model that a `target` names, or that the picture of that name was made from.
pub(super) fn model(files: &[File<'_>], from: &str, name: &str) -> Option<usize> {
    let is_model = |file: &File<'_>| file.nature() == Some(Nature::Model);
    let linked = target(files, from, name);
    if linked.is_some_and(|index| is_model(&files[index])) || name.is_empty() {
        return linked;
    }
    let folder = |file: &File<'_>| file.own().rfind('/').map(|end| file.own()[..end].to_owned());
    let is_source = |file: &File<'_>| is_model(file) && stem(file.own()) == stem(name);
    let beside = linked.map(|index| folder(&files[index]));
    only(files, |file| is_source(file) && beside == Some(folder(file)))
        .or_else(|| only(files, is_source))
}

fn only(files: &[File<'_>], test: impl Fn(&File<'_>) -> bool) -> Option<usize> {
    let mut found = (0..files.len()).filter(|&at| files[at].may_be_graded() && test(&files[at]));
    found.next().filter(|_| found.next().is_none())
}
