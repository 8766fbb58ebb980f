//! ANTLR's lexer rules → an automaton for each mode, and what the lexer does with a match.
//!
//! The longest match wins, and then the earlier rule. A `program` has all rules, and `table` makes
//! automata of it. A rule that is nested inside itself keeps a program of its own. What `%token`,
//! `%skip` and `%comment` lines add comes before all rules of the first mode.

mod program;
mod table;

use imp_core::automaton::Automaton as Table;
use imp_core::context::{self as rt, Command};
use imp_core::tables::TokenId;
use imp_core::threads::Thread;

use self::program::{Compiler, Rules};
use self::table::{Classes, States, TooLarge};
use super::Meaning;
use super::context::Written;
use crate::context::{LexerRule, Matches, Product};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::ids::{Id, RuleId};
use crate::source::Span;
use crate::tables::{lexeme, token};
use crate::{limits, regular};

/// What the lexer needs for a grammar with lexer rules.
pub(super) enum Built {
    /// One automaton finds all lexemes.
    Plain(Table),
    InContext(rt::Context),
}

/// One thing that the lexer looks for.
struct Entry<'a> {
    source: Source<'a>,
    mode: u16,
    command: Command,
    /// What a match is, if one leaves aside modes and `more`.
    meaning: Meaning,
    span: Span,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    /// Its position in [`Grammar::token_rules`].
    Rule(usize),
    Line(&'a Written<'a>),
}

/// All entries, by priority. `lines` has the patterns of all tokens that have one, and of all trivia.
fn entries<'a>(rules: &[LexerRule], lines: &'a [Written<'a>], grammar: &Grammar) -> Vec<Entry<'a>> {
    let mut has_rule = grammar.tokens.map(|_| false);
    let mut all = Vec::new();
    for rule in rules {
        let (kind, meaning) = match rule.product {
            Product::Token(id) => {
                (Some(token(id)), if rule.hides { Meaning::Skip } else { Meaning::Token(id) })
            }
            Product::Skipped => (Some(TokenId::SKIP), Meaning::Skip),
            Product::More => (None, Meaning::Skip),
        };
        let entry = |source| {
            let command = Command { kind, hides: rule.hides, actions: rule.actions.clone().into() };
            Entry { source, mode: rule.mode, command, meaning, span: rule.span }
        };
        match rule.matches {
            Matches::Rule(position) => all.push(entry(Source::Rule(position))),
            Matches::Token(id) => {
                has_rule[id] = true;
                all.extend(
                    lines
                        .iter()
                        .filter(|it| it.pattern.meaning == Meaning::Token(id))
                        .map(Source::Line)
                        .map(entry),
                );
            }
        }
    }
    let added = lines
        .iter()
        .filter(|it| !matches!(it.pattern.meaning, Meaning::Token(id) if has_rule[id]))
        .map(|line| {
            let meaning = line.pattern.meaning;
            let command =
                Command { kind: Some(lexeme(meaning)), hides: false, actions: Vec::new().into() };
            Entry { source: Source::Line(line), mode: 0, command, meaning, span: line.pattern.span }
        });
    added.chain(all).collect()
}

impl Entry<'_> {
    /// Whether no automaton of several rules can find it.
    fn is_special(&self, rules: &Rules<'_>) -> bool {
        match self.source {
            Source::Rule(position) => rules.nests[RuleId::new(position)],
            Source::Line(line) => line.is_special(),
        }
    }

    fn special(
        &self,
        kind: TokenId,
        rules: &Rules<'_>,
        grammar: &Grammar,
    ) -> Result<rt::Special, Diagnostic> {
        let position = match self.source {
            Source::Rule(position) => position,
            Source::Line(line) => {
                return Ok(rt::Special { kind, is_fixed: false, ..line.compile()? });
            }
        };
        let mut compiler = Compiler::new(rules);
        compiler.rule(position);
        let program = compiler.finish();
        let classes = Classes::new(&program);
        let pattern = States::of_start(&program, &classes)
            .and_then(|it| it.table(|_| kind))
            .map_err(|TooLarge| {
                let name = &grammar.token_rules[position].name;
                Diagnostic::new(
                    Code::LeftRecursion,
                    format!("the lexer rule `{name}` has left recursion"),
                )
                .at(self.span, "a rule that this uses, or this rule, can start with itself")
                .help("write the repetition with `*` or `+`")
            })?;
        Ok(rt::Special {
            kind,
            is_fixed: false,
            pattern,
            nested: Some(program),
            before: Vec::new().into(),
            needs_before: false,
            until: None,
        })
    }
}

