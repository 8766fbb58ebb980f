//! imp-parser, on the shipped grammars as they are, walked through the typed views.

use super::{Contender, LOOKS_AHEAD, SUBJECT, accepted, walked};

const TREE: &str = "A node for every rule as written, and every token, in one flat vector";

pub const IMP: Contender = Contender {
    name: SUBJECT,
    tree: TREE,
    parse: |text| accepted(imp::parse(text)),
    walk: |text| walked(imp::parse(text), |tree, sum| imp::code(tree.ast().code(), sum)),
};

pub const JSON: Contender = Contender {
    name: SUBJECT,
    tree: TREE,
    parse: |text| accepted(json::parse(text)),
    walk: |text| walked(json::parse(text), |tree, sum| json::value(tree.ast().value(), sum)),
};

pub const ATOMC: Contender = Contender {
    name: SUBJECT,
    tree: TREE,
    parse: |text| accepted(atomc::parse(text)),
    walk: |text| walked(atomc::parse(text), |tree, sum| atomc::unit(tree.ast(), sum)),
};

/// AtomC's programs are C99's too, whose grammar looks ahead in nearly every statement.
pub const C99: Contender = Contender {
    name: LOOKS_AHEAD,
    tree: TREE,
    parse: |text| accepted(c99::parse(text)),
    walk: |text| walked(c99::parse(text), |tree, sum| c99::tokens(tree.root(), sum)),
};

mod imp {
    use self::ast::*;
    use crate::checksum::Checksum;

    imp_parser::imp_grammar!("../grammars/imp.bnf");

    pub fn code(list: Code<'_>, sum: &mut Checksum) {
        for instruction in list.items() {
            sum.branches += 1;
            match instruction.kind() {
                InstructionKind::Assign { assign } => expr(assign.value(), sum),
                InstructionKind::If { branch } => match branch.kind() {
                    IfKind::If { cond, then } => guarded(cond, &[then], sum),
                    IfKind::IfElse { cond, then, otherwise } => {
                        guarded(cond, &[then, otherwise], sum)
                    }
                },
                InstructionKind::While { repeat } => guarded(repeat.cond(), &[repeat.body()], sum),
                InstructionKind::For { count } => match count.kind() {
                    ForKind::Simple { from, to, body, .. } => counted(&[from, to], body, sum),
                    ForKind::Stepped { from, by, to, body, .. } => {
                        counted(&[from, by, to], body, sum)
                    }
                },
                InstructionKind::Print { .. } | InstructionKind::Read { .. } => {}
            }
        }
    }

    fn guarded(guard: Cond<'_>, bodies: &[Code<'_>], sum: &mut Checksum) {
        match guard.kind() {
            CondKind::Binary { lhs, rhs, .. } => {
                [lhs, rhs].into_iter().for_each(|side| guarded(side, &[], sum))
            }
            CondKind::Not { test } | CondKind::Simple { test } => {
                expr(test.lhs(), sum);
                expr(test.rhs(), sum);
            }
        }
        bodies.iter().for_each(|&body| code(body, sum));
    }

    fn counted(bounds: &[ExprArith<'_>], body: Code<'_>, sum: &mut Checksum) {
        bounds.iter().for_each(|&bound| expr(bound, sum));
        code(body, sum);
    }

    fn expr(node: ExprArith<'_>, sum: &mut Checksum) {
        match node.kind() {
            ExprArithKind::Var { var: leaf } | ExprArithKind::Number { number: leaf } => {
                sum.leaf(leaf.text())
            }
            ExprArithKind::Paren { inner } | ExprArithKind::Neg { operand: inner } => {
                expr(inner, sum)
            }
            ExprArithKind::Binary { lhs, rhs, .. } => {
                expr(lhs, sum);
                expr(rhs, sum);
            }
        }
    }
}

mod json {
    use self::ast::{Value, ValueKind};
    use crate::checksum::Checksum;

    imp_parser::imp_grammar!("../grammars/json.bnf");

    pub fn value(node: Value<'_>, sum: &mut Checksum) {
        match node.kind() {
            ValueKind::Object { object } => {
                sum.branches += 1;
                for member in object.members() {
                    sum.key(member.name().text());
                    value(member.value(), sum);
                }
            }
            ValueKind::Array { array } => {
                sum.branches += 1;
                array.values().for_each(|item| value(item, sum));
            }
            _ => sum.leaves += 1,
        }
    }
}

/// Its two dozen rules are visited by the untyped walk, with the typed view for each statement.
mod atomc {
    use self::ast::{Stm, StmKind, Unit};
    use crate::checksum::Checksum;
    use TokenKind::{CtChar, CtInt, CtReal, CtString, Id};
    use imp_parser::Event;

    imp_parser::imp_grammar!("../grammars/atomc.bnf");

    pub fn unit(unit: Unit<'_>, sum: &mut Checksum) {
        for event in unit.walk() {
            match event {
                Event::Token(token)
                    if matches!(token.kind(), Id | CtInt | CtReal | CtChar | CtString) =>
                {
                    sum.leaf(token.text())
                }
                Event::Enter(node) => match node.cast().map(Stm::kind) {
                    None | Some(StmKind::StmCompound { .. } | StmKind::Expr { .. }) => {}
                    Some(_) => sum.branches += 1,
                },
                _ => {}
            }
        }
    }
}

mod c99 {
    use crate::checksum::Checksum;
    use TokenKind::{
        Break, Character, Floating, For, Identifier, If, Integer, Return, String, While,
    };

    imp_parser::imp_grammar!("../grammars/c99.bnf");

    pub fn tokens(root: Node<'_>, sum: &mut Checksum) {
        for token in root.tokens() {
            match token.kind() {
                If | While | For | Break | Return => sum.branches += 1,
                Identifier | Integer | Floating | Character | String => sum.leaf(token.text()),
                _ => {}
            }
        }
    }
}
