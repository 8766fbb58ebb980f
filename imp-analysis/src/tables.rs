//! A grammar, its lexicon and its plan → the [`Tables`] that the runtime works from.
//!
//! This is the only such conversion: the macro prints its result, and `imp` runs it.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use imp_core::automaton::Automaton;
use imp_core::tables::{self as rt, Tables};
pub use imp_planner::tables::{NO_SCANNER, nonterminal, token};
use imp_planner::tables::{narrow, syntax};

use crate::Plan;
use crate::grammar::Grammar;
use crate::ids::Id;
use crate::lexicon::{Lexicon, Meaning};

/// Without a `plan`, the tables can only find tokens.
pub fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    plan: Option<&Plan>,
    scanner: rt::Scanner,
) -> Tables {
    let comments = grammar.comments.iter().map(|comment| rt::Comment {
        open: intern(&comment.open.text),
        close: comment.close.as_deref().map(intern),
        nested: comment.nested,
    });
    let tokens = grammar.tokens.values().map(|token| rt::TokenInfo {
        name: intern(&token.name),
        text: token.fixed_text().map(intern),
    });
    Tables {
        scanner,
        context: lexicon.context.clone(),
        blanks: lexicon.blanks.iter().fold(0, |bits, blank| bits | 1 << blank),
        comments: comments.collect(),
        ignores_case: grammar.ignores_case,
        tokens: tokens.collect(),
        rule_names: grammar.rules.values().map(|rule| intern(&rule.name)).collect(),
        alternatives: grammar
            .alternatives
            .values()
            .map(|it| rt::RuleId(narrow(it.rule.index())))
            .collect(),
        ..syntax(grammar, plan)
    }
}

/// The lexer's automaton, for the lexemes whose first byte `covers` picks.
pub fn automaton(lexicon: &Lexicon, covers: impl Fn(u8) -> bool) -> Automaton {
    if let Some(table) = &lexicon.by_rules {
        return table.clone();
    }
    lexicon.automaton.table(covers, |pattern| lexeme(lexicon.patterns[pattern].meaning))
}

/// What a scanner gives for a match of a pattern.
pub fn lexeme(meaning: Meaning) -> rt::TokenId {
    match meaning {
        Meaning::Token(id) => token(id),
        Meaning::Comment(index) => rt::TokenId(rt::TokenId::COMMENT.0 + narrow(index)),
        Meaning::Skip => rt::TokenId::SKIP,
    }
}

/// Nodes, tokens and errors give their names as `&'static str`, so a name must outlive its tables.
/// Each different name is stored once, however often a grammar is read again.
fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name) {
        return known;
    }
    let new = String::from(name).leak();
    names.insert(new);
    new
}