/// An automaton for each list of positions in `entries`. `accepted` tells what a match of each is.
fn tables(
    entries: &[Entry<'_>],
    lists: &[Vec<u16>],
    rules: &Rules<'_>,
    accepted: impl Fn(u16) -> TokenId,
) -> Result<Vec<Table>, TooLarge> {
    let mut compiler = Compiler::new(rules);
    let mut thread = |&position: &u16| match entries[usize::from(position)].source {
        Source::Rule(rule) => Ok(Thread::new(position, compiler.rule(rule))),
        Source::Line(line) if regular::size(&line.pattern.hir) > limits::PATTERN_SIZE => {
            Err(TooLarge)
        }
        Source::Line(line) => Ok(Thread::new(position, compiler.pattern(&line.pattern.hir))),
    };
    let starts = lists
        .iter()
        .map(|list| list.iter().map(&mut thread).collect())
        .collect::<Result<Vec<Vec<_>>, _>>()?;
    let program = compiler.finish();
    let classes = Classes::new(&program);
    starts.iter().map(|start| States::new(&program, &classes, start)?.table(&accepted)).collect()
}

pub(super) fn build(
    lexer_rules: &[LexerRule],
    lines: &[Written<'_>],
    grammar: &Grammar,
) -> Result<Built, Diagnostic> {
    let (entries, rules) = (entries(lexer_rules, lines, grammar), Rules::new(&grammar.token_rules));
    let special: Vec<_> = entries.iter().filter(|it| it.is_special(&rules)).collect();
    if entries.len() > limits::TOKENS || special.len() > limits::IN_CONTEXT {
        let message = format!(
            "the limits are {} lexer rules, and {} that nest or look around",
            limits::TOKENS,
            limits::IN_CONTEXT
        );
        return Err(Diagnostic::new(
            Code::TooLarge,
            format!("the grammar has too many lexer rules: {message}"),
        ));
    }
    let targets =
        entries.iter().flat_map(|it| it.command.actions.iter()).filter_map(|action| match action {
            rt::Action::Push(mode) | rt::Action::Switch(mode) => Some(*mode),
            rt::Action::Pop => None,
        });
    let modes = usize::from(targets.max().unwrap_or(0)) + 1;
    let is_simple = |it: &Entry<'_>| {
        it.command.actions.is_empty() && it.command.kind.is_some_and(|kind| kind != TokenId::END)
    };
    let is_plain = special.is_empty() && entries.iter().all(|it| it.mode > 0 || is_simple(it));
    let accepted = |position: u16| match entries[usize::from(position)].meaning {
        meaning if is_plain || matches!(meaning, Meaning::Comment(_)) => lexeme(meaning),
        _ => TokenId(position + 1),
    };
    let (mut ordinary, mut own_specials, mut specials) =
        (vec![Vec::new(); modes], vec![Vec::new(); modes], Vec::new());
    for (position, entry) in (0..).zip(&entries).filter(|(_, it)| usize::from(it.mode) < modes) {
        if entry.is_special(&rules) {
            own_specials[usize::from(entry.mode)].push(specials.len() as u16);
            specials.push(entry.special(accepted(position), &rules, grammar)?);
        } else {
            ordinary[usize::from(entry.mode)].push(position);
        }
    }
    let mut tables = tables(&entries, &ordinary, &rules, accepted).map_err(|TooLarge| {
        Diagnostic::new(Code::TooLarge, "the lexer rules need too large an automaton")
            .help("a rule such as `[ab]* 'a' [ab] [ab] [ab] …`, which must remember many characters, costs most")
    })?;
    if is_plain {
        return Ok(Built::Plain(tables.swap_remove(0)));
    }
    let mode = |(table, specials): (Table, Vec<u16>)| rt::Mode {
        automaton: Some(table),
        specials: specials.into(),
        actions: Vec::new().into(),
    };
    Ok(Built::InContext(rt::Context {
        is_only_for_crlf: false,
        is_stateless: false,
        folds_crlf: false,
        plain_starts: Vec::new().into(),
        ordinary_starts: Vec::new().into(),
        line_ends: None,
        specials: specials.into(),
        modes: tables.into_iter().zip(own_specials).map(mode).collect(),
        commands: entries.iter().map(|it| it.command.clone()).collect(),
        joined: Vec::new().into(),
        layout: None,
    }))
}

/// The automaton of the rules that make `wanted`, or else of the first mode, without those that are
/// special. It accepts as [`lexeme`] says. `None` if there is no such rule.
pub(super) fn drawing(
    lines: &[Written<'_>],
    grammar: &Grammar,
    wanted: Option<Meaning>,
) -> Option<Table> {
    let (entries, rules) =
        (entries(grammar.lexer_rules.as_ref()?, lines, grammar), Rules::new(&grammar.token_rules));
    let is_shown = |it: &Entry<'_>| {
        wanted.map_or(it.mode == 0, |wanted| it.meaning == wanted) && !it.is_special(&rules)
    };
    let shown: Vec<_> =
        (0..).zip(&entries).filter(|(_, it)| is_shown(it)).map(|(position, _)| position).collect();
    let accepted = |position: u16| lexeme(entries[usize::from(position)].meaning);
    if shown.is_empty() { None } else { tables(&entries, &[shown], &rules, accepted).ok()?.pop() }
}

/// The blanks that can be skipped without `table`, since no lexeme that starts with one is anything
/// but skipped blanks.
pub(super) fn blanks(table: &Table) -> Vec<u8> {
    let mut blanks = Vec::from(*b" \t\r\n\x0B\x0C");
    blanks.retain(|&blank| table.accepts[table.next(1, blank)] == TokenId::SKIP);
    loop {
        let stays_blank = |&first: &u8| {
            let (mut states, mut done) = (vec![table.next(1, first)], 0);
            while let Some(&state) = states.get(done) {
                done += 1;
                for byte in (0..=u8::MAX).filter(|&byte| table.next(state, byte) != 0) {
                    let next = table.next(state, byte);
                    if !blanks.contains(&byte) || table.accepts[next] != TokenId::SKIP || done > 100
                    {
                        return false;
                    }
                    crate::ids::position_or_push(&mut states, next);
                }
            }
            true
        };
        let kept: Vec<_> = blanks.iter().copied().filter(stays_blank).collect();
        if kept == blanks {
            return kept;
        }
        blanks = kept;
    }
}
