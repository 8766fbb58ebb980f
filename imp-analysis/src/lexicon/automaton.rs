//! Patterns → one automaton, built as logos builds its own. It shows which patterns can never win,
//! and lexes where there is no compile step.

use std::borrow::Borrow;
use std::collections::{HashMap, HashSet, VecDeque};

use imp_core::automaton::Automaton as Table;
use imp_core::tables::TokenId;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::{Meaning, Pattern};
use crate::diagnostic::{Code, Diagnostic, listing};
use crate::grammar::Grammar;
use crate::limits;
use crate::source::Span;

/// The memory that each stage of the construction may take.
const BYTES: usize = 8 << 20;

/// A deterministic automaton that matches all patterns at once.
#[derive(Clone, Debug)]
pub struct Automaton {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
}

/// `None` if a stage would take more than `bytes` of memory.
fn determinize(
    hirs: &[impl Borrow<Hir>],
    kind: MatchKind,
    bytes: usize,
) -> Option<dense::DFA<Vec<u32>>> {
    let config = thompson::Config::new()
        .which_captures(thompson::WhichCaptures::None)
        .nfa_size_limit(Some(bytes));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(hirs).ok()?;
    let config = dense::Config::new()
        .match_kind(kind)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .determinize_size_limit(Some(bytes))
        .dfa_size_limit(Some(bytes));
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}

/// The memory of an automaton is little more than a row of four-byte cells for each state.
fn state_count(dfa: &dense::DFA<Vec<u32>>) -> usize {
    dfa.memory_usage() / (4 * dfa.stride())
}

/// Whether the automaton that logos would make of `patterns` has at most this many `states`.
pub fn fit_in(patterns: &[&Pattern], states: usize) -> bool {
    let hirs: Vec<_> = patterns.iter().map(|it| super::shape::trusting_utf8(&it.hir)).collect();
    // No row has more than 512 cells, so this memory is enough for an automaton that fits.
    determinize(&hirs, MatchKind::All, states * 4 * 512)
        .is_some_and(|dfa| state_count(&dfa) <= states)
}

impl Automaton {
    /// `None` if it would be too large.
    pub fn new(patterns: &[Pattern]) -> Option<Self> {
        let hirs: Vec<_> = patterns.iter().map(|pattern| &pattern.hir).collect();
        let dfa = determinize(&hirs, MatchKind::All, BYTES)?;
        let start = dfa.universal_start_state(Anchored::Yes)?;
        Some(Self { dfa, start })
    }

