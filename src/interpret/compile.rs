//! Builds the diagram of all solids: one BDD for each independent group of variables (TOVIN).

use std::collections::{BTreeMap, BTreeSet, HashMap};

use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::{AllocResult, OutOfMemory};
use oxidd::{BooleanFunction, Function, Manager, ManagerRef};

use super::capacity::{Stop, cache_for, with_enough_nodes};
use super::diagram::{Diagram, Layer, Term};
use super::logic::{Clause, Literal, Var};
use super::model::Model;
use super::reduce::Aliases;
use super::rules::Formula;
use crate::geometry::Bounds3;
use crate::support::{Budget, Exhausted, Partition, Sort};

const BATCH_NODES: usize = 500;

pub(super) fn compile(
    model: &Model,
    formula: &Formula,
    aliases: &Aliases,
    budget: &Budget,
) -> Result<Diagram, Exhausted> {
    let clauses = open_clauses(model, formula, aliases);
    let groups = groups(model, aliases, &clauses);
    let level_of: HashMap<Var, usize> =
        groups.iter().flatten().enumerate().map(|(level, &var)| (var, level)).collect();
    let term = |alias: &Literal| match level_of.get(&alias.var) {
        Some(&level) => Term::Open { level, value: alias.value },
        None => Term::Fixed(*alias == model.truth()),
    };
    let mut by_bottom: Vec<Vec<Vec<(usize, bool)>>> = vec![Vec::new(); level_of.len()];
    for clause in &clauses {
        let mut levels: Vec<(usize, bool)> =
            clause.iter().map(|literal| (level_of[&literal.var], literal.value)).collect();
        levels.sort_unstable();
        by_bottom[levels[levels.len() - 1].0].push(levels);
    }
    let sizes: Vec<usize> = groups.iter().map(Vec::len).collect();
    let (layers, nodes) = if sizes.is_empty() {
        Default::default()
    } else {
        with_enough_nodes(budget, |capacity| build(&by_bottom, &sizes, capacity, budget))?
    };
    Ok(Diagram::new(aliases.map(term), layers, nodes))
}

/// The clauses over the variables that stand for the rest, without those that always hold.
fn open_clauses(model: &Model, formula: &Formula, aliases: &Aliases) -> BTreeSet<Clause> {
    let truth = model.truth();
    let open = formula.clauses().filter_map(|clause| {
        let renamed = clause.iter().map(|literal| {
            if literal.value { aliases[literal.var] } else { !aliases[literal.var] }
        });
        let renamed: BTreeSet<Literal> = renamed.filter(|&literal| literal != !truth).collect();
        let holds = renamed.iter().any(|&literal| literal == truth || renamed.contains(&!literal));
        (!holds).then(|| renamed.into_iter().collect())
    });
    open.collect()
}

/// The open variables in sets that share no clause. Each is in the order of a sweep along its
/// longest extent, so that variables which constrain each other are near each other, and a face
/// or an edge comes right after the last of its cells.
fn groups(model: &Model, aliases: &Aliases, clauses: &BTreeSet<Clause>) -> Vec<Vec<Var>> {
    let mut linked = Partition::new(aliases.len());
    for pair in clauses.iter().flat_map(|clause| clause.windows(2)) {
        linked.join(pair[0].var, pair[1].var);
    }
    let mut groups: BTreeMap<usize, Vec<Var>> = BTreeMap::new();
    for (var, _) in
        aliases.entries().filter(|&(var, alias)| alias.var == var && var != model.truth().var)
    {
        groups.entry(linked.find(var)).or_default().push(var);
    }
    let grain = 16.0 * model.complex.wireframe.tolerance;
    for group in groups.values_mut() {
        let size = Bounds3::of(group.iter().map(|&var| model.place(var))).size();
        let mut axes = [0, 1, 2];
        axes.sort_by_number_descending(|&it| size[it]);
        let swept =
            |cell: Var| (axes.map(|axis| (model.place(cell)[axis] / grain).round() as i64), cell);
        group.sort_by_cached_key(|&var| {
            let cells =
                model.cells_of(var).into_iter().map(|cell| aliases[model.cell(cell).var].var);
            (cells.filter(|&cell| cell != model.truth().var).map(swept).max(), var)
        });
    }
    groups.into_values().collect()
}

type Clauses = [Vec<Vec<(usize, bool)>>];

/// The layers of all groups, one after another, and the number of nodes of their reduced BDDs.
fn build(
    by_bottom: &Clauses,
    sizes: &[usize],
    capacity: usize,
    budget: &Budget,
) -> Result<(Vec<Layer>, usize), Stop> {
    let manager = oxidd::bdd::new_manager(capacity, cache_for(capacity), 1);
    manager.with_manager_exclusive(|manager| manager.add_vars(by_bottom.len() as u32));
    let (mut layers, mut nodes) = (Vec::new(), 0);
    for size in sizes {
        let levels = layers.len()..layers.len() + size;
        let all = all_of(&manager, &by_bottom[levels.clone()], budget)?;
        nodes += all.node_count();
        layers.extend(unfold(all, levels));
    }
    Ok((layers, nodes))
}

/// From the top down, so that no face or edge is met before the cells that settle it. Every step
/// walks the whole diagram, so clauses are first gathered into batches that are small beside it.
fn all_of(
    manager: &BDDManagerRef,
    by_bottom: &Clauses,
    budget: &Budget,
) -> Result<BDDFunction, Stop> {
    let and = |a: &BDDFunction, b: &BDDFunction| {
        a.and(b).or_else(|OutOfMemory| {
            manager.with_manager_shared(|manager| manager.gc());
            a.and(b)
        })
    };
    let truth = manager.with_manager_shared(|manager| BDDFunction::t(manager));
    let (mut all, mut batch) = (truth.clone(), truth.clone());
    for clause in by_bottom.iter().flatten() {
        budget.check().map_err(Stop::Exhausted)?;
        batch = and(&batch, &any_of(manager, clause)?)?;
        if batch.node_count() > BATCH_NODES {
            all = and(&all, &std::mem::replace(&mut batch, truth.clone()))?;
        }
    }
    Ok(and(&all, &batch)?)
}

fn any_of(manager: &BDDManagerRef, clause: &[(usize, bool)]) -> AllocResult<BDDFunction> {
    manager.with_manager_shared(|manager| {
        clause.iter().rev().try_fold(BDDFunction::f(manager), |rest, &(level, value)| {
            let literal = if value { BDDFunction::var } else { BDDFunction::not_var };
            literal(manager, level as u32)?.or(&rest)
        })
    })
}

/// A BDD as layers in which no path skips a level.
fn unfold(root: BDDFunction, levels: std::ops::Range<usize>) -> Vec<Layer> {
    let mut nodes = vec![root];
    let unfold_level = |level: usize| {
        let (mut places, mut next) = (HashMap::new(), Vec::new());
        let mut place = |child: BDDFunction| {
            child.satisfiable().then(|| {
                *places.entry(child).or_insert_with_key(|child| {
                    next.push(child.clone());
                    next.len() as u32 - 1
                })
            })
        };
        let children = |node: &BDDFunction| {
            let top = node.with_manager_shared(|manager, edge| manager.get_node(edge).level());
            let (high, low) = node
                .cofactors()
                .filter(|_| top as usize == level)
                .unwrap_or_else(|| (node.clone(), node.clone()));
            [place(low), place(high)]
        };
        let layer = nodes.iter().map(children).collect();
        nodes = next;
        layer
    };
    levels.map(unfold_level).collect()
}
