//! Before any diagram is built: finds the variables that are forced or that always agree, and
//! the clauses that keep a solid in one piece.

use std::cmp::Reverse;

use super::cells::{CellId, Cells};
use super::logic::{Assignment, Clause, Literal, Sat, Var};
use super::model::Model;
use super::rules::{Formula, Rule};
use crate::support::{Arena, Budget, Exhausted, Partition};

/// For each variable, a literal of the least variable that always has its value. Those that are
/// forced have the outside cell's, which is false.
pub(super) type Aliases = Arena<Var, Literal>;

/// No more solids than this are kept from the search, to show if the budget runs out.
const MOST_WITNESSES: usize = 100;

pub(super) struct Reducer<'a> {
    model: &'a Model,
    sat: Sat,
    is_one_piece: bool,
    /// Solids that the search came across.
    pub witnesses: Vec<Assignment>,
}

impl<'a> Reducer<'a> {
    pub fn new(model: &'a Model, formula: &Formula, is_one_piece: bool, budget: &Budget) -> Self {
        let mut sat = Sat::new(model.variables.len(), budget);
        formula.clauses().for_each(|clause| sat.add(clause));
        Self { model, sat, is_one_piece, witnesses: Vec::new() }
    }

    /// `None` if there is no solid. Adds to the formula what keeps a solid in one piece.
    pub fn reduce(&mut self, formula: &mut Formula) -> Result<Option<Aliases>, Exhausted> {
        let Some(aliases) = self.aliases()? else { return Ok(None) };
        let separations = if self.is_one_piece { self.separations(&aliases)? } else { Vec::new() };
        if separations.is_empty() {
            return Ok(Some(aliases));
        }
        formula.add(Rule::OnePiece, separations);
        self.aliases()
    }

    fn solve(&mut self, assumptions: &[Literal]) -> Result<Option<Assignment>, Exhausted> {
        let Some(all) = self.sat.solve(assumptions)? else { return Ok(None) };
        let found: Assignment = all.iter().take(self.model.variables.len()).copied().collect();
        let is_new = self.witnesses.len() < MOST_WITNESSES && !self.witnesses.contains(&found);
        if is_new && (!self.is_one_piece || separation(self.model, &found).is_none()) {
            self.witnesses.push(found.clone());
        }
        Ok(Some(found))
    }

    /// Takes all variables to agree until a solid shows otherwise, and splits them by each such solid.
    fn aliases(&mut self) -> Result<Option<Aliases>, Exhausted> {
        let Some(first) = self.solve(&[])? else { return Ok(None) };
        let mut aliases: Aliases = first.ids().map(|var| var.is(true)).collect();
        let mut classes: Vec<Vec<Literal>> =
            vec![first.entries().map(|(var, &value)| var.is(value)).collect()];
        while let Some(class) = classes.pop() {
            let Some(other) = self.tell_apart(&class)? else {
                let leader = class[0];
                for member in class {
                    aliases[member.var] = leader.var.is(leader.value == member.value);
                }
                continue;
            };
            classes.push(class);
            classes = classes.into_iter().flat_map(|class| split(class, &other)).collect();
            classes.sort_by_key(|class| Reverse(class[0]));
        }
        Ok(Some(aliases))
    }

    /// A solid in which some of the literals hold and others do not. If there is none the solver
    /// is told, to speed up the rest.
    ///
    /// All are asked about at once, since like features make thousands agree, and each question
    /// costs as much as setting them all.
    fn tell_apart(&mut self, class: &[Literal]) -> Result<Option<Assignment>, Exhausted> {
        for side in [true, false] {
            let on_side = |literal: &Literal| if side { *literal } else { !*literal };
            let (leader, members) = (on_side(&class[0]), class[1..].iter().map(on_side));
            let open: Vec<Literal> = members.filter(|&it| !self.sat.knows(it)).collect();
            if open.is_empty() || self.sat.knows(!leader) {
                continue;
            }
            let is_asked = self.sat.fresh();
            self.sat.add(&Vec::from_iter(open.iter().chain([&is_asked]).map(|&it| !it)));
            let found = self.solve(&[leader, is_asked])?;
            self.sat.add(&[!is_asked]);
            if found.is_some() {
                return Ok(found);
            }
            open.into_iter().for_each(|member| self.sat.add(&[!leader, member]));
        }
        Ok(None)
    }

