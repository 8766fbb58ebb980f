//! Tokens, comments and `%skip` → the lexer's patterns, in order of priority.
//!
//! Afterwards every pattern is one that logos accepts, and each can win somewhere.

mod automaton;
mod context;
mod line_ends;
mod missing;
mod rules;
mod shape;
mod special;

use std::collections::HashSet;

pub use automaton::{Automaton, fit_in};
use imp_core::automaton::Automaton as Table;
use regex_syntax::hir::{Hir, HirKind};

use self::context::Written;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Definition, Grammar};
use crate::ids::TokenId;
use crate::source::Span;
use crate::token_set::TokenSet;
use crate::{Purpose, pattern, regular};

/// What the lexer looks for.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// Those of the ordinary lexer. Of two matches of one length, the earlier wins.
    pub patterns: Vec<Pattern>,
    /// The blanks that no pattern can start with. They are skipped before any pattern is tried.
    pub blanks: Vec<u8>,
    /// The automaton of those patterns.
    pub automaton: Automaton,
    /// What takes its place, if the grammar has lexer rules and needs no context. With lexer rules
    /// there are no `patterns`.
    pub by_rules: Option<Table>,
    /// The patterns of modes, and those that depend on the text around them, without that condition.
    pub others: Vec<Pattern>,
    /// What the lexer needs for those.
    pub context: Option<imp_core::context::Context>,
    /// Whether the grammar sees to CRLF itself. If not, its patterns read CRLF as LF.
    pub names_cr: bool,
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
        shape::trusting_utf8(&self.hir).to_string()
    }

    /// The one text that it matches, and whether that may be in any ASCII case.
    pub fn fixed_text(&self) -> Option<(String, bool)> {
        regular::fixed_text(&self.hir)
    }

    /// Its length with counted repetitions written out.
    pub fn size(&self) -> usize {
        shape::size(&shape::trusting_utf8(&self.hir))
    }

    /// Whether a match can start with the ASCII character `byte`.
    pub fn can_start_with(&self, byte: u8) -> bool {
        shape::can_start_with(&self.hir, byte)
    }

    /// If it is one ASCII character of some and then any number of others, as names are: the
    /// ranges of those others.
    pub fn word_ranges(&self) -> Option<Vec<(u8, u8)>> {
        shape::word_ranges(&self.hir)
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
    let mut errors = Vec::new();
    if let Some(rules) = &grammar.lexer_rules {
        let lines = gather(grammar, live, &mut errors);
        let built = rules::build(rules, &lines, grammar).map_err(|error| errors.push(error));
        diagnostics.extend(missing::report(live, grammar, purpose));
        let built = built.ok().filter(|_| errors.is_empty());
        diagnostics.append(&mut errors);
        return Lexicon::of_rules(built?, lines);
    }
    let mut division = context::divide(&gather(grammar, live, &mut errors), grammar, &mut errors);
    let blanks = sort_blanks(grammar, &mut division.ordinary);
    let automaton = Automaton::checked(&division.ordinary, grammar, &mut errors);
    diagnostics.extend(missing::report(live, grammar, purpose));
    let is_sound = errors.is_empty();
    diagnostics.append(&mut errors);
    let (automaton, names_cr) = (automaton.filter(|_| is_sound)?, line_ends::names_cr(grammar));
    let all: Vec<_> = division.ordinary.iter().chain(&division.others).collect();
    diagnostics.extend(line_ends::swallowed_token(&all, grammar));
    let context = division.tables(&automaton, grammar, !names_cr);
    Some(Lexicon {
        patterns: division.ordinary,
        blanks,
        automaton,
        by_rules: None,
        others: division.others,
        context,
        names_cr,
    })
}

impl Lexicon {
    fn of_rules(built: rules::Built, lines: Vec<Written<'_>>) -> Option<Self> {
        let (by_rules, context) = match built {
            rules::Built::Plain(table) => (Some(table), None),
            rules::Built::InContext(context) => (None, Some(context)),
        };
        let (patterns, blanks, automaton) =
            (Vec::new(), by_rules.as_ref().map_or(Vec::new(), rules::blanks), Automaton::new(&[])?);
        let others = lines.into_iter().map(|line| line.pattern).collect();
        Some(Self { patterns, blanks, automaton, by_rules, others, context, names_cr: true })
    }

    /// An automaton of what makes `token`, or else of all ordinary lexemes. It accepts as
    /// [`lexeme`](crate::tables::lexeme) says. `None` if no automaton finds the token.
    pub fn drawing(&self, grammar: &Grammar, token: Option<TokenId>) -> Option<Table> {
        let wanted = token.map(Meaning::Token);
        if grammar.lexer_rules.is_some() {
            return rules::drawing(
                &gather(grammar, &TokenSet::all(), &mut Vec::new()),
                grammar,
                wanted,
            );
        }
        let mut patterns = self.patterns.clone();
        if let Some(wanted) = wanted {
            patterns.extend_from_slice(&self.others);
            patterns.retain(|pattern| pattern.meaning == wanted);
            patterns.first()?;
        }
        Some(
            Automaton::new(&patterns)?
                .table(|_| true, |at| crate::tables::lexeme(patterns[at].meaning)),
        )
    }
}

/// All patterns, in order of priority. A token that a lexer rule spells has none.
fn gather<'a>(
    grammar: &'a Grammar,
    live: &TokenSet,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Written<'a>> {
    let (mut all, mut classes, clauses) = (Vec::new(), Vec::new(), &grammar.context.clauses);
    let mut class = |meaning, regex, clause| match pattern::parse(regex) {
        Ok(hir) => classes.push(Written {
            pattern: Pattern { meaning, hir, span: regex.span },
            clause,
            fixed: None,
        }),
        Err(error) => errors.push(error),
    };
    let fixed = |meaning, text, span| Pattern {
        meaning,
        hir: regular::text(text, grammar.ignores_case),
        span,
    };
    let spelt: HashSet<_> = grammar.lexer_rules.iter().flatten().map(|rule| rule.span).collect();
    for (id, token) in grammar.tokens.iter().filter(|(_, token)| !spelt.contains(&token.span)) {
        let meaning = Meaning::Token(id);
        let clause = clauses.iter().find(|it| it.token == Some(id) && it.pattern.is_none());
        match &token.definition {
            Definition::Fixed(_) if grammar.context.parts(id).is_some() => {}
            Definition::Fixed(text) if live.contains(id) || token.declared.is_some() => {
                all.push(Written {
                    pattern: fixed(meaning, text, token.span),
                    clause,
                    fixed: Some(text),
                });
            }
            Definition::Pattern(regex) => class(meaning, regex, clause),
            _ => {}
        }
    }
    grammar.skips.iter().for_each(|regex| class(Meaning::Skip, regex, None));
    for clause in clauses {
        if let Some(regex) = &clause.pattern {
            class(clause.token.map_or(Meaning::Skip, Meaning::Token), regex, Some(clause));
        }
    }
    for (index, comment) in grammar.comments.iter().enumerate() {
        let pattern = fixed(Meaning::Comment(index), &comment.open.text, comment.open.span);
        all.push(Written { pattern, clause: None, fixed: None });
    }
    all.append(&mut classes);
    all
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
