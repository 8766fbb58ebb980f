//! Lexer rules and patterns → one program for [`imp_core::threads`].

use std::collections::HashMap;

use imp_core::tables::Run;
use imp_core::threads::{END, Instruction, Program};
use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use crate::grammar::{Item, Part, Repeat, Sequence, TokenPart, TokenRule};
use crate::graph::{self, Graph};
use crate::ids::{Id, IdVec, RuleId};
use crate::regular;

/// What is known of all rules before any is compiled. Their ids are their positions.
pub(super) struct Rules<'a> {
    all: &'a [TokenRule],
    /// The characters of each rule that is always just one.
    sets: IdVec<RuleId, Option<ClassUnicode>>,
    /// Whether a rule, or one that it uses, has itself inside other than at its very end.
    pub(super) nests: IdVec<RuleId, bool>,
}

/// Adds the rules that `choices` use, each with whether nothing comes after it.
fn calls(choices: &[Sequence<TokenPart>], are_last: bool, found: &mut Vec<(RuleId, bool)>) {
    for choice in choices {
        for (at, item) in choice.items.iter().enumerate() {
            let is_last = are_last
                && at + 1 == choice.items.len()
                && matches!(item.repeat, Repeat::Once | Repeat::Optional);
            match &item.part {
                Part::Symbol(TokenPart::Rule(position)) => {
                    found.push((RuleId::new(*position), is_last))
                }
                Part::Group(inner) => calls(inner, is_last, found),
                _ => {}
            }
        }
    }
}

impl<'a> Rules<'a> {
    pub(super) fn new(all: &'a [TokenRule]) -> Self {
        let mut uses: IdVec<RuleId, Vec<_>> = all.iter().map(|_| Vec::new()).collect();
        uses.ids().for_each(|id| calls(&all[id.index()].alternatives, true, &mut uses[id]));
        let graph: Graph<RuleId> = uses.map(|own| own.iter().map(|it| it.0).collect());
        let mut rules = Self { all, sets: uses.map(|_| None), nests: uses.map(|_| false) };
        for members in graph::components(&graph) {
            let mut own = members.iter().flat_map(|&id| &uses[id]);
            let nests = own.any(|&(callee, is_last)| {
                rules.nests[callee] || (!is_last && members.binary_search(&callee).is_ok())
            });
            for &id in &members {
                (rules.nests[id], rules.sets[id]) =
                    (nests, rules.set(&all[id.index()].alternatives));
            }
        }
        rules
    }

    /// The characters of `choices`, if each is just one.
    fn set(&self, choices: &[Sequence<TokenPart>]) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        for choice in choices {
            ranges.extend_from_slice(self.set_of(&choice.sole_item()?.part)?.ranges());
        }
        Some(ClassUnicode::new(ranges))
    }

    fn set_of(&self, part: &Part<TokenPart>) -> Option<ClassUnicode> {
        match part {
            Part::Symbol(TokenPart::Characters(_, pattern)) => regular::as_set(pattern),
            Part::Symbol(TokenPart::Rule(position)) => self.sets[RuleId::new(*position)].clone(),
            Part::Group(choices) => self.set(choices),
            _ => None,
        }
    }
}

