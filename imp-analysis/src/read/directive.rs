//! The `%` lines. Some must be known before the rules are read, and the others name their tokens.

use std::collections::{HashMap, HashSet};

use super::names::Names;
use super::piece::{Directive, Kind, Piece};
use super::spelling;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::{
    Comment, Declared, Definition, Fixity, Grammar, Name, Notation, PrecedenceLine, Token,
};
use crate::ids::{Id, RuleId, TokenId};
use crate::limits;
use crate::source::Span;

/// Each directive with the ways to write it.
const USAGE: [(&str, &str); 17] = [
    (
        "%token",
        "`%token Name /regex/`, `%token NAME \"text\"` or `%token Name external`, one to a line",
    ),
    ("%comment", "`%comment \"//\"`, `%comment \"/*\" \"*/\"` or `%comment \"(*\" \"*)\" nested`"),
    ("%skip", "`%skip /regex/` or `%skip none`"),
    ("%left", "`%left + -`"),
    ("%right", "`%right ^`"),
    ("%nonassoc", "`%nonassoc < >`"),
    ("%prefix", "`%prefix - !`"),
    ("%postfix", "`%postfix ++`"),
    ("%greedy", "`%greedy else`"),
    ("%soft", "`%soft get set as Name`"),
    ("%start", "`%start Program Expr`"),
    ("%strict", "`%strict` alone on its line"),
    ("%ignorecase", "`%ignorecase` alone on its line"),
    ("%notation", "`%notation plain` or `%notation ebnf`"),
    ("%epsilon", "`%epsilon word`"),
    ("%eof", "`%eof word`"),
    ("%allow", "`%allow unreachable unused-token`"),
];

/// What the directives say about reading the rules.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) notation: Option<Notation>,
    pub(super) epsilons: Vec<String>,
    pub(super) eofs: Vec<String>,
}

/// Whether the arguments of the directive are tokens.
pub(super) fn lists_tokens(name: &str) -> bool {
    matches!(name, "%greedy" | "%soft") || fixity(name).is_some()
}

fn fixity(name: &str) -> Option<Fixity> {
    Fixity::ALL.into_iter().find(|fixity| fixity.directive() == name)
}

fn misused(directive: &Directive) -> Diagnostic {
    let Directive { head, arguments } = directive;
    let name = &head.text;
    match USAGE.iter().find(|(known, _)| known == name) {
        Some((_, usage)) => {
            Diagnostic::new(Code::Directive, format!("`{name}` is not written like this"))
                .at(head.span.to(arguments.last().unwrap_or(head).span), "")
                .help(format!("write {usage}"))
        }
        None => Diagnostic::new(Code::Directive, format!("there is no directive `{name}`"))
            .at(head.span, "")
            .suggest(name, USAGE.iter().map(|(known, _)| *known)),
    }
}

