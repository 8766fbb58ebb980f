//! Factors common prefixes, so that a choice is put off until one token can make it.
//!
//! # An example
//!
//! ```text
//! stmt → name '=' expr | call | 'return'
//! call → name '(' ')'
//! ```
//!
//! 1. What is left to parse of a production is a *suffix*. At first, each is a whole production.
//! 2. Suffixes that can start with the same token form a *cluster*. Here `name '=' expr` and `call`
//!    do, and `'return'` is alone.
//! 3. The two start with different symbols, so the rule in front is *expanded*: `call` is replaced by
//!    `name '(' ')'`. The steps that build its node come along, so the tree stays the same.
//! 4. Now both start with `name`, and they *advance* over it together. What is left becomes a new
//!    rule, a *rest*, which is factored in its turn:
//!
//! ```text
//! stmt  → name stmt' | 'return'
//! stmt' → '=' expr | '(' ')'
//! ```
//!
//! A rule is also expanded where it could take a token that can follow it too, as `items` can take
//! the comma in `items ','?`.
//!
//! A rest whose suffixes have been met before is the same rule again, which is how loops close. But
//! expanding may never end. So each cluster that needs it gets an *attempt* with a budget. If that
//! fails, its work is dropped, and the cluster stays as it is for the LL(1) check to report.

mod attempt;
mod moves;
mod rests;
mod suffixes;

use std::collections::{HashMap, VecDeque};

use self::attempt::Failure;
use self::moves::{Guide, Move};
use self::rests::{Draft, Pending, Rests, Suspect};
use self::suffixes::{Key, Suffix};
use crate::bnf::{Bnf, Production};
use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, NontermId};
use crate::sets::First;
use crate::token_set::TokenSet;

/// The steps that all attempts together may copy. One attempt gets an eighth of what is left.
const BUDGET: usize = 2_400_000;
/// What an attempt gets even when the budget is spent.
const LEAST_BUDGET: usize = 300;
/// Each round can show more tokens that rules go on with. Real grammars need two.
const ROUNDS: usize = 5;

pub(crate) fn factor(source: &Bnf, grammar: &Grammar) -> Bnf {
    let first = First::new(source);
    let mut factoring = Factoring {
        guide: Guide::new(source, &first, &grammar.greedy),
        hopeless: source.rules.map(|_| grammar.greedy.clone()),
        failed: HashMap::new(),
        budget: BUDGET,
    };
    factoring.learn(&first.extensions(source));
    let mut bnf = factoring.round();
    for _ in 1..ROUNDS {
        let first = First::new(&bnf);
        let (extensions, follow) = (first.extensions(&bnf), first.follow(&bnf));
        let contested = |id: NontermId| extensions[id].and(&follow[id]).without(&grammar.greedy);
        if source.rules.ids().all(|id| contested(id).is_empty()) || !factoring.learn(&extensions) {
            break;
        }
        bnf = factoring.round();
    }
    bnf.tidy(grammar);
    bnf
}

/// What is kept from one cluster and one round to the next.
struct Factoring<'a> {
    guide: Guide<'a>,
    /// For each rule, the tokens that expanding it has not helped with, or must not.
    hopeless: IdVec<NontermId, TokenSet>,
    /// The clusters given up on, each with the positions of the suffixes at fault.
    failed: HashMap<Key, Vec<usize>>,
    budget: usize,
}

