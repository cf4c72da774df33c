#![no_main]

use nerode_fuzz::scratch;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let answer = scratch("class/student-01_ex1.gra", b"S -> a S | ~");
    let _ = nerode::grade(scratch("assignment.toml", bytes), answer.parent().unwrap());
});
