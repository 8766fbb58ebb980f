//! The passes, in order.

use crate::bnf::{Bnf, Role};
use crate::check::{labels, loops, useless};
use crate::conflict::{explain, find, operators, prefixes, recursion};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::ids::RuleId;
use crate::plan::Plan;
use crate::print::Printer;
use crate::rewrite::{factor, left_recursion, precedence};
use crate::table::Table;
use crate::{Analysis, Options, Stage, front, graph, lexicon, limits, lower, resolve};

pub(crate) fn run(analysis: &mut Analysis, options: Options) {
    let Analysis { text, diagnostics, stages, .. } = analysis;
    let file = front::bnf::read(text, diagnostics);
    let grammar = resolve::resolve(file, diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    labels::report(&grammar, diagnostics);
    useless::report_unused_tokens(&grammar, diagnostics);
    let written = lower::lower(&grammar);
    if let Err(error) = Plan::check_size(&written) {
        return diagnostics.push(error);
    }
    let useful = useless::drop_rules(written.clone(), &grammar, diagnostics);
    let live = useful.as_ref().unwrap_or(&written).tokens();
    analysis.lexicon = lexicon::build(&grammar, &live, options.purpose, diagnostics);
    stages.push((Stage::Written, written));
    if let Some(useful) = useful {
        stages.push((Stage::Useful, useful.clone()));
        analysis.plan = plan(useful, &grammar, options, stages, diagnostics);
    }
    analysis.grammar = Some(grammar);
}

/// Gives a plan if there is no error, from these passes or from earlier ones.
fn plan(
    useful: Bnf,
    grammar: &Grammar,
    options: Options,
    stages: &mut Vec<(Stage, Bnf)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Plan> {
    if !loops::check(&useful, grammar, diagnostics) {
        return None;
    }
    let (bnf, table) = if options.strict || grammar.strict {
        check_as_written(useful, grammar, diagnostics)
    } else {
        let rewritten = rewrite(&useful, grammar, stages, diagnostics)?;
        check(rewritten, &useful, grammar, diagnostics)
    };
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    match Plan::new(bnf, table, grammar) {
        Ok(plan) => Some(plan),
        Err(error) => {
            diagnostics.push(error);
            None
        }
    }
}

fn rewrite(
    useful: &Bnf,
    grammar: &Grammar,
    stages: &mut Vec<(Stage, Bnf)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Bnf> {
    let (ladders, unsettled) = precedence::apply(useful, grammar);
    if unsettled.is_empty() {
        diagnostics.extend(prefixes::report(&ladders, grammar));
    }
    diagnostics.extend(operators::report(&unsettled, useful, grammar));
    let loops = left_recursion::remove(&ladders, grammar);
    if let Err(all) = &loops {
        diagnostics.extend(all.iter().map(|stuck| recursion::stuck(stuck, &ladders, grammar)));
    }
    stages.push((Stage::Precedence, ladders));
    let loops = loops.ok()?;
    let factored = factor::factor(&loops, grammar);
    stages.extend([(Stage::LeftRecursion, loops), (Stage::Factored, factored.clone())]);
    Some(factored)
}

fn check(
    bnf: Bnf,
    written: &Bnf,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Bnf, Table) {
    let table = Table::new(&bnf, &grammar.greedy);
    let conflicts = find::conflicts(&bnf, &table);
    if !conflicts.is_empty() {
        diagnostics.extend(explain::report(conflicts, written, &bnf, &table, grammar, &|_| None));
    }
    (bnf, table)
}

/// The check under `%strict`, where the advice is what rewriting would have made.
fn check_as_written(
    bnf: Bnf,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Bnf, Table) {
    let table = Table::new(&bnf, &grammar.greedy);
    let corners = table.first.left_corners(&bnf);
    let cycles = graph::cyclic_components(&corners);
    let mut conflicts = find::conflicts(&bnf, &table);
    if cycles.is_empty() && conflicts.is_empty() {
        return (bnf, table);
    }
    let mut faults = Vec::new();
    let relaxed =
        rewrite(&bnf, grammar, &mut Vec::new(), &mut faults).filter(|_| faults.is_empty());
    let unsolved = relaxed.as_ref().map(|relaxed| {
        let left = find::conflicts(relaxed, &Table::new(relaxed, &grammar.greedy));
        left.iter().map(|conflict| relaxed.rules[conflict.rule].owner).collect::<Vec<_>>()
    });
    let rewritten = |owners: &[RuleId]| {
        let is_solved = !unsolved.as_ref()?.iter().any(|owner| owners.contains(owner));
        let text = |bnf: &Bnf| {
            // Expansion may have made these rules call the groups and tails of others.
            let made = bnf.calls().map(|callees| {
                callees.iter().copied().filter(|&id| bnf.rules[id].role != Role::Written).collect()
            });
            let own: Vec<_> =
                bnf.rules.ids().filter(|&id| owners.contains(&bnf.rules[id].owner)).collect();
            let needed = graph::reachable(&made, &own);
            let ids: Vec<_> = bnf.rules.ids().filter(|&id| needed[id]).collect();
            Printer::new(grammar).rules(bnf, &ids).replace('\n', "\n  ")
        };
        let rules = Some(text(relaxed.as_ref()?))
            .filter(|rules| is_solved && !rules.is_empty() && *rules != text(&bnf))?;
        Some(format!("drop `%strict`, or write these rules instead:\n  {rules}"))
    };
    let mut is_recursive = grammar.rules.map(|_| false);
    cycles.iter().flatten().for_each(|&member| is_recursive[bnf.rules[member].owner] = true);
    for members in cycles.iter().take(limits::DIAGNOSTICS + 1) {
        diagnostics.push(recursion::forbidden(
            members,
            &corners,
            &bnf,
            &table.first,
            grammar,
            &rewritten,
        ));
    }
    conflicts.retain(|conflict| !is_recursive[bnf.rules[conflict.rule].owner]);
    diagnostics.extend(explain::report(conflicts, &bnf, &bnf, &table, grammar, &rewritten));
    (bnf, table)
}
