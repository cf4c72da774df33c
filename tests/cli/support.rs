use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Write};
use std::path::PathBuf;
use std::process::Command;

pub(crate) const NERODE: &str = env!("CARGO_BIN_EXE_nerode");
pub(crate) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Answers to both exercises of the assignment that every sandbox has. Their languages are the same,
/// so a right answer to one is suggested for the other where that fails.
pub(crate) const RIGHT: &str = "S -> a S | ~";
pub(crate) const WRONG: &str = "S -> a S | a";

pub(crate) struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A scratch folder with the references `task/ex1.re` and `task/ex2.re`.
pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn with<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("task/ex1.re", "a*").write("task/ex2.re", "a*");
        for (name, content) in files {
            sandbox.write(name, content);
        }
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn execute(&self, command: &mut Command) -> Run {
        let output =
            command.current_dir(self.path("")).env_remove("CLICOLOR_FORCE").output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// `arguments` are separated by blanks.
    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.execute(
            Command::new(NERODE)
                .args(arguments.split(' '))
                .env("GITHUB_STEP_SUMMARY", "summary.md"),
        )
    }

    #[track_caller]
    pub(crate) fn ok(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.code, 0, "{}", run.stderr);
        run
    }

    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, saying: &str) {
        let run = self.run(arguments);
        assert!(run.code == 2 && run.stderr.contains(saying), "exit {}: {}", run.code, run.stderr);
    }

    /// Each command with all that it printed and its exit code.
    pub(crate) fn transcript(&self, commands: &[&str]) -> String {
        let entry = |command: &&str| {
            let Run { code, stdout, stderr } = self.run(command);
            let stderr: String = stderr.lines().map(|line| format!("2> {line}\n")).collect();
            format!("$ nerode {command}\n{stderr}{stdout}[exit {code}]\n\n")
        };
        commands.iter().map(entry).collect()
    }

    /// Some columns of each row of a CSV report, joined by `|`.
    pub(crate) fn table(&self, name: &str, columns: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let pick = |row: BTreeMap<String, String>| {
            columns.split(' ').map(|column| row[column].clone()).collect::<Vec<_>>().join("|")
        };
        reader.deserialize().map(|row| pick(row.unwrap())).collect()
    }

    pub(crate) fn results(&self, columns: &str) -> Vec<String> {
        self.table("reports/results.csv", columns)
    }

    /// Every file below a folder, with its content.
    pub(crate) fn files(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let entries = walkdir::WalkDir::new(self.path(folder)).into_iter().map(Result::unwrap);
        let files = entries.filter(|entry| entry.file_type().is_file());
        files
            .map(|file| {
                (
                    file.path().strip_prefix(self.path(folder)).unwrap().to_owned(),
                    fs::read(file.path()).unwrap(),
                )
            })
            .collect()
    }
}

pub(crate) fn zip<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::DEFAULT.compression_level(Some(1)))
            .unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn tar_gz<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Vec<u8> {
    let mut tar =
        tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.as_ref().len() as u64);
        tar.append_data(&mut header, name, content.as_ref()).unwrap();
    }
    tar.into_inner().unwrap().finish().unwrap()
}
