//! Factors common prefixes, by a subset construction over suffixes.
//!
//! Suffixes that start alike step over their common symbols together, and what is left becomes a
//! new rule. Where they share a first token but start differently, or where a leading rule could
//! take a token that also follows it, that rule is expanded: replaced by its productions.
//!
//! Expansion may never end, so it happens in *attempts* with a budget. A failed attempt is undone,
//! and its suffixes stay as they are for the LL(1) check to report.

mod moves;
mod suffixes;

use std::collections::{HashMap, HashSet, VecDeque};

use self::moves::Move;
use self::suffixes::{Key, Suffix};
use crate::bnf::{Bnf, Op, Production};
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{Id, IdVec, NontermId};
use crate::sets::First;
use crate::token_set::TokenSet;

/// The steps that all attempts together may copy. One attempt gets an eighth of what is left.
const BUDGET: usize = 2_400_000;
/// What an attempt gets even when the budget is spent.
const LEAST_BUDGET: usize = 300;
/// The tokens that may be held back while it is unclear which nodes end before them.
const HELD_TOKENS: usize = 8;
/// How often a recursive rule may be expanded within itself.
const UNROLLINGS: usize = 12;
/// Each round can show more tokens that rules go on with; real grammars need two.
const ROUNDS: usize = 5;

pub(crate) fn factor(source: &Bnf, grammar: &Grammar) -> Bnf {
    let first = First::new(source);
    let mut rank = source.rules.map(|_| 0);
    let corners = first.left_corners(source);
    for id in graph::components(&corners).into_iter().flatten() {
        rank[id] = corners[id].iter().map(|&corner| rank[corner] + 1).max().unwrap_or(0);
    }
    let mut factoring = Factoring {
        source,
        greedy: &grammar.greedy,
        rank,
        extensions: source.rules.map(|_| TokenSet::default()),
        hopeless: source.rules.map(|_| grammar.greedy.clone()),
        failed: HashMap::new(),
        budget: BUDGET,
        bnf: Bnf::default(),
        root: source.starts[0],
        states: HashMap::new(),
        first: &first,
    };
    factoring.learn(&first.extensions(source));
    for _ in 0..ROUNDS {
        factoring.round();
        let bnf = &factoring.bnf;
        let first = First::new(bnf);
        let (extensions, follow) = (first.extensions(bnf), first.follow(bnf));
        let is_open = |id: NontermId| extensions[id].and(&follow[id]).without(&grammar.greedy);
        if source.rules.ids().all(|id| is_open(id).is_empty()) || !factoring.learn(&extensions) {
            break;
        }
    }
    factoring.bnf.tidy(grammar);
    factoring.bnf
}

/// A rule, and the tokens on which it was expanded because they also follow it.
type Blame = Option<(NontermId, TokenSet)>;

/// A rule whose productions are still to be made.
struct State {
    id: NontermId,
    suffixes: Vec<Suffix>,
    blame: Blame,
}

/// The states to do, outside any attempt or within one.
struct Agenda {
    states: VecDeque<State>,
    /// What is left of the budget; `None` outside an attempt, where nothing may be expanded.
    budget: Option<usize>,
}

struct Failure {
    /// The suffixes of the attempt that could not be told apart.
    origins: Vec<usize>,
    blame: Blame,
}

struct Factoring<'a> {
    source: &'a Bnf,
    first: &'a First,
    greedy: &'a TokenSet,
    /// A rule ranks above its left corners.
    rank: IdVec<NontermId, usize>,
    /// The tokens that each rule can go on with where it could end, less the hopeless ones.
    extensions: IdVec<NontermId, TokenSet>,
    /// For each rule, the tokens that expanding it has not helped with, or must not.
    hopeless: IdVec<NontermId, TokenSet>,
    /// The clusters given up on, with the origins at fault.
    failed: HashMap<Key, Vec<usize>>,
    budget: usize,
    bnf: Bnf,
    /// The rule of `source` that is being factored.
    root: NontermId,
    /// The states made for `root`.
    states: HashMap<Key, NontermId>,
}

