#![no_main]

use nerode_fuzz::scratch;

// A download, with any layout and any archives inside it.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = nerode::grade(scratch("ex1.re", b"a*"), scratch("download.zip", bytes));
});
