//! A bounded search for a sentence that `%greedy` loses.
//!
//! Such a sentence has a part that ends before a token with which it could go on. So for each place
//! at which the token can follow the part, this derives some sentences in which it does, and tries
//! them on the grammar with and without `%greedy`. Where none is lost, as with the dangling `else`,
//! each also has a tree in which the part goes on.

use std::collections::VecDeque;

use super::explore::{Derivation, Explorer, Link};
use super::show;
use super::trial::{Candidate, Trial};
use crate::bnf::{Bnf, Op, Production, Role, Site, Step};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::ids::{IdVec, NontermId, TokenId};
use crate::plan::Plan;
use crate::print::Printer;
use crate::sets::First;
use crate::table::Table;
use crate::token_set::TokenSet;

/// The places to try for one part and token.
const PLACES: usize = 40;
/// The sentences to try for one part and token before `%greedy` is offered, and on each build of a
/// grammar that has it.
pub(super) const THOROUGH: usize = 200;
const QUICK: usize = 40;
/// The most parts and tokens that a build tries.
const PARTS: usize = 30;

/// The position of a start rule, and a sentence of it.
pub(super) type Sentence = (usize, Vec<TokenId>);

/// A sentence that `before` accepts and `after` does not, in which the rule `part` is empty before
/// `token`. At least `tries` are tried.
pub(super) fn search(
    explorer: &Explorer<'_>,
    part: NontermId,
    token: TokenId,
    tries: usize,
    [before, after]: [&mut Trial<'_>; 2],
) -> Option<Sentence> {
    let ways = ways(explorer, part, token);
    let mut is_lost = |derivation: &Derivation| {
        after.accepts(derivation.start, &derivation.tokens) == Some(false)
            && before.accepts(derivation.start, &derivation.tokens) == Some(true)
    };
    // Each way is first tried with the shortest sentence, and then with random ones.
    let found =
        ways.iter().cycle().take(tries.max(ways.len())).enumerate().find_map(|(index, way)| {
            let seed = if index < ways.len() { 0 } else { index as u64 };
            explorer.chance.set(seed.wrapping_mul(imp_core::keywords::GOLDEN_RATIO));
            let mut derivation = explorer.follow(way, part)?;
            explorer.leave_empty(&mut derivation, 1)?;
            explorer.lead_to(&mut derivation, token)?;
            explorer.finish(derivation).filter(&mut is_lost)
        });
    explorer.chance.set(0);
    found.map(|derivation| (derivation.start, derivation.tokens))
}

/// For each call that `token` can come after, and whose rule can end with `part`: the calls from a
/// start rule through that one down to `part`.
fn ways(explorer: &Explorer<'_>, part: NontermId, token: TokenId) -> Vec<Vec<Link>> {
    let bnf = explorer.bnf;
    let mut callers: IdVec<NontermId, _> = bnf.rules.map(|_| Vec::new());
    for (rule, nonterminal) in bnf.rules.iter() {
        for (production, whole) in nonterminal.productions.iter().enumerate() {
            for (step, call) in whole.steps.iter().enumerate() {
                if let Some(callee) = call.op.callee() {
                    callers[callee].push(Link { rule, production, step });
                }
            }
        }
    }
    let mut is_seen = bnf.rules.map(|_| false);
    let (mut ways, mut queue) = (Vec::new(), VecDeque::from([(part, Vec::new())]));
    while let Some((rule, inner)) = queue.pop_front() {
        for &link in &callers[rule] {
            let after = explorer.first.of(&explorer.production(link).steps[link.step + 1..]);
            let from_here = || [&[link], &inner[..]].concat();
            if after.first.contains(token)
                && ways.len() < PLACES
                && let Some(outer) = explorer.way_to(link.rule, None)
            {
                ways.push([outer, from_here()].concat());
            }
            if after.is_nullable() && !std::mem::replace(&mut is_seen[link.rule], true) {
                queue.push_back((link.rule, from_here()));
            }
        }
    }
    ways
}

/// One warning for each token of `%greedy` that loses a sentence. `whole` is the grammar before
/// factoring, with all its sentences.
pub(crate) fn warnings(plan: &Plan, whole: &Bnf, grammar: &Grammar) -> Vec<Diagnostic> {
    let (bnf, mut parts) = with_parts_for_guards(&plan.bnf, grammar);
    for (id, tokens) in plan.table.greedy.iter() {
        parts.extend(tokens.iter().map(|token| (id, token)));
    }
    if parts.is_empty() {
        return Vec::new();
    }
    let first = First::new(&bnf);
    let explorer = Explorer::new(grammar, &bnf, &first);
    let before = Candidate::new(
        grammar,
        whole,
        &Table::with_greedy(whole, grammar, |_| TokenSet::default()),
    );
    let after = Candidate::new(grammar, &plan.bnf, &plan.table);
    let (mut before, mut after) = (before.trial(), after.trial());
    let (mut warnings, mut warned) = (Vec::new(), TokenSet::default());
    for &(part, token) in parts.iter().take(PARTS) {
        if !warned.contains(token)
            && let Some((_, tokens)) =
                search(&explorer, part, token, QUICK, [&mut before, &mut after])
        {
            warned.add(&TokenSet::of(token));
            warnings.push(warning(&bnf, part, token, &tokens, grammar));
        }
    }
    warnings
}

/// `bnf` with a call of a new empty rule in place of each guard on greedy tokens; and those rules,
/// each with each of its tokens.
fn with_parts_for_guards(bnf: &Bnf, grammar: &Grammar) -> (Bnf, Vec<(NontermId, TokenId)>) {
    let (mut result, mut parts) = (bnf.clone(), Vec::new());
    for (id, rule) in bnf.rules.iter() {
        for (position, production) in rule.productions.iter().enumerate() {
            for (at, Step { op, span }) in production.steps.iter().enumerate() {
                let Op::Unless(tokens) = op else { continue };
                if tokens.meets(&grammar.greedy) {
                    let part = result.add(id, Role::Part, 0);
                    let site = Site { span: *span, ..production.site };
                    result.rules[part].productions.push(Production { steps: Vec::new(), site });
                    result.rules[id].productions[position].steps[at].op =
                        Op::Call(part, Vec::new());
                    parts.extend(tokens.and(&grammar.greedy).iter().map(|token| (part, token)));
                }
            }
        }
    }
    (result, parts)
}

fn warning(
    bnf: &Bnf,
    part: NontermId,
    token: TokenId,
    lost: &[TokenId],
    grammar: &Grammar,
) -> Diagnostic {
    let (rule, shown) = (&bnf.rules[part], grammar.mention(token));
    let message =
        format!("with {shown} greedy, the parser refuses {}", show::mention(grammar, lost));
    let mut warning = Diagnostic::new(Code::LostSentence, message);
    let homes: Vec<_> = rule.homes(grammar).collect();
    for line in &grammar.greedy_lines {
        if line.rules.is_empty() || line.rules.iter().any(|it| homes.contains(it)) {
            for &(_, span) in line.tokens.iter().filter(|(own, _)| *own == token) {
                warning = warning.at(span, "");
            }
        }
    }
    let name = Printer::new(grammar).name(&grammar.rules[homes[0]].name);
    warning
        .at(
            rule.productions[0].site.span,
            format!("this always goes on with {shown}, but there it has to end"),
        )
        .note("the rules allow that input")
        .help(format!("to accept it, take {shown} off this line, and add `%lookahead {name}`"))
}
