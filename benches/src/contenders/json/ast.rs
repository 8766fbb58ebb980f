//! The AST that winnow, peg and lalrpop build for JSON, and its walk.
//!
//! `T` is a slice of the input: `&str`, or `&[u8]` for a parser that is faster on bytes.
//! Strings keep their quotes and escapes.

// A real user would read the fields that the checksum has no use for.
#![allow(dead_code)]

use crate::checksum::Checksum;

pub enum Value<T> {
    Object(Vec<(T, Self)>),
    Array(Vec<Self>),
    String(T),
    Number(T),
    Bool(bool),
    Null,
}

pub fn walk<T: AsRef<[u8]>>(value: &Value<T>, sum: &mut Checksum) {
    match value {
        Value::Object(members) => {
            sum.branches += 1;
            for (key, value) in members {
                sum.key(key);
                walk(value, sum);
            }
        }
        Value::Array(items) => {
            sum.branches += 1;
            items.iter().for_each(|item| walk(item, sum));
        }
        _ => sum.leaves += 1,
    }
}
