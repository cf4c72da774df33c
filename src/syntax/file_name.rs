//! What a file's name says: its stem, and whether its extension is a model's.

use super::formats::FORMATS;

/// The last part of a path without its extensions, as in `ex1.gra.txt` or `ex1.tar.gz`. The `.2`
/// of `ex1.2` and the `.b` of `ex1.b.jff` are no extensions.
pub(crate) fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    let is_extension = |text: &str| {
        text.len() > 1 && text.len() < 8 && !text.ends_with(|c: char| c.is_ascii_digit())
    };
    let Some((mut stem, _)) = name.rsplit_once('.').filter(|(_, last)| is_extension(last)) else {
        return name;
    };
    while let Some((rest, _)) = stem
        .rsplit_once('.')
        .filter(|(_, inner)| is_model_extension(inner) || ["tar", "txt"].contains(inner))
    {
        stem = rest;
    }
    stem
}

/// The extension, looking past the `.txt` or `.xml` that editors and browsers add.
pub(crate) fn extension(path: &str) -> &str {
    let mut parts = path
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path)
        .split_once('.')
        .map_or("", |name| name.1)
        .rsplit('.');
    parts
        .find(|part| !part.eq_ignore_ascii_case("txt") && !part.eq_ignore_ascii_case("xml"))
        .unwrap_or("")
}

fn is_model_extension(extension: &str) -> bool {
    let mut known = FORMATS.iter().flat_map(|format| format.extensions);
    known.any(|known| known.eq_ignore_ascii_case(extension))
}

pub(crate) fn has_model_extension(name: &str) -> bool {
    is_model_extension(extension(name))
}
