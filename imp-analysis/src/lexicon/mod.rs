//! Tokens, comments and `%skip` → the lexer's patterns, in order of priority.
//!
//! Afterwards every pattern is one that logos accepts, and each can win somewhere.

mod automaton;
mod missing;
pub(crate) mod pattern;

pub use automaton::{Automaton, LexerTable, fit_in};
use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Definition, Grammar};
use crate::ids::TokenId;
use crate::source::Span;
use crate::token_set::TokenSet;
use crate::{Purpose, regular};

/// What the lexer looks for.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// Of two matches of one length, the earlier wins.
    pub patterns: Vec<Pattern>,
    /// The blanks that no pattern can start with. They are skipped before any pattern is tried.
    pub blanks: Vec<u8>,
    /// The automaton of all patterns.
    pub automaton: Automaton,
}

/// One thing that the lexer looks for.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// What a match is.
    pub meaning: Meaning,
    /// What matches.
    pub hir: Hir,
    span: Span,
}

impl Pattern {
    /// A regular expression over bytes that matches the same on valid UTF-8, with fewer states.
    pub fn byte_regex(&self) -> String {
        pattern::trusting_utf8(&self.hir).to_string()
    }

    /// The one text that it matches, and whether that may be in any ASCII case.
    pub fn fixed_text(&self) -> Option<(String, bool)> {
        pattern::fixed_text(&self.hir)
    }

    /// Its length with counted repetitions written out.
    pub fn size(&self) -> usize {
        pattern::size(&pattern::trusting_utf8(&self.hir))
    }

    /// Whether a match can start with the ASCII character `byte`.
    pub fn can_start_with(&self, byte: u8) -> bool {
        pattern::can_start_with(&self.hir, byte)
    }

    /// If it is one ASCII character of some and then any number of others, as names are: the
    /// ranges of those others.
    pub fn word_ranges(&self) -> Option<Vec<(u8, u8)>> {
        pattern::word_ranges(&self.hir)
    }

    /// The one text that it matches, if it matches only one.
    pub fn literal(&self) -> Option<&str> {
        let HirKind::Literal(literal) = self.hir.kind() else { return None };
        std::str::from_utf8(&literal.0).ok()
    }
}

/// What a match of a pattern is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    /// A token.
    Token(TokenId),
    /// The opening of this one of [`Grammar::comments`].
    Comment(usize),
    /// Text to skip.
    Skip,
}

/// Covers the tokens that are `live` or declared. Gives `None` if it adds an error.
pub(crate) fn build(
    grammar: &Grammar,
    live: &TokenSet,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let (mut patterns, mut classes) = (Vec::new(), Vec::new());
    let mut errors = Vec::new();
    let mut class = |meaning, regex| match pattern::parse(regex) {
        Ok(hir) => classes.push(Pattern { meaning, hir, span: regex.span }),
        Err(error) => errors.push(error),
    };
    let mut missing = Vec::new();
    for (id, token) in grammar.tokens.iter() {
        let meaning = Meaning::Token(id);
        match &token.definition {
            Definition::Fixed(text) if live.contains(id) || token.declared.is_some() => {
                let hir = regular::text(text, grammar.ignores_case);
                patterns.push(Pattern { meaning, hir, span: token.span });
            }
            Definition::Pattern(regex) => class(meaning, regex),
            Definition::Missing if live.contains(id) => missing.push(id),
            _ => {}
        }
    }
    grammar.skips.iter().for_each(|regex| class(Meaning::Skip, regex));
    for (index, comment) in grammar.comments.iter().enumerate() {
        let hir = regular::text(&comment.open.text, grammar.ignores_case);
        patterns.push(Pattern { meaning: Meaning::Comment(index), hir, span: comment.open.span });
    }
    patterns.append(&mut classes);
    let blanks = sort_blanks(grammar, &mut patterns);

    let automaton = Automaton::checked(&patterns, grammar, &mut errors);
    diagnostics.extend(missing::report(&missing, grammar, purpose));
    let is_sound = errors.is_empty();
    diagnostics.append(&mut errors);
    automaton.filter(|_| is_sound).map(|automaton| Lexicon { patterns, blanks, automaton })
}

/// Gives the blanks that can be skipped outright. One that opens a comment or a `%skip` pattern
/// must give that a chance, so it becomes a pattern itself.
fn sort_blanks(grammar: &Grammar, patterns: &mut Vec<Pattern>) -> Vec<u8> {
    let mut blanks = Vec::new();
    for &blank in b" \t\r\n".iter().filter(|_| !grammar.keeps_blanks) {
        let rivals = patterns.iter().filter(|pattern| pattern.can_start_with(blank));
        let meanings: Vec<_> = rivals.map(|pattern| pattern.meaning).collect();
        if meanings.is_empty() {
            blanks.push(blank);
        } else if !meanings.iter().any(|meaning| matches!(meaning, Meaning::Token(_))) {
            let hir = Hir::literal([blank]);
            patterns.push(Pattern { meaning: Meaning::Skip, hir, span: Span::default() });
        }
    }
    blanks
}
