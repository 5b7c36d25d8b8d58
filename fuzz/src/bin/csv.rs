#![no_main]

use horncast::syntax::Syntax;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| horncast_fuzz::exercise(Syntax::Csv, bytes));
