//! Tokens → text that the lexer reads back as those tokens. Each guess is put to the lexer itself.

use fastrand::Rng;
use imp_analysis::context::Mode;
use imp_analysis::ids::{IdVec, TokenId};
use imp_analysis::lexicon::Meaning;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::grammar_file::GrammarFile;
use crate::input::LineEnds;

/// A text may turn out to be a keyword, or a token of an earlier class.
const TRIES: usize = 500;
/// How many other texts a class gets, if nothing parts it from the token before.
const RESPELLINGS: usize = 8;
/// How many earlier tokens are read again with a new one: `.` `.` `.` may make `...`.
pub(super) const LOOK_BACK: usize = 3;
const LINE: usize = 72;
/// From this length on, a repetition is as short as it may be.
const LONG: usize = 16;

pub(super) struct Speller<'a> {
    file: &'a GrammarFile,
    patterns: IdVec<TokenId, Option<&'a Hir>>,
    /// What may stand between two tokens, the plainest first.
    gaps: Vec<String>,
    line_ends: LineEnds,
}

impl<'a> Speller<'a> {
    pub(super) fn new(file: &'a GrammarFile) -> Self {
        let mut patterns = file.grammar.tokens.map(|_| None);
        let mut gaps = [" ", "", "\n", "\t"].map(str::to_owned).to_vec();
        let mut random = Rng::with_seed(0);
        for pattern in &file.lexicon.patterns {
            match pattern.meaning {
                Meaning::Token(token) => patterns[token] = Some(&pattern.hir),
                Meaning::Skip => {
                    gaps.extend((0..4).map(|_| text_of(&pattern.hir, false, &mut random)))
                }
                Meaning::Comment(index) => {
                    let comment = &file.grammar.comments[index];
                    let close = comment.close.as_deref().unwrap_or("\n");
                    gaps.push(format!("{} {close}", comment.open.text));
                }
            }
        }
        for pattern in &file.lexicon.others {
            if let Meaning::Token(token) = pattern.meaning {
                patterns[token].get_or_insert(&pattern.hir);
            }
        }
        let line_ends = LineEnds::needed(file);
        let mut speller = Self { file, patterns, gaps: Vec::new(), line_ends };
        gaps.retain(|gap| speller.survives(gap) && file.interpreter.lex(gap).is_empty());
        speller.gaps = gaps;
        speller
    }

    /// Whether `text` is the same when it is read from a file.
    fn survives(&self, text: &str) -> bool {
        self.line_ends.unify(text) == text && !text.starts_with('\u{FEFF}')
    }

    /// `None` if no text was found for one of the tokens.
    pub(super) fn write(&self, tokens: &[TokenId], random: &mut Rng) -> Option<String> {
        let context = &self.file.grammar.context;
        if !context.modes.is_empty() || !context.joined.is_empty() || context.layout.is_some() {
            return self.write_in_context(tokens, random);
        }
        let (mut text, mut starts, mut line_start) = (String::new(), Vec::new(), 0);
        for (index, &token) in tokens.iter().enumerate() {
            let from = index.saturating_sub(LOOK_BACK);
            let before = &text[starts.get(from).copied().unwrap_or(0)..];
            let is_full = text.len() - line_start > LINE;
            let (mut word, mut gap) = (String::new(), None);
            for _ in 0..RESPELLINGS {
                word = self.spell(token, random)?;
                gap = self.gap(before, &word, &tokens[from..=index], is_full);
                if gap.is_some() || self.file.grammar.tokens[token].fixed_text().is_some() {
                    break;
                }
            }
            // Two tokens that run together may still make a program. The parser will say.
            let added = text.len();
            text.push_str(gap.unwrap_or(""));
            starts.push(text.len());
            text.push_str(&word);
            line_start = text[added..].rfind('\n').map_or(line_start, |at| added + at + 1);
        }
        let ended = format!("{text}\n");
        let lex = |text| self.file.interpreter.lex(text);
        let text = if !text.ends_with('\n') && lex(&ended) == lex(&text) { ended } else { text };
        Some(text).filter(|text| imp_analysis::decode(text.as_bytes()).as_ref() == Ok(text))
    }

