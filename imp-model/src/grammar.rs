//! The grammar as the user wrote it, with every name resolved and every symbol's place kept.

use regex_syntax::hir::{ClassUnicode, Hir};

use crate::context::{Context, LexerRule};
use crate::diagnostic::Code;
use crate::ids::{AltId, IdVec, RuleId, TokenId};
use crate::source::Span;
use crate::token_set::TokenSet;

/// A grammar file, with all that it includes.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// How the file of its first rule spells rules.
    pub style: Style,
    /// The main file. What lies outside it is included.
    pub own: Span,
    /// The rules, in order of first appearance.
    pub rules: IdVec<RuleId, Rule>,
    /// The alternatives of all rules.
    pub alternatives: IdVec<AltId, Alternative>,
    /// The end of input, the declared tokens, then the others in order of first use.
    pub tokens: IdVec<TokenId, Token>,
    /// The rules that describe tokens, and their pieces. Lexer rules are made of them, and the others
    /// are only kept to be shown.
    pub token_rules: Vec<TokenRule>,
    /// If its tokens are found by ANTLR's lexer rules: those that are no fragments, by priority.
    pub lexer_rules: Option<Vec<LexerRule>>,
    /// If it reads characters, as ABNF does: the tokens that the lexer finds. Each is one character
    /// out of a set that no rule tells apart.
    pub alphabet: Option<Vec<(TokenId, ClassUnicode)>>,
    /// The entry points; never empty.
    pub starts: Vec<RuleId>,
    /// The precedence lines, loosest first.
    pub precedence: Vec<PrecedenceLine>,
    /// The `%greedy` lines.
    pub greedy_lines: Vec<GreedyLine>,
    /// The tokens of all of them.
    pub greedy: TokenSet,
    /// Each keyword of `%soft`, with the class that it may stand for.
    pub soft: Vec<(TokenId, TokenId)>,
    /// The kinds of comment.
    pub comments: Vec<Comment>,
    /// The patterns of `%skip`.
    pub skips: Vec<Regex>,
    /// The tokens that depend on what is around them.
    pub context: Context,
    /// Whether `%skip none` is given.
    pub keeps_blanks: bool,
    /// Whether `%strict` is given.
    pub strict: bool,
    /// Whether `%ignorecase` is given.
    pub ignores_case: bool,
    /// The warnings that `%allow` silences.
    pub allowed: Vec<Code>,
}

/// How a file spells its rules.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// What the signs in a rule mean.
    pub notation: Notation,
    /// The arrow between a rule's name and its alternatives.
    pub arrow: &'static str,
    /// Whether rules are named in angle brackets.
    pub angles: bool,
}

/// What the signs in a rule mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// Only `|` is notation.
    #[default]
    Plain,
    /// Terminals are quoted or named.
    Ebnf,
    /// That of RFC 5234.
    Abnf,
    /// That of yacc and Bison.
    Yacc,
    /// That of ANTLR 4.
    Antlr,
}

/// A rule of characters.
#[derive(Clone, Debug)]
pub struct TokenRule {
    /// Its name.
    pub name: String,
    /// Its alternatives.
    pub alternatives: Vec<Sequence<TokenPart>>,
}

/// A symbol in a rule of characters.
#[derive(Clone, Debug)]
pub enum TokenPart {
    /// Exactly this text.
    Text(String),
    /// The rule that has this position in [`Grammar::token_rules`].
    Rule(usize),
    /// A class of characters or a lexer rule's literal, as it is written and as a pattern.
    Characters(String, Hir),
    /// A token with a pattern, by its name.
    Other(String),
    /// A difference or a count, which is shown as it is written here.
    Written(Span),
}

/// A name with its alternatives.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name, without angle brackets.
    pub name: String,
    /// The name where it is first defined.
    pub span: Span,
    /// The lines of its `///` comments.
    pub doc: Vec<String>,
    /// Its alternatives, in the order written.
    pub alternatives: Vec<AltId>,
    /// The tokens that `%greedy` gives it.
    pub greedy: TokenSet,
    /// Whether `%lookahead` covers it.
    pub may_look_ahead: bool,
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// What it matches.
    pub body: Sequence,
    /// What it says of its own precedence.
    pub binding: Binding,
}

/// How tightly an alternative binds, if it is an operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Binding<Line = usize> {
    /// As the precedence lines say of its tokens.
    #[default]
    ByTokens,
    /// yacc gives it the line that has this position in [`Grammar::precedence`]. That line says how
    /// much its last operand takes.
    ByLine(Line),
    /// More tightly than the later alternatives of its rule. A chain of it nests to this side.
    ByOrder(Fixity),
}

