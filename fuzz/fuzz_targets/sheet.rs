#![no_main]

use std::io::{Cursor, Write};

use nerode_fuzz::scratch;

const ASSIGNMENT: &[u8] = b"max_steps = 100000
exercise = [
    { id = 'q1', regex = '(a+b)*ab', statement = 'Simplify `a*a*`.' },
    { id = 'q2a', regex = 'a*b', require = ['grammar'] },
    { id = 'q2b', manual = true },
]";

// The same bytes as each kind of sheet, and as the XML of a Word document.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut word = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["word/document.xml", "word/numbering.xml"] {
        word.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        word.write_all(bytes).unwrap();
    }
    scratch("class/student-01/sheet.docx", word.finish().unwrap().get_ref());
    scratch("class/student-02/sheet.md", bytes);
    scratch("class/student-03/sheet.tex", bytes);
    let last = scratch("class/student-04/sheet.txt", bytes);
    let _ = nerode::grade(scratch("assignment.toml", ASSIGNMENT), last.ancestors().nth(2).unwrap());
});