/// Takes in the directives that need no rule, and checks that the others exist.
pub(super) fn declare(
    directives: &[Directive],
    grammar: &mut Grammar,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Settings {
    let mut settings = Settings::default();
    let errors =
        directives.iter().filter_map(|line| declare_one(line, &mut settings, grammar, names).err());
    diagnostics.extend(errors.take(limits::DIAGNOSTICS));
    settings
}

fn declare_one(
    directive: &Directive,
    settings: &mut Settings,
    grammar: &mut Grammar,
    names: &mut Names,
) -> Result<(), Diagnostic> {
    let is = |piece: &Piece, word: &str| piece.kind == Kind::Word && piece.text == word;
    match (directive.head.text.as_str(), &directive.arguments[..]) {
        ("%token", _) => {
            names.declare(token(directive).ok_or_else(|| misused(directive))?, grammar)?
        }
        ("%comment", texts) => {
            grammar.comments.push(comment(texts).ok_or_else(|| misused(directive))?)
        }
        ("%skip", [none]) if is(none, "none") => grammar.keeps_blanks = true,
        ("%skip", [pattern]) if pattern.kind == Kind::Regex => grammar.skips.push(regex(pattern)),
        ("%strict", []) => grammar.strict = true,
        ("%ignorecase", []) => grammar.ignores_case = true,
        ("%notation", [word]) if is(word, "plain") => settings.notation = Some(Notation::Plain),
        ("%notation", [word]) if is(word, "ebnf") => settings.notation = Some(Notation::Ebnf),
        ("%epsilon", [word]) => settings.epsilons.push(word.text.clone()),
        ("%eof", [word]) => settings.eofs.push(word.text.clone()),
        ("%allow", words @ [_, ..]) => {
            for word in words {
                grammar.allowed.push(warning(word)?);
            }
        }
        (name, [_, ..]) if name == "%start" || lists_tokens(name) => {}
        _ => return Err(misused(directive)),
    }
    Ok(())
}

fn regex(pattern: &Piece) -> Name {
    let span = Span::new(pattern.span.start() + 1, pattern.span.end() - 1);
    Name { text: pattern.text.clone(), span }
}

fn token(directive: &Directive) -> Option<Token> {
    let (name, rest) = directive.arguments.split_first()?;
    let bare = name.text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    let (text, declared) = match (name.kind, bare.unwrap_or(&name.text)) {
        (Kind::Word, text) if spelling::is_word(text) => (text, Declared::Bare),
        (Kind::Angle, text) => (text, Declared::Bare),
        (Kind::Quoted, _) if !name.text.is_empty() => (name.text.as_str(), Declared::Quoted),
        _ => return None,
    };
    let definition = match rest {
        [] => Definition::Missing,
        [what] if what.kind == Kind::Regex => Definition::Pattern(regex(what)),
        [what] if what.kind == Kind::Word && what.text == "external" => Definition::External,
        [what] if what.kind == Kind::Quoted && !what.text.is_empty() => {
            Definition::Fixed(what.text.clone())
        }
        _ => return None,
    };
    let doc = directive.head.doc.clone();
    Some(Token {
        name: text.to_owned(),
        span: name.span,
        doc,
        definition,
        declared: Some(declared),
    })
}

fn comment(arguments: &[Piece]) -> Option<Comment> {
    let (texts, nested) = match arguments {
        [texts @ .., last] if last.kind == Kind::Word && last.text == "nested" => (texts, true),
        texts => (texts, false),
    };
    let close = match texts {
        _ if texts.iter().any(|text| text.kind != Kind::Quoted || text.text.is_empty()) => {
            return None;
        }
        [_] if !nested => None,
        [open, close] if !nested || open.text != close.text => Some(close.text.clone()),
        _ => return None,
    };
    Some(Comment { open: texts[0].name(), close, nested })
}

fn warning(word: &Piece) -> Result<Code, Diagnostic> {
    let warnings = || Code::ALL.iter().filter(|code| code.severity() == Severity::Warning);
    warnings().find(|code| code.name() == word.text).copied().ok_or_else(|| {
        let all = warnings().map(|code| format!("`{}`", code.name()));
        Diagnostic::new(Code::Directive, format!("there is no warning `{}`", word.text))
            .at(word.span, "")
            .note(format!("the warnings are {}", crate::diagnostic::listing(all, "and")))
            .suggest(&word.text, warnings().map(|code| code.name()))
    })
}

/// Takes the start rules from `%start`, or else the first rule.
pub(super) fn choose_starts(
    directives: &[Directive],
    grammar: &mut Grammar,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let lines = directives.iter().filter(|directive| directive.head.text == "%start");
    let mut seen = HashSet::new();
    for name in lines.flat_map(|directive| &directive.arguments) {
        match names.rule(&name.text) {
            Some(rule) if !seen.insert(rule) => {}
            Some(rule) => grammar.starts.push(rule),
            None if diagnostics.len() > limits::DIAGNOSTICS => break,
            None => diagnostics.push(
                Diagnostic::new(Code::Undefined, format!("there is no rule `{}`", name.text))
                    .at(name.span, "")
                    .suggest(&name.text, grammar.rules.values().map(|rule| rule.name.as_str())),
            ),
        }
    }
    if grammar.starts.is_empty() {
        grammar.starts.push(RuleId::new(0));
    }
}

/// Takes in the directives that list tokens.
pub(super) fn apply(
    directives: &[Directive],
    grammar: &mut Grammar,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut lister = Lister { grammar, names, listed: HashMap::new() };
    let errors = directives.iter().filter_map(|directive| lister.apply(directive).err());
    diagnostics.extend(errors.take(limits::DIAGNOSTICS));
}

/// A token may be on one list of each of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum List {
    Infix,
    Unary(Fixity),
    Soft,
}

struct Lister<'a> {
    grammar: &'a mut Grammar,
    names: &'a Names,
    listed: HashMap<(List, TokenId), Span>,
}

impl Lister<'_> {
    fn apply(&mut self, directive: &Directive) -> Result<(), Diagnostic> {
        let (name, arguments) = (directive.head.text.as_str(), &directive.arguments[..]);
        if let Some(fixity) = fixity(name) {
            let list = if fixity.is_infix() { List::Infix } else { List::Unary(fixity) };
            let tokens =
                arguments.iter().map(|word| self.list(list, word)).collect::<Result<_, _>>()?;
            self.grammar.precedence.push(PrecedenceLine { fixity, tokens });
        } else if name == "%greedy" {
            let tokens = arguments.iter().map(|word| self.token(word)).collect::<Result<_, _>>()?;
            self.grammar.greedy.add(&tokens);
        } else if name == "%soft" {
            let [keywords @ .., joint, class] = arguments else { return Err(misused(directive)) };
            let class = self.token(class)?;
            if keywords.is_empty() || joint.text != "as" || self.is_fixed(class) {
                return Err(misused(directive));
            }
            for word in keywords {
                let keyword = self.list(List::Soft, word)?;
                if !self.is_fixed(keyword) {
                    return Err(misused(directive).at(word.span, "this is a class, not a keyword"));
                }
                self.grammar.soft.push((keyword, class));
            }
        }
        Ok(())
    }

    fn is_fixed(&self, token: TokenId) -> bool {
        self.grammar.tokens[token].fixed_text().is_some()
    }

    fn token(&self, word: &Piece) -> Result<TokenId, Diagnostic> {
        self.names.token(word).ok_or_else(|| {
            Diagnostic::new(Code::Undefined, format!("no rule has a token `{}`", word.text))
                .at(word.span, "")
                .suggest(&word.text, self.grammar.tokens.values().map(|token| token.name.as_str()))
        })
    }

    fn list(&mut self, list: List, word: &Piece) -> Result<TokenId, Diagnostic> {
        let token = self.token(word)?;
        match self.listed.insert((list, token), word.span) {
            None => Ok(token),
            Some(earlier) => Err(Diagnostic::new(
                Code::Duplicate,
                format!("`{}` is listed twice", word.text),
            )
            .at(word.span, "listed again here")
            .at(earlier, "first listed here")
            .note("an operator that is both binary and unary has its second line under `%prefix`")),
        }
    }
}