impl Factoring<'_> {
    /// Takes in more tokens that rules can go on with. Tells whether any is new.
    fn learn(&mut self, extensions: &IdVec<NontermId, TokenSet>) -> bool {
        let mut learned = false;
        for id in self.guide.source.rules.ids() {
            learned |= self.guide.extensions[id].add(&extensions[id].without(&self.hopeless[id]));
        }
        learned
    }

    /// Factors every rule that the factored start rules need.
    fn round(&mut self) -> Bnf {
        let mut bnf = self.guide.source.clone();
        let mut done = bnf.rules.map(|_| false);
        let mut needed = bnf.starts.clone();
        while let Some(root) = needed.pop() {
            if root.index() < done.len() && !std::mem::replace(&mut done[root], true) {
                let mut rests = Rests::new(&mut bnf, root);
                self.rule(&mut rests);
                needed.extend(rests.callees().into_iter().rev());
            }
        }
        bnf
    }

    /// Factors the root of `rests`, and each rest that this gives.
    fn rule(&mut self, rests: &mut Rests<'_>) {
        while let Some(Pending { id, suffixes, .. }) = rests.pending.pop_front() {
            let mut clusters = VecDeque::from(suffixes::clusters(suffixes, self.guide.first));
            let mut productions = Vec::new();
            while let Some(mut cluster) = clusters.pop_front() {
                for (position, suffix) in cluster.iter_mut().enumerate() {
                    suffix.ancestor = position;
                }
                match self.solve(id, &cluster, rests) {
                    Ok(made) => productions.extend(made),
                    // Each suffix goes on alone, and may still be factored further in.
                    Err(culprits) => {
                        for mut suffix in cluster.into_iter().rev() {
                            let is_culprit = culprits.len() > 1
                                && culprits.binary_search(&suffix.ancestor).is_ok();
                            suffix.rest.site.is_blameless |= !is_culprit;
                            clusters.push_front(vec![suffix]);
                        }
                    }
                }
            }
            rests.define(id, productions);
        }
    }

    /// The productions that a cluster of the rule `id` becomes, or the positions of the suffixes
    /// that cannot be told apart.
    fn solve(
        &mut self,
        id: NontermId,
        cluster: &[Suffix],
        rests: &mut Rests<'_>,
    ) -> Result<Vec<Production>, Vec<usize>> {
        let mut excused: Vec<Suspect> = Vec::new();
        loop {
            let first_move = self.guide.next_move(cluster);
            if matches!(first_move, Move::Advance) {
                let mut draft = Draft::default();
                let production = draft.advance(id, cluster.to_vec(), None, &self.guide, rests);
                rests.adopt(draft);
                return Ok(vec![production]);
            }
            let (_, key) = suffixes::canonicalize(&mut cluster.to_vec());
            if let Some(culprits) = self.failed.get(&key) {
                return Err(culprits.clone());
            }
            let Failure { mut culprits, mut suspect } = match self.attempt(id, cluster, rests) {
                Ok(productions) => return Ok(productions),
                Err(failure) => failure,
            };
            if let (None, [_], Move::Expand(rule, tokens)) = (&suspect, cluster, first_move) {
                suspect = Some(Suspect { rule, tokens });
            }
            // Leave the suspect's tokens to the LL(1) check, and see whether the rest can be solved.
            if let Some(suspect) = suspect {
                self.give_up_on(&suspect);
                excused.push(suspect);
                continue;
            }
            // It cannot, so the suspects were not the cause.
            for Suspect { rule, tokens } in excused {
                self.hopeless[rule] = self.hopeless[rule].without(&tokens);
                self.guide.extensions[rule].add(&tokens);
            }
            culprits.sort_unstable();
            culprits.dedup();
            self.failed.insert(key, culprits.clone());
            return Err(culprits);
        }
    }

    fn give_up_on(&mut self, Suspect { rule, tokens }: &Suspect) {
        self.guide.extensions[*rule] = self.guide.extensions[*rule].without(tokens);
        self.hopeless[*rule].add(tokens);
    }

    fn attempt(
        &mut self,
        id: NontermId,
        cluster: &[Suffix],
        rests: &mut Rests<'_>,
    ) -> Result<Vec<Production>, Failure> {
        let allowed = (self.budget / 8).max(LEAST_BUDGET);
        let (result, left) = attempt::run(id, cluster.to_vec(), allowed, &self.guide, rests);
        self.budget = self.budget.saturating_sub(allowed - left);
        let (productions, draft) = result?;
        rests.adopt(draft);
        Ok(productions)
    }
}
