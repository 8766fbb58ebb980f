//! All rules of all files → those that make nodes.
//!
//! The others describe tokens, are pieces of those, are replaced, or are left out: nothing reaches
//! them, and they are included or cannot be read.

use std::collections::HashSet;

use super::catalog::{Catalog, Entry, Role};
use super::{offer, tokens};
use crate::diagnostic::{Code, Diagnostic, Severity, listing};
use crate::grammar::{Grammar, Item, Name, Part, Repeat, Sequence, Style};
use crate::graph::{self, Graph};
use crate::ids::{IdVec, RuleId};
use crate::limits;
use crate::syntax::{Body, Directive, File, Origin, Reference, Rule, Spelling, Term, start_names};

/// Leaves in `file` the rules that make nodes, with the start rule first unless `%start` names it.
pub(super) fn select(file: &mut File, grammar: &mut Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let catalog = Catalog::new(std::mem::take(&mut file.rules), &mut file.directives);
    let entries = &catalog.entries;
    let uses = catalog.uses(|role, rule| (role == Role::Rule).then_some(&rule.body));
    let lexical: Vec<_> = entries.ids().filter(|&id| entries[id].role != Role::Rule).collect();
    let is_piece = graph::reachable(&catalog.uses(|_, rule| Some(rule.characters())), &lexical);
    let starts = starts(&catalog, &file.directives, &is_piece);
    let is_used = graph::reachable(&uses, &starts);

    let skips_blanks = !file.directives.iter().any(|it| matches!(it, Directive::SkipNone));
    let offer = offer::offer(&catalog, &is_used, skips_blanks).filter(|_| !file.is_partial);
    let has_chosen = start_names(&file.directives).next().is_some();
    let mends = offer
        .as_ref()
        .filter(|it| it.diagnostic.is_error())
        .map_or(entries.map(|_| false), |it| it.mends.clone());
    file.is_partial |= mends.values().any(|&it| it);
    diagnostics.extend(offer.map(|offer| offer.diagnostic));

    let is_refused = diagnostics.iter().any(Diagnostic::is_error)
        || entries.ids().any(|id| is_used[id] && flaw(&catalog, id).is_some());
    let keeper = Keeper {
        catalog: &catalog,
        uses: &uses,
        starts: &starts,
        has_chosen,
        is_used: &is_used,
        is_piece: &is_piece,
    };
    let is_kept = keeper.kept(is_refused, diagnostics);

    let wanted = wanted_tokens(&catalog, &is_kept, &is_piece, &mut file.directives);
    tokens::define(&catalog, &wanted, &mut file.directives, diagnostics);
    grammar.token_rules = tokens::drawings(&catalog, &wanted);
    if starts.is_empty() {
        file.rules.extend(
            wanted.first().or(lexical.first()).map(|&id| rule_for_token(entries[id].head())),
        );
    }
    let mut entries: Vec<_> = catalog.entries.into_pairs().filter(|(id, _)| is_kept[*id]).collect();
    if !file.directives.iter().any(|it| matches!(it, Directive::Start(_))) {
        entries.sort_by_key(|(id, _)| !starts.contains(id));
    }
    for (id, Entry { parts, .. }) in entries {
        for mut part in parts.into_iter().filter(|part| !part.body.alternatives.is_empty()) {
            part.body.mistake =
                part.body.mistake.take().filter(|_| !mends[id]).map(|it| with_way_out(it, &part));
            file.rules.push(part);
        }
    }
}

/// Those of `%start`, or else the first rule that is no part of a token.
fn starts(
    catalog: &Catalog,
    directives: &[Directive],
    is_piece: &IdVec<RuleId, bool>,
) -> Vec<RuleId> {
    let mut starts: Vec<_> =
        start_names(directives).filter_map(|name| catalog.id(&name.text)).collect();
    starts.retain(|&id| catalog.entries[id].role == Role::Rule);
    if starts.is_empty() {
        starts.extend(
            catalog
                .entries
                .iter()
                .find(|(id, it)| !is_piece[*id] && it.head().origin != Origin::BuiltIn)
                .map(|it| it.0),
        );
    }
    starts
}

