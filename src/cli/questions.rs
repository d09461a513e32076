//! Picking a solid on the command line by saying which edges and faces it has.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::outcome::Failure;
use super::solids::tidy;
use crate::clarify::{Element, Narrowing};
use crate::interpret::{Count, Solutions};
use crate::support::FileError;

const PICKING: &str = "Picking by answers";
/// The numbers of more solids than this are not listed.
const MOST_NUMBERS: u64 = 10;

#[derive(clap::Args)]
pub(super) struct AnswerFlags {
    /// The part has these edges and faces, such as e12,f3
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', help_heading = PICKING)]
    has: Vec<Element>,
    /// The part lacks these
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', help_heading = PICKING)]
    lacks: Vec<Element>,
    /// Ask questions until one solid is left
    #[arg(long, help_heading = PICKING)]
    ask: bool,
}

/// What the answers leave.
#[derive(Default, Serialize)]
pub(super) struct Remainder {
    count: Count,
    left: Count,
    /// The first few.
    numbers: Vec<Count>,
    question: Option<QuestionRow>,
}

#[derive(Serialize)]
struct QuestionRow {
    element: Element,
    description: String,
    share: f64,
}

impl AnswerFlags {
    pub fn narrow(&self, solutions: &Arc<Solutions>) -> Result<Remainder, Failure> {
        let Some(all) = Narrowing::new(solutions.clone()) else { return Ok(Remainder::default()) };
        let has = self.has.iter().map(|element| element.is(true));
        let mut facts = has.chain(self.lacks.iter().map(|element| element.is(false)));
        let left = facts.try_fold(all, |left, fact| left.answer(fact)).map_err(misuse)?;
        let left = if self.ask { converse(left, solutions)? } else { left };
        Ok(Remainder {
            count: solutions.count(),
            left: left.count(),
            numbers: (1..=MOST_NUMBERS).map_while(|place| left.number(&place.into())).collect(),
            question: left.question().map(|question| QuestionRow {
                element: question.element,
                description: question.element.describe(solutions).unwrap_or_default(),
                share: tidy(question.share),
            }),
        })
    }
}

/// Asks on standard error, until one solid is left or the input ends.
fn converse(mut left: Narrowing, solutions: &Solutions) -> Result<Narrowing, Failure> {
    let (mut earlier, mut lines) = (Vec::new(), std::io::stdin().lines());
    while let Some(element) = left.question().map(|question| question.element) {
        let (count, place) =
            (left.count().grouped(), element.describe(solutions).unwrap_or_default());
        eprint!("{count} left. Does the part have {element}, {place}? [yes, no, undo, quit] ");
        let line = lines.next().transpose().map_err(|why| FileError::new("standard input", why))?;
        match line.as_deref().unwrap_or("quit").trim().to_lowercase().as_str() {
            word @ ("y" | "yes" | "n" | "no") => {
                let next = left.answer(element.is(word.starts_with('y'))).map_err(misuse)?;
                earlier.push(std::mem::replace(&mut left, next));
            }
            "u" | "undo" => left = earlier.pop().unwrap_or(left),
            "q" | "quit" => break,
            _ => {}
        }
    }
    Ok(left)
}

fn misuse(why: impl ToString) -> Failure {
    Failure::Usage(why.to_string())
}

impl Remainder {
    /// The number of the one solid that is left, if only one is.
    pub fn only(&self) -> Option<Count> {
        self.numbers.first().filter(|_| self.left == 1).cloned()
    }
}

impl fmt::Display for Remainder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(QuestionRow { element, description, share }) = &self.question else {
            return writeln!(
                f,
                "No solid fits these views; `trivue diagnose` looks for the fault."
            );
        };
        let numbers: Vec<String> = self.numbers.iter().map(ToString::to_string).collect();
        let more = if self.left > MOST_NUMBERS.into() { " and more" } else { "" };
        let (left, count) = (self.left.grouped(), self.count.grouped());
        writeln!(f, "{left} of {count} solids are left: {}{more}.", numbers.join(", "))?;
        writeln!(f, "Does the part have {description}? {:.0} % of them do.", share * 100.0)?;
        writeln!(f, "Answer with --has {element} or --lacks {element}, or use --ask or --pick.")
    }
}
