//! Factors common prefixes, by a subset construction over suffixes.
//!
//! Suffixes that start alike step over their common symbols together, and what is left becomes a
//! new rule. Where they share a first token but start differently, or where a leading rule could
//! take a token that also follows it, that rule is expanded: replaced by its productions.
//!
//! Expansion may never end, so it happens in *attempts* with a budget. A failed attempt is undone,
//! and its suffixes stay as they are for the LL(1) check to report.

use std::collections::{HashMap, HashSet, VecDeque};

use super::suffixes::{self, Key, Suffix};
use crate::bnf::{Bnf, Op, Production, Role, Site, Stance, Step};
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{Id, IdVec, Mark, NontermId};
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

/// How a cluster can begin.
enum Move {
    /// All suffixes have the same next step.
    Step,
    /// They have the same next token, after different silent steps.
    Hold,
    /// This rule must be expanded, perhaps for these tokens that follow it.
    Expand(NontermId, TokenSet),
    /// They have no symbols left.
    Stuck,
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

    /// The tokens that the call at `position` could take, but that can also come after it.
    fn contested(&self, suffix: &Suffix, position: usize) -> TokenSet {
        let steps = &suffix.rest.steps;
        match steps[position].op.callee().map(|rule| &self.extensions[rule]) {
            Some(tokens) if !tokens.is_empty() => {
                tokens.and(&self.first.of(&steps[position + 1..]).first)
            }
            _ => TokenSet::default(),
        }
    }

    fn next_move(&self, cluster: &[Suffix]) -> Move {
        fn head(suffix: &Suffix) -> Option<&Op> {
            suffix.rest.steps.get(suffix.rest.opens()).map(|step| &step.op)
        }
        let one = &cluster[0];
        // Marks that were just opened are all the same place, whatever their numbers.
        let places = |suffix: &Suffix| {
            let opened = &suffix.rest.steps[..suffix.rest.opens()];
            let marks = head(suffix).map_or(&[][..], Op::marks).iter();
            marks
                .map(|mark| {
                    (!opened.iter().any(|open| open.op.marks() == [*mark])).then_some(*mark)
                })
                .collect::<Vec<_>>()
        };
        let is_alike = |other: &Suffix| match (head(one), head(other)) {
            (Some(Op::Close(a, _)), Some(Op::Close(b, _))) => {
                a == b && places(one) == places(other)
            }
            (Some(Op::Call(a, _)), Some(Op::Call(b, _))) => a == b && places(one) == places(other),
            (a, b) => a.is_some() && a == b,
        };
        if cluster[1..].iter().all(is_alike) {
            let Some(&Op::Call(rule, _)) = head(one) else { return Move::Step };
            let mut tokens = TokenSet::default();
            for suffix in cluster {
                tokens.add(&self.contested(suffix, suffix.rest.opens()));
            }
            return if tokens.is_empty() { Move::Step } else { Move::Expand(rule, tokens) };
        }
        // The outermost rule goes first, since the others may turn up inside it. Where it stands
        // behind a rule that may be empty, that one must make way.
        let candidates = cluster.iter().filter_map(|suffix| {
            let edge = self.first.left_edge(&suffix.rest);
            let outermost = edge.iter().max_by_key(|(_, rule)| self.rank[*rule])?;
            Some((self.rank[outermost.1], outermost.0 != edge[0].0, edge[0].1))
        });
        match candidates.max() {
            Some((.., rule)) => Move::Expand(rule, TokenSet::default()),
            None if cluster.iter().all(|suffix| suffix.lead().is_some()) => Move::Hold,
            None => Move::Stuck,
        }
    }

    /// A number above the marks of `cluster` and the parameters of the rule `id`.
    fn fresh_mark(&self, id: NontermId, cluster: &[Suffix]) -> usize {
        suffixes::mark_count(cluster).max(self.bnf.rules[id].params)
    }

