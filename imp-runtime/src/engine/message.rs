//! An error and its repair → words.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::edit::Edit;
use super::recognizer::{Entry, Goal, Recognizer};
use super::repair::{self, Repair, Scene};
use crate::error::{Draft, Expected};
use crate::lexer::{self, Packed, RawToken, Scan};
use imp_core::context::Layout;
use imp_core::lookahead;
use imp_core::tables::{Run, Tables, TokenId, TokenInfo};

/// The most things that a message lists, and the most characters of a token that it quotes.
const LISTED: usize = 8;
const QUOTED: usize = 24;
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub(super) fn describe<R: Recognizer>(
    scene: &Scene<'_, R>,
    repair: Option<&Repair<R::State>>,
    tokens: &[Packed],
    text: &str,
) -> Draft {
    let tables = scene.machine.task().tables;
    let expected = scene.machine.expected(scene.state_before(scene.at));
    let writer = Writer { scene, tables, tokens, text, expected: &expected };
    let token = tokens[scene.at].raw();
    let mut draft = match token.kind {
        TokenId::INVALID => writer.bad_text(token),
        _ => {
            let message = writer.about_indentation().unwrap_or_else(|| writer.headline(repair));
            Draft {
                is_unfinished: token.start == text.len(),
                ..Draft::new(token.start..token.end, message)
            }
        }
    };
    if token.kind != TokenId::INVALID {
        let notes = repair
            .and_then(|repair| writer.earlier_mistake(repair))
            .or_else(|| writer.unclosed(repair));
        draft
            .related
            .extend(notes.map(|(at, note)| (tokens[at].raw().start..tokens[at].raw().end, note)));
    }
    draft.expected = expected.iter().map(|&token| Expected::new(tables.token(token))).collect();
    draft
}

/// `text` in backticks, on one line and cut short.
pub(crate) fn quote(text: &str) -> String {
    let visible = |c: char| {
        let is_plain = matches!(c, '"' | '\'' | '\\') || c.escape_debug().len() == 1;
        if is_plain { c.to_string() } else { c.escape_debug().to_string() }
    };
    let shown: String = text.chars().take(QUOTED).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(QUOTED).is_some() { "…" } else { "" })
}

struct Writer<'a, R: Recognizer> {
    scene: &'a Scene<'a, R>,
    tables: &'a Tables,
    tokens: &'a [Packed],
    text: &'a str,
    expected: &'a [TokenId],
}

