//! Fits a node's children to its alternative again, to tell which part each belongs to.
//!
//! Groups make no nodes, so in `for ( expr? ; expr? ; expr? )` only the neighbours say which `expr`
//! is there. The alternative is a regular expression over symbols, and this is its matcher.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::store::Handle;
use crate::tables::{RuleId, TokenId};

/// What a child is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A token of this kind.
    Token(TokenId),
    /// A node of this rule.
    Rule(RuleId),
}

impl Symbol {
    #[inline]
    pub(super) fn of(child: Handle<'_>) -> Self {
        let words = child.words();
        if words.is_node(child.index) {
            Self::Rule(child.rule())
        } else {
            Self::Token(words.token(child.index).kind)
        }
    }
}

/// One instruction of a matcher. Past the last one, all children must have been taken.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Take this child.
    Child(Symbol),
    /// Go on; and if that fails, go to this instruction.
    Fork(u32),
    /// Go to this instruction.
    Jump(u32),
    /// A marked part begins. They do not nest.
    Begin,
    /// The part ends, and has this mark.
    End(u16),
}

/// The marked parts of the first fit, as ranges of `children`.
pub(super) fn fit(shape: &[Shape], children: &[Symbol]) -> Option<Vec<(u16, Range<usize>)>> {
    // No fork is tried twice at one child, which keeps the time linear.
    let mut tried = vec![0_u64; (shape.len() * (children.len() + 1)).div_ceil(64)];
    let mut parts = Vec::new();
    let mut choices = vec![(0, 0, 0, 0)];
    while let Some((mut at, mut child, mut begin, kept)) = choices.pop() {
        parts.truncate(kept);
        loop {
            match shape.get(at) {
                None if child == children.len() => return Some(parts),
                Some(Shape::Child(symbol)) if children.get(child) == Some(symbol) => child += 1,
                None | Some(Shape::Child(_)) => break,
                Some(Shape::Fork(other)) => {
                    let bit = child * shape.len() + at;
                    if tried[bit / 64] >> (bit % 64) & 1 == 1 {
                        break;
                    }
                    tried[bit / 64] |= 1 << (bit % 64);
                    choices.push((*other as usize, child, begin, parts.len()));
                }
                Some(Shape::Jump(target)) => {
                    at = *target as usize;
                    continue;
                }
                Some(Shape::Begin) => begin = child,
                Some(Shape::End(mark)) => parts.push((*mark, begin..child)),
            }
            at += 1;
        }
    }
    None
}
