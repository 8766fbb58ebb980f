//! Ready-made parsers. Each module is one `imp_grammar!` call on a file in this crate's folder, and
//! `samples/` has programs for each.

/// IMP, a small teaching language, from its ambiguous and left-recursive definition.
pub mod imp {
    imp_parser::imp_grammar!("imp.bnf");
}

/// Fortr-S, in which line ends are tokens, in its 33-rule LL(1) form.
pub mod fortrs {
    imp_parser::imp_grammar!("fortrs.bnf");
}

/// Fortr-S again, with left recursion and precedence lines.
pub mod fortrs_natural {
    imp_parser::imp_grammar!("fortrs_natural.bnf");
}

/// AtomC, a small C.
pub mod atomc {
    imp_parser::imp_grammar!("atomc.bnf");
}

/// C99 after preprocessing. It looks ahead to tell declarations from expressions.
pub mod c99 {
    imp_parser::imp_grammar!("c99.bnf");
}

/// The body of a Java method, as compiler courses set it.
pub mod java_method {
    imp_parser::imp_grammar!("java_method.bnf");
}

/// A classroom exercise in left recursion and empty rules.
pub mod exercise {
    imp_parser::imp_grammar!("exercise.bnf");
}

/// A subset of Java.
pub mod java {
    imp_parser::imp_grammar!("java.bnf");
}

/// JSON, as in RFC 8259.
pub mod json {
    imp_parser::imp_grammar!("json.bnf");
}

/// Lua 5.4.
pub mod lua {
    imp_parser::imp_grammar!("lua.bnf");
}

/// Snake, a small language in the manner of Python, with `%indent` and interpolated strings.
pub mod snake {
    imp_parser::imp_grammar!("snake.bnf");
}