/// A grammar that has nothing but tokens takes one of the first.
fn rule_for_token(token: &Rule) -> Rule {
    let span = token.name.span;
    let reference =
        Term::Reference(Reference { spelling: Spelling::Word, name: token.name.clone() });
    let sequence =
        Sequence::new(vec![Item::new(Part::Symbol(reference), Repeat::Once, span)], span);
    let name = if token.name.text == "input" { "text" } else { "input" };
    let body = Body { alternatives: vec![sequence], ..Body::default() };
    Rule::new(Name { text: name.to_owned(), span }, Style { angles: false, ..token.style }, body)
}

/// Tells how to mend a rule without touching the file that it stands in.
pub(super) fn with_way_out(mistake: Diagnostic, rule: &Rule) -> Diagnostic {
    if rule.origin != Origin::Included || mistake.code == Code::TargetCode {
        return mistake;
    }
    let name = &rule.name.text;
    mistake.note(format!(
        "a rule or a `%token` pattern named `{name}`, in the including file, replaces this rule"
    ))
}

/// What keeps a rule from being read as one that makes nodes.
fn flaw(catalog: &Catalog, id: RuleId) -> Option<Diagnostic> {
    let entry = &catalog.entries[id];
    let undefined = |part: &Rule| {
        let is_undefined = |it: &&Reference| {
            (it.spelling == Spelling::Angle || part.is_abnf())
                && catalog.rule(it, part.style).is_none()
                && !catalog.tokens.contains_key(&it.name.text)
                && !catalog.means_empty(it)
                && it.name.text != "EOF"
        };
        let name = &part.body.references().find(is_undefined)?.name;
        Some(
            Diagnostic::new(Code::Undefined, format!("there is no rule `{}`", name.text))
                .at(name.span, ""),
        )
    };
    let mut parts = entry.parts.iter().filter(|_| entry.role == Role::Rule);
    parts.find_map(|part| part.body.mistake.clone().or_else(|| undefined(part)))
}

/// The rules that are tokens of the lexer. Drops the `%token` lines of those that are only pieces.
fn wanted_tokens(
    catalog: &Catalog,
    is_kept: &IdVec<RuleId, bool>,
    is_piece: &IdVec<RuleId, bool>,
    directives: &mut Vec<Directive>,
) -> Vec<RuleId> {
    let (mut in_rules, mut in_tokens) = (HashSet::new(), HashSet::new());
    for (id, entry) in catalog.entries.iter() {
        for part in &entry.parts {
            let name = |it: &Reference| it.name.text.clone();
            if is_kept[id] {
                in_rules.extend(part.body.references().map(name));
            } else if is_piece[id] {
                let others = part
                    .characters()
                    .references()
                    .filter(|it| it.spelling != Spelling::Quoted && it.name.text != entry.name());
                in_tokens.extend(others.map(name));
            }
        }
    }
    let is_wanted = |name: &str, text: Option<&str>| {
        !in_tokens.contains(name)
            || in_rules.contains(name)
            || text.is_some_and(|text| in_rules.contains(text))
    };
    directives.retain(
        |it| !matches!(it, Directive::Token(token) if !is_wanted(&token.name, token.fixed_text())),
    );
    let tokens = catalog
        .entries
        .iter()
        .filter(|(_, it)| it.role == Role::Token && is_wanted(it.name(), None));
    tokens.map(|(id, _)| id).collect()
}

struct Keeper<'a> {
    catalog: &'a Catalog,
    uses: &'a Graph<RuleId>,
    starts: &'a [RuleId],
    /// Whether `%start` or `EOF` has chosen them.
    has_chosen: bool,
    is_used: &'a IdVec<RuleId, bool>,
    is_piece: &'a IdVec<RuleId, bool>,
}

