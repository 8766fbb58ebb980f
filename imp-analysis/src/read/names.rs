//! What each word of the file refers to. Tokens come into being as they are declared or used.

use std::collections::HashMap;

use super::layout::WrittenRule;
use super::piece::{Kind, Piece};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Declared, Definition, Grammar, Name, Notation, Rule, Symbol, Token};
use crate::ids::{RuleId, TokenId};
use crate::source::Span;

/// How a symbol is spelt where it is used.
#[derive(Clone, Copy)]
pub(super) enum Reference {
    Word,
    Angle,
    Quoted,
    Class,
    Operator,
}

#[derive(Default)]
pub(super) struct Names {
    rules: HashMap<String, RuleId>,
    /// Tokens by name: the declared ones, and classes that are only used.
    named: HashMap<String, TokenId>,
    /// Tokens by their fixed text.
    fixed: HashMap<String, TokenId>,
    /// Each use of a name in angle brackets that is not defined.
    pub(super) undefined: Vec<Name>,
    /// Each bare word that was taken for a keyword, where it is first used.
    pub(super) keywords: Vec<Name>,
}

impl Names {
    pub(super) fn new(grammar: &mut Grammar) -> Self {
        let end = Name { text: "$".to_owned(), span: Span::default() };
        grammar.tokens.push(undeclared(end, Definition::End));
        Self::default()
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    pub(super) fn rule(&self, name: &str) -> Option<RuleId> {
        self.rules.get(name).copied()
    }

    /// Whether the file gives this name a meaning, which then goes before any built-in one.
    pub(super) fn is_defined(&self, piece: &Piece, grammar: &Grammar) -> bool {
        let may_be_rule = (piece.kind == Kind::Angle) == grammar.style.angles;
        (may_be_rule && self.rules.contains_key(&piece.text)) || self.is_declared(&piece.text)
    }

    pub(super) fn declare(
        &mut self,
        token: Token,
        grammar: &mut Grammar,
    ) -> Result<(), Diagnostic> {
        let same_text = token.fixed_text().and_then(|text| self.fixed.get(text));
        if let Some(&earlier) = self.named.get(&token.name).or(same_text) {
            let what = token.fixed_text().filter(|_| same_text.is_some()).unwrap_or(&token.name);
            return Err(Diagnostic::new(Code::Duplicate, format!("`{what}` is declared twice"))
                .at(token.span, "declared again here")
                .at(grammar.tokens[earlier].span, "first declared here"));
        }
        let id = grammar.tokens.push(token);
        let token = &grammar.tokens[id];
        self.named.insert(token.name.clone(), id);
        self.fixed.extend(token.fixed_text().map(|text| (text.to_owned(), id)));
        Ok(())
    }

    pub(super) fn define(
        &mut self,
        written: &WrittenRule,
        grammar: &mut Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RuleId {
        let Name { text: name, span } = written.name.name();
        let id = *self.rules.entry(name.clone()).or_insert_with(|| {
            if let Some(&token) = self.named.get(&name)
                && grammar.tokens[token].declared == Some(Declared::Bare)
                && !grammar.style.angles
            {
                let message = format!("`{name}` is both a rule and a token");
                let error = Diagnostic::new(Code::Duplicate, message).at(span, "a rule here");
                diagnostics.push(error.at(grammar.tokens[token].span, "a token here"));
            }
            grammar.rules.push(Rule { name, span, doc: Vec::new(), alternatives: Vec::new() })
        });
        grammar.rules[id].doc.extend_from_slice(&written.doc);
        id
    }

    pub(super) fn resolve(
        &mut self,
        reference: Reference,
        name: Name,
        grammar: &mut Grammar,
    ) -> Symbol {
        let rule = self.rule(&name.text).map(Symbol::Rule);
        let named = self.named.get(&name.text).copied();
        let declared = named.and_then(|token| grammar.tokens[token].declared);
        let token = match (reference, rule, named) {
            (Reference::Angle, Some(rule), _) if grammar.style.angles => return rule,
            (Reference::Word, Some(rule), _) if !grammar.style.angles => return rule,
            (Reference::Angle | Reference::Word, _, Some(token)) if declared.is_some() => token,
            (Reference::Quoted, _, Some(token)) if declared == Some(Declared::Quoted) => token,
            (Reference::Angle, ..) => {
                // The error that this leads to keeps the stand-in from being seen.
                self.undefined.push(name);
                TokenId::END
            }
            (Reference::Word, ..) if grammar.style.notation == Notation::Plain => {
                if !self.fixed.contains_key(&name.text) {
                    self.keywords.push(name.clone());
                }
                self.fixed_token(name, grammar)
            }
            (Reference::Word | Reference::Class, ..) => *(self.named.entry(name.text.clone()))
                .or_insert_with(|| grammar.tokens.push(undeclared(name, Definition::Missing))),
            (Reference::Quoted | Reference::Operator, ..) => self.fixed_token(name, grammar),
        };
        Symbol::Token(token)
    }

    fn fixed_token(&mut self, name: Name, grammar: &mut Grammar) -> TokenId {
        *self.fixed.entry(name.text.clone()).or_insert_with(|| {
            let definition = Definition::Fixed(name.text.clone());
            grammar.tokens.push(undeclared(name, definition))
        })
    }

    /// The token that an argument of a directive names.
    pub(super) fn token(&self, argument: &Piece) -> Option<TokenId> {
        let text = argument.text.as_str();
        let class = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let (named, fixed) = (self.named.get(text), self.fixed.get(text));
        match argument.kind {
            Kind::Quoted => fixed.or(named),
            _ => named.or(fixed).or_else(|| self.named.get(class?)),
        }
        .copied()
    }
}

fn undeclared(name: Name, definition: Definition) -> Token {
    Token { name: name.text, span: name.span, doc: Vec::new(), definition, declared: None }
}
