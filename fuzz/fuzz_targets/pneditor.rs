#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| petricover_fuzz::net("<document><subnet>", data));