impl Keeper<'_> {
    /// A sound rule of the main file stays even if nothing reaches it: it has its view, and later
    /// passes warn of it. If the grammar `is_refused` anyway, so do the others, to show their mistakes.
    fn kept(&self, is_refused: bool, diagnostics: &mut Vec<Diagnostic>) -> IdVec<RuleId, bool> {
        let Self { catalog, uses, is_used, is_piece, .. } = *self;
        let entries = &catalog.entries;
        let flaws: IdVec<RuleId, _> =
            entries.ids().map(|id| if is_used[id] { None } else { flaw(catalog, id) }).collect();
        let flawed: Vec<_> = entries.ids().filter(|&id| flaws[id].is_some()).collect();
        let is_unsound = graph::reachable(&graph::reversed(uses), &flawed);
        // In ANTLR each rule is an entry point, so it is no mistake that nothing reaches one.
        let is_own = |id: RuleId| {
            entries[id].head().origin == Origin::Main && !entries[id].head().is_antlr()
        };
        let stays = |id: &RuleId| {
            let shows_mistake = is_refused
                && entries[*id].head().characters().character_notation().is_none()
                && !uses[*id].iter().any(|&it| is_piece[it]);
            is_used[*id] || (is_own(*id) && !is_piece[*id] && (shows_mistake || !is_unsound[*id]))
        };
        let mut is_kept = graph::reachable(uses, &entries.ids().filter(stays).collect::<Vec<_>>());
        entries.ids().for_each(|id| is_kept[id] &= entries[id].role == Role::Rule);
        if is_refused {
            return is_kept;
        }

        let is_left_out = |id: &RuleId| {
            !is_kept[*id] && !is_piece[*id] && entries[*id].head().origin != Origin::BuiltIn
        };
        let users = graph::reversed(uses);
        let leads_to_start = graph::reachable(&users, self.starts);
        let tops: Vec<_> = entries
            .ids()
            .filter(is_left_out)
            .filter(|&id| users[id].iter().all(|&user| user == id))
            .collect();
        let likelier_start = tops
            .iter()
            .copied()
            .filter(|&id| leads_to_start[id] && !(self.has_chosen && entries[id].head().is_antlr()))
            .take(limits::DIAGNOSTICS)
            .max_by_key(|&id| graph::reachable(uses, &[id]).values().filter(|&&it| it).count());
        for id in
            entries.ids().filter(is_left_out).filter(|&id| is_own(id) || Some(id) == likelier_start)
        {
            let head = entries[id].head();
            let mut warning =
                Diagnostic::new(Code::Unreachable, format!("`{}` is unreachable", head.name.text))
                    .at(head.name.span, "no start rule leads here, so it is dropped");
            if let Some(flaw) = &flaws[id] {
                warning = flaw
                    .labels
                    .iter()
                    .take(1)
                    .fold(warning, |warning, (span, _)| warning.at(*span, &flaw.message));
            }
            if Some(id) == likelier_start {
                let line = format!("%start {}", offer::spelt(head));
                warning = warning.add_line(format!("if the input starts here, add `{line}`"), line);
            }
            diagnostics.push(warning);
        }
        let spare: Vec<_> = tops
            .iter()
            .filter(|&&id| !is_own(id) && Some(id) != likelier_start)
            .map(|&id| entries[id].head())
            .collect();
        if let Some(first) = spare.first() {
            let names = listing(spare.iter().map(|rule| format!("`{}`", rule.name.text)), "and");
            let included = if first.origin == Origin::Main { "" } else { "the included " };
            let note = Diagnostic::new(
                Code::Unreachable,
                format!("no start rule leads to {included}{names}"),
            )
            .at(first.name.span, "")
            .help("to parse with such a rule too, list it after `%start`");
            diagnostics.push(Diagnostic { severity: Severity::Note, ..note });
        }
        is_kept
    }
}
