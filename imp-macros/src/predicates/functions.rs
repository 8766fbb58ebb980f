//! A plan → which rules become functions, which run as loops, and which check the stack.
//!
//! A rule that a pass made and that has one caller is written into that caller. Functions that call
//! each other last, but for closing nodes, are a *list*: they share one loop instead of recursing.

use std::collections::HashMap;

use imp_analysis::Plan;
use imp_analysis::bnf::{Bnf, Op, Role, Step};
use imp_analysis::graph::{self, Graph};
use imp_analysis::ids::{Id, IdVec, NontermId};
use proc_macro2::Ident;

use crate::spelling::{Namespace, pascal, snake};

/// How many rules may be written into one another, before the nesting gets hard to read.
const NESTING: usize = 5;
/// How many calls may follow one another without a check of the stack.
const UNCHECKED_CALLS: usize = 50;

pub(crate) struct Functions {
    /// The function of each rule that has one.
    names: HashMap<NontermId, Ident>,
    /// Whether a rule calls itself, and only as its very last step, with the same marks.
    pub(super) is_loop: IdVec<NontermId, bool>,
    pub(super) lists: Vec<Vec<NontermId>>,
    /// The variant that stands for each member of a list. The first one's also names the enum.
    pub(super) states: HashMap<NontermId, Ident>,
    /// The position in `lists` of the list that a function is part of.
    pub(super) list_of: IdVec<NontermId, Option<usize>>,
    /// Whether a function checks the stack. A list's first member speaks for all.
    pub(super) checks_stack: IdVec<NontermId, bool>,
}

/// Whether nothing but closing nodes is left to do.
pub(super) fn only_closes(steps: &[Step]) -> bool {
    steps.iter().all(|step| matches!(step.op, Op::Close(..)))
}

fn is_loop(bnf: &Bnf, id: NontermId) -> bool {
    let rule = &bnf.rules[id];
    let again = Op::Call(id, (0..rule.params).map(Id::new).collect());
    let calls = rule
        .productions
        .iter()
        .flat_map(|production| production.callees())
        .filter(|&callee| callee == id)
        .count();
    let rounds = rule
        .productions
        .iter()
        .filter(|production| production.steps.last().is_some_and(|step| step.op == again));
    calls > 0 && calls == rounds.count()
}

impl Functions {
    pub(crate) fn new(plan: &Plan) -> Self {
        let bnf = &plan.bnf;
        let is_loop: IdVec<NontermId, bool> = bnf.rules.ids().map(|id| is_loop(bnf, id)).collect();
        let mut callees = bnf.calls();
        let mut callers = bnf.rules.map(|_| 0);
        for id in bnf.rules.ids() {
            callees[id].retain(|&callee| callee != id || !is_loop[id]);
            callees[id].iter().for_each(|&callee| callers[callee] += 1);
        }
        let stands_alone = |id: NontermId| {
            matches!(bnf.rules[id].role, Role::Written | Role::Level) || callers[id] > 1
        };
        let mut is_function: IdVec<NontermId, bool> = bnf.rules.ids().map(stands_alone).collect();
        let mut work: Vec<_> =
            bnf.rules.ids().filter(|&id| is_function[id]).map(|id| (id, 0)).collect();
        while let Some((id, depth)) = work.pop() {
            for &callee in callees[id].iter().filter(|&&callee| !stands_alone(callee)) {
                is_function[callee] = depth == NESTING;
                work.push((callee, if depth == NESTING { 0 } else { depth + 1 }));
            }
        }
        let mut namespace = Namespace::default();
        let name = |id: NontermId| (id, namespace.claim(&function_name(bnf, id)));
        let names = bnf.rules.ids().filter(|&id| is_function[id]).map(name).collect();
        let (list_of, checks_stack) = (bnf.rules.map(|_| None), bnf.rules.map(|_| false));
        let mut functions = Self {
            names,
            is_loop,
            lists: Vec::new(),
            states: HashMap::new(),
            list_of,
            checks_stack,
        };
        functions.find_lists_and_checks(bnf);
        functions
    }

