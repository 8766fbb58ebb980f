//! Parses deeply nested input without `std`.

#![no_std]

extern crate alloc;

mod nested;
mod atomc {
    imp_parser::imp_grammar!("atomc.bnf");
}

use alloc::format;

/// Whether brackets of this depth parse, with one call for each level and with a dozen.
#[unsafe(no_mangle)]
pub extern "C" fn parses(depth: usize) -> bool {
    let nest = |open: &str, inside, close: &str| [open.repeat(depth), close.repeat(depth)].join(inside);
    nested::is_list(&nest("[", "", "]"))
        && atomc::parse(&format!("void f() {{ {}; }}", nest("(", "1", ")"))).is_ok()
}

#[cfg(target_family = "wasm")]
#[global_allocator]
static HEAP: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[cfg(target_family = "wasm")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
