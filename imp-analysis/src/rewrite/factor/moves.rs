//! What can be done with one cluster of suffixes: step over what they share, or expand a rule.

use super::suffixes::{self, Suffix};
use super::{Agenda, Blame, Factoring, State};
use crate::bnf::{Op, Production, Role, Site, Stance, Step};
use crate::ids::{Id, Mark, NontermId};
use crate::token_set::TokenSet;

/// How a cluster can begin.
pub(super) enum Move {
    /// All suffixes have the same next step.
    Step,
    /// They have the same next token, after different silent steps.
    Hold,
    /// This rule must be expanded, perhaps for these tokens that follow it.
    Expand(NontermId, TokenSet),
    /// They have no symbols left.
    Stuck,
}

impl Factoring<'_> {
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

    pub(super) fn next_move(&self, cluster: &[Suffix]) -> Move {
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
    pub(super) fn expand(
        &self,
        id: NontermId,
        cluster: Vec<Suffix>,
        rule: NontermId,
    ) -> Vec<Suffix> {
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
    pub(super) fn advance(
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