    /// That of the ways of one pattern. If it `is_lazy`, its last match is that of the `regex` crate.
    pub(super) fn of_one(ways: &[Hir], is_lazy: bool) -> Option<Self> {
        let dfa = determinize(
            ways,
            if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All },
            BYTES,
        )?;
        let start = dfa.universal_start_state(Anchored::Yes)?;
        (state_count(&dfa) <= limits::LEXER_STATES).then_some(Self { dfa, start })
    }

    /// The position of the pattern that wins at the start of `input`, and the length of its match.
    /// Where none does, the length is that of the text that could still have become a match.
    pub fn longest_match(&self, input: &[u8]) -> (Option<usize>, usize) {
        let (mut state, mut best) = (self.start, None);
        for length in 0..=input.len() {
            state = match input.get(length) {
                Some(&byte) => self.dfa.next_state(state, byte),
                None => self.dfa.next_eoi_state(state),
            };
            if let Some(winner) = self.matches(state).min() {
                best = Some((Some(winner), length));
            } else if self.dfa.is_dead_state(state) {
                return best.unwrap_or((None, length));
            }
        }
        best.unwrap_or((None, input.len()))
    }

    /// How many states it has.
    pub fn states(&self) -> usize {
        state_count(&self.dfa)
    }

    /// The positions of the pattern that wins on all of `text`, and of the one that would win
    /// without it. With `any_case`, they must be the same two for every way to spell the text.
    pub fn best_two(&self, text: &str, any_case: bool) -> Option<[usize; 2]> {
        let mut states = vec![self.start];
        for byte in text.bytes() {
            let other = if any_case { byte.to_ascii_uppercase() } else { byte };
            let next = |&state: &StateID| [byte, other].map(|it| self.dfa.next_state(state, it));
            states = states.iter().flat_map(next).collect();
            states.sort_unstable();
            states.dedup();
        }
        let best_two = |&state: &StateID| {
            let mut matches: Vec<_> = self.matches(self.dfa.next_eoi_state(state)).collect();
            matches.sort_unstable();
            matches.first_chunk().copied()
        };
        let found = best_two(&states[0])?;
        states.iter().all(|state| best_two(state) == Some(found)).then_some(found)
    }

    /// The part of the automaton that the bytes `first` lead into, as the runtime has it. `accepted`
    /// tells what a match of the pattern at a position is.
    pub fn table(&self, first: impl Fn(u8) -> bool, accepted: impl Fn(usize) -> TokenId) -> Table {
        let mut representatives: Vec<u8> = Vec::new();
        let same = |a: u8, b: u8| {
            first(a) == first(b) && self.dfa.byte_classes().get(a) == self.dfa.byte_classes().get(b)
        };
        let classes: [u8; 256] = std::array::from_fn(|byte| {
            let byte = byte as u8;
            representatives.extend(
                representatives.last().is_none_or(|&last| !same(last, byte)).then_some(byte),
            );
            (representatives.len() - 1) as u8
        });
        let mut rows = vec![(None, vec![0; representatives.len()])];
        // The start is a row of its own even if the automaton comes back to it, since it is filtered.
        let (mut states, mut numbers) = (vec![self.start], HashMap::new());
        while let Some(&state) = states.get(rows.len() - 1) {
            let is_start = rows.len() == 1;
            let next = |&byte: &u8| match self.dfa.next_state(state, byte) {
                next if self.dfa.is_dead_state(next) || (is_start && !first(byte)) => 0,
                next => *numbers.entry(next).or_insert_with(|| {
                    states.push(next);
                    states.len()
                }),
            };
            let row = representatives.iter().map(next).collect();
            rows.push((self.matches(self.dfa.next_eoi_state(state)).min(), row));
        }
        // The limit on states keeps them within 16 bits.
        let cells =
            rows.iter().flat_map(|(_, row)| row).flat_map(|&state| (state as u16).to_le_bytes());
        Table {
            classes: classes.to_vec().into(),
            width: representatives.len(),
            cells: cells.collect(),
            accepts: rows.iter().map(|row| row.0.map_or(TokenId::END, &accepted)).collect(),
        }
    }

    fn matches(&self, state: StateID) -> impl Iterator<Item = usize> {
        let count = if self.dfa.is_match_state(state) { self.dfa.match_len(state) } else { 0 };
        (0..count).map(move |index| self.dfa.match_pattern(state, index).as_usize())
    }

    /// Builds the automaton, and reports it if too large, or the patterns that never win in it.
    pub(super) fn checked(
        patterns: &[Pattern],
        grammar: &Grammar,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let explored = Self::new(patterns)
            .and_then(|automaton| Some((automaton.winners(patterns.len())?, automaton)));
        let Some((winners, automaton)) = explored else {
            let mut error = Diagnostic::new(
                Code::TooLarge,
                "the patterns need too large an automaton",
            )
            .help("counted repetitions such as `{1,1000}` and Unicode classes are what costs most");
            if let Some(largest) = patterns.iter().max_by_key(|pattern| pattern.size()) {
                error = error.at(largest.span, "the largest pattern");
            }
            errors.push(error);
            return None;
        };
        for (index, (pattern, winners)) in patterns.iter().zip(winners).enumerate() {
            // A blank that `%skip` covers too has no place in the file, and does no harm.
            if !winners.contains(&index) && pattern.span != Span::default() {
                let rivals: Vec<_> = winners.iter().map(|&winner| &patterns[winner]).collect();
                errors.push(shadowed(pattern, &rivals, grammar));
            }
        }
        Some(automaton)
    }

    /// For each pattern, those that win on the texts that it matches.
    fn winners(&self, patterns: usize) -> Option<Vec<Vec<usize>>> {
        let bytes: Vec<u8> =
            self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
        let mut winners = vec![Vec::new(); patterns];
        let mut seen = HashSet::from([self.start]);
        let mut queue = VecDeque::from([self.start]);
        while let Some(state) = queue.pop_front() {
            let matches: Vec<_> = self.matches(self.dfa.next_eoi_state(state)).collect();
            if let Some(&winner) = matches.iter().min() {
                for &pattern in &matches {
                    crate::ids::position_or_push(&mut winners[pattern], winner);
                }
            }
            let mut last = state;
            for &byte in &bytes {
                let next = self.dfa.next_state(state, byte);
                if std::mem::replace(&mut last, next) != next && seen.insert(next) {
                    queue.push_back(next);
                }
            }
        }
        (seen.len() <= limits::LEXER_STATES).then_some(winners)
    }
}

fn shadowed(pattern: &Pattern, rivals: &[&Pattern], grammar: &Grammar) -> Diagnostic {
    let name = |pattern: &Pattern| match pattern.meaning {
        Meaning::Token(token) => grammar.mention(token),
        Meaning::Comment(index) => format!("the comment `{}`", grammar.comments[index].open.text),
        Meaning::Skip => "`%skip`".to_owned(),
    };
    let winners = listing(rivals.iter().map(|rival| name(rival)), "or");
    let message = format!("{} can never match: {winners} always wins over it", name(pattern));
    let error = Diagnostic::new(Code::ShadowedToken, message)
        .at(pattern.span, "never chosen")
        .note("the longest match wins, then fixed text, then the earlier `%token`")
        .help("declare the narrower token first, or make the two differ");
    rivals
        .iter()
        .take(3)
        .fold(error, |error, rival| error.at(rival.span, "this matches the same text"))
}
