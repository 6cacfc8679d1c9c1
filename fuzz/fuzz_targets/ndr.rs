#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| petricover_fuzz::net("p 0 0 p 1 n\n", data));