impl Factoring<'_> {
    fn learn(&mut self, extensions: &IdVec<NontermId, TokenSet>) -> bool {
        let mut learned = false;
        for id in self.source.rules.ids() {
            learned |= self.extensions[id].add(&extensions[id].without(&self.hopeless[id]));
        }
        learned
    }

    /// Factors every rule that the factored start rules need.
    fn round(&mut self) {
        self.bnf = self.source.clone();
        let mut done = self.source.rules.map(|_| false);
        let mut needed = self.source.starts.clone();
        while let Some(root) = needed.pop() {
            if root.index() >= done.len() || std::mem::replace(&mut done[root], true) {
                continue;
            }
            self.root = root;
            self.states.clear();
            let productions = std::mem::take(&mut self.bnf.rules[root].productions);
            let suffixes = productions.into_iter().map(|rest| Suffix { rest, origin: 0 }).collect();
            let states = VecDeque::from([State { id: root, suffixes, blame: None }]);
            let mut agenda = Agenda { states, budget: None };
            while let Some(State { id, suffixes, .. }) = agenda.states.pop_front() {
                let mut clusters = VecDeque::from(suffixes::clusters(suffixes, self.first));
                let mut productions = Vec::new();
                while let Some(cluster) = clusters.pop_front() {
                    match self.solve(id, cluster, &mut agenda) {
                        Ok(made) => productions.extend(made),
                        Err(alone) => {
                            alone.into_iter().rev().for_each(|one| clusters.push_front(vec![one]))
                        }
                    }
                }
                self.finish(id, productions);
            }
            let made =
                self.states.values().chain([&root]).flat_map(|&id| &self.bnf.rules[id].productions);
            let mut callees: Vec<_> = made.flat_map(Production::callees).collect();
            callees.sort_unstable_by(|a, b| b.cmp(a));
            needed.append(&mut callees);
        }
    }

    fn finish(&mut self, id: NontermId, mut productions: Vec<Production>) {
        if id != self.root {
            productions.sort_by_key(|production| production.lead().is_none());
        }
        self.bnf.rules[id].productions = productions;
    }

    /// The productions for a cluster outside any attempt; or its suffixes, to go on one by one.
    fn solve(
        &mut self,
        id: NontermId,
        mut cluster: Vec<Suffix>,
        agenda: &mut Agenda,
    ) -> Result<Vec<Production>, Vec<Suffix>> {
        cluster.iter_mut().enumerate().for_each(|(origin, suffix)| suffix.origin = origin);
        let mut blamed = Vec::new();
        let origins = loop {
            if matches!(self.next_move(&cluster), Move::Step) {
                return Ok(vec![self.advance(id, cluster, false, None, agenda)]);
            }
            let (_, key) = suffixes::canonicalize(&mut cluster.clone());
            if let Some(origins) = self.failed.get(&key) {
                break origins.clone();
            }
            let failure = match self.attempt(id, cluster.clone()) {
                Ok(productions) => return Ok(productions),
                Err(failure) => failure,
            };
            // Leave one optional token to the LL(1) check, and see whether the rest can be solved.
            let blame = failure.blame.or_else(|| match (&cluster[..], self.next_move(&cluster)) {
                ([_], Move::Expand(rule, tokens)) => Some((rule, tokens)),
                _ => None,
            });
            if let Some((rule, tokens)) = blame {
                self.extensions[rule] = self.extensions[rule].without(&tokens);
                self.hopeless[rule].add(&tokens);
                blamed.push((rule, tokens));
                continue;
            }
            for (rule, tokens) in blamed.drain(..) {
                self.hopeless[rule] = self.hopeless[rule].without(&tokens);
                self.extensions[rule].add(&tokens);
            }
            self.failed.insert(key, failure.origins.clone());
            break failure.origins;
        };
        let culprits: HashSet<_> = origins.into_iter().collect();
        for suffix in &mut cluster {
            suffix.rest.site.bystander |= culprits.len() < 2 || !culprits.contains(&suffix.origin);
        }
        Err(cluster)
    }

    fn attempt(&mut self, id: NontermId, cluster: Vec<Suffix>) -> Result<Vec<Production>, Failure> {
        let (rules, budget) = (self.bnf.rules.len(), (self.budget / 8).max(LEAST_BUDGET));
        let mut agenda = Agenda { states: VecDeque::new(), budget: Some(budget) };
        let result = self
            .expand_all(State { id, suffixes: cluster, blame: None }, &mut agenda)
            .and_then(|productions| {
                while let Some(state) = agenda.states.pop_front() {
                    let id = state.id;
                    let made = self.expand_all(state, &mut agenda)?;
                    self.finish(id, made);
                }
                Ok(productions)
            });
        self.budget = self.budget.saturating_sub(budget - agenda.budget.unwrap_or(0));
        if result.is_err() {
            self.bnf.rules.truncate(rules);
            self.states.retain(|_, state| state.index() < rules);
        }
        result
    }

    /// The productions of a state within an attempt.
    fn expand_all(
        &mut self,
        state: State,
        agenda: &mut Agenda,
    ) -> Result<Vec<Production>, Failure> {
        let State { id, suffixes, blame } = state;
        let origins = |suffixes: &[Suffix]| suffixes.iter().map(|suffix| suffix.origin).collect();
        let dead_end = Failure { origins: origins(&suffixes), blame: blame.clone() };
        let mut productions = Vec::new();
        let mut work = vec![(suffixes, blame, false)];
        while let Some((mut cluster, mut blame, is_cluster)) = work.pop() {
            if !is_cluster {
                cluster.retain_mut(|suffix| suffix.settle_guards(self.first));
                let parts = suffixes::clusters(cluster, self.first).into_iter().rev();
                work.extend(parts.map(|part| (part, blame.clone(), true)));
                continue;
            }
            if let Some(twins) = (cluster.len() > 1).then(|| suffixes::twins(&cluster)).flatten() {
                return Err(Failure { origins: twins.to_vec(), blame });
            }
            let size = cluster.iter().map(|suffix| suffix.rest.steps.len() + 1).sum();
            agenda.budget = agenda.budget.and_then(|left| left.checked_sub(size));
            let next = self.next_move(&cluster);
            if agenda.budget.is_none()
                || matches!(next, Move::Stuck)
                || cluster.iter().any(is_runaway)
            {
                return Err(Failure { origins: origins(&cluster), blame });
            }
            if let Move::Expand(rule, tokens) = next {
                if !tokens.is_empty() && (blame.is_none() || cluster.len() == 1) {
                    blame = Some((rule, tokens));
                }
                work.push((self.expand(id, cluster, rule), blame, false));
            } else {
                productions.push(self.advance(
                    id,
                    cluster,
                    matches!(next, Move::Hold),
                    blame,
                    agenda,
                ));
            }
        }
        if productions.is_empty() { Err(dead_end) } else { Ok(productions) }
    }
}

/// Whether a suffix holds too many tokens, or has unrolled a rule too often, to come to an end.
fn is_runaway(suffix: &Suffix) -> bool {
    let (mut held, mut closes) = (0, Vec::new());
    for step in &suffix.rest.steps {
        match step.op {
            Op::Release => held += 1,
            Op::Close(alternative, _) => closes.push(alternative),
            _ => {}
        }
    }
    closes.sort_unstable();
    held > HELD_TOKENS || closes.chunk_by(|a, b| a == b).any(|copies| copies.len() > UNROLLINGS)
}
