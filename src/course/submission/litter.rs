//! What cannot be an answer, and what is unlikely to be one.

use crate::base::guard::guarded;
use crate::base::strings::has_ending;
use crate::syntax::{self, Nature};

/// What compilers and editors call their output. A person's name may end so too.
const OUTPUT_ENDINGS: [&str; 10] =
    [".o", ".class", ".pyc", ".dll", ".exe", ".so", ".rlib", ".rmeta", ".swp", ".swo"];

/// By its name: version control, and what systems drop.
pub(super) fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 12] = [
        ".git",
        ".svn",
        ".hg",
        ".gitignore",
        ".gitattributes",
        ".gitkeep",
        ".gitmodules",
        ".DS_Store",
        "Thumbs.db",
        "desktop.ini",
        ".directory",
        "Icon\r",
    ];
    const BEGINNINGS: [&str; 3] = ["._", "~$", ".~lock."];
    NAMES.contains(&name)
        || BEGINNINGS.iter().any(|beginning| name.starts_with(beginning))
        || has_ending(name, ":Zone.Identifier")
}

/// By its content: a program for Linux or macOS, a Java class, or anything else that is named as a
/// tool's output and has no notation in it. `bytes` are `None` if they cannot be had.
pub(crate) fn is_output(name: &str, bytes: Option<&[u8]>) -> bool {
    let is_program = |bytes: &[u8]| {
        [b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"]
            .iter()
            .any(|magic| bytes.starts_with(*magic))
    };
    let may_be_answer =
        |bytes: &[u8]| matches!(syntax::nature(bytes, name), Nature::Model | Nature::Garbled);
    bytes.is_some_and(is_program)
        || (is_named_as_output(name)
            && !bytes.is_some_and(|bytes| guarded(|| may_be_answer(bytes)).unwrap_or(true)))
}

pub(super) fn is_named_as_output(name: &str) -> bool {
    OUTPUT_ENDINGS.iter().any(|ending| has_ending(name, ending))
}

/// A hidden file, a backup, a name like a compiler's output, or a folder that tools fill. What is
/// there answers an exercise only if nothing else does, and has no say in who is a student.
pub(super) fn is_out_of_the_way(name: &str) -> bool {
    const FILLED_BY_TOOLS: [&str; 8] = [
        "target",
        "build",
        "dist",
        "obj",
        "CMakeFiles",
        "cmake-build-debug",
        "node_modules",
        "__pycache__",
    ];
    is_hidden(name) || is_named_as_output(name) || FILLED_BY_TOOLS.contains(&name)
}

/// The same where a student's name may stand, which could well be `build`, or end in `.o`.
pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
        || name == "__MACOSX"
        || (name.starts_with('#') && name.ends_with('#'))
        || ["~", ".bak", ".orig"].iter().any(|ending| has_ending(name, ending))
}

/// What a repository has before its student has done anything.
pub(crate) fn is_boilerplate(name: &str) -> bool {
    const STEMS: [&str; 8] =
        ["readme", "license", "licence", "makefile", "cmakelists", "todo", "feedback", "changelog"];
    let stem = name.split('.').next().unwrap_or(name);
    STEMS.iter().any(|known| stem.eq_ignore_ascii_case(known))
        || ["result.json", "results.json"].contains(&name)
        || [".toml", ".yml", ".yaml", ".lock"].iter().any(|ending| has_ending(name, ending))
}
