//! What each word of the file refers to. Tokens come into being as they are declared or used.

use std::collections::HashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Declared, Definition, Grammar, Name, Notation, Rule, Symbol, Token};
use crate::ids::{RuleId, TokenId};
use crate::source::Span;
use crate::spelling;
use crate::syntax::{self, Reference, Spelling};
use crate::token_set::TokenSet;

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
    /// The words of `%epsilon`.
    pub(super) epsilons: Vec<String>,
    /// The words of `%eof`.
    pub(super) eofs: Vec<String>,
}

impl Names {
    pub(super) fn new(grammar: &mut Grammar) -> Self {
        let end = Name { text: "$".to_owned(), span: Span::default() };
        grammar.tokens.push(undeclared(end, Definition::End));
        Self::default()
    }

    pub(super) fn rule(&self, name: &str) -> Option<RuleId> {
        self.rules.get(name).copied()
    }

    /// The rule that a directive names.
    pub(super) fn find_rule(&self, name: &Name, grammar: &Grammar) -> Result<RuleId, Diagnostic> {
        self.rule(&name.text).ok_or_else(|| {
            Diagnostic::new(Code::Undefined, format!("there is no rule `{}`", name.text))
                .at(name.span, "")
                .suggest(name, grammar.rules.values().map(|rule| rule.name.as_str()))
        })
    }

    /// Whether it is a name that the grammar gives no meaning, so that a built-in one can apply.
    fn is_free(&self, Reference { spelling, name }: &Reference, grammar: &Grammar) -> bool {
        let may_be_rule = (*spelling == Spelling::Angle) == grammar.style.angles;
        matches!(spelling, Spelling::Word | Spelling::Angle)
            && !(may_be_rule && self.rules.contains_key(&name.text))
            && !self.named.contains_key(&name.text)
    }

    pub(super) fn means_empty(&self, word: &Reference, grammar: &Grammar) -> bool {
        let text = &word.name.text;
        let is_spelt_so = self.epsilons.contains(text)
            || spelling::is_epsilon(text)
            || (word.spelling == Spelling::Angle && text.eq_ignore_ascii_case("empty"));
        is_spelt_so && self.is_free(word, grammar)
    }

    pub(super) fn means_end(&self, word: &Reference, grammar: &Grammar) -> bool {
        let is_spelt_so = word.name.text == "EOF" || self.eofs.contains(&word.name.text);
        word.spelling == Spelling::End || (is_spelt_so && self.is_free(word, grammar))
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
        written: &syntax::Rule,
        grammar: &mut Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RuleId {
        let Name { text: name, span } = written.name.clone();
        let id = *self.rules.entry(name.clone()).or_insert_with(|| {
            if let Some(&token) = self.named.get(&name)
                && grammar.tokens[token].declared == Some(Declared::Bare)
                && !grammar.style.angles
            {
                let message = format!("`{name}` is both a rule and a token");
                let error = Diagnostic::new(Code::Duplicate, message).at(span, "a rule here");
                diagnostics.push(error.at(grammar.tokens[token].span, "a token here"));
            }
            grammar.rules.push(Rule {
                name,
                span,
                doc: Vec::new(),
                alternatives: Vec::new(),
                greedy: TokenSet::default(),
                may_look_ahead: false,
            })
        });
        grammar.rules[id].doc.extend_from_slice(&written.doc);
        id
    }

    pub(super) fn resolve(
        &mut self,
        Reference { spelling, name }: Reference,
        grammar: &mut Grammar,
    ) -> Symbol {
        let rule = self.rule(&name.text).map(Symbol::Rule);
        let named = self.named.get(&name.text).copied();
        let declared = named.and_then(|token| grammar.tokens[token].declared);
        let token = match (spelling, rule, named) {
            (Spelling::Angle, Some(rule), _) if grammar.style.angles => return rule,
            (Spelling::Word, Some(rule), _) if !grammar.style.angles => return rule,
            (Spelling::Angle | Spelling::Word, _, Some(token)) if declared.is_some() => token,
            (Spelling::Quoted, _, Some(token)) if declared == Some(Declared::Quoted) => token,
            (Spelling::Angle, ..) => {
                // An undefined name is an error, so no later pass sees this stand-in.
                self.undefined.push(name);
                TokenId::END
            }
            (Spelling::Word, ..) if grammar.style.notation == Notation::Plain => {
                if !self.fixed.contains_key(&name.text) {
                    self.keywords.push(name.clone());
                }
                self.fixed_token(name, grammar)
            }
            (Spelling::Word | Spelling::Class, ..) => *(self.named.entry(name.text.clone()))
                .or_insert_with(|| grammar.tokens.push(undeclared(name, Definition::Missing))),
            (Spelling::End, ..) => TokenId::END,
            (Spelling::Quoted | Spelling::Operator, ..) => self.fixed_token(name, grammar),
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
    pub(super) fn token(&self, argument: &Reference) -> Option<TokenId> {
        let text = argument.name.text.as_str();
        let class = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let (named, fixed) = (self.named.get(text), self.fixed.get(text));
        match argument.spelling {
            Spelling::Quoted => fixed.or(named),
            _ => named.or(fixed).or_else(|| self.named.get(class?)),
        }
        .copied()
    }
}

fn undeclared(name: Name, definition: Definition) -> Token {
    Token { name: name.text, span: name.span, doc: Vec::new(), definition, declared: None }
}
