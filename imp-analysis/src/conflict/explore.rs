//! Builds example inputs as leftmost derivations: the shortest way to a rule, and on from there.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};

use crate::bnf::{Bnf, Op, Production, Step};
use crate::grammar::Grammar;
use crate::ids::{Id, NontermId, TokenId};
use crate::limits;
use crate::sets::First;
use crate::shortest::{Cost, Shortest};

/// An example that takes more steps than this would teach nothing.
const STEPS: usize = 5_000;
/// The steps and goals that all searches together may look at. Later messages have no example.
const EFFORT: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Token(TokenId),
    Rule(NontermId),
}

/// A leftmost derivation in progress.
#[derive(Clone)]
pub(super) struct Derivation {
    start: NontermId,
    /// The position of each production applied.
    choices: Vec<usize>,
    pub(super) tokens: Vec<TokenId>,
    /// What is still to derive, the next at the end.
    pub(super) goals: Vec<Goal>,
}

/// A call, on the way from a start rule to another.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) rule: NontermId,
    pub(super) production: usize,
    pub(super) step: usize,
}

pub(super) struct Explorer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) bnf: &'a Bnf,
    pub(super) first: &'a First,
    pub(super) shortest: Shortest,
    effort: Cell<usize>,
}

pub(super) fn goals(steps: &[Step]) -> impl DoubleEndedIterator<Item = Goal> {
    steps
        .iter()
        .filter_map(|step| step.op.token().map(Goal::Token).or(step.op.callee().map(Goal::Rule)))
}

fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(limits::SHOWN_NAME)]
}

impl<'a> Explorer<'a> {
    pub(super) fn new(grammar: &'a Grammar, bnf: &'a Bnf, first: &'a First) -> Self {
        Self { grammar, bnf, first, shortest: Shortest::new(bnf), effort: Cell::new(EFFORT) }
    }

    /// Counts the work of a search. `None` once there has been too much.
    pub(super) fn spend(&self, effort: usize) -> Option<()> {
        self.effort.set(self.effort.get().saturating_sub(effort));
        (self.effort.get() > 0).then_some(())
    }

