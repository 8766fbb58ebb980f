//! Tokens → text that ANTLR's lexer rules read back as those tokens.
//!
//! A token may need other lexemes before it: a blank, one that enters its mode, or some that end
//! in `more`. So this walks through the rules at random, and puts each guess to the lexer itself.

use fastrand::Rng;
use imp_analysis::context::{LexerRule, Matches, Product};
use imp_analysis::grammar::{Definition, Grammar, Item, Part, Repeat, Sequence, TokenPart};
use imp_analysis::ids::TokenId;
use imp_analysis::lexicon::Meaning;
use imp_core::context::Action;

use super::spelling::{LOOK_BACK, text_of};
use crate::grammar_file::GrammarFile;

/// The guesses for one token, and the lexemes of one guess.
const TRIES: usize = 100;
const LEXEMES: usize = 6;
/// The parts of rules that one lexeme may go through.
const PARTS: usize = 1000;

/// Whether the parser can get `token`, as far as lexer rules say.
pub(super) fn make(token: TokenId, grammar: &Grammar) -> bool {
    grammar.lexer_rules.as_ref().is_none_or(|rules| {
        let is_lexed = matches!(grammar.tokens[token].definition, Definition::Lexed);
        let mut own = rules.iter().filter(|rule| rule.product == Product::Token(token)).peekable();
        if own.peek().is_none() { !is_lexed } else { own.any(|rule| !rule.hides) }
    })
}

/// `None` if no text was found for one of the tokens.
pub(super) fn write(
    tokens: &[TokenId],
    rules: &[LexerRule],
    file: &GrammarFile,
    random: &mut Rng,
) -> Option<String> {
    let (mut text, mut modes) = (String::new(), vec![0]);
    // Where the lexer is as it starts out, each with the number of tokens before.
    let mut fresh = vec![(0, 0)];
    for (index, &token) in tokens.iter().enumerate() {
        let (from, first) =
            fresh[fresh.partition_point(|it| it.1 + LOOK_BACK <= index).saturating_sub(1)];
        let (more, after) = (0..TRIES).find_map(|tried| {
            let mut writer =
                Writer { file, rules, random, modes: modes.clone(), is_wild: tried > TRIES / 2 };
            let more = writer.token(token, index > 0 && tried % 4 != 3)?;
            let whole = [&text[from..], &more].concat();
            let kinds = file.interpreter.lex(&whole).into_iter().map(|lexeme| lexeme.kind);
            kinds
                .eq(tokens[first..=index].iter().copied().map(Some))
                .then_some((more, writer.modes))
        })?;
        (text, modes) = (text + &more, after);
        fresh.extend((modes == [0]).then_some((text.len(), index + 1)));
    }
    Some(text).filter(|text| imp_analysis::decode(text.as_bytes()).as_ref() == Ok(text))
}

struct Writer<'a> {
    file: &'a GrammarFile,
    rules: &'a [LexerRule],
    random: &'a mut Rng,
    /// The stack of modes, which is never empty.
    modes: Vec<u16>,
    /// Whether plain guesses have failed.
    is_wild: bool,
}

impl Writer<'_> {
    /// Lexemes that the parser does not see, and then `token`.
    fn token(&mut self, token: TokenId, wants_gap: bool) -> Option<String> {
        let mut text = String::new();
        if wants_gap
            && !self.is_wild
            && self.file.interpreter.lex(" ").is_empty()
            && self.modes == [0]
        {
            text.push(' ');
        }
        if !self.rules.iter().any(|rule| rule.product == Product::Token(token)) {
            return Some(text + &self.pattern_of(token)?);
        }
        for _ in 0..LEXEMES {
            let here = || self.rules.iter().filter(|rule| Some(&rule.mode) == self.modes.last());
            let own: Vec<_> =
                here().filter(|it| it.product == Product::Token(token) && !it.hides).collect();
            let unseen: Vec<_> =
                here().filter(|it| it.hides || !matches!(it.product, Product::Token(_))).collect();
            let is_early = wants_gap && text.is_empty() && self.random.bool();
            let is_last = !own.is_empty() && (!is_early || unseen.is_empty());
            let rule = *self.random.choice(if is_last { &own } else { &unseen })?;
            match rule.matches {
                Matches::Rule(position) => self.rule(position, &mut text)?,
                Matches::Token(token) => text += &self.pattern_of(token)?,
            }
            for action in &rule.actions {
                match *action {
                    Action::Push(mode) => self.modes.push(mode),
                    Action::Pop => self.modes.truncate((self.modes.len() - 1).max(1)),
                    Action::Switch(mode) => *self.modes.last_mut()? = mode,
                }
            }
            if is_last {
                return Some(text);
            }
        }
        None
    }

    /// A match of what a `%token` line says.
    fn pattern_of(&mut self, token: TokenId) -> Option<String> {
        let pattern =
            self.file.lexicon.others.iter().find(|it| it.meaning == Meaning::Token(token))?;
        Some(text_of(&pattern.hir, self.is_wild, self.random))
    }

    /// Adds a match of the rule at `position`.
    fn rule(&mut self, position: usize, text: &mut String) -> Option<()> {
        let rules = &self.file.grammar.token_rules;
        let mut pending = Vec::new();
        self.choose(&rules[position].alternatives, &mut pending);
        for _ in 0..PARTS {
            match pending.pop() {
                None => return Some(()),
                Some(Part::Group(choices)) => self.choose(choices, &mut pending),
                Some(Part::Symbol(TokenPart::Rule(inner))) => {
                    self.choose(&rules[*inner].alternatives, &mut pending)
                }
                Some(Part::Symbol(TokenPart::Characters(_, pattern))) => {
                    *text += &text_of(pattern, self.is_wild, self.random)
                }
                Some(_) => {}
            }
        }
        None
    }

    /// Puts the parts of one of `choices` on `pending`, each as often as it is to come.
    fn choose<'g>(
        &mut self,
        choices: &'g [Sequence<TokenPart>],
        pending: &mut Vec<&'g Part<TokenPart>>,
    ) {
        let Some(choice) = self.random.choice(choices) else { return };
        for Item { part, repeat, .. } in choice.items.iter().rev() {
            let count = match repeat {
                Repeat::Once => 1,
                Repeat::Optional => self.random.u8(0..=1),
                Repeat::Star => self.random.u8(0..=2),
                Repeat::Plus => self.random.u8(1..=3),
            };
            pending.extend((0..count).map(|_| part));
        }
    }
}
