//! Runs IMP on its typed views, with 64-bit integers.

use std::collections::HashMap;
use std::io::Write;

use imp_grammars::imp::Token;
use imp_grammars::imp::ast::{
    BinOpKind, Code, CompKind, Cond, CondKind, ExprArith, ExprArithKind, For, ForKind, IfKind,
    Instruction, InstructionKind, OpKind, SimpleCond,
};
use imp_parser::Position;

const OVERFLOW: &str = "the result does not fit in 64 bits";

pub(crate) struct Fault {
    pub(crate) position: Position,
    pub(crate) message: String,
}

fn fault(position: Position, message: impl ToString) -> Fault {
    Fault { position, message: message.to_string() }
}

pub(crate) struct Interpreter<'t, 'io> {
    variables: HashMap<&'t str, i64>,
    input: &'io mut dyn Iterator<Item = String>,
    output: &'io mut dyn Write,
}

impl<'t, 'io> Interpreter<'t, 'io> {
    pub(crate) fn new(
        input: &'io mut dyn Iterator<Item = String>,
        output: &'io mut dyn Write,
    ) -> Self {
        Self { variables: HashMap::new(), input, output }
    }

    pub(crate) fn code(&mut self, code: Code<'t>) -> Result<(), Fault> {
        code.items().try_for_each(|instruction| self.instruction(instruction))
    }

    fn instruction(&mut self, instruction: Instruction<'t>) -> Result<(), Fault> {
        match instruction.kind() {
            InstructionKind::Assign { assign } => {
                self.variables.insert(assign.var().text(), self.value(assign.value())?);
            }
            InstructionKind::If { branch } => match branch.kind() {
                IfKind::If { cond, then } | IfKind::IfElse { cond, then, .. }
                    if self.holds(cond)? =>
                {
                    self.code(then)?
                }
                IfKind::IfElse { otherwise, .. } => self.code(otherwise)?,
                IfKind::If { .. } => {}
            },
            InstructionKind::While { repeat } => {
                while self.holds(repeat.cond())? {
                    self.code(repeat.body())?;
                }
            }
            InstructionKind::For { count } => self.count(count)?,
            InstructionKind::Print { print } => {
                let value = self.variable(print.var())?;
                writeln!(self.output, "{value}").map_err(|error| fault(print.position(), error))?;
            }
            InstructionKind::Read { read } => {
                let var = read.var();
                let fail = |message| fault(var.position(), message);
                let word = self
                    .input
                    .next()
                    .ok_or_else(|| fail(format!("there is no more input for `{var}`")))?;
                let value = word
                    .parse()
                    .map_err(|_| fail(format!("the input `{word}` is not a 64-bit integer")))?;
                self.variables.insert(var.text(), value);
            }
        }
        Ok(())
    }

    /// The bounds are inclusive, and worked out once.
    fn count(&mut self, count: For<'t>) -> Result<(), Fault> {
        let (var, from, step, to, body) = match count.kind() {
            ForKind::Simple { var, from, to, body } => (var, from, 1, to, body),
            ForKind::Stepped { var, from, by, to, body } => match self.value(by)? {
                0 => return Err(fault(by.position(), "a step of 0 would never end")),
                step => (var, from, step, to, body),
            },
        };
        let (from, to) = (self.value(from)?, self.value(to)?);
        let values = std::iter::successors(Some(from), |value| value.checked_add(step));
        values.take_while(|&value| if step > 0 { value <= to } else { value >= to }).try_for_each(
            |value| {
                self.variables.insert(var.text(), value);
                self.code(body)
            },
        )
    }

    fn variable(&self, var: Token<'t>) -> Result<i64, Fault> {
        let value = self.variables.get(var.text()).copied();
        value.ok_or_else(|| fault(var.position(), format!("`{var}` has no value yet")))
    }

    fn value(&self, expr: ExprArith<'t>) -> Result<i64, Fault> {
        match expr.kind() {
            ExprArithKind::Var { var } => self.variable(var),
            ExprArithKind::Number { number } => number
                .text()
                .parse()
                .map_err(|_| fault(number.position(), "this number does not fit in 64 bits")),
            ExprArithKind::Paren { inner } => self.value(inner),
            ExprArithKind::Neg { operand } => {
                self.value(operand)?.checked_neg().ok_or_else(|| fault(expr.position(), OVERFLOW))
            }
            ExprArithKind::Binary { lhs, op, rhs } => {
                let (lhs, rhs) = (self.value(lhs)?, self.value(rhs)?);
                let result = match op.kind() {
                    OpKind::Add => lhs.checked_add(rhs),
                    OpKind::Sub => lhs.checked_sub(rhs),
                    OpKind::Mul => lhs.checked_mul(rhs),
                    OpKind::Div if rhs == 0 => {
                        return Err(fault(op.position(), "division by zero"));
                    }
                    OpKind::Div => lhs.checked_div(rhs),
                };
                result.ok_or_else(|| fault(op.position(), OVERFLOW))
            }
        }
    }

    fn holds(&self, cond: Cond<'t>) -> Result<bool, Fault> {
        Ok(match cond.kind() {
            CondKind::Simple { test } => self.compare(test)?,
            CondKind::Not { test } => !self.compare(test)?,
            CondKind::Binary { lhs, op, rhs } => match op.kind() {
                BinOpKind::And => self.holds(lhs)? && self.holds(rhs)?,
                BinOpKind::Or => self.holds(lhs)? || self.holds(rhs)?,
            },
        })
    }

    fn compare(&self, test: SimpleCond<'t>) -> Result<bool, Fault> {
        let (lhs, rhs) = (self.value(test.lhs())?, self.value(test.rhs())?);
        Ok(match test.comp().kind() {
            CompKind::Eq => lhs == rhs,
            CompKind::Ge => lhs >= rhs,
            CompKind::Gt => lhs > rhs,
            CompKind::Le => lhs <= rhs,
            CompKind::Lt => lhs < rhs,
            CompKind::Ne => lhs != rhs,
        })
    }
}
