//! A derivation → its choices, from the left. The first derivation has the least such list.
//!
//! A left-recursive rule is read as a parser meets it: its innermost node first, then each node that
//! grows around that one, and last the choice to stop growing, which comes after all others.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::iter::Peekable;

use super::cfg::{Cfg, Origin, Rank, Sym};
use super::{Derivation, Event};

const STOP: Rank = (Reverse(0), usize::MAX, 0);

pub(super) struct Order {
    /// What each rule can start with, however deep.
    corners: HashMap<Origin, HashSet<Origin>>,
}

struct Node {
    rule: usize,
    production: usize,
    /// `None` is a token.
    children: Vec<Option<Node>>,
}

fn node<'e>(events: &mut Peekable<impl Iterator<Item = &'e Event>>) -> Option<Node> {
    let Some(&Event::Enter(_, rule, production)) = events.next() else { return None };
    let mut children = Vec::new();
    while events.next_if(|event| matches!(event, Event::Leave(..))).is_none() {
        children.push(node(events));
    }
    Some(Node { rule, production, children })
}

impl Order {
    pub(super) fn new(cfg: &Cfg) -> Self {
        let mut direct: HashMap<Origin, HashSet<Origin>> = HashMap::new();
        for rule in &cfg.rules {
            let leads =
                rule.productions.iter().filter_map(|production| match production.first()? {
                    Sym::Rule(lead) => Some(cfg.rules[*lead].origin),
                    Sym::Token(_) => None,
                });
            direct.entry(rule.origin).or_default().extend(leads);
        }
        let closure = |start: &Origin| {
            let (mut seen, mut work) = (HashSet::new(), vec![*start]);
            while let Some(next) = work.pop() {
                work.extend(direct[&next].iter().filter(|&&corner| seen.insert(corner)));
            }
            (*start, seen)
        };
        Self { corners: direct.keys().map(closure).collect() }
    }

    /// Whether two written rules can each start with the other.
    pub(super) fn has_mutual_recursion(&self) -> bool {
        let is_written = |origin: &&Origin| matches!(origin, Origin::Rule(_));
        self.corners.keys().filter(is_written).any(|one| {
            let mut others = self.corners[one].iter().filter(is_written);
            others.any(|other| other != one && self.corners[other].contains(one))
        })
    }

    pub(super) fn choices(&self, cfg: &Cfg, derivation: &Derivation) -> Vec<Rank> {
        let mut choices = Vec::new();
        self.add(cfg, &node(&mut derivation.0.iter().peekable()).expect("a root"), &mut choices);
        choices
    }

    fn add(&self, cfg: &Cfg, top: &Node, choices: &mut Vec<Rank>) {
        let goal = cfg.rules[top.rule].origin;
        let leads_to_goal =
            |node: &Node| self.corners[&cfg.rules[node.rule].origin].contains(&goal);
        let mut spine = vec![top];
        while let Some(Some(lead)) = spine[spine.len() - 1].children.first()
            && leads_to_goal(lead)
        {
            spine.push(lead);
        }
        for (index, node) in spine.iter().rev().enumerate() {
            choices.push(cfg.rules[node.rule].ranks[node.production]);
            for child in node.children.iter().skip(usize::from(index > 0)).flatten() {
                self.add(cfg, child, choices);
            }
        }
        choices.push(STOP);
    }
}
