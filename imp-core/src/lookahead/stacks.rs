//! What a set of stacks becomes when it reads a token. Every answer is remembered.
//!
//! The answers are defined by recursion, over sets that can be a million slots deep. So a question
//! that goes too deep is put off: the deeper question is answered first, and then it is asked again.

use alloc::vec::Vec;

use super::sets::{Edge, Set, Sets};
use super::symbol::Symbol;
use crate::map::Map;
use crate::tables::{NontermId, Op, Slot, Tables, TokenId};

/// How many questions may be inside one another on the thread's own stack.
const DEPTH: usize = 16;
/// The steps that working an answer out counts for, where looking one up is one.
const NEW_ANSWER: u64 = 16;
/// Past this many answers, all are forgotten. They then take about 30 MB.
const ANSWERS: usize = 1 << 19;

/// A set that is higher than this is cut in two, where all its stacks have one slot on top.
const HEIGHT: u8 = 8;

/// The stacks after a symbol has been read, and whether one ran empty before it could read it.
#[derive(Clone, Copy)]
pub struct Outcome(u32);

impl Outcome {
    const RUNS_EMPTY: u32 = 1 << 31;
    /// These two say what the set is like, which saves a look at it.
    const IS_DECIDED: u32 = 1 << 30;
    const CAN_BE_CUT: u32 = 1 << 29;

    fn new(set: Set, runs_empty: bool) -> Self {
        Self(set.0 | if runs_empty { Self::RUNS_EMPTY } else { 0 })
    }

    /// The stacks that have read the symbol.
    #[inline]
    pub fn set(self) -> Set {
        Set(self.0 & (Self::CAN_BE_CUT - 1))
    }

    #[inline]
    pub(super) fn runs_empty(self) -> bool {
        self.0 & Self::RUNS_EMPTY != 0
    }

    /// Whether all its stacks have one label.
    #[inline]
    pub(super) fn is_decided(self) -> bool {
        self.0 & Self::IS_DECIDED != 0
    }

    #[inline]
    pub(super) fn can_be_cut(self) -> bool {
        self.0 & Self::CAN_BE_CUT != 0
    }
}

#[derive(Clone, Copy)]
enum Question {
    /// The stacks of both sets. One that is in both keeps its lesser label.
    Union(Set, Set),
    /// Each stack of the first set on top of each of the second. Only one of the two has labels.
    Stack(Set, Set),
    /// The set with this slot under each stack.
    Under(Set, Slot),
    /// The set after it has read the symbol.
    Read(Set, Symbol),
    /// The stack of this one slot, after it has read the token.
    ReadSlot(Slot, TokenId),
    /// The productions of the rule, after they have read the token.
    ReadRule(NontermId, TokenId),
    /// A stack for each production of the rule that the token predicts, labelled with its position.
    Start(NontermId, TokenId),
    /// The one stack that has only this slot.
    Single(Slot),
}

impl Question {
    /// A different number for each question, and never 0.
    #[inline(always)]
    fn key(self) -> u64 {
        let (kind, first, second): (u64, u32, u32) = match self {
            Self::Union(one, other) => (1, one.0, other.0),
            Self::Stack(top, under) => (2, top.0, under.0),
            Self::Under(set, slot) => (3, set.0, slot.0),
            Self::Read(set, Symbol::Token(token)) => (4, set.0, token.0.into()),
            Self::Read(set, Symbol::Soft(token)) => (5, set.0, token.0.into()),
            Self::Read(set, Symbol::Abandon) => (6, set.0, 0),
            Self::ReadSlot(slot, token) => (7, slot.0, token.0.into()),
            Self::ReadRule(rule, token) => (8, rule.0.into(), token.0.into()),
            Self::Start(rule, token) => (9, rule.0.into(), token.0.into()),
            Self::Single(slot) => (10, slot.0, 0),
        };
        kind << 60 | u64::from(first) << 30 | u64::from(second)
    }
}

/// An answer, or the deeper question that must be answered first.
type Answer<T> = Result<T, Question>;

