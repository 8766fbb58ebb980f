//! The front end for yacc and Bison. It keeps the rules, the tokens and the precedence, and passes
//! over code, types and options.

mod parse;
mod scan;

use std::collections::{HashMap, HashSet};

use self::parse::{Alternative, Declaration, Parsed, WrittenRule};
use self::scan::{Kind, Piece};
use super::Text;
use crate::diagnostic::Diagnostic;
use crate::grammar::{
    Binding, Declared, Definition, Fixity, Item, Name, Notation, Part, Repeat, Sequence, Style,
    Token,
};
use crate::syntax::{Body, Directive, File, Reference, Rule, Spelling, Term};

/// How long a chain of rules that only recover from errors is followed.
const RECOVERY_CHAIN: usize = 10;

/// `own` has the lines of the file that are in our notation.
pub(super) fn read(text: Text<'_>, own: &[Directive], diagnostics: &mut Vec<Diagnostic>) -> File {
    let (pieces, unclosed) = scan::scan(text);
    let mut parsed = parse::parse(&pieces);
    let is_partial = unclosed.is_some();
    diagnostics.extend(unclosed.or(parsed.mistake.take()));
    let defined: HashSet<_> = (own.iter())
        .filter_map(
            |it| if let Directive::Token(token) = it { Some(token.name.as_str()) } else { None },
        )
        .collect();
    if !defined.contains("error") {
        drop_recovery(&mut parsed.rules);
    }
    let symbols = Symbols::new(&parsed);
    let rules: Vec<_> = parsed.rules.iter().map(|rule| symbols.rule(rule)).collect();
    let used: HashSet<_> = rules.iter().flat_map(|rule| rule.body.references()).map(key).collect();

    let mut directives = Vec::new();
    let mut declared = defined;
    for token in parsed.tokens.iter().filter(|token| !token.is_end) {
        let name = &token.name.text;
        if used.contains(&(false, name.clone())) && declared.insert(name) {
            directives.push(Directive::Token(declare(token)));
        }
    }
    for line in &parsed.lines {
        let tokens = line.symbols.iter().map(|symbol| symbols.reference(symbol));
        let tokens = tokens.filter(|token| used.contains(&key(token))).collect();
        directives.push(Directive::Precedence { fixity: line.fixity, tokens, span: line.span });
    }
    if !parsed.starts.is_empty() {
        directives.push(Directive::Start(parsed.starts.iter().map(|it| name_of(it)).collect()));
    }
    let mut by_name: Vec<_> = parsed.rules.iter().collect();
    by_name.sort_by_key(|rule| &rule.name.text);
    let same_rules = by_name.chunk_by(|one, other| one.name.text == other.name.text);
    directives.extend(same_rules.filter_map(|parts| symbols.shifts(parts)));
    let mentions = pieces.iter().filter(|piece| piece.kind == Kind::Name).map(name_of).collect();
    File { rules, directives, is_partial, mentions, ..File::default() }
}

fn name_of(piece: &Piece) -> Name {
    Name { text: piece.text.clone(), span: piece.span }
}

/// What tells one symbol from another: whether it is quoted, and its text.
type Key = (bool, String);

fn key(reference: &Reference) -> Key {
    (reference.spelling == Spelling::Quoted, reference.name.text.clone())
}

/// Drops the alternatives with `error`, and then those with a rule that has no others.
fn drop_recovery(rules: &mut Vec<WrittenRule<'_>>) {
    let mut dropped = HashSet::from(["error"]);
    for _ in 0..RECOVERY_CHAIN {
        let is_dropped = |it: &&Piece| it.kind == Kind::Name && dropped.contains(it.text.as_str());
        for rule in rules.iter_mut() {
            rule.alternatives.retain(|alternative| !alternative.symbols.iter().any(is_dropped));
        }
        dropped = rules
            .extract_if(.., |it| it.alternatives.is_empty())
            .map(|it| it.name.text.as_str())
            .collect();
        for rule in rules.iter() {
            dropped.remove(rule.name.text.as_str());
        }
    }
}

/// An alias is a token's text, as in `%token LE "<="`, or only describes it, as in
/// `%token <int> NUM "number"`. Such a token still needs a pattern.
fn declare(token: &Declaration<'_>) -> Token {
    let alias = token.alias.map_or("", |alias| &alias.text);
    let quoted = alias.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
    let describes = token.is_translated
        || alias.is_empty()
        || alias.contains(' ')
        || (token.is_typed && alias.contains(char::is_alphabetic));
    let definition = match quoted {
        Some(text) if !text.is_empty() => Definition::Fixed(text.to_owned()),
        _ if describes => Definition::Missing,
        _ => Definition::Fixed(alias.to_owned()),
    };
    let Name { text: name, span } = name_of(token.name);
    Token { name, span, doc: Vec::new(), definition, declared: Some(Declared::Bare) }
}

