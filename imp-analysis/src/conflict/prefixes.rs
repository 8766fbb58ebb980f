//! Precedence ladders → the conflicts that their guards would hide from the LL(1) check.
//!
//! The operand of a loose prefix operator takes every token that starts a tighter operator. If such
//! a token can also come after the operand for another reason, sentences would be lost in silence.

use crate::bnf::{Bnf, Op, Production, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::ids::{IdVec, NontermId, RuleId};
use crate::limits;
use crate::print::Printer;
use crate::sets::First;
use crate::source::Span;
use crate::token_set::TokenSet;

/// Tokens that can come after an expression.
struct Follower {
    tokens: TokenSet,
    /// The alternative that puts them there.
    span: Span,
    /// If they start an operator, the rule of its level. Looser levels have lower ids.
    level: Option<NontermId>,
}

/// One message at most for each rule. `bnf` has no guards but those of precedence.
pub(crate) fn report(bnf: &Bnf, grammar: &Grammar) -> Vec<Diagnostic> {
    let guarded: Vec<_> =
        bnf.productions().filter_map(|(id, each)| Some((id, each, guard(each)?))).collect();
    if guarded.is_empty() {
        return Vec::new();
    }
    let mut followers = followers(bnf, grammar);
    let conflicts = guarded.into_iter().filter_map(|(id, prefix, (operand, guard))| {
        let (owner, taken) = (bnf.rules[id].owner, guard.without(&grammar.greedy));
        let rival = followers[owner].iter().find(|follower| {
            follower.level.is_none_or(|level| level < operand) && follower.tokens.meets(&taken)
        })?;
        let error = conflict(owner, prefix.site.span, rival, &rival.tokens.and(&taken), grammar);
        followers[owner].clear();
        Some(error)
    });
    conflicts.take(limits::DIAGNOSTICS + 1).collect()
}

/// The level of a prefix operator's operand, and the tokens that may not come after it.
fn guard(production: &Production) -> Option<(NontermId, &TokenSet)> {
    production.steps.windows(2).find_map(|pair| match (&pair[0].op, &pair[1].op) {
        (Op::Call(operand, _), Op::Unless(tokens)) => Some((*operand, tokens)),
        _ => None,
    })
}

fn followers(bnf: &Bnf, grammar: &Grammar) -> IdVec<RuleId, Vec<Follower>> {
    let first = First::new(bnf);
    let follow = first.follow(bnf);
    let mut followers = grammar.rules.map(|_| Vec::new());
    for (caller, production) in bnf.productions() {
        for (at, step) in production.steps.iter().enumerate() {
            let Some(callee) = step.op.callee().map(|id| &bnf.rules[id]) else { continue };
            let (home, rest) = (&bnf.rules[caller], &production.steps[at + 1..]);
            let is_tail = |op: &Op| op.callee().is_some_and(|id| bnf.rules[id].role == Role::Tail);
            let in_ladder = home.owner == callee.owner && home.role != Role::Part;
            let (tokens, level) = match callee.role {
                Role::Written | Role::Level
                    if in_ladder && home.role != Role::Tail && at == production.opens() =>
                {
                    (first.of(rest).first, Some(caller))
                }
                _ if in_ladder && rest.iter().all(|it| !it.op.is_symbol() || is_tail(&it.op)) => {
                    continue;
                }
                Role::Written => (first.of(rest).predict(&follow[caller]), None),
                _ => continue,
            };
            followers[callee.owner].push(Follower { tokens, span: production.site.span, level });
        }
    }
    followers
}

fn conflict(
    rule: RuleId,
    prefix: Span,
    rival: &Follower,
    tokens: &TokenSet,
    grammar: &Grammar,
) -> Diagnostic {
    let name = &grammar.rules[rule].name;
    let (all, any) = (grammar.mention_all(tokens, "and"), grammar.mention_all(tokens, "or"));
    let message = format!("`{name}` is not LL(1): a FIRST/FOLLOW conflict on {all}");
    Diagnostic::new(Code::FirstFollow, message)
        .at(prefix, format!("its operand can go on with {any}, which binds tighter"))
        .at(rival.span, format!("{any} can also come after `{name}` here"))
        .note("the token alone does not show whether it belongs to the operand")
        .add_line(
            "to go on whenever it comes, add this line; otherwise make the prefix operator bind tighter",
            Printer::new(grammar).directive("%greedy", tokens.iter()),
        )
}