/// Items one after another: an alternative of a rule or of a group.
///
/// `S` is what stands for a symbol. In a file's syntax tree that is still a name.
#[derive(Clone, Debug)]
pub struct Sequence<S = Symbol> {
    /// The items; none for an empty alternative.
    pub items: Vec<Item<S>>,
    /// Its free-standing `@Name`.
    pub label: Option<Name>,
    /// Its place.
    pub span: Span,
}

/// A symbol or a group, perhaps repeated and labelled.
#[derive(Clone, Debug)]
pub struct Item<S = Symbol> {
    /// What is matched.
    pub part: Part<S>,
    /// How often.
    pub repeat: Repeat,
    /// Whether it is left out where it could also be taken, as with `x*?`.
    pub is_lazy: bool,
    /// Its `@name`.
    pub label: Option<Name>,
    /// Whether its label names a list even if there is one match, as with `x+=`.
    pub is_listed: bool,
    /// Its place, with brackets and `? * +`.
    pub span: Span,
}

/// What an item matches each time.
#[derive(Clone, Debug)]
pub enum Part<S = Symbol> {
    /// A token or a rule.
    Symbol(S),
    /// One of these.
    Group(Vec<Sequence<S>>),
    /// Nothing, and only at the end of input.
    End,
}

/// A token or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
}

/// How often an item is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// Exactly once.
    Once,
    /// `x?` or `[ x ]`.
    Optional,
    /// `x*` or `{ x }`.
    Star,
    /// `x+`.
    Plus,
}

/// A word of the file, with its place.
#[derive(Clone, Debug)]
pub struct Name {
    /// The word, without quotes, brackets or `@`.
    pub text: String,
    /// Its place, with them.
    pub span: Span,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Token {
    /// The declared name, else the token's text; `$` for the end of input.
    pub name: String,
    /// Its declaration, else its first use.
    pub span: Span,
    /// The lines of its `///` comments.
    pub doc: Vec<String>,
    /// What text it stands for.
    pub definition: Definition,
    /// How `%token` names it, if it does.
    pub declared: Option<Declared>,
}

/// How `%token` spells a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    /// `%token Name`.
    Bare,
    /// `%token 'name'`.
    Quoted,
}

/// What text a token stands for.
#[derive(Clone, Debug)]
pub enum Definition {
    /// None: it is the end of input.
    End,
    /// Exactly this.
    Fixed(String),
    /// Whatever matches this.
    Pattern(Regex),
    /// Characters of [`Grammar::alphabet`] that match this, which the parser joins into one token.
    Joined(Hir),
    /// Whatever [`Grammar::lexer_rules`] give this kind, which may be nothing.
    Lexed,
    /// A line end or a change of indentation, as `%indent` says.
    Layout,
    /// Whatever the user's own code says.
    External,
    /// The file does not say.
    Missing,
}

/// A regular expression as written, without its slashes.
pub type Regex = Name;

/// One `%comment` line.
#[derive(Clone, Debug)]
pub struct Comment {
    /// What opens it.
    pub open: Name,
    /// What closes it; `None` for the end of the line.
    pub close: Option<String>,
    /// Whether it nests.
    pub nested: bool,
}

/// One line of `%left`, `%right`, `%nonassoc`, `%prefix` or `%postfix`.
#[derive(Clone, Debug)]
pub struct PrecedenceLine {
    /// Which of them.
    pub fixity: Fixity,
    /// Its operators.
    pub tokens: TokenSet,
}

/// One `%greedy` line.
#[derive(Clone, Debug)]
pub struct GreedyLine {
    /// Its tokens, each with its place.
    pub tokens: Vec<(TokenId, Span)>,
    /// The rules after `in`; none if it is for all rules.
    pub rules: Vec<RuleId>,
}

/// Where an operator stands, and how a chain of them nests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// `(a + b) + c`
    Left,
    /// `a ^ (b ^ c)`
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// `- a`
    Prefix,
    /// `a !`
    Postfix,
}

impl Fixity {
    /// The one that a directive such as `%left` gives.
    pub fn of_directive(name: &str) -> Option<Self> {
        let all = [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix];
        all.into_iter().find(|fixity| fixity.directive() == name)
    }

    /// The directive that gives it.
    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Prefix => "%prefix",
            Self::Postfix => "%postfix",
        }
    }

    /// Whether it stands between two operands.
    pub fn is_infix(self) -> bool {
        !matches!(self, Self::Prefix | Self::Postfix)
    }
}