/// What the symbols of a file stand for.
struct Symbols<'a> {
    parsed: &'a Parsed<'a>,
    /// The declared tokens, by their names and by their aliases.
    tokens: HashMap<Key, &'a Declaration<'a>>,
    rules: HashSet<&'a str>,
    /// The position of each token's precedence line.
    lines: HashMap<Key, usize>,
}

impl<'a> Symbols<'a> {
    fn new(parsed: &'a Parsed<'a>) -> Self {
        let mut tokens = HashMap::new();
        for token in &parsed.tokens {
            tokens.insert((false, token.name.text.clone()), token);
            tokens.extend(token.alias.map(|alias| ((true, alias.text.clone()), token)));
        }
        let rules = parsed.rules.iter().map(|rule| rule.name.text.as_str()).collect();
        let mut symbols = Self { parsed, tokens, rules, lines: HashMap::new() };
        for (position, line) in parsed.lines.iter().enumerate() {
            for symbol in &line.symbols {
                symbols.lines.insert(key(&symbols.reference(symbol)), position);
            }
        }
        symbols
    }

    /// An alias gives the name of its token, so that it follows a pattern which replaces that.
    fn reference(&self, symbol: &Piece) -> Reference {
        let token = self.tokens.get(&(symbol.kind != Kind::Name, symbol.text.clone()));
        let (spelling, text) = match (symbol.kind, token) {
            (Kind::Name | Kind::String, Some(token)) => {
                (if token.is_end { Spelling::End } else { Spelling::Word }, &token.name.text)
            }
            (Kind::Name, None) if symbol.text == "YYEOF" => (Spelling::End, &symbol.text),
            (Kind::Name, None) => (Spelling::Word, &symbol.text),
            _ => (Spelling::Quoted, &symbol.text),
        };
        Reference { spelling, name: Name { text: text.clone(), span: symbol.span } }
    }

    fn line_of_token(&self, symbol: &Piece) -> Option<usize> {
        self.lines.get(&key(&self.reference(symbol))).copied()
    }

    /// That of its `%prec`, else that of its last terminal.
    fn line_of(&self, alternative: &Alternative<'_>) -> Option<usize> {
        let is_terminal =
            |it: &&Piece| it.kind != Kind::Name || !self.rules.contains(it.text.as_str());
        self.line_of_token(
            alternative.prec.or_else(|| alternative.symbols.iter().copied().rfind(is_terminal))?,
        )
    }

    fn rule(&self, written: &WrittenRule<'_>) -> Rule {
        let mut body = Body { mistake: written.mistake.clone(), ..Body::default() };
        for alternative in &written.alternatives {
            let item = |symbol: &&Piece| {
                Item::new(
                    Part::Symbol(Term::Reference(self.reference(symbol))),
                    Repeat::Once,
                    symbol.span,
                )
            };
            let ends = alternative.symbols.first().zip(alternative.symbols.last());
            let span = ends.map_or(alternative.opening, |(first, last)| first.span.to(last.span));
            body.alternatives
                .push(Sequence::new(alternative.symbols.iter().map(item).collect(), span));
            let line = self.line_of(alternative).map(|line| self.parsed.lines[line].span);
            body.bindings.push(line.map_or(Binding::ByTokens, Binding::ByLine));
        }
        Rule::new(
            name_of(written.name),
            Style { notation: Notation::Yacc, arrow: ":", angles: false },
            body,
        )
    }

    /// yacc settles the dangling `else` by precedence too: one alternative is the start of another,
    /// which goes on with a token that binds tighter. For us that is `%greedy else in` the rule.
    fn shifts(&self, parts: &[&WrittenRule<'_>]) -> Option<Directive> {
        let (rule, alternatives) = (parts[0], || parts.iter().flat_map(|part| &part.alternatives));
        let keys = |it: &Alternative<'_>| {
            it.symbols.iter().map(|it| key(&self.reference(it))).collect::<Vec<_>>()
        };
        let ends: HashMap<_, _> =
            alternatives().filter_map(|it| Some((keys(it), self.line_of(it)?))).collect();
        let mut words = Vec::new();
        for alternative in alternatives() {
            let keys = keys(alternative);
            for (at, symbol) in
                alternative.symbols.iter().enumerate().take(crate::limits::ALTERNATIVE_SYMBOLS)
            {
                if let Some(own) = self.line_of_token(symbol)
                    && let Some(&shorter) = ends.get(&keys[..at])
                    && (own > shorter
                        || (own == shorter && self.parsed.lines[own].fixity == Fixity::Right))
                {
                    words.push(self.reference(symbol));
                }
            }
        }
        let word = |text: &str| Reference {
            spelling: Spelling::Word,
            name: Name { text: text.to_owned(), span: rule.name.span },
        };
        (!words.is_empty())
            .then(|| Directive::Greedy([words, vec![word("in"), word(&rule.name.text)]].concat()))
    }
}
