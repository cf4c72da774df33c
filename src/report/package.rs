//! The autograder zip that Gradescope runs.

use std::io::{self, Seek, Write};

use zip::write::SimpleFileOptions;

/// Whether a program can run on Gradescope's Linux, whatever libraries that has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linking {
    Static,
    Dynamic,
    /// Not a Linux program for x86-64.
    Foreign,
}

/// An ELF program is dynamic if it names an interpreter.
pub(crate) fn linking(program: &[u8]) -> Linking {
    const X86_64: u64 = 62;
    const INTERPRETER: u64 = 3;
    let field = |at: u64, size: usize| {
        let bytes = program.get(usize::try_from(at).ok()?..)?.get(..size)?;
        Some(bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    };
    let kinds = || {
        let (table, size, count) = (field(0x20, 8)?, field(0x36, 2)?, field(0x38, 2)?);
        (0..count)
            .map(|index| field(table.checked_add(index * size)?, 4))
            .collect::<Option<Vec<_>>>()
    };
    if !program.starts_with(b"\x7fELF\x02\x01") || field(0x12, 2) != Some(X86_64) {
        return Linking::Foreign;
    }
    match kinds() {
        None => Linking::Foreign,
        Some(kinds) if kinds.contains(&INTERPRETER) => Linking::Dynamic,
        Some(_) => Linking::Static,
    }
}

/// `assignment` is its files' names and contents.
pub(crate) fn write_gradescope(
    assignment: &[(String, Vec<u8>)],
    program: &[u8],
    out: impl Write + Seek,
) -> io::Result<()> {
    let executables = [
        ("setup.sh", &include_bytes!("../../templates/gradescope/setup.sh")[..]),
        ("run_autograder", include_bytes!("../../templates/gradescope/run_autograder")),
        ("nerode", program),
    ];
    let executables = executables.map(|(name, content)| (name.to_owned(), content, 0o755));
    let others = assignment
        .iter()
        .map(|(name, content)| (format!("assignment/{name}"), &content[..], 0o644));
    let mut zip = zip::ZipWriter::new(out);
    for (name, content, mode) in executables.into_iter().chain(others) {
        zip.start_file(
            name,
            SimpleFileOptions::DEFAULT.compression_level(Some(3)).unix_permissions(mode),
        )?;
        zip.write_all(content)?;
    }
    zip.finish()?;
    Ok(())
}