/// What is left of a production from `slot` on, without the operations that only build the tree.
/// `None` if nothing is, so that a rule which ends by calling itself does not deepen the stack.
#[inline]
pub(super) fn pending(tables: &Tables, Slot(mut at): Slot) -> Option<Slot> {
    while !tables.ops[at as usize].is_syntax() {
        at += 1;
    }
    (tables.ops[at as usize] != Op::End).then_some(Slot(at))
}

/// Runs all stacks of a parser at once, for a grammar that looks ahead.
pub struct Stacks<'t> {
    tables: &'t Tables,
    sets: Sets,
    answers: Map,
    /// How many answers there may be before all are forgotten.
    room: usize,
    /// The lower parts that a prediction has cut off its stacks, the uppermost last.
    pub(super) cut_off: Vec<Set>,
    /// How many more steps may be taken. At 0, every set is empty.
    pub budget: u64,
}

impl<'t> Stacks<'t> {
    /// Knows nothing yet, and may take `budget` steps.
    pub fn new(tables: &'t Tables, budget: u64) -> Self {
        Self {
            tables,
            sets: Sets::new(),
            answers: Map::default(),
            room: ANSWERS,
            cut_off: Vec::new(),
            budget,
        }
    }

    /// The tables that it runs.
    pub fn tables(&self) -> &'t Tables {
        self.tables
    }

    /// How many answers it has worked out and still knows.
    pub fn answers(&self) -> usize {
        self.answers.len()
    }

    /// Whether it is time to [`forget`](Self::forget), to keep the memory in bounds.
    #[inline]
    pub fn is_large(&self) -> bool {
        self.answers.len() > self.room
    }

    /// Drops all answers, and all sets but the `kept` ones, which get new ids.
    #[cold]
    pub fn forget(&mut self, kept: &mut [Set]) {
        (self.sets, self.answers) = (self.sets.only(kept), Map::default());
        self.room = ANSWERS.max(4 * self.sets.len());
    }

    /// The set of the one stack that has only `slot`.
    pub fn single(&mut self, slot: Slot) -> Set {
        self.labelled(slot, 0)
    }

    fn labelled(&mut self, slot: Slot, label: u16) -> Set {
        let bottom = self.sets.make(Some(label), &[]);
        pending(self.tables, slot).map_or(bottom, |slot| self.sets.make(None, &[(slot, bottom)]))
    }

    /// The slots that the stacks of `set` have on top, each with the stacks under it.
    pub fn tops(&self, set: Set) -> &[(Slot, Set)] {
        self.sets.edges(set)
    }

    /// The stacks of `set` after they have read `symbol`.
    #[inline(always)]
    pub fn read(&mut self, set: Set, symbol: Symbol) -> Outcome {
        self.answer(Question::Read(set, symbol))
    }

    #[inline(always)]
    pub(super) fn start(&mut self, rule: NontermId, token: TokenId) -> Outcome {
        self.answer(Question::Start(rule, token))
    }

    /// Gives the top slot of `set`, which all its stacks have, and keeps the rest.
    #[inline]
    pub(super) fn cut(&mut self, set: Set) -> Set {
        let (slot, under) = self.sets.edges(set)[0];
        self.cut_off.push(under);
        self.answer(Question::Single(slot)).set()
    }

    #[inline(always)]
    pub(super) fn put_on(&mut self, top: Set, under: Set) -> Set {
        self.answer(Question::Stack(top, under)).set()
    }

    pub(super) fn union(&mut self, one: Set, other: Set) -> Outcome {
        self.answer(Question::Union(one, other))
    }

    #[inline(always)]
    pub(super) fn put_under(&mut self, set: Set, slot: Slot) -> Set {
        self.answer(Question::Under(set, slot)).set()
    }

    /// The least label in `set`.
    #[inline]
    pub(super) fn first_production(&self, set: Set) -> Option<u16> {
        (set != Set::EMPTY).then(|| self.sets.node(set).least)
    }

    #[inline(always)]
    fn answer(&mut self, question: Question) -> Outcome {
        match self.answers.get(question.key()) {
            Some(known) if self.budget > 0 => {
                self.budget -= 1;
                Outcome(known)
            }
            _ => self.work_out(question),
        }
    }

    #[cold]
    #[inline(never)]
    fn work_out(&mut self, mut question: Question) -> Outcome {
        let mut put_off = Vec::new();
        while self.budget > 0 {
            match self.ask(question, 0) {
                Err(deeper) => put_off.push(core::mem::replace(&mut question, deeper)),
                Ok(outcome) => match put_off.pop() {
                    Some(outer) => question = outer,
                    None => return outcome,
                },
            }
        }
        Outcome::new(Set::EMPTY, false)
    }

    fn ask(&mut self, question: Question, depth: usize) -> Answer<Outcome> {
        if let Some(known) = self.answers.get(question.key()) {
            return Ok(Outcome(known));
        } else if depth == DEPTH || self.budget == 0 {
            return Err(question);
        }
        self.budget = self.budget.saturating_sub(NEW_ANSWER);
        let (depth, plain) = (depth + 1, |set| Outcome::new(set, false));
        let mut outcome = match question {
            Question::Single(slot) => Ok(plain(self.single(slot))),
            Question::Union(one, other) => self.merge(one, other, depth).map(plain),
            Question::Stack(top, under) => self.pile(top, under, depth).map(plain),
            Question::Under(set, slot) => {
                let under = self.single(slot);
                self.pile(set, under, depth).map(plain)
            }
            Question::Read(set, symbol) => self.read_set(set, symbol, depth),
            Question::ReadSlot(slot, token) => self.read_slot(slot, token, depth),
            Question::ReadRule(rule, token) => self.read_rule(rule, token, depth),
            Question::Start(rule, token) => self.begin(rule, token, depth).map(plain),
        }?;
        let (node, edges) = (self.sets.node(outcome.set()), self.sets.edges(outcome.set()));
        if node.least == node.greatest {
            outcome.0 |= Outcome::IS_DECIDED;
        }
        if edges.len() == 1 && node.bottom.is_none() && node.height > HEIGHT {
            outcome.0 |= Outcome::CAN_BE_CUT;
        }
        self.answers.insert(question.key(), outcome.0);
        Ok(outcome)
    }

    fn unite(&mut self, one: Set, other: Set, depth: usize) -> Answer<Set> {
        match (one.min(other), one.max(other)) {
            (lesser, greater) if lesser == Set::EMPTY || lesser == greater => Ok(greater),
            (lesser, greater) => Ok(self.ask(Question::Union(lesser, greater), depth)?.set()),
        }
    }

    fn unite_outcomes(&mut self, one: Outcome, other: Outcome, depth: usize) -> Answer<Outcome> {
        let set = self.unite(one.set(), other.set(), depth)?;
        Ok(Outcome::new(set, one.runs_empty() || other.runs_empty()))
    }

    fn stack(&mut self, top: Set, under: Set, depth: usize) -> Answer<Set> {
        if top == Set::EMPTY {
            return Ok(top);
        }
        Ok(self.ask(Question::Stack(top, under), depth)?.set())
    }

    fn merge(&mut self, one: Set, other: Set, depth: usize) -> Answer<Set> {
        let mut all = [self.sets.edges(one), self.sets.edges(other)].concat();
        all.sort_unstable();
        let mut edges: Vec<Edge> = Vec::with_capacity(all.len());
        for (slot, under) in all {
            match edges.last_mut() {
                Some(last) if last.0 == slot => last.1 = self.unite(last.1, under, depth)?,
                _ => edges.push((slot, under)),
            }
        }
        let bottoms = [self.sets.node(one).bottom, self.sets.node(other).bottom];
        Ok(self.sets.make(bottoms.into_iter().flatten().min(), &edges))
    }

    fn pile(&mut self, top: Set, under: Set, depth: usize) -> Answer<Set> {
        let mut edges = self.sets.edges(top).to_vec();
        for edge in &mut edges {
            edge.1 = self.stack(edge.1, under, depth)?;
        }
        let piled = self.sets.make(None, &edges);
        let rest = match self.sets.node(top).bottom {
            None => Set::EMPTY,
            Some(0) => under,
            // Only `Under` has labels on top, and what it puts under them is a single stack.
            Some(label) => match self.sets.edges(under).first() {
                Some(&(slot, _)) => self.labelled(slot, label),
                None => self.sets.make(Some(label), &[]),
            },
        };
        self.unite(piled, rest, depth)
    }

    fn read_set(&mut self, set: Set, symbol: Symbol, depth: usize) -> Answer<Outcome> {
        let (token, class) = symbol.readings(self.tables);
        if let Some(class) = class {
            let as_keyword = self.ask(Question::Read(set, Symbol::Token(token)), depth)?;
            let as_class = self.ask(Question::Read(set, Symbol::Token(class)), depth)?;
            return self.unite_outcomes(as_keyword, as_class, depth);
        }
        let mut result = Outcome::new(Set::EMPTY, self.sets.node(set).bottom.is_some());
        for index in 0..self.sets.edges(set).len() {
            let (slot, under) = self.sets.edges(set)[index];
            let top = match symbol {
                Symbol::Abandon => self.abandon(slot),
                _ => self.ask(Question::ReadSlot(slot, token), depth)?,
            };
            let own = Outcome::new(self.stack(top.set(), under, depth)?, false);
            result = self.unite_outcomes(result, own, depth)?;
            if top.runs_empty() {
                let deeper = self.ask(Question::Read(under, symbol), depth)?;
                result = self.unite_outcomes(result, deeper, depth)?;
            }
        }
        Ok(result)
    }

    /// The end of input is never made up.
    fn abandon(&mut self, slot: Slot) -> Outcome {
        let is_end = self.tables.ops[slot.0 as usize] == Op::Token(TokenId::END);
        Outcome::new(self.single(Slot(slot.0 + u32::from(!is_end))), false)
    }

    fn read_slot(&mut self, slot: Slot, token: TokenId, depth: usize) -> Answer<Outcome> {
        let next = Slot(slot.0 + 1);
        let mut taken = Set::EMPTY;
        let passes = match self.tables.ops[slot.0 as usize] {
            Op::Token(wanted) | Op::Hold(wanted) => {
                if wanted == token {
                    taken = self.single(next);
                }
                false
            }
            Op::Unless(banned) => !self.tables.set(banned).contains(token),
            Op::Call(rule, _) => {
                let inner = self.ask(Question::ReadRule(rule, token), depth)?;
                if inner.set() != Set::EMPTY {
                    let after = self.single(next);
                    taken = self.stack(inner.set(), after, depth)?;
                }
                inner.runs_empty()
            }
            Op::Open(_) | Op::Close(..) | Op::Join(..) | Op::Release | Op::End => true,
        };
        let later = if passes {
            self.read_from(next, token, depth)?
        } else {
            Outcome::new(Set::EMPTY, false)
        };
        self.unite_outcomes(Outcome::new(taken, false), later, depth)
    }

    /// As `ReadSlot`, for a slot that may have nothing left to read.
    fn read_from(&mut self, slot: Slot, token: TokenId, depth: usize) -> Answer<Outcome> {
        match pending(self.tables, slot) {
            Some(slot) => self.ask(Question::ReadSlot(slot, token), depth),
            None => Ok(Outcome::new(Set::EMPTY, true)),
        }
    }

    /// The position and the first slot of each production of `rule` that `token` predicts.
    fn predicted(
        &self,
        rule: NontermId,
        token: TokenId,
    ) -> impl Iterator<Item = (u16, Slot)> + use<'t> {
        let tables = self.tables;
        let productions = (0..).zip(tables.productions(tables.nonterminal(rule)));
        productions
            .filter(move |(_, it)| tables.set(it.first).contains(token))
            .map(|(position, it)| (position, Slot(it.ops.0)))
    }

    fn read_rule(&mut self, rule: NontermId, token: TokenId, depth: usize) -> Answer<Outcome> {
        let mut result = Outcome::new(Set::EMPTY, false);
        for (_, slot) in self.predicted(rule, token) {
            let own = self.read_from(slot, token, depth)?;
            result = self.unite_outcomes(result, own, depth)?;
        }
        Ok(result)
    }

    fn begin(&mut self, rule: NontermId, token: TokenId, depth: usize) -> Answer<Set> {
        let mut result = Set::EMPTY;
        for (position, slot) in self.predicted(rule, token) {
            let own = self.labelled(slot, position);
            result = self.unite(result, own, depth)?;
        }
        Ok(result)
    }
}
