//! What cannot be an answer, and what is unlikely to be one.

use crate::base::guard::guarded;
use crate::base::name_parts::{is_number, name_parts};
use crate::base::strings::has_ending;
use crate::syntax::Nature;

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
        |bytes: &[u8]| matches!(Nature::alone(bytes, name), Nature::Model | Nature::Garbled);
    bytes.is_some_and(is_program)
        || (is_named_as_output(name)
            && !bytes.is_some_and(|bytes| guarded(|| may_be_answer(bytes)).unwrap_or(true)))
}

/// By its name: source code, a project's settings, or something to run.
pub(crate) fn is_program(name: &str) -> bool {
    const ENDINGS: [&str; 27] = [
        ".c", ".cc", ".cpp", ".h", ".hpp", ".cs", ".go", ".hs", ".java", ".js", ".kt", ".py",
        ".rs", ".sh", ".bat", ".jar", ".lnk", ".url", ".obj", ".pdb", ".sln", "proj", ".toml",
        ".yml", ".yaml", ".lock", "makefile",
    ];
    ENDINGS.iter().any(|ending| has_ending(name, ending))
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

/// Whether a name ends as `old`, `ex1 final` and `v2` do, and `v00123` does not. It decides no flag.
/// It only keeps the drafts of a student who is graded alone from being taken for a class.
pub(super) fn is_draft(name: &str) -> bool {
    const WORDS: [&str; 14] = [
        "old",
        "new",
        "final",
        "draft",
        "backup",
        "copy",
        "v",
        "version",
        "attempt",
        "try",
        "fixed",
        "corrected",
        "copia",
        "intento",
    ];
    const MOST_DIGITS: usize = 2;
    let parts = name_parts(name);
    let mut words =
        parts.iter().rev().skip_while(|part| is_number(part) && part.len() <= MOST_DIGITS);
    words.next().is_some_and(|word| WORDS.contains(&word.as_str()))
}