impl<R: Recognizer> Writer<'_, R> {
    fn layout(&self) -> Option<&Layout> {
        self.tables.context.as_ref()?.layout.as_ref()
    }

    /// The message for a line that is indented too much or too little.
    fn about_indentation(&self) -> Option<String> {
        let indent = self.layout()?.indent;
        if self.tokens[self.scene.at].kind == indent {
            Some("this line is indented, but no block opens here".into())
        } else {
            (self.expected == [indent]).then(|| "expected an indented block".into())
        }
    }

    fn kind(&self, token: TokenId) -> String {
        let is = |pick: fn(&Layout) -> TokenId| self.layout().is_some_and(|it| pick(it) == token);
        match self.tables.token(token) {
            _ if token == TokenId::END => "the end of input".into(),
            _ if is(|it| it.newline) => "the end of the line".into(),
            _ if is(|it| it.indent) => "an indented block".into(),
            _ if is(|it| it.dedent) => "the end of the block".into(),
            TokenInfo { name, text } => text.map_or_else(|| name.into(), quote),
        }
    }

    /// The input's token `at`: its text, or its kind where that says more.
    fn found(&self, at: usize) -> String {
        let RawToken { kind, start, end } = self.tokens[at].raw();
        let text = &self.text[start..end];
        if text.trim().is_empty() { self.kind(kind) } else { quote(text) }
    }

    fn bad_text(&self, token: RawToken) -> Draft {
        let text = &self.text[token.start..token.end];
        let (kind, length) =
            if text.is_empty() { (token.kind, 0) } else { self.tables.scan(text.as_bytes()) };
        if let Some(close) = lexer::comment(kind, self.tables).and_then(|comment| comment.close) {
            let message = format!("this comment is never closed: missing {}", quote(close));
            return Draft {
                is_unfinished: true,
                ..Draft::new(token.start..token.start + length, message)
            };
        }
        let message = match text.chars().count() {
            1 => format!("unexpected character {}", quote(text)),
            _ if text.starts_with(['"', '\'']) && length > 1 => {
                format!("{} is not closed, or has a character that it cannot have", quote(text))
            }
            _ => format!("unexpected characters {}", quote(text)),
        };
        // logos takes one bad byte, where the automaton takes none.
        let could_go_on = length == text.len() && (length > 1 || text.starts_with(['"', '\'']));
        Draft {
            is_unfinished: could_go_on && token.end == self.text.len(),
            ..Draft::new(token.start..token.end, message)
        }
    }

    fn headline(&self, repair: Option<&Repair<R::State>>) -> String {
        let at = self.scene.at;
        let here = repair.filter(|repair| repair.at == at && repair::skipped(repair.edits) == 0);
        let missing = here.and_then(|repair| {
            let mut tokens = Vec::from_iter(repair::inserted(repair.edits));
            tokens.extend(&repair.rivals);
            let class_stands_for_all =
                tokens.iter().any(|&token| self.tables.token(token).text.is_none());
            let words = self.words(if class_stands_for_all { self.expected } else { &tokens });
            if let [only] = &words[..] { Some(only.clone()) } else { None }
        });
        match (missing, at.checked_sub(1)) {
            (Some(what), Some(before)) => format!("missing {what} after {}", self.found(before)),
            (Some(what), None) => format!("missing {what} before {}", self.found(at)),
            (None, _) => {
                let is_name = |token: TokenId| self.tables.token(token).text.is_none();
                let keyword = self
                    .tables
                    .token(self.tokens[at].kind)
                    .text
                    .is_some_and(|text| text.starts_with(char::is_alphabetic));
                let renames = repair.is_some_and(|repair| {
                    repair.at == at
                        && repair::skipped(repair.edits) == 1
                        && repair::inserted(repair.edits).is_some_and(is_name)
                });
                let found = format!(
                    "{}{}",
                    if keyword && renames { "the keyword " } else { "" },
                    self.found(at)
                );
                let mut words = self.words(self.expected);
                if words.len() > LISTED {
                    let more = words.split_off(LISTED - 1).len();
                    words.push(format!("one of {more} more"));
                }
                match words.split_last() {
                    None => format!("unexpected {found}"),
                    Some((only, [])) => format!("expected {only}, found {found}"),
                    Some((last, others)) => {
                        format!("expected {} or {last}, found {found}", others.join(", "))
                    }
                }
            }
        }
    }

    /// Names `tokens`, with the name of a rule that could start here in place of its first tokens
    /// where that is shorter. Closing tokens come first, as they are the likeliest to be forgotten.
    fn words(&self, tokens: &[TokenId]) -> Vec<String> {
        let mut rules = Vec::new();
        for goal in self.scene.machine.front(self.scene.state_before(self.scene.at)) {
            match goal {
                Goal::Rule(rule) if !rules.contains(&rule) => rules.push(rule),
                _ => {}
            }
        }
        let mut left = Vec::from(tokens);
        let mut words = Vec::new();
        let mut index = 0;
        while let Some(rule) = rules.get(index).map(|&id| self.tables.nonterminal(id)) {
            index += 1;
            let first: Vec<_> = self.tables.set(rule.first).iter().collect();
            // A primed name says nothing, and a list is better named by its item.
            let name = rule
                .rule
                .map(|rule| self.tables.rule_name(rule))
                .filter(|name| !name.ends_with('\'') && !name.to_lowercase().contains("list"));
            let length = || first.iter().map(|&token| self.kind(token).len() + 2).sum();
            let is_solid =
                rule.fallback.is_none() && first.iter().all(|token| left.contains(token));
            if let Some(name) =
                name.filter(|name| is_solid && first.len() > 1 && name.len() < length())
            {
                left.retain(|token| !first.contains(token));
                words.push(String::from(name));
            }
            for production in self.tables.productions(rule) {
                match self.goals(production.ops).next() {
                    Some(Goal::Rule(inner)) if !rules.contains(&inner) => rules.push(inner),
                    _ => {}
                }
            }
        }
        let closer = self.closer();
        left.sort_by_key(|&token| {
            (
                !closer.is_some_and(|entry| entry.goal.starts_with(token, self.tables)),
                token == TokenId::END,
            )
        });
        left.iter().map(|&token| self.kind(token)).for_each(|word| words.push(word));
        words
    }

    /// What the repair says of a token before the error.
    fn earlier_mistake(&self, repair: &Repair<R::State>) -> Option<(usize, String)> {
        let made_up = repair::inserted(repair.edits).map(|token| self.kind(token));
        let note = match (made_up, repair::skipped(repair.edits)) {
            _ if repair.at == self.scene.at => return None,
            (Some(token), 0) => format!("perhaps {token} is missing before this"),
            (Some(token), _) => format!("perhaps this should be {token}"),
            (None, _) => format!("perhaps this {} is one too many", self.found(repair.at)),
        };
        Some((repair.at, note))
    }

    fn goals(&self, ops: Run) -> impl Iterator<Item = Goal> {
        self.tables.ops[ops.range()].iter().copied().filter_map(Goal::of)
    }

    /// The topmost entry that cannot be empty.
    fn closer(&self) -> Option<Entry> {
        let mut entries = self.scene.machine.entries(self.scene.state_before(self.scene.at));
        entries.find(|entry| !entry.goal.is_nullable(self.tables))
    }

    /// The bracket or keyword that is still open, if closing it is part of the repair.
    fn unclosed(&self, repair: Option<&Repair<R::State>>) -> Option<(usize, String)> {
        let kinds = self.scene.machine.task().kinds;
        let entry = self.closer()?;
        let made_up = repair.and_then(|repair| repair::inserted(repair.edits));
        let gives_up = repair.is_none_or(|repair| {
            matches!(repair.edits, [Some(Edit::Abandon(1..)), Some(Edit::Skip(0))])
        });
        let mut closers =
            self.expected.iter().filter(|&&token| entry.goal.starts_with(token, self.tables));
        let text = |token: TokenId| self.tables.token(token).text.unwrap_or_default();
        let is_word = |token| text(token).starts_with(char::is_alphabetic);
        let is_due = |token: TokenId| gives_up || made_up == Some(token);
        let bracket = BRACKETS.iter().find(|(_, close)| {
            closers.clone().any(|&token| is_due(token) && text(token) == *close)
        });
        let opening = if let Some(&(open, close)) = bracket {
            let mut depth = 1;
            (0..self.scene.at).rfind(|&at| {
                depth += i64::from(text(kinds[at]) == close) - i64::from(text(kinds[at]) == open);
                depth == 0
            })?
        } else {
            let opened = entry.opened? as usize;
            let ends_rule =
                self.goals(self.tables.after(entry.slot)).all(|goal| goal.is_nullable(self.tables));
            let are_words = closers.clone().all(|&token| is_word(token)) && is_word(kinds[opened]);
            (ends_rule
                && are_words
                && opened + 1 < self.scene.at
                && closers.any(|&token| is_due(token)))
            .then_some(opened)?
        };
        let state = if bracket.is_some() { "closed" } else { "finished" };
        Some((opening, format!("this {} is not {state}", self.found(opening))))
    }
}

/// The error for looking ahead from `token` on, once that has taken all the steps that it may.
pub(super) fn past_the_limit(token: RawToken) -> Draft {
    let (millions, per_byte) = (lookahead::STEPS / 1_000_000, lookahead::STEPS_PER_BYTE);
    let message = format!(
        "looking ahead takes too long from here on: the limit is {millions} million steps, and \
         {per_byte} for each byte of the input"
    );
    Draft::new(token.start..token.end, message)
}
