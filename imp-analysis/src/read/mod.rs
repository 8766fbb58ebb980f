//! Text → [`Grammar`].
//!
//! `scan` cuts the text into pieces without knowing the notation, `layout` finds the rules among
//! them, `notation` weighs the evidence, `body` parses each rule, and `names` and `directive` say
//! what each word refers to. Afterwards every symbol is a rule or a token that exists.

mod body;
mod directive;
mod foreign;
mod layout;
mod names;
mod notation;
mod piece;
mod scan;
mod spelling;
mod suspects;

pub(crate) use spelling::{is_epsilon, is_word};

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Alternative, Grammar, Notation};
use crate::limits;

/// Reads `text`, whose line ends are LF. There is a grammar if no error was added.
pub(crate) fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let clean = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    let scanned = scan::scan(text, diagnostics);
    let scanned_cleanly = clean(diagnostics);
    let mut grammar = Grammar::default();
    let mut names = names::Names::new(&mut grammar);
    let settings = directive::declare(&scanned.directives, &mut grammar, &mut names, diagnostics);
    if !scanned_cleanly {
        return None;
    }
    let layout =
        layout::find_rules(text, &scanned).map_err(|error| diagnostics.push(error)).ok()?;
    grammar.style = layout.style;
    grammar.style.notation = match settings.notation {
        Some(notation) => notation,
        None => notation::detect(&layout, &names).map_err(|error| diagnostics.push(error)).ok()?,
    };

    if settings.notation.is_none() && grammar.style.notation == Notation::Plain {
        diagnostics.extend(foreign::bare_groups(&layout));
    }

    let rules: Vec<_> =
        layout.rules.iter().map(|rule| names.define(rule, &mut grammar, diagnostics)).collect();
    directive::choose_starts(&scanned.directives, &mut grammar, &names, diagnostics);
    let mut is_start = grammar.rules.map(|_| false);
    grammar.starts.iter().for_each(|&start| is_start[start] = true);
    for (written, rule) in layout.rules.iter().zip(rules) {
        match body::parse(written, is_start[rule], &settings, &mut grammar, &mut names) {
            Ok(bodies) => {
                for body in bodies {
                    let id = grammar.alternatives.push(Alternative { rule, body });
                    grammar.rules[rule].alternatives.push(id);
                }
            }
            Err(error) => diagnostics.push(error),
        }
    }
    if let Some(error) = too_large(&grammar) {
        diagnostics.push(error);
        return None;
    }
    // A rule that could not be read would make the tokens in it look unknown.
    if clean(diagnostics) {
        directive::apply(&scanned.directives, &mut grammar, &names, diagnostics);
    }
    diagnostics.extend(foreign::ellipses(&grammar));
    suspects::report(&grammar, &names, diagnostics);
    clean(diagnostics).then_some(grammar)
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
