//! Writes IMP programs: mostly assignments of short expressions, in blocks a few levels deep.

use super::writer::Writer;

const MAX_DEPTH: usize = 4;

pub fn program(out: &mut Writer, size: usize) {
    out.put("(* ").words(6..=12).put(" *)").line().put("begin");
    out.indented(|out| {
        out.line().with(assignment);
        while out.written() < size {
            out.put(";").with(instruction);
        }
    });
    out.line().put("end");
}

fn block(out: &mut Writer) {
    out.indented(|out| {
        out.repeat(1..=4, ";", instruction);
    })
    .line();
}

fn instruction(out: &mut Writer) {
    if out.chance(12) {
        out.line().with(comment);
    }
    let last_choice = if out.depth() < MAX_DEPTH { 100 } else { 76 };
    match out.line().between(1..=last_choice) {
        1..=62 => out.with(assignment),
        63..=72 => out.put("print(").name().put(")"),
        73..=76 => out.put("read(").name().put(")"),
        77..=88 => {
            out.put("if ").with(condition).put(" then").with(block);
            if out.chance(40) {
                out.put("else").with(block);
            }
            out.put("endif")
        }
        89..=94 => out.put("while ").with(condition).put(" do").with(block).put("done"),
        _ => {
            out.put("for ").name().put(" from ").with(operand);
            if out.chance(30) {
                out.put(" by ").with(operand);
            }
            out.put(" to ").with(expression).put(" do").with(block).put("done")
        }
    };
}

fn comment(out: &mut Writer) {
    out.put("(* ").words(3..=9);
    if out.chance(5) {
        out.put(" (* ").words(1..=3).put(" *)");
    }
    out.put(" *)");
}

fn assignment(out: &mut Writer) {
    out.name().put(" := ").with(expression);
}

fn condition(out: &mut Writer) {
    if out.chance(8) {
        out.put("not ");
    }
    out.with(expression).one_of(&[" = ", " <> ", " < ", " <= ", " > ", " >= "]).with(operand);
    if out.chance(20) {
        out.one_of(&[" and ", " or "]).with(condition);
    }
}

fn expression(out: &mut Writer) {
    operand(out);
    while out.chance(45) {
        out.with(operator).with(operand);
    }
}

fn operator(out: &mut Writer) {
    out.one_of(&[" + ", " + ", " - ", " * ", " / "]);
}

fn operand(out: &mut Writer) {
    match out.between(1..=100) {
        1..=60 => out.name(),
        61..=90 => out.number(),
        91..=93 => out.put("-").name(),
        _ => out.put("(").with(operand).with(operator).with(expression).put(")"),
    };
}
