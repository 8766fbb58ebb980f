//! Chooses how to go on after an error.
//!
//! Every insertion, deletion and replacement of one token, at the error or shortly before it, runs
//! in a race over the input that follows. If the best all stop at a later mistake, the one wins that
//! gets furthest once that is repaired too. If none gets clear of the error, tokens are skipped up
//! to one that a rule on the stack can go on with.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::edit::Edit;
use super::recognizer::{Goal, Recognizer};
use imp_core::tables::TokenId;

/// How many tokens after the error the race lasts at most.
const HORIZON: usize = 2_000;
/// How many tokens must parse after a repair for it to be believed.
const CLEAR: usize = 3;
/// How many repairs that stop at one token race again from there, and how far back from it.
const FINALISTS: usize = 8;
const FINAL_LOOK_BACK: usize = 8;
/// How many entries of the stack skipping may give up at once, short of all.
const ABANDON: usize = 500;
/// The steps that repairs may take for the whole input, and for each of its tokens. Past an eighth
/// of them, there are no second races; past half, mistakes are only looked for at the error; past
/// all, the rest is skipped.
const WORK: u64 = 4_000_000;
const WORK_PER_TOKEN: u64 = 20;

/// An error, with what led to it.
pub(super) struct Scene<'a, R: Recognizer> {
    pub(super) machine: &'a R,
    /// The states before the last few tokens, up to the one at fault.
    pub(super) states: &'a [R::State],
    /// The first token that cannot continue the input.
    pub(super) at: usize,
}

impl<R: Recognizer> Scene<'_, R> {
    pub(super) fn state_before(&self, at: usize) -> &R::State {
        &self.states[self.states.len() - 1 - (self.at - at)]
    }

    /// Whether more than `1 / fraction` of the work allowed has been done.
    fn has_spent(&self, fraction: u64) -> bool {
        let task = self.machine.task();
        task.work.get() > (WORK + WORK_PER_TOKEN * task.kinds.len() as u64) / fraction
    }
}

pub(super) type Edits = [Option<Edit>; 2];

pub(super) struct Repair<S> {
    /// The token that the edits come before.
    pub(super) at: usize,
    pub(super) edits: Edits,
    /// The state after the edits.
    pub(super) state: S,
    /// The other tokens that would have done as well as the one made up.
    pub(super) rivals: Vec<TokenId>,
}

pub(super) fn skipped(edits: Edits) -> usize {
    edits.iter().map(|edit| if let Some(Edit::Skip(count)) = edit { *count } else { 0 }).sum()
}

pub(super) fn inserted(edits: Edits) -> Option<TokenId> {
    edits
        .iter()
        .find_map(|edit| if let Some(Edit::Insert(token)) = edit { Some(*token) } else { None })
}

/// `None` when the work allowed is spent.
pub(super) fn choose<R: Recognizer>(scene: &Scene<'_, R>) -> Option<Repair<R::State>> {
    let Some((mut best, reached)) = race(scene, false) else { return skip(scene) };
    if best.len() > 1 && !scene.has_spent(8) {
        best.truncate(FINALISTS);
        best.sort_by_cached_key(|repair| Reverse(second_reach(scene.machine, repair, reached)));
    }
    best.into_iter().next()
}

/// How far the input parses after `repair` and the best repair of the error at `error`.
fn second_reach<R: Recognizer>(machine: &R, repair: &Repair<R::State>, error: usize) -> usize {
    let (mut state, mut states) = (repair.state.clone(), Vec::new());
    for at in repair.at + skipped(repair.edits)..error {
        if at + FINAL_LOOK_BACK >= error {
            states.push(state.clone());
        }
        machine.feed(&mut state, at);
    }
    states.push(state);
    race(&Scene { machine, states: &states, at: error }, true).map_or(error, |(_, reached)| reached)
}

struct Racer<S> {
    repair: Repair<S>,
    state: S,
}

/// The one-token edits before the token `at`, the likeliest first. Making up a name or a number
/// comes last, since its text would be a guess.
fn one_token_edits<R: Recognizer>(scene: &Scene<'_, R>, at: usize) -> Vec<Edits> {
    let machine = scene.machine;
    let tokens = machine.expected(scene.state_before(at));
    let is_fixed = |token: TokenId| machine.task().tables.token(token).text.is_some();
    let insertions = |first: Option<Edit>, fixed: bool| {
        let own = tokens.iter().filter(move |&&it| it != TokenId::END && is_fixed(it) == fixed);
        own.map(move |&token| [first, Some(Edit::Insert(token))])
    };
    let skip = Some(Edit::Skip(1));
    let mut edits = Vec::with_capacity(2 * tokens.len() + 1);
    edits.extend(insertions(None, true));
    edits.push([skip, None]);
    edits.extend(insertions(None, false));
    edits.extend(insertions(skip, true));
    edits.extend(insertions(skip, false));
    edits.retain(|edits| edits[0].is_none() || machine.task().kinds[at] != TokenId::END);
    edits
}

