//! Runs a grammar with no compile step: on `imp-parser`'s table engine, with an automaton as the
//! lexer.
//!
//! This library is an internal part of the `imp` command, shared with the project's tests. Its
//! interface changes with any release.
#![doc(hidden)]

use imp_analysis::ids::{self, Id};
use imp_analysis::{Analysis, tables};
use imp_core::lookahead::{self, Stacks, Symbol};
use imp_parser::__private as rt;
use imp_parser::{Language, Lexeme};

/// The parser of a grammar that is read at run time.
pub type Parser<'t> = rt::Runner<'t, Dynamic, ()>;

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
        kind.map_or(rt::TokenId::INVALID, tables::token)
    }
}

/// A grammar's tables.
pub struct Interpreter {
    tables: rt::Tables,
    starts: Vec<rt::NontermId>,
}

impl Interpreter {
    /// `None` if the grammar has no lexer. With a lexer but no plan, it can only [`lex`](Self::lex).
    pub fn new(analysis: &Analysis) -> Option<Self> {
        let (grammar, lexicon) = (analysis.grammar.as_ref()?, analysis.lexicon.as_ref()?);
        let plan = analysis.plan.as_ref();
        let scanner = rt::Scanner::Automaton(tables::automaton(lexicon, |_| true));
        let starts = plan.iter().flat_map(|plan| &plan.bnf.starts);
        Some(Self {
            tables: tables::build(grammar, lexicon, plan, scanner),
            starts: starts.copied().map(tables::nonterminal).collect(),
        })
    }

    /// The tokens of `text`.
    pub fn lex(&self, text: &str) -> Vec<Lexeme<Option<ids::TokenId>>> {
        rt::lex::<Dynamic>(&self.tables, text)
    }

    /// For a grammar that looks ahead: the rules of the plan that derive `text` from this one of the
    /// start rules, each with the position of its production. They end at an error.
    pub fn derivation(&self, start: usize, text: &str) -> Vec<(ids::NontermId, usize)> {
        let kinds = self.lex(text).into_iter().map(|lexeme| Dynamic::token_id(lexeme.kind));
        let symbols: Vec<_> =
            kinds.chain([rt::TokenId::END]).map(|it| Symbol::of(it, &self.tables)).collect();
        let mut stacks = Stacks::new(&self.tables, lookahead::budget(text.len()));
        let (choices, _) = stacks.derive(self.starts[start], &symbols);
        choices
            .into_iter()
            .map(|(rule, position)| (Id::new(rule.0.into()), position.into()))
            .collect()
    }

    /// The parser for this one of the grammar's start rules; `None` if there is no plan.
    pub fn parser(&self, start: usize) -> Option<Parser<'_>> {
        Some(Parser::new(&self.tables, *self.starts.get(start)?, None))
    }
}
