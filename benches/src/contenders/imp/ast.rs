//! The AST that winnow, peg and lalrpop build for IMP, and its walk.
//!
//! `T` is a slice of the input: `&str`, or `&[u8]` for a parser that is faster on bytes.

// A real user would read the fields that the checksum has no use for.
#![allow(dead_code)]

use crate::checksum::Checksum;

pub type Code<T> = Vec<Instruction<T>>;

pub enum Instruction<T> {
    Assign(T, Expr<T>),
    If(Box<If<T>>),
    While(Box<Cond<T>>, Code<T>),
    For(Box<For<T>>),
    Print(T),
    Read(T),
}

pub struct If<T> {
    pub cond: Cond<T>,
    pub then: Code<T>,
    pub otherwise: Option<Code<T>>,
}

pub struct For<T> {
    pub variable: T,
    pub from: Expr<T>,
    pub by: Option<Expr<T>>,
    pub to: Expr<T>,
    pub body: Code<T>,
}

pub enum Expr<T> {
    Name(T),
    Number(T),
    Neg(Box<Self>),
    Binary(Op, Box<(Self, Self)>),
}

pub enum Cond<T> {
    Compare(Expr<T>, Comp, Expr<T>),
    Not(Box<Self>),
    And(Box<(Self, Self)>),
    Or(Box<(Self, Self)>),
}

#[derive(Clone, Copy)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Clone, Copy)]
pub enum Comp {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl<T> Expr<T> {
    pub fn binary(lhs: Self, op: Op, rhs: Self) -> Self {
        Self::Binary(op, Box::new((lhs, rhs)))
    }
}

pub fn walk<T: AsRef<[u8]>>(code: &[Instruction<T>], sum: &mut Checksum) {
    for instruction in code {
        sum.branches += 1;
        match instruction {
            Instruction::Assign(_, value) => walk_expr(value, sum),
            Instruction::If(choice) => {
                walk_cond(&choice.cond, sum);
                walk(&choice.then, sum);
                if let Some(otherwise) = &choice.otherwise {
                    walk(otherwise, sum);
                }
            }
            Instruction::While(cond, body) => {
                walk_cond(cond, sum);
                walk(body, sum);
            }
            Instruction::For(count) => {
                walk_expr(&count.from, sum);
                if let Some(by) = &count.by {
                    walk_expr(by, sum);
                }
                walk_expr(&count.to, sum);
                walk(&count.body, sum);
            }
            Instruction::Print(_) | Instruction::Read(_) => {}
        }
    }
}

fn walk_cond<T: AsRef<[u8]>>(cond: &Cond<T>, sum: &mut Checksum) {
    match cond {
        Cond::Compare(lhs, _, rhs) => {
            walk_expr(lhs, sum);
            walk_expr(rhs, sum);
        }
        Cond::Not(operand) => walk_cond(operand, sum),
        Cond::And(operands) | Cond::Or(operands) => {
            walk_cond(&operands.0, sum);
            walk_cond(&operands.1, sum);
        }
    }
}

fn walk_expr<T: AsRef<[u8]>>(expr: &Expr<T>, sum: &mut Checksum) {
    match expr {
        Expr::Name(text) | Expr::Number(text) => sum.leaf(text),
        Expr::Neg(operand) => walk_expr(operand, sum),
        Expr::Binary(_, operands) => {
            walk_expr(&operands.0, sum);
            walk_expr(&operands.1, sum);
        }
    }
}