pub(super) struct Compiler<'a> {
    rules: &'a Rules<'a>,
    code: Vec<Instruction>,
    ranges: Vec<(u32, u32)>,
    /// Equal sets share their ranges.
    runs: HashMap<Vec<(u32, u32)>, Run>,
    /// Where the rules start that have been compiled, by their positions.
    starts: HashMap<usize, u32>,
    /// Each call that does not know its rule's start yet, with that rule's position.
    calls: Vec<(usize, usize)>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        let (code, ranges, runs, starts, calls) = Default::default();
        Self { rules, code, ranges, runs, starts, calls }
    }

    fn here(&self) -> u32 {
        self.code.len() as u32
    }

    /// Gives the first instruction of the rule at `position`.
    pub(super) fn rule(&mut self, position: usize) -> u32 {
        let here = self.here();
        let start = *self.starts.entry(position).or_insert(here);
        if start == here {
            self.choices(&self.rules.all[position].alternatives);
            self.code.push(Instruction::Return);
        }
        start
    }

    /// The same for a pattern that does not look ahead.
    pub(super) fn pattern(&mut self, hir: &Hir) -> u32 {
        let start = self.here();
        self.hir(hir);
        self.code.push(Instruction::Return);
        start
    }

    /// Adds the rules that are called. A call after which its rule ends is a jump, so that a rule
    /// which recurses at its end is a loop.
    pub(super) fn finish(mut self) -> Program {
        let mut done = Vec::new();
        while let Some((at, position)) = self.calls.pop() {
            let (start, mut next) = (self.rule(position), at + 1);
            while let Instruction::Jump(target) = self.code[next] {
                next = target as usize;
            }
            let is_last = self.code[next] == Instruction::Return;
            done.push((
                at,
                if is_last { Instruction::Jump(start) } else { Instruction::Call(start) },
            ));
        }
        done.into_iter().for_each(|(at, instruction)| self.code[at] = instruction);
        Program { code: self.code.into(), ranges: self.ranges.into() }
    }

    fn take(&mut self, ranges: Vec<(u32, u32)>) {
        let run = self.runs.entry(ranges).or_insert_with_key(|ranges| {
            self.ranges.extend(ranges);
            Run((self.ranges.len() - ranges.len()) as u32, self.ranges.len() as u32)
        });
        self.code.push(Instruction::Take(*run));
    }

    fn take_one_of(&mut self, set: &ClassUnicode) {
        self.take(set.iter().map(|it| (it.start().into(), it.end().into())).collect());
    }

    /// Leaves room for an instruction that goes forwards.
    fn reserve(&mut self) -> usize {
        self.code.push(Instruction::Call(0));
        self.code.len() - 1
    }

    /// Any one of `choices`, each of which `write` compiles.
    fn any<T>(&mut self, choices: &[T], write: impl Fn(&mut Self, &T)) {
        let mut exits = Vec::new();
        for (index, choice) in choices.iter().enumerate() {
            let fork = (index + 1 < choices.len()).then(|| self.reserve());
            write(self, choice);
            if let Some(fork) = fork {
                exits.push(self.reserve());
                self.code[fork] = Instruction::Fork(self.here());
            }
        }
        exits.into_iter().for_each(|exit| self.code[exit] = Instruction::Jump(self.here()));
    }

    fn repeated(&mut self, repeat: Repeat, is_lazy: bool, write: impl FnOnce(&mut Self)) {
        let again = self.here();
        let mut fork = matches!(repeat, Repeat::Optional | Repeat::Star).then(|| self.reserve());
        write(self);
        if repeat == Repeat::Plus {
            fork = Some(self.reserve());
        }
        if matches!(repeat, Repeat::Star | Repeat::Plus) {
            self.code.push(Instruction::Jump(again));
        }
        if let Some(fork) = fork {
            self.code[fork] = if is_lazy {
                Instruction::LazyFork(self.here())
            } else {
                Instruction::Fork(self.here())
            };
        }
    }

    fn choices(&mut self, choices: &[Sequence<TokenPart>]) {
        match self.rules.set(choices) {
            Some(set) => self.take_one_of(&set),
            None => self.any(choices, |compiler, choice| {
                choice.items.iter().for_each(|it| compiler.item(it))
            }),
        }
    }

    fn item(&mut self, item: &Item<TokenPart>) {
        self.repeated(item.repeat, item.is_lazy, |compiler| match &item.part {
            Part::Group(choices) => compiler.choices(choices),
            Part::End => compiler.take(vec![(END, END)]),
            Part::Symbol(TokenPart::Characters(_, pattern)) => compiler.hir(pattern),
            Part::Symbol(TokenPart::Rule(position)) => {
                match &compiler.rules.sets[RuleId::new(*position)] {
                    Some(set) => compiler.take_one_of(set),
                    None => {
                        let at = compiler.reserve();
                        compiler.calls.push((at, *position));
                    }
                }
            }
            // A lexer rule has no other parts, unless it has a mistake.
            Part::Symbol(_) => compiler.take(Vec::new()),
        });
    }

    fn hir(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0)
                    .chars()
                    .for_each(|c| self.take(vec![(c.into(), c.into())]));
            }
            HirKind::Class(_) => {
                self.take_one_of(&regular::as_set(hir).unwrap_or_else(ClassUnicode::empty))
            }
            HirKind::Alternation(choices) => self.any(choices, Self::hir),
            HirKind::Repetition(it) => {
                let endless = if it.min == 0 { Repeat::Star } else { Repeat::Plus };
                let (repeat, count) =
                    it.max.map_or((endless, 1), |max| (Repeat::Optional, max - it.min));
                (u32::from(repeat == Repeat::Plus)..it.min).for_each(|_| self.hir(&it.sub));
                (0..count)
                    .for_each(|_| self.repeated(repeat, false, |compiler| compiler.hir(&it.sub)));
            }
            other => other.subs().iter().for_each(|sub| self.hir(sub)),
        }
    }
}
