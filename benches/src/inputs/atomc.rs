//! Writes AtomC: structures, globals and functions with mostly short expressions.

use super::writer::Writer;

const MAX_DEPTH: usize = 4;

pub fn unit(out: &mut Writer, size: usize) {
    function(out);
    while out.written() < size {
        match out.line().line().between(1..=10) {
            1 => structure(out),
            2 => variables(out),
            _ => function(out),
        }
    }
}

fn structure(out: &mut Writer) {
    out.put("struct ").name().put(" {").indented(|out| {
        out.repeat(2..=5, "", |out| variables(out.line()));
    });
    out.line().put("};");
}

fn variables(out: &mut Writer) {
    out.with(base_type).repeat(1..=3, ", ", |out| {
        if out.name().chance(15) {
            out.put("[").number_in(1..=256).put("]");
        }
    });
    out.put(";");
}

fn base_type(out: &mut Writer) {
    out.one_of(&["int ", "int ", "int ", "double ", "char ", "struct Point "]);
}

fn function(out: &mut Writer) {
    out.put("/* ").words(5..=12).put(" */").line();
    out.one_of(&["void ", "int ", "double ", "char *"]).name();
    out.put("(").repeat(0..=3, ", ", parameter).put(") {");
    out.indented(|out| {
        out.repeat(1..=3, "", |out| variables(out.line()));
        out.line().with(assignment).put(";");
        out.repeat(2..=8, "", statement);
        out.line().put("return ").with(expression).put(";");
    });
    out.line().put("}");
}

fn parameter(out: &mut Writer) {
    if out.with(base_type).name().chance(15) {
        out.put("[]");
    }
}

fn block(out: &mut Writer) {
    out.put(" {").indented(|out| {
        out.repeat(1..=3, "", statement);
    });
    out.line().put("}");
}

fn statement(out: &mut Writer) {
    if out.chance(10) {
        out.line().put("// ").words(3..=9);
    }
    let last_choice = if out.depth() < MAX_DEPTH { 100 } else { 76 };
    match out.line().between(1..=last_choice) {
        1..=56 => out.with(assignment).put(";"),
        57..=68 => out.with(call).put(";"),
        69..=73 => out.put("puts(\"").words(1..=5).put("\\n\");"),
        74..=76 => out.put("if (").with(condition).put(") break;"),
        77..=88 => {
            out.put("if (").with(condition).put(")").with(block);
            if out.chance(40) {
                out.put(" else").with(block);
            }
            out
        }
        89..=93 => out.put("while (").with(condition).put(")").with(block),
        _ => out.put("for (i = 0; i < ").name().put("; i = i + 1)").with(block),
    };
}

fn assignment(out: &mut Writer) {
    out.with(place).put(" = ").with(expression);
}

fn place(out: &mut Writer) {
    match out.name().between(1..=100) {
        1..=12 => out.put("[").with(expression).put("]"),
        13..=20 => out.put(".").name(),
        _ => out,
    };
}

fn call(out: &mut Writer) {
    out.name().put("(").repeat(0..=3, ", ", expression).put(")");
}

fn condition(out: &mut Writer) {
    if out.chance(8) {
        out.put("!").with(place);
    } else {
        out.with(expression).one_of(&[" == ", " != ", " < ", " <= ", " > ", " >= "]).with(operand);
    }
    if out.chance(20) {
        out.one_of(&[" && ", " || "]).with(condition);
    }
}

fn expression(out: &mut Writer) {
    operand(out);
    while out.chance(35) {
        out.with(operator).with(operand);
    }
}

fn operator(out: &mut Writer) {
    out.one_of(&[" + ", " + ", " - ", " * ", " / "]);
}

fn operand(out: &mut Writer) {
    match out.between(1..=100) {
        1..=56 => out.with(place),
        57..=80 => out.number(),
        81..=86 => out.one_of(&["0.5", "3.14", "1e-6", "0xff", "'a'", r"'\n'"]),
        87..=89 => out.put("-").name(),
        90..=91 => out.one_of(&["(int)", "(double)"]).with(place),
        92..=95 => out.with(call),
        _ => out.put("(").with(operand).with(operator).with(expression).put(")"),
    };
}