    /// Finds a solid in pieces, forbids that way of parting it, and repeats until none is left.
    fn separations(&mut self, aliases: &Aliases) -> Result<Vec<Clause>, Exhausted> {
        let is_in_pieces = self.two_colourings(aliases);
        let mut clauses = Vec::new();
        while let Some(clause) =
            self.solve(&[is_in_pieces])?.and_then(|found| separation(self.model, &found))
        {
            self.sat.add(&clause);
            clauses.push(clause);
        }
        self.sat.add(&[!is_in_pieces]);
        Ok(clauses)
    }

    /// A literal that asks for material of two colours, with no two colours sharing a face.
    fn two_colourings(&mut self, aliases: &Aliases) -> Literal {
        let (model, sat) = (self.model, &mut self.sat);
        let is_red = model.cells.bounds.map(|_| sat.fresh());
        for &[a, b] in model.cells.beside.iter() {
            for [a, b] in [[a, b], [b, a]] {
                sat.add(&[!model.cell(a), !model.cell(b), !is_red[a], is_red[b]]);
            }
        }
        if let Some(always) =
            is_red.ids().find(|&cell| aliases[model.cell(cell).var] == model.truth())
        {
            sat.add(&[is_red[always]]);
        }
        let wanted = sat.fresh();
        for colour in [true, false] {
            let mut somewhere = vec![!wanted];
            for (cell, red) in is_red.entries() {
                let here = sat.fresh();
                sat.add(&[!here, model.cell(cell)]);
                sat.add(&[!here, red.var.is(colour)]);
                somewhere.push(here);
            }
            sat.add(&somewhere);
        }
        wanted
    }
}

/// Those of some literals that hold, and those that do not, unless they stand alone.
fn split(class: Vec<Literal>, by: &Assignment) -> impl Iterator<Item = Vec<Literal>> + use<> {
    let (holding, failing) = class.into_iter().partition(|literal| literal.holds(by));
    [holding, failing].into_iter().filter(|part: &Vec<Literal>| part.len() > 1)
}

/// If the material is in pieces, a clause against that: two cells of different pieces are not
/// both material while the least set of empty cells that parts them stays empty.
pub(crate) fn separation(model: &Model, assignment: &Assignment) -> Option<Clause> {
    let cells = &model.cells;
    let is_filled = |cell: CellId| model.cell(cell).holds(assignment);
    let connected = |passes: &dyn Fn(CellId) -> bool| {
        let mut parts = Partition::new(cells.bounds.len());
        cells
            .beside
            .iter()
            .filter(|pair| pair.iter().all(|&cell| passes(cell)))
            .for_each(|&[a, b]| parts.join(a, b));
        cells.bounds.ids().map(|cell| parts.find(cell)).collect::<Arena<CellId, usize>>()
    };
    let next_to = |parts: &Arena<CellId, usize>, member: CellId| {
        let mut is_next = cells.bounds.map(|_| false);
        for [a, b] in cells.beside.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            is_next[b] |= parts[a] == parts[member] && parts[b] != parts[member];
        }
        is_next
    };
    // The largest cell of a piece is the likeliest to be in other solids that part the same way.
    let size = |cell: &CellId| cells.bounds[*cell].size().product();
    let largest = |members: &mut dyn Iterator<Item = CellId>| {
        members.max_by(|a, b| size(a).total_cmp(&size(b)))
    };

    let pieces = connected(&is_filled);
    let main = largest(&mut cells.bounds.ids().filter(|&cell| is_filled(cell)))?;
    let loose = largest(
        &mut cells.bounds.ids().filter(|&cell| is_filled(cell) && pieces[cell] != pieces[main]),
    )?;
    let round_loose = next_to(&pieces, loose);
    let round_main =
        next_to(&connected(&|cell| !round_loose[cell] && cell != Cells::outside()), main);
    let between = cells.bounds.ids().filter(|&cell| round_loose[cell] && round_main[cell]);
    Some(
        between
            .map(|cell| model.cell(cell))
            .chain([!model.cell(main), !model.cell(loose)])
            .collect(),
    )
}
