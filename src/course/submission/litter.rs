//! What cannot be an answer, and what is unlikely to be one.

use crate::base::strings::has_ending;

/// By its name: version control, what systems and editors drop, and compiled output.
pub(super) fn is_litter(name: &str) -> bool {
    const NAMES: [&str; 13] = [
        ".git",
        ".svn",
        ".hg",
        ".gitignore",
        ".gitattributes",
        ".gitkeep",
        ".gitmodules",
        "__MACOSX",
        ".DS_Store",
        "Thumbs.db",
        "desktop.ini",
        ".directory",
        "Icon\r",
    ];
    const BEGINNINGS: [&str; 3] = ["._", "~$", ".~lock."];
    const ENDINGS: [&str; 9] =
        [":Zone.Identifier", ".swp", ".swo", ".pyc", ".dll", ".exe", ".so", ".rlib", ".rmeta"];
    NAMES.contains(&name)
        || BEGINNINGS.iter().any(|beginning| name.starts_with(beginning))
        || ENDINGS.iter().any(|ending| has_ending(name, ending))
}

/// By its content: a program for Linux or macOS, or a Java class.
pub(crate) fn is_compiled(bytes: &[u8]) -> bool {
    [b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"]
        .iter()
        .any(|magic| bytes.starts_with(*magic))
}

/// A hidden file, a backup, a name like a compiler's output, or a folder that tools fill.
/// What is there answers an exercise only if
/// nothing else does, and has no say in who is a student.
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
    is_hidden(name) || FILLED_BY_TOOLS.contains(&name)
}

/// The same where a student's name may stand, which could well be `build`.
pub(super) fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
        || (name.starts_with('#') && name.ends_with('#'))
        || ["~", ".bak", ".orig", ".class", ".o"].iter().any(|ending| has_ending(name, ending))
}

/// What a repository has before its student has done anything.
pub(crate) fn is_boilerplate(name: &str) -> bool {
    const STEMS: [&str; 7] =
        ["readme", "license", "licence", "makefile", "todo", "feedback", "changelog"];
    let stem = name.split('.').next().unwrap_or(name);
    STEMS.iter().any(|known| stem.eq_ignore_ascii_case(known))
        || ["result.json", "results.json"].contains(&name)
        || [".toml", ".yml", ".yaml", ".lock"].iter().any(|ending| has_ending(name, ending))
}

#[test]
fn a_name_like_a_compiler_s_output_does_not_lose_the_file() {
    for name in ["ex1.class", "ex2.o"] {
        assert!(!is_litter(name) && is_out_of_the_way(name), "{name}");
    }
}
