//! A grammar, its lexicon and its plan → the [`Tables`] that the runtime works from.
//!
//! This is the only such conversion: the macro prints its result, and `imp` runs it.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use imp_core::automaton::Automaton;
use imp_core::tables::{self as rt, Run, Tables};

use crate::bnf::Op;
use crate::grammar::Grammar;
use crate::ids::{Id, MarkId, NontermId, TokenId};
use crate::lexicon::{Lexicon, Meaning};
use crate::plan::Plan;
use crate::token_set::TokenSet;

/// Without a `plan`, the tables can only find tokens.
pub fn build(
    grammar: &Grammar,
    lexicon: &Lexicon,
    plan: Option<&Plan>,
    scanner: rt::Scanner,
) -> Tables {
    let mut lists = Lists::default();
    if let Some(plan) = plan {
        for rule in plan.bnf.rules.ids() {
            lists.add_nonterminal(plan, rule);
        }
    }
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
        blanks: lexicon.blanks.iter().fold(0, |bits, blank| bits | 1 << blank),
        comments: comments.collect(),
        ignores_case: grammar.ignores_case,
        tokens: tokens.collect(),
        soft: grammar.soft.iter().map(|&(keyword, class)| (token(keyword), token(class))).collect(),
        rule_names: grammar.rules.values().map(|rule| intern(&rule.name)).collect(),
        alternatives: grammar
            .alternatives
            .values()
            .map(|it| rt::RuleId(narrow(it.rule.index())))
            .collect(),
        nonterminals: lists.nonterminals.into(),
        productions: lists.productions.into(),
        ops: lists.ops.into(),
        arguments: lists.arguments.into(),
        sets: lists.sets.into(),
    }
}

/// The lexer's automaton, for the lexemes whose first byte `covers` picks.
pub fn automaton(lexicon: &Lexicon, covers: impl Fn(u8) -> bool) -> Automaton {
    let table = lexicon.automaton.table(covers);
    let cells = table.rows.iter().flat_map(|(_, row)| row);
    let accepted = |pattern: usize| lexeme(lexicon.patterns[pattern].meaning);
    Automaton {
        classes: table.classes.to_vec().into(),
        width: table.rows[0].1.len(),
        cells: cells.flat_map(|&state| narrow(state).to_le_bytes()).collect(),
        accepts: table.rows.iter().map(|row| row.0.map_or(rt::TokenId::END, accepted)).collect(),
    }
}

/// What a scanner gives for a match of a pattern.
pub fn lexeme(meaning: Meaning) -> rt::TokenId {
    match meaning {
        Meaning::Token(id) => token(id),
        Meaning::Comment(index) => rt::TokenId(rt::TokenId::COMMENT.0 + narrow(index)),
        Meaning::Skip => rt::TokenId::SKIP,
    }
}

/// A token, as the tables number it.
pub fn token(id: TokenId) -> rt::TokenId {
    rt::TokenId(narrow(id.index()))
}

/// A rule of the plan, as the tables number it.
pub fn nonterminal(id: NontermId) -> rt::NontermId {
    rt::NontermId(narrow(id.index()))
}

fn mark(id: MarkId) -> rt::MarkId {
    rt::MarkId(narrow(id.index()))
}

fn narrow(index: usize) -> u16 {
    u16::try_from(index).expect("the analysis's limits keep every id within 16 bits")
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

/// The lists that hold the plan.
#[derive(Default)]
struct Lists {
    nonterminals: Vec<rt::Nonterminal>,
    productions: Vec<rt::Production>,
    ops: Vec<rt::Op>,
    arguments: Vec<rt::MarkId>,
    sets: Vec<u64>,
    /// Equal sets share their words.
    known_sets: HashMap<TokenSet, Run>,
}

/// Appends `values` to `list`, and gives their place.
fn append<T>(list: &mut Vec<T>, values: impl IntoIterator<Item = T>) -> Run {
    let start = list.len() as u32;
    list.extend(values);
    Run(start, list.len() as u32)
}

impl Lists {
    fn add_nonterminal(&mut self, plan: &Plan, rule: NontermId) {
        let mut productions = Vec::new();
        for (production, entry) in
            plan.bnf.rules[rule].productions.iter().zip(&plan.table.rows[rule])
        {
            let ops: Vec<_> = production.steps.iter().map(|step| self.op(&step.op)).collect();
            let first = self.set(&entry.outlook.first);
            productions.push(rt::Production { first, ops: append(&mut self.ops, ops) });
        }
        let nonterminal = rt::Nonterminal {
            rule: plan.written_rule(rule).map(|rule| rt::RuleId(narrow(rule.index()))),
            first: self.set(&plan.table.first.rule(rule).first),
            fallback: plan.fallback(rule).map(narrow),
            shortest: narrow(plan.shortest[rule]),
            marks: narrow(plan.marks(rule)),
            productions: append(&mut self.productions, productions),
        };
        self.nonterminals.push(nonterminal);
    }

    fn op(&mut self, op: &Op) -> rt::Op {
        match op {
            Op::Token(id) => rt::Op::Token(token(*id)),
            Op::Hold(id) => rt::Op::Hold(token(*id)),
            Op::Call(rule, marks) => {
                let marks = append(&mut self.arguments, marks.iter().copied().map(mark));
                rt::Op::Call(nonterminal(*rule), marks)
            }
            Op::Open(id) => rt::Op::Open(mark(*id)),
            Op::Close(alternative, id) => {
                rt::Op::Close(rt::AltId(narrow(alternative.index())), mark(*id))
            }
            Op::Release => rt::Op::Release,
            Op::Unless(tokens) => rt::Op::Unless(self.set(tokens)),
        }
    }

    fn set(&mut self, tokens: &TokenSet) -> Run {
        let words = tokens.words().iter().copied();
        *self.known_sets.entry(tokens.clone()).or_insert_with(|| append(&mut self.sets, words))
    }
}
