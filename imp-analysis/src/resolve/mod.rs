//! A syntax tree → a [`Grammar`], the same way for every notation.
//!
//! `names` says what each word refers to, `rules` and `lists` look up the words of rules and of
//! directives, and `suspects` reports those that were probably meant otherwise. If no error is
//! added, every symbol is a rule or a token that exists.

mod lists;
mod names;
mod rules;
mod suspects;

use self::names::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Alternative, Grammar};
use crate::limits;
use crate::syntax::{Directive, File};

pub(crate) fn resolve(file: File, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let mut grammar = Grammar { style: file.style, ..Grammar::default() };
    let mut names = Names::new(&mut grammar);
    for directive in &file.directives {
        if let Err(error) = declare(directive, &mut grammar, &mut names) {
            diagnostics.push(error);
        }
    }
    if file.rules.is_empty() {
        return grammar;
    }
    let ids: Vec<_> =
        file.rules.iter().map(|rule| names.define(rule, &mut grammar, diagnostics)).collect();
    lists::choose_starts(&file.directives, &mut grammar, &names, diagnostics);
    let mut is_start = grammar.rules.map(|_| false);
    for &start in &grammar.starts {
        is_start[start] = true;
    }
    for (written, rule) in file.rules.into_iter().zip(ids) {
        let (bodies, mistake) = rules::resolve(written, is_start[rule], &mut grammar, &mut names);
        diagnostics.extend(mistake);
        for body in bodies {
            let id = grammar.alternatives.push(Alternative { rule, body });
            grammar.rules[rule].alternatives.push(id);
        }
    }
    if let Some(error) = too_large(&grammar) {
        // What was made of a file with mistakes need not be what is written in it.
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.push(error);
        }
        return grammar;
    }
    // A rule that could not be read would make the tokens in it look unknown.
    if !diagnostics.iter().any(Diagnostic::is_error) {
        lists::apply(&file.directives, &mut grammar, &names, diagnostics);
    }
    if !file.is_partial {
        suspects::report(&grammar, &names, diagnostics);
    }
    grammar
}

/// Takes in a directive, unless it names rules or tokens. Those are not known yet.
fn declare(
    directive: &Directive,
    grammar: &mut Grammar,
    names: &mut Names,
) -> Result<(), Diagnostic> {
    match directive {
        Directive::Token(token) => names.declare(token.clone(), grammar)?,
        Directive::Comment(comment) => grammar.comments.push(comment.clone()),
        Directive::Skip(pattern) => grammar.skips.push(pattern.clone()),
        Directive::SkipNone => grammar.keeps_blanks = true,
        Directive::Strict => grammar.strict = true,
        Directive::IgnoreCase => grammar.ignores_case = true,
        Directive::Epsilon(word) => names.epsilons.push(word.clone()),
        Directive::Eof(word) => names.eofs.push(word.clone()),
        Directive::Allow(codes) => grammar.allowed.extend(codes),
        Directive::Start(_)
        | Directive::Precedence(..)
        | Directive::Greedy(_)
        | Directive::Lookahead(_)
        | Directive::Soft { .. } => {}
    }
    Ok(())
}

fn too_large(grammar: &Grammar) -> Option<Diagnostic> {
    let counts = [
        (grammar.tokens.len() - 1, limits::TOKENS, "kinds of token"),
        (grammar.alternatives.len(), limits::ALTERNATIVES, "alternatives"),
        (grammar.comments.len(), limits::COMMENTS, "kinds of comment"),
    ];
    let (count, limit, what) = counts.into_iter().find(|(count, limit, _)| count > limit)?;
    let message = format!("the grammar has {count} {what}, and the limit is {limit}");
    Some(Diagnostic::new(Code::TooLarge, message))
}
