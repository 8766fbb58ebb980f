//! Writes Lua as a library would be: functions with locals, branches, loops, calls and tables.

use super::writer::Writer;

/// A valid text of a little over `size` bytes.
pub fn chunk(seed: u64, size: usize) -> String {
    let mut out = Writer::new(seed);
    while out.written() < size {
        out.line().put("-- ").words(3..=10);
        out.line().one_of(&["local function ", "function M.", "function M:"]).name();
        out.put("(").repeat(0..=3, ", ", |out| _ = out.name()).put(")").with(block);
        out.line().put("end").line();
    }
    out.finish()
}

/// The same with a bracket that is never closed, before the first function past its middle. Also
/// gives the bytes that have been put in.
pub fn with_error(text: &str) -> (String, std::ops::Range<usize>) {
    let (middle, mistake) = (text.len() / 2, "x = (\n");
    let at = middle + text[middle..].find("\nlocal function").expect("every long text has one") + 1;
    ([&text[..at], mistake, &text[at..]].concat(), at..at + mistake.len())
}

fn block(out: &mut Writer) {
    out.indented(|out| {
        out.repeat(1..=4, "", statement);
        if out.chance(25) {
            out.line().put("return ").with(expression);
        }
    });
}

fn statement(out: &mut Writer) {
    let kinds = if out.depth() < 3 { 8 } else { 5 };
    match out.line().between(0..=kinds) {
        0 | 1 => out.put("local ").name().put(" = ").with(expression),
        2 => out.with(place).put(" = ").with(expression),
        3 | 4 => out.with(call),
        5 => out
            .put("local ")
            .name()
            .put(" = { ")
            .repeat(0..=3, ", ", |out| _ = out.name().put(" = ").with(operand))
            .put(" }"),
        6 | 7 => out
            .put("if ")
            .with(operand)
            .one_of(&[" == ", " ~= ", " < "])
            .with(operand)
            .put(" then")
            .with(block)
            .line()
            .put("end"),
        _ => out
            .put("for _, ")
            .name()
            .put(" in ipairs(")
            .name()
            .put(") do")
            .with(block)
            .line()
            .put("end"),
    };
}

fn place(out: &mut Writer) {
    match out.name().between(0..=4) {
        0 => out.put(".").name(),
        1 => out.put("[").name().put("]"),
        _ => out,
    };
}

fn call(out: &mut Writer) {
    out.with(place).put("(").repeat(0..=2, ", ", operand).put(")");
}

fn operand(out: &mut Writer) {
    match out.between(0..=9) {
        0 | 1 => out.number(),
        2 => out.put("\"").words(1..=4).put("\""),
        3 => out.with(call),
        _ => out.with(place),
    };
}

fn expression(out: &mut Writer) {
    out.with(operand);
    while out.chance(30) {
        out.one_of(&[" + ", " - ", " * ", " .. ", " and ", " or "]).with(operand);
    }
}
