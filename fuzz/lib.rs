//! What the fuzz targets share. See "Fuzzing" in docs/architecture.md.

use std::path::PathBuf;

use nerode::{Model, Verdict, compare};

/// Reads `bytes` as a file called `name`. A model must never differ from itself.
pub fn read(bytes: &[u8], name: &str) {
    if let Ok(model) = Model::parse(bytes, name) {
        assert_ne!(compare(&model, &model).verdict, Verdict::Wrong);
    }
}

/// Writes a file in a folder that is this process's own.
pub fn scratch(name: &str, content: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("nerode-fuzz-{}", std::process::id())).join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, content).unwrap();
    path
}