    /// A few tokens cannot be read back on their own here, so this follows the lexer's state itself.
    fn write_in_context(&self, tokens: &[TokenId], random: &mut Rng) -> Option<String> {
        let context = &self.file.grammar.context;
        let (mut text, mut modes, mut level, mut gap) =
            (String::new(), Vec::<&Mode>::new(), 0_usize, "");
        for &token in tokens {
            match context
                .layout
                .as_ref()
                .and_then(|it| it.tokens.iter().position(|&own| own == token))
            {
                Some(0) => text.push('\n'),
                Some(1) => level += 1,
                Some(_) => level = level.checked_sub(1)?,
                None => {
                    let starts_line = context.layout.is_some() && text.ends_with('\n');
                    text += &if starts_line { "    ".repeat(level) } else { gap.to_owned() };
                    text += &self
                        .spell(context.parts(token).map_or(token, |parts| parts[0]), random)?;
                    if modes.pop_if(|mode| mode.close == token).is_none() {
                        modes.extend(context.modes.iter().find(|mode| mode.open == token));
                    }
                    let is_tight = context.parts(token).is_some()
                        || modes.last().is_some_and(|it| !it.tokens.is_empty());
                    gap = if is_tight { "" } else { self.gaps.first().map_or("", String::as_str) };
                }
            }
        }
        Some(text).filter(|text| self.survives(text))
    }

    /// What to put between `before` and `word`, so that together they are `tokens`.
    fn gap(&self, before: &str, word: &str, tokens: &[TokenId], is_full: bool) -> Option<&str> {
        let is_parted = before.is_empty()
            || before.ends_with(char::is_whitespace)
            || word.starts_with(char::is_whitespace);
        let favourite = if is_parted { Some("") } else { is_full.then_some("\n") };
        let gaps = || self.gaps.iter().map(String::as_str);
        gaps().filter(|&gap| Some(gap) == favourite).chain(gaps()).find(|gap| {
            let lexemes = self.file.interpreter.lex(&[before, gap, word].concat());
            lexemes.iter().map(|lexeme| lexeme.kind).eq(tokens.iter().copied().map(Some))
                && lexemes.last().is_some_and(|last| last.span.len() == word.len())
        })
    }

    fn spell(&self, token: TokenId, random: &mut Rng) -> Option<String> {
        if let Some(text) = self.file.grammar.tokens[token].fixed_text() {
            return Some(text.to_owned());
        }
        let hir = self.patterns[token]?;
        let lexicon = &self.file.lexicon;
        if !lexicon.patterns.iter().any(|it| it.meaning == Meaning::Token(token)) {
            return Some(text_of(hir, false, random));
        }
        (0..TRIES).map(|tried| text_of(hir, tried > TRIES / 10, random)).find(|text| {
            let (winner, length) = lexicon.automaton.longest_match(text.as_bytes());
            let meaning = winner.map(|winner| lexicon.patterns[winner].meaning);
            (meaning, length) == (Some(Meaning::Token(token)), text.len()) && self.survives(text)
        })
    }
}

/// A random match of `hir`. It is short and plain ASCII if it can be, unless `is_wild`.
pub(super) fn text_of(hir: &Hir, is_wild: bool, random: &mut Rng) -> String {
    let (mut text, mut pending) = (String::new(), vec![hir]);
    while let Some(hir) = pending.pop() {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => text.extend(character(class, is_wild, random)),
            HirKind::Class(Class::Bytes(class)) => {
                let class = class.to_unicode_class();
                text.extend(class.and_then(|class| character(&class, is_wild, random)));
            }
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(choices) => {
                pending.push(&choices[random.u32(..choices.len() as u32) as usize]);
            }
            HirKind::Repetition(repetition) => {
                let most = match text.len() + pending.len() {
                    _ if is_wild && text.len() < LONG * LONG && pending.len() < LONG => LONG as u32,
                    ..LONG => 3,
                    _ => 0,
                };
                let count =
                    (repetition.min + random.u32(..=most)).min(repetition.max.unwrap_or(u32::MAX));
                pending.extend((0..count).map(|_| &*repetition.sub));
            }
        }
    }
    text
}

fn character(class: &ClassUnicode, is_wild: bool, random: &mut Rng) -> Option<char> {
    // Mostly letters, then anything visible, then anything at all.
    let tiers = [('a', 'z'), ('!', '~'), (' ', '\u{24F}'), ('\0', char::MAX)];
    let skipped = if is_wild { random.u32(..4) } else { u32::from(random.u32(..6) == 0) };
    let ranges = tiers[skipped as usize..].iter().find_map(|&(first, last)| {
        let mut part = ClassUnicode::new([ClassUnicodeRange::new(first, last)]);
        part.intersect(class);
        (!part.ranges().is_empty()).then_some(part)
    })?;
    let range = ranges.ranges()[random.u32(..ranges.ranges().len() as u32) as usize];
    Some(random.char(range.start()..=range.end()))
}
