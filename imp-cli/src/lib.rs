//! Runs a grammar with no compile step: a plan → tables for `imp-parser`'s table engine, with the
//! analysis's automaton as the lexer.
//!
//! This library is an internal part of the `imp` command, shared with the project's tests. Its
//! interface changes with any release.
#![doc(hidden)]

use imp_analysis::bnf::Op;
use imp_analysis::grammar::Grammar;
use imp_analysis::ids::{self, Id};
use imp_analysis::lexicon::{Lexicon, Meaning};
use imp_analysis::{Analysis, Plan};
use imp_parser::__private as rt;
use imp_parser::{Language, Lexeme, Parser};

/// The language of any grammar that is read at run time. Its kinds are the analysis's ids.
#[derive(Clone, Copy, Debug)]
pub enum Dynamic {}

impl Language for Dynamic {
    type NodeKind = ids::RuleId;
    /// `None` is text that is no token.
    type TokenKind = Option<ids::TokenId>;

    fn node_kind(rule: rt::RuleId) -> Self::NodeKind {
        Id::new(rule.0.into())
    }

    fn token_kind(token: rt::TokenId) -> Self::TokenKind {
        (token != rt::TokenId::INVALID).then(|| Id::new(token.0.into()))
    }

    fn token_id(kind: Self::TokenKind) -> rt::TokenId {
        kind.map_or(rt::TokenId::INVALID, token_id)
    }
}

/// A grammar's tables. They are leaked, since trees and errors refer to them as to static data.
#[derive(Clone, Copy)]
pub struct Interpreter {
    tables: &'static rt::Tables,
    starts: &'static [rt::NontermId],
}

impl Interpreter {
    /// `None` if the grammar has no lexer. With a lexer but no plan, it can only [`lex`](Self::lex).
    pub fn new(analysis: &Analysis) -> Option<Self> {
        let (grammar, lexicon) = (analysis.grammar.as_ref()?, analysis.lexicon.clone()?);
        let plan = analysis.plan.as_ref();
        let starts = plan.iter().flat_map(|plan| &plan.bnf.starts);
        Some(Self {
            tables: Box::leak(Box::new(tables(grammar, lexicon, plan))),
            starts: leak(starts.map(|&start| rt::NontermId(narrow(start.index())))),
        })
    }

    /// The tokens of `text`.
    pub fn lex(self, text: &str) -> Vec<Lexeme<Option<ids::TokenId>>> {
        rt::lex::<Dynamic>(self.tables, text)
    }

    /// The parser for this one of the grammar's start rules; `None` if there is no plan.
    pub fn parser(self, start: usize) -> Option<Parser<Dynamic, ()>> {
        Some(rt::parser(self.tables, *self.starts.get(start)?, None))
    }
}

struct Scanner(Lexicon);

impl rt::Scan for Scanner {
    fn is_blank(&self, byte: u8) -> bool {
        self.0.blanks.contains(&byte)
    }

    fn scan(&self, input: &[u8]) -> (rt::TokenId, usize) {
        let (winner, length) = self.0.automaton.longest_match(input);
        let kind = match winner.map(|index| self.0.patterns[index].meaning) {
            Some(Meaning::Token(token)) => token_id(token),
            Some(Meaning::Comment(index)) => rt::TokenId(rt::TokenId::COMMENT.0 + narrow(index)),
            Some(Meaning::Skip) => rt::TokenId::SKIP,
            None => rt::TokenId::INVALID,
        };
        (kind, length)
    }
}

fn narrow(index: usize) -> u16 {
    u16::try_from(index).expect("the analysis's limits keep every id within 16 bits")
}

fn leak<T>(values: impl Iterator<Item = T>) -> &'static [T] {
    values.collect::<Vec<_>>().leak()
}

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn token_id(token: ids::TokenId) -> rt::TokenId {
    rt::TokenId(narrow(token.index()))
}

fn rule_id(rule: ids::RuleId) -> rt::RuleId {
    rt::RuleId(narrow(rule.index()))
}

fn set(tokens: &imp_analysis::TokenSet) -> rt::TokenSet {
    rt::TokenSet(tokens.words().to_vec().leak())
}

fn tables(grammar: &Grammar, lexicon: Lexicon, plan: Option<&Plan>) -> rt::Tables {
    rt::Tables {
        scanner: Box::leak(Box::new(Scanner(lexicon))),
        comments: leak(grammar.comments.iter().map(|comment| rt::Comment {
            open: text(&comment.open.text),
            close: comment.close.as_deref().map(text),
            nested: comment.nested,
        })),
        ignores_case: grammar.ignores_case,
        tokens: leak(
            grammar
                .tokens
                .values()
                .map(|token| rt::TokenInfo(text(&token.name), token.fixed_text().map(text))),
        ),
        soft: leak(
            grammar.soft.iter().map(|&(keyword, class)| (token_id(keyword), token_id(class))),
        ),
        rule_names: leak(grammar.rules.values().map(|rule| text(&rule.name))),
        alternatives: leak(
            grammar.alternatives.values().map(|alternative| rule_id(alternative.rule)),
        ),
        plan: leak(
            plan.iter().flat_map(|plan| plan.bnf.rules.ids().map(|rule| nonterminal(plan, rule))),
        ),
    }
}

fn nonterminal(plan: &Plan, rule: ids::NontermId) -> rt::Nonterminal {
    let productions = plan.bnf.rules[rule].productions.iter().zip(&plan.table.rows[rule]);
    rt::Nonterminal {
        rule: plan.written_rule(rule).map(rule_id),
        first: set(&plan.table.first.rule(rule).first),
        fallback: plan.fallback(rule).map(narrow),
        shortest: narrow(plan.shortest[rule]),
        slots: narrow(plan.marks(rule)),
        productions: leak(productions.map(|(production, entry)| {
            rt::Production(
                set(&entry.outlook.first),
                leak(production.steps.iter().map(|each| step(&each.op))),
            )
        })),
    }
}

fn step(op: &Op) -> rt::Step {
    let slot = |mark: &ids::Mark| rt::Slot(narrow(mark.index()));
    match op {
        Op::Token(token) => rt::Step::Token(token_id(*token)),
        Op::Hold(token) => rt::Step::Hold(token_id(*token)),
        Op::Call(rule, args) => {
            rt::Step::Call(rt::NontermId(narrow(rule.index())), leak(args.iter().map(slot)))
        }
        Op::Open(mark) => rt::Step::Open(slot(mark)),
        Op::Close(alternative, mark) => {
            rt::Step::Close(rt::AltId(narrow(alternative.index())), slot(mark))
        }
        Op::Release => rt::Step::Release,
        Op::Unless(tokens) => rt::Step::Unless(set(tokens)),
    }
}