/// The repairs that get furthest, the likeliest first, and the token that stops them all. If the race
/// ends before that, it is only the likeliest. Unless it `is_measured`, a lone racer ends it.
fn race<R: Recognizer>(
    scene: &Scene<'_, R>,
    is_measured: bool,
) -> Option<(Vec<Repair<R::State>>, usize)> {
    let machine = scene.machine;
    let back = if scene.has_spent(2) { 0 } else { scene.states.len() - 1 };
    let (mut racers, mut state) = (Vec::new(), scene.state_before(scene.at).clone());
    for at in (scene.at - back..=scene.at).rev() {
        for edits in one_token_edits(scene, at) {
            if scene.has_spent(1) {
                return None;
            }
            let edit = |state: &mut R::State| {
                inserted(edits).is_none_or(|token| machine.feed_kind(state, token, at))
            };
            state.clone_from(scene.state_before(at));
            // One that is back in the state of the unedited input will stop at the same error.
            let goes_on = |state: &mut R::State, next| {
                !machine.same(state, scene.state_before(next)) && machine.feed(state, next)
            };
            let from = at + skipped(edits);
            if edit(&mut state) && (from..=scene.at).all(|next| goes_on(&mut state, next)) {
                // Few get this far, so only now is the state after the edits kept.
                let mut edited = scene.state_before(at).clone();
                edit(&mut edited);
                let repair = Repair { at, edits, state: edited, rivals: Vec::new() };
                join(machine, &mut racers, Racer { repair, state: state.clone() });
            }
        }
    }
    let mut reached = scene.at + 1;
    while reached < machine.task().kinds.len().min(scene.at + HORIZON) && !scene.has_spent(1) {
        if !is_measured && racers.len() < 2 && reached > scene.at + CLEAR {
            break;
        }
        let mut fallen = Vec::new();
        for mut racer in core::mem::take(&mut racers) {
            if machine.feed(&mut racer.state, reached) {
                join(machine, &mut racers, racer);
            } else {
                fallen.push(racer);
            }
        }
        if racers.is_empty() {
            // A token left out makes no guess at the one at fault, so less is needed to believe it.
            let needed =
                |racer: &Racer<_>| if skipped(racer.repair.edits) == 0 { CLEAR - 1 } else { CLEAR };
            fallen.retain(|racer| reached >= scene.at + needed(racer));
            let best: Vec<_> = fallen.into_iter().map(|racer| racer.repair).collect();
            return (!best.is_empty()).then_some((best, reached));
        }
        reached += 1;
    }
    Some((Vec::from([racers.into_iter().next()?.repair]), reached))
}

/// Adds `racer`, unless a likelier one is in the same state and so will fare the same.
fn join<R: Recognizer>(machine: &R, racers: &mut Vec<Racer<R::State>>, racer: Racer<R::State>) {
    let Some(twin) = racers.iter_mut().find(|other| machine.same(&other.state, &racer.state))
    else {
        return racers.push(racer);
    };
    let (kept, dropped) = (&mut twin.repair, racer.repair);
    if (kept.at, skipped(kept.edits)) == (dropped.at, skipped(dropped.edits)) {
        kept.rivals.extend(inserted(dropped.edits).into_iter().chain(dropped.rivals));
    }
}

fn skip<R: Recognizer>(scene: &Scene<'_, R>) -> Option<Repair<R::State>> {
    let (machine, before) = (scene.machine, scene.state_before(scene.at));
    let end = machine.task().kinds.len() - 1;
    // For each kind of token, how many entries lie above the first few that can start with it.
    let mut takers = BTreeMap::new();
    for next in scene.at..=end {
        let kind = machine.task().kinds[next];
        let depths: &Vec<usize> = takers.entry(kind).or_insert_with(|| {
            let kinds = [Some(kind), machine.task().tables.soft_class(kind)];
            let takes = |goal: Goal| {
                kinds.iter().flatten().any(|&kind| goal.starts_with(kind, machine.task().tables))
            };
            let entries = machine.entries(before).take(ABANDON).enumerate();
            entries.filter(|(_, entry)| takes(entry.goal)).map(|(depth, _)| depth).take(4).collect()
        });
        for depth in depths.iter().copied().chain((next == end).then_some(usize::MAX)) {
            if scene.has_spent(1) && next != end {
                return None;
            }
            let mut state = before.clone();
            machine.abandon(&mut state, depth);
            let mut trial = state.clone();
            if (next..(next + CLEAR).min(end + 1)).all(|at| machine.feed(&mut trial, at)) {
                let edits = [Some(Edit::Abandon(depth)), Some(Edit::Skip(next - scene.at))];
                return Some(Repair { at: scene.at, edits, state, rivals: Vec::new() });
            }
        }
    }
    None
}