    /// Replaces `rule` by its productions wherever it is the first symbol. Rules of the same rank go
    /// with it: their turn would come next, and one at a time would copy a wide cluster for each.
    fn expand(&self, id: NontermId, cluster: Vec<Suffix>, rule: NontermId) -> Vec<Suffix> {
        let fresh = self.fresh_mark(id, &cluster);
        // Where all share the rule, a conflict in what it becomes is one between its alternatives.
        let is_common = cluster
            .iter()
            .all(|suffix| suffix.lead().and_then(|(_, op)| op.callee()) == Some(rule));
        let solid_rank = |id| (!self.first.rule(id).is_nullable()).then_some(self.rank[id]);
        let is_due =
            |id| id == rule || solid_rank(id).is_some_and(|it| Some(it) == solid_rank(rule));
        let mut expanded = Vec::new();
        for suffix in cluster {
            let lead = suffix.lead().and_then(|(at, op)| Some((at, op.callee()?)));
            let Some((at, rule)) = lead.filter(|&(_, id)| is_due(id)) else {
                expanded.push(suffix);
                continue;
            };
            for inner in &self.source.rules[rule].productions {
                let mut rest = suffix.rest.inline(at, inner, fresh);
                if is_common && inner.site.stance != Stance::Finish {
                    rest.site = Site { bystander: rest.site.bystander, ..inner.site };
                }
                // Once the rule is gone, only a guard keeps it from ending before a greedy token.
                let greedy = self.first.rule(rule).first.and(self.greedy);
                let outlook = (!greedy.is_empty()).then(|| self.first.of(&inner.steps));
                if let Some(outlook) = outlook.filter(|outlook| outlook.is_nullable()) {
                    let (tokens, span) = (greedy.without(&outlook.first), inner.site.span);
                    if !tokens.is_empty() {
                        rest.steps
                            .insert(at + inner.opens(), Step { op: Op::Unless(tokens), span });
                    }
                }
                expanded.push(Suffix { rest, origin: suffix.origin });
            }
        }
        expanded
    }

    /// The production that takes the common steps of `cluster`, then calls a state for the rest.
    fn advance(
        &mut self,
        id: NontermId,
        mut cluster: Vec<Suffix>,
        hold: bool,
        mut blame: Blame,
        agenda: &mut Agenda,
    ) -> Production {
        let site = cluster[0].rest.site;
        if let [only] = &cluster[..] {
            blame = None;
            let mut calls = self.first.after_calls(&only.rest).into_iter();
            if calls.all(|(rule, after)| !self.extensions[rule].meets(&after.first)) {
                return cluster.remove(0).rest;
            }
        }
        let mut steps = Vec::new();
        for fresh in self.fresh_mark(id, &cluster).. {
            let is_first = steps.is_empty();
            if !is_first && !matches!(self.next_move(&cluster), Move::Step) {
                break;
            } else if cluster.len() == 1 && cluster[0].rest.steps.len() == cluster[0].rest.opens() {
                return Production { steps, site };
            }
            if cluster.iter().any(|suffix| suffix.rest.opens() > 0) {
                cluster.iter_mut().for_each(|suffix| suffix.rest.hoist(Mark::new(fresh)));
                steps.push(Step { op: Op::Open(Mark::new(fresh)), span: site.span });
            }
            let taken = cluster.iter_mut().map(|suffix| match suffix.lead() {
                Some((at, &Op::Token(token))) if hold && is_first => {
                    suffix.rest.steps[at].op = Op::Release;
                    Step { op: Op::Hold(token), span: suffix.rest.steps[at].span }
                }
                _ => suffix.rest.steps.remove(0),
            });
            steps.extend(taken.reduce(|first, _| first));
        }
        let span = cluster[0].rest.steps.first().map_or(site.span, |step| step.span);
        let (marks, key) = suffixes::canonicalize(&mut cluster);
        let state = *self.states.entry(key).or_insert_with(|| {
            let id = self.bnf.add(self.root, Role::Rest, marks.len());
            agenda.states.push_back(State { id, suffixes: cluster, blame });
            id
        });
        steps.push(Step { op: Op::Call(state, marks), span });
        Production { steps, site }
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