    pub(crate) fn name(&self, rule: NontermId) -> Option<&Ident> {
        self.names.get(&rule)
    }

    /// The functions that the code of `rule` calls, each with whether the call is its last act.
    fn calls(&self, bnf: &Bnf, rule: NontermId, is_last: bool, found: &mut Vec<(NontermId, bool)>) {
        for steps in bnf.rules[rule].productions.iter().map(|production| &production.steps) {
            for (at, step) in steps.iter().enumerate() {
                let Some(callee) =
                    step.op.callee().filter(|&callee| callee != rule || !self.is_loop[rule])
                else {
                    continue;
                };
                let is_last = is_last && only_closes(&steps[at + 1..]);
                match self.name(callee) {
                    Some(_) => found.push((callee, is_last)),
                    None => self.calls(bnf, callee, is_last, found),
                }
            }
        }
    }

    fn find_lists_and_checks(&mut self, bnf: &Bnf) {
        let mut calls = bnf.rules.map(|_| Vec::new());
        for id in bnf.rules.ids().filter(|&id| self.name(id).is_some()) {
            self.calls(bnf, id, true, &mut calls[id]);
        }
        let last_calls =
            calls.map(|calls| calls.iter().filter(|call| call.1).map(|call| call.0).collect());
        self.lists = graph::cyclic_components(&last_calls);
        let mut types = Namespace::default();
        for (index, members) in self.lists.iter().enumerate() {
            for &member in members {
                self.list_of[member] = Some(index);
                self.states.insert(member, types.claim(&pascal(&function_name(bnf, member))));
            }
        }
        let speaker = |id: NontermId| self.list_of[id].map_or(id, |list| self.lists[list][0]);
        let mut recursion: Graph<NontermId> = bnf.rules.map(|_| Vec::new());
        for (caller, calls) in calls.iter() {
            let real = calls
                .iter()
                .filter(|&&(callee, is_last)| !is_last || speaker(callee) != speaker(caller));
            recursion[speaker(caller)].extend(real.map(|&(callee, _)| speaker(callee)));
        }
        self.checks_stack = stack_checks(&recursion);
    }
}

fn function_name(bnf: &Bnf, id: NontermId) -> String {
    let rule = &bnf.rules[id];
    let stem =
        || {
            snake(rule.name.trim_end_matches(|c: char| {
                c == '\'' || c == '-' || c == '_' || c.is_ascii_digit()
            }))
        };
    match rule.role {
        Role::Written | Role::Level => format!("rule_{}", snake(&rule.name)),
        Role::Part => format!("part_{}", snake(&rule.name)),
        Role::Tail => format!("tail_{}", stem()),
        Role::Rest => format!("rest_{}", stem()),
    }
}

/// Picks a function on every cycle of calls, and on every long chain.
fn stack_checks(calls: &Graph<NontermId>) -> IdVec<NontermId, bool> {
    #[derive(Clone, Copy)]
    enum Seen {
        No,
        OnPath,
        /// With the longest chain of unchecked calls that starts here.
        Done(usize),
    }
    let (mut checks, mut seen) = (calls.map(|_| false), calls.map(|_| Seen::No));
    for root in calls.ids() {
        let mut path = Vec::from_iter(matches!(seen[root], Seen::No).then_some((root, 0)));
        while let Some(&mut (id, ref mut edge)) = path.last_mut() {
            seen[id] = Seen::OnPath;
            *edge += 1;
            match calls[id].get(*edge - 1).map(|&callee| (callee, seen[callee])) {
                Some((callee, Seen::No)) => path.push((callee, 0)),
                Some((callee, Seen::OnPath)) => checks[callee] = true,
                Some((_, Seen::Done(_))) => {}
                None => {
                    let below = calls[id].iter().map(|&callee| {
                        if let Seen::Done(length) = seen[callee] { length } else { 0 }
                    });
                    let length = below.max().unwrap_or(0) + 1;
                    checks[id] |= length > UNCHECKED_CALLS;
                    seen[id] = Seen::Done(if checks[id] { 0 } else { length });
                    path.pop();
                }
            }
        }
    }
    checks
}