impl Grammar {
    /// Whether it has a `%lookahead` line.
    pub fn may_look_ahead(&self) -> bool {
        self.rules.values().any(|rule| rule.may_look_ahead)
    }

    /// Makes `line` take effect.
    pub fn add_greedy(&mut self, line: GreedyLine) {
        let tokens: TokenSet = line.tokens.iter().map(|&(token, _)| token).collect();
        for id in
            if line.rules.is_empty() { self.rules.ids().collect() } else { line.rules.clone() }
        {
            self.rules[id].greedy.add(&tokens);
        }
        self.greedy.add(&tokens);
        self.greedy_lines.push(line);
    }

    /// The tokens that cannot come at the end of input: all others.
    pub fn all_but_end(&self) -> TokenSet {
        self.tokens.ids().skip(1).collect()
    }

    /// Whether a guard on `tokens` stands for a written end of input.
    pub fn is_all_but_end(&self, tokens: &TokenSet) -> bool {
        let may_end_anywhere = self.lexer_rules.is_some() || self.style.notation == Notation::Yacc;
        may_end_anywhere && tokens.iter().eq(self.tokens.ids().skip(1))
    }

    /// Whether `rule` is written in ANTLR's notation, where the order of alternatives is their precedence.
    pub fn is_ordered(&self, rule: RuleId) -> bool {
        let mut alternatives = self.rules[rule].alternatives.iter();
        alternatives.any(|&id| matches!(self.alternatives[id].binding, Binding::ByOrder(_)))
    }

    /// The class that `keyword` may stand for.
    pub fn soft_class(&self, keyword: TokenId) -> Option<TokenId> {
        self.soft.iter().find(|(soft, _)| *soft == keyword).map(|(_, class)| *class)
    }

    /// The rule in one of whose alternatives `span` lies.
    pub fn rule_at(&self, span: Span) -> Option<RuleId> {
        let all = self.alternatives.values().as_slice();
        let after =
            all.partition_point(|alternative| alternative.body.span.start() <= span.start());
        let alternative = &all[after.checked_sub(1)?];
        (span.end() <= alternative.body.span.end()).then_some(alternative.rule)
    }
}

impl Token {
    /// The token's text, if it always has the same.
    pub fn fixed_text(&self) -> Option<&str> {
        match &self.definition {
            Definition::Fixed(text) => Some(text),
            _ => None,
        }
    }
}

impl<S> Item<S> {
    /// One without a label.
    pub fn new(part: Part<S>, repeat: Repeat, span: Span) -> Self {
        Self { part, repeat, is_lazy: false, label: None, is_listed: false, span }
    }

    /// The same with another `part`.
    pub fn with<T>(&self, part: Part<T>) -> Item<T> {
        let Self { repeat, is_lazy, is_listed, span, .. } = *self;
        Item { part, repeat, is_lazy, label: self.label.clone(), is_listed, span }
    }
}

impl<S> Sequence<S> {
    /// One without a label.
    pub fn new(items: Vec<Item<S>>, span: Span) -> Self {
        Self { items, label: None, span }
    }

    /// The item that is all of it, if that is neither optional nor repeated.
    pub fn sole_item(&self) -> Option<&Item<S>> {
        match &self.items[..] {
            [item] if item.repeat == Repeat::Once => Some(item),
            _ => None,
        }
    }

    /// Calls `visit` on each item, and on those inside groups, in the order written.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Item<S>)) {
        for item in &self.items {
            visit(item);
            if let Part::Group(choices) = &item.part {
                choices.iter().for_each(|choice| choice.visit(visit));
            }
        }
    }
}

impl Sequence {
    /// Each symbol in it, however deep, in the order written.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.visit(&mut |item| {
            if let Part::Symbol(symbol) = item.part {
                symbols.push(symbol);
            }
        });
        symbols
    }
}

impl Item {
    /// What it can be each time, if that is one rule, or one out of some tokens, with no label inside.
    pub fn sole_symbols(&self) -> Option<Vec<Symbol>> {
        let choices = match &self.part {
            Part::Symbol(symbol) => return Some(vec![*symbol]),
            Part::Group(choices) => choices,
            Part::End => return None,
        };
        let mut symbols = Vec::new();
        for choice in choices {
            match (&choice.items[..], &choice.label) {
                ([item], None) if item.repeat == Repeat::Once && item.label.is_none() => {
                    symbols.extend(item.sole_symbols()?);
                }
                _ => return None,
            }
        }
        let all_tokens = symbols.iter().all(|symbol| matches!(symbol, Symbol::Token(_)));
        (all_tokens || symbols.len() == 1).then_some(symbols)
    }
}
