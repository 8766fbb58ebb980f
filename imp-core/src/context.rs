//! What a lexer needs to find the tokens that depend on the text around them.
//!
//! The ordinary scanner still finds all other lexemes. None of this asks the parser.

use crate::automaton::Automaton;
use crate::tables::{List, TokenId};
use crate::threads::Program;

/// What a [`Special`] pattern's automaton accepts where the pattern ends.
pub const ENDS: TokenId = TokenId(1);
/// What it accepts one character later, if the pattern has looked at that character.
pub const HAS_LOOKED: TokenId = TokenId(2);

/// All that is special about one grammar's tokens.
#[derive(Clone, Debug)]
pub struct Context {
    /// Whether a text without CR needs none of this.
    pub is_only_for_crlf: bool,
    /// Whether the tokens before a place make no difference to what is found there, and no special
    /// pattern starts with a blank. The predicates then find the tokens as they go.
    pub is_stateless: bool,
    /// Whether patterns read CRLF as LF.
    pub folds_crlf: bool,
    /// For each byte, 1 if the ordinary scanner alone finds any lexeme that starts with it, in the
    /// ordinary modes and in a text without CR; else 0.
    pub plain_starts: List<u8>,
    /// For each byte, 1 if a lexeme of the ordinary scanner may start with it; else 0.
    pub ordinary_starts: List<u8>,
    /// The ordinary lexemes that start as one does which can tell CRLF from LF.
    pub line_ends: Option<Automaton>,
    /// The patterns that are not the ordinary scanner's or a mode's to find.
    pub specials: List<Special>,
    /// The first is that in which a text starts.
    pub modes: List<Mode>,
    /// Unless it is empty, automata and special patterns do not accept tokens, but positions in this
    /// list, counted from 1. The earlier wins a tie.
    pub commands: List<Command>,
    /// The tokens of `%joined`, the longest first.
    pub joined: List<Joined>,
    /// What `%indent` says.
    pub layout: Option<Layout>,
}

/// A pattern that looks ahead, is lazy, has an `until`, is nested inside itself, or depends on the token before it.
#[derive(Clone, Debug)]
pub struct Special {
    /// A token, or [`TokenId::SKIP`].
    pub kind: TokenId,
    /// Whether it is fixed text, which wins a tie.
    pub is_fixed: bool,
    /// It accepts [`ENDS`] or [`HAS_LOOKED`].
    pub pattern: Automaton,
    /// If it is nested inside itself, this matches it, and `pattern` only shows how it can start.
    pub nested: Option<Program>,
    /// The tokens of its `after` or `not after`.
    pub before: List<TokenId>,
    /// Whether one of those must come before it. If not, none may.
    pub needs_before: bool,
    /// Where it ends, if the pattern is only its opening.
    pub until: Option<Until>,
}

/// The closing pattern of an `until`, cut in two at its `\1`.
#[derive(Clone, Debug)]
pub struct Until {
    /// The opening pattern, cut in three around its first group, if there is a `\1`.
    pub opening: Option<[Automaton; 3]>,
    /// Any text, and then what stands before the `\1`.
    pub before: Automaton,
    /// What stands after it.
    pub after: Automaton,
}

/// Which lexemes are found. The lexer keeps a stack of modes.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Its own lexemes, between which nothing is skipped. `None` stands for the ordinary ones.
    pub automaton: Option<Automaton>,
    /// Its positions in [`Context::specials`].
    pub specials: List<u16>,
    /// What each token does to the stack. The first entry for a token counts.
    pub actions: List<(TokenId, Action)>,
}

/// What a token does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Enters the mode that has this position.
    Push(u16),
    /// Goes back to the mode before.
    Pop,
    /// Puts the mode that has this position in the place of the current one.
    Switch(u16),
}

/// What the lexer does with a match of one lexer rule.
#[derive(Clone, Debug)]
pub struct Command {
    /// A token, or [`TokenId::SKIP`]. With `None`, the text is the start of the next lexeme.
    pub kind: Option<TokenId>,
    /// Whether the token that the text ends up in is skipped.
    pub hides: bool,
    /// What it does to the stack of modes, in order.
    pub actions: List<Action>,
}

/// A token whose parts the lexer finds. Where they touch, the first has the kind of the whole.
#[derive(Clone, Debug)]
pub struct Joined {
    /// The whole.
    pub kind: TokenId,
    /// Its parts.
    pub parts: List<TokenId>,
}

/// The tokens that line ends and indentation make.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The end of a line that has tokens.
    pub newline: TokenId,
    /// Before a line that is indented further than the one before.
    pub indent: TokenId,
    /// For each block that ends.
    pub dedent: TokenId,
    /// The pairs of brackets within which lines do not count.
    pub brackets: List<(TokenId, TokenId)>,
}

impl Context {
    /// The command for what an automaton or a special pattern has `accepted`.
    #[inline]
    pub fn command(&self, accepted: TokenId) -> Option<&Command> {
        self.commands.get(usize::from(accepted.0).wrapping_sub(1))
    }
}
