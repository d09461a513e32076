//! The rules of a drawing as files for other solvers. Each model of either file is one solid.

use std::fmt::Write;

use super::Solutions;
use super::logic::Literal;
use super::model::Proposition;
use super::rules::Rule;

impl Solutions {
    /// The rules in conjunctive normal form, in the DIMACS format.
    pub fn dimacs(&self) -> String {
        let (variables, clauses) = (self.model.variables.len(), self.formula.clauses().count());
        let literal = |literal: &Literal| {
            format!("{}{} ", if literal.value { "" } else { "-" }, number(literal))
        };
        let lines = self
            .formula
            .clauses()
            .map(|clause| clause.iter().map(literal).collect::<String>() + "0\n");
        format!("{}p cnf {variables} {clauses}\n{}", self.legend("c "), lines.collect::<String>())
    }

    /// The rules as linear pseudo-Boolean constraints, in the OPB format, each under its name.
    pub fn opb(&self) -> String {
        let (variables, clauses) = (self.model.variables.len(), self.formula.clauses().count());
        let mut text =
            format!("* #variable= {variables} #constraint= {clauses}\n{}", self.legend("* "));
        for (rule, clauses) in &self.formula.equations {
            _ = writeln!(text, "* {}", name(*rule));
            for clause in clauses {
                // The format has no empty sum, and the outside cell is false.
                let mut literals =
                    if clause.is_empty() { vec![!self.model.truth()] } else { clause.clone() };
                literals.sort_unstable();
                literals.dedup();
                for literal in &literals {
                    _ = write!(
                        text,
                        "{}1 x{} ",
                        if literal.value { '+' } else { '-' },
                        number(literal)
                    );
                }
                _ = writeln!(
                    text,
                    ">= {} ;",
                    1 - literals.iter().filter(|literal| !literal.value).count() as i64
                );
            }
        }
        text
    }

    /// Which variables stand for what, as comments.
    fn legend(&self, comment: &str) -> String {
        let kind = |element: &Proposition| match element {
            Proposition::Cell(_) => "cells, the outside first",
            Proposition::Face(_) => "faces",
            Proposition::Edge(_) => "sharp edges",
            Proposition::Join(_) => "sharp or smooth joins",
            Proposition::Alternative(..) => "ways to make features",
            Proposition::Run(..) => "pairs of edges that run on",
        };
        let mut last = 0;
        let line = |run: &[Proposition]| {
            last += run.len();
            format!("{comment}variables {} to {last}: {}\n", last + 1 - run.len(), kind(&run[0]))
        };
        self.model.variables.chunk_by(|a, b| kind(a) == kind(b)).map(line).collect()
    }
}

fn number(literal: &Literal) -> usize {
    usize::from(literal.var) + 1
}

fn name(rule: Rule) -> &'static str {
    match rule {
        Rule::Cells => "cells",
        Rule::Closed(_) => "rule 1",
        Rule::Uncrossed(_) => "rule 2",
        Rule::Explained(_) => "rule 3",
        Rule::InSight(_) => "rule 4",
        Rule::Hidden(_) => "rule 5",
        Rule::Blank(_) => "no line",
        Rule::Hatched(_) => "hatching",
        Rule::OnePiece => "one piece",
        Rule::Features => "features",
        Rule::Runs => "edges that run on",
    }
}