    pub(super) fn production(&self, link: Link) -> &'a Production {
        &self.bnf.rules[link.rule].productions[link.production]
    }

    /// The calls that reach `target` after the least input, with `next` able to follow it if given.
    pub(super) fn way_to(&self, target: NontermId, next: Option<TokenId>) -> Option<Vec<Link>> {
        // A node is a rule, and whether `next` can follow it there.
        let mut came_from: HashMap<(NontermId, bool), Option<(Link, bool)>> = HashMap::new();
        let mut offers = Vec::new();
        let mut queue = BinaryHeap::new();
        for &start in &self.bnf.starts {
            queue.push(Reverse((Cost::default(), offers.len())));
            offers.push(((start, next.is_none_or(|token| token == TokenId::END)), None));
        }
        while let Some(Reverse((mut cost, offer))) = queue.pop() {
            let (node @ (rule, followed), from) = offers[offer];
            if came_from.contains_key(&node) {
                continue;
            }
            came_from.insert(node, from);
            if node == (target, true) {
                let back = |(link, followed): &(Link, bool)| came_from[&(link.rule, *followed)];
                let mut way: Vec<_> =
                    std::iter::successors(from, back).map(|(link, _)| link).collect();
                way.reverse();
                return Some(way);
            }
            cost.steps = cost.steps.saturating_add(1);
            for (production, whole) in self.bnf.rules[rule].productions.iter().enumerate() {
                let (steps, mut cost) = (&whole.steps, cost);
                self.spend(2 * steps.len())?;
                let mut calls = self.first.after_calls(whole).into_iter();
                for step in 0..steps.len() {
                    if let Some((callee, after)) =
                        steps[step].op.callee().and_then(|_| calls.next())
                    {
                        let can_follow = next.is_none_or(|token| {
                            after.first.contains(token)
                                || (followed && after.passes.contains(token))
                        });
                        queue.push(Reverse((cost, offers.len())));
                        offers.push((
                            (callee, can_follow),
                            Some((Link { rule, production, step }, followed)),
                        ));
                    }
                    cost = cost.plus(self.shortest.of(&steps[step..=step])?);
                }
            }
        }
        None
    }

    /// Derives the input before the end of `way`, which leaves `target` as the next goal.
    pub(super) fn follow(&self, way: &[Link], target: NontermId) -> Option<Derivation> {
        let start = way.first().map_or(target, |link| link.rule);
        let (choices, tokens) = Default::default();
        let mut derivation = Derivation { start, choices, tokens, goals: vec![Goal::Rule(start)] };
        for &link in way {
            self.apply(&mut derivation, link.production);
            let before = goals(&self.production(link).steps[..link.step]).count();
            self.derive(&mut derivation, before)?;
        }
        Some(derivation)
    }

    /// Replaces the next goal, which is a rule, by one of its productions.
    pub(super) fn apply(&self, derivation: &mut Derivation, production: usize) {
        if let Some(Goal::Rule(rule)) = derivation.goals.pop() {
            derivation.choices.push(production);
            derivation
                .goals
                .extend(goals(&self.bnf.rules[rule].productions[production].steps).rev());
        }
    }

    /// Derives the next `count` goals in the shortest way.
    pub(super) fn derive(&self, derivation: &mut Derivation, count: usize) -> Option<()> {
        let left = derivation.goals.len().checked_sub(count)?;
        while derivation.goals.len() > left {
            match *derivation.goals.last()? {
                _ if derivation.choices.len() + derivation.tokens.len() > STEPS => return None,
                Goal::Rule(rule) => self.apply(derivation, self.shortest.production(rule)?),
                Goal::Token(token) => {
                    derivation.goals.pop();
                    derivation.tokens.push(token);
                }
            }
        }
        Some(())
    }

    /// Derives until `token` is the next goal.
    pub(super) fn lead_to(&self, derivation: &mut Derivation, token: TokenId) -> Option<()> {
        while let Some(&Goal::Rule(rule)) = derivation.goals.last() {
            let productions = self.bnf.rules[rule].productions.iter().enumerate();
            let starting =
                productions.filter(|(_, p)| self.first.of(&p.steps).first.contains(token));
            match starting.min_by_key(|(_, production)| self.shortest.of(&production.steps)) {
                _ if derivation.choices.len() > STEPS => return None,
                Some((production, _)) => self.apply(derivation, production),
                None => self.derive(derivation, 1)?,
            }
        }
        Some(())
    }

    pub(super) fn finish(&self, mut derivation: Derivation) -> Option<Derivation> {
        let count = derivation.goals.len();
        self.derive(&mut derivation, count)?;
        Some(derivation)
    }

    fn word(&self, token: TokenId) -> String {
        let token = &self.grammar.tokens[token];
        shortened(token.fixed_text().unwrap_or(&token.name)).replace('\n', "\\n")
    }

    /// The input, with a dot after `decided` tokens if given, and cut short far from there.
    pub(super) fn sentence(&self, derivation: &Derivation, decided: Option<usize>) -> String {
        const NEAR: usize = 20;
        let (before, after) = derivation.tokens.split_at(decided.unwrap_or(0));
        let words =
            |tokens: &[TokenId]| tokens.iter().map(|&token| self.word(token)).collect::<Vec<_>>();
        let mark = |shown: bool, mark: &str| Vec::from_iter(shown.then(|| mark.to_owned()));
        let parts = [
            mark(before.len() > NEAR, "…"),
            words(&before[before.len().saturating_sub(NEAR)..]),
            mark(decided.is_some(), "•"),
            words(&after[..after.len().min(NEAR)]),
            mark(after.len() > NEAR, "…"),
        ];
        parts.concat().join(" ")
    }

    /// The note that shows both trees of one input; `None` if the trees are the same.
    pub(super) fn two_trees(&self, pair: &[Derivation; 2]) -> Option<String> {
        // Nodes that only wrap another are noise, unless they are all that differs.
        let mut views =
            [false, true].into_iter().map(|whole| pair.each_ref().map(|one| self.tree(one, whole)));
        let [mut one, mut other] = views.find(|[one, other]| one != other)?;
        const WIDTH: usize = 200;
        let common = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
        for tree in [&mut one, &mut other].into_iter().filter(|tree| tree.chars().count() > WIDTH) {
            let shown: String =
                tree.chars().skip(common.saturating_sub(WIDTH / 4)).take(WIDTH).collect();
            *tree = format!("… {shown} …");
        }
        let input = match self.sentence(&pair[0], None) {
            empty if empty.is_empty() => "the empty input".to_owned(),
            input => format!("`{input}`"),
        };
        Some(format!("the grammar is ambiguous: {input} has two trees\n  {one}\n  {other}"))
    }

    fn tree(&self, derivation: &Derivation, whole: bool) -> String {
        let mut choices = derivation.choices.iter();
        let mut enter = |rule: NontermId, mut marks: Vec<usize>| {
            let production = &self.bnf.rules[rule].productions[*choices.next()?];
            marks.resize(production.mark_count().max(marks.len()), 0);
            Some((production.steps.iter(), marks))
        };
        let mut frames = Vec::from_iter(enter(derivation.start, Vec::new()));
        let (mut built, mut held) = (Vec::new(), VecDeque::new());
        while let Some((steps, marks)) = frames.last_mut() {
            let leaf = |token: &TokenId| format!("\"{}\"", self.word(*token));
            match steps.next().map(|step| &step.op) {
                None => drop(frames.pop()),
                Some(Op::Token(token)) => built.push(leaf(token)),
                Some(Op::Hold(token)) => held.push_back(leaf(token)),
                Some(Op::Release) => built.extend(held.pop_front()),
                Some(Op::Open(mark)) => marks[mark.index()] = built.len(),
                Some(Op::Close(alternative, mark)) => {
                    let start = marks[mark.index()];
                    if whole || built.len() != start + 1 || built[start].starts_with('"') {
                        let name =
                            &self.grammar.rules[self.grammar.alternatives[*alternative].rule].name;
                        let node = built
                            .drain(start..)
                            .fold(format!("({}", shortened(name)), |node, child| {
                                node + " " + &child
                            });
                        built.push(node + ")");
                    }
                }
                Some(Op::Call(rule, args)) => {
                    let args = args.iter().map(|mark| marks[mark.index()]).collect();
                    frames.extend(enter(*rule, args));
                }
                Some(Op::Unless(_)) => {}
            }
        }
        built.join(" ")
    }
}
