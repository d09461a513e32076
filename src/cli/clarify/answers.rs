//! Picking a solid on the command line by saying which edges and faces it has.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::Serialize;

use crate::clarify::{Ambiguity, Element, Fact, Narrowing, Way, ambiguities};
use crate::cli::outcome::Failure;
use crate::cli::report::tidy;
use crate::interpret::{Count, Solutions};
use crate::support::{Budget, FileError, capitalised};

const PICKING: &str = "Picking by answers";
/// The numbers of more solids than this are not listed.
const MOST_NUMBERS: u64 = 10;
/// Plain output lists no more like places than this.
const MOST_LIKE: usize = 4;

#[derive(clap::Args)]
pub(super) struct AnswerFlags {
    /// The part has these edges and faces, such as e12,f3
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', help_heading = PICKING)]
    has: Vec<Element>,
    /// The part lacks these edges and faces
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',', help_heading = PICKING)]
    lacks: Vec<Element>,
    /// Choose how a listed place is made: 3=2 makes place 3 in way 2. With 3+=2, all like places
    /// that can be are made that way too
    #[arg(long, value_name = "PLACE=WAY", value_delimiter = ',', help_heading = PICKING)]
    way: Vec<Chosen>,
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
    /// The places that are still open.
    ambiguities: Vec<PlaceRow>,
}

/// A place and one of its ways, each counted from 0.
#[derive(Clone, Copy)]
struct Chosen {
    place: usize,
    way: usize,
    is_for_like_ones: bool,
}

#[derive(Serialize)]
struct PlaceRow {
    place: usize,
    name: String,
    /// The first place that has the same shape and ways.
    like: usize,
    /// Those that are left. Empty if there are too many to list.
    ways: Vec<WayRow>,
}

#[derive(Serialize)]
struct WayRow {
    way: usize,
    words: &'static str,
    facts: Vec<Fact>,
}

#[derive(Serialize)]
struct QuestionRow {
    element: Element,
    name: String,
    description: String,
    share: f64,
}

impl AnswerFlags {
    pub fn narrow(
        &self,
        solutions: &Arc<Solutions>,
        budget: &Budget,
    ) -> Result<Remainder, Failure> {
        let Some(all) = Narrowing::new(solutions.clone()) else { return Ok(Remainder::default()) };
        let has = self.has.iter().map(|element| element.is(true));
        let mut facts = has.chain(self.lacks.iter().map(|element| element.is(false)));
        let left = facts.try_fold(all, |left, fact| left.answer(fact)).map_err(misuse)?;
        let places = ambiguities(solutions);
        let left = self.way.iter().try_fold(left, |left, it| it.apply(&left, &places, budget))?;
        let left = if self.ask { converse(left, solutions, &places)? } else { left };
        Ok(Remainder {
            count: solutions.count(),
            left: left.count(),
            numbers: (1..=MOST_NUMBERS).map_while(|place| left.number(&place.into())).collect(),
            question: left.question().map(|question| QuestionRow {
                element: question.element,
                name: question.element.name(solutions, &places),
                description: question.element.describe(solutions).unwrap_or_default(),
                share: tidy(question.share),
            }),
            ambiguities: (1..).zip(&places).filter_map(|it| PlaceRow::of(it, &left)).collect(),
        })
    }
}

impl FromStr for Chosen {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        let chosen = text.split_once('=').and_then(|(place, way)| {
            let (one, way) = (place.strip_suffix('+'), index(way)?);
            Some(Self { place: index(one.unwrap_or(place))?, way, is_for_like_ones: one.is_some() })
        });
        chosen.ok_or("expected a place and a way, such as 3=2 or 3+=2")
    }
}

impl Chosen {
    fn apply(
        self,
        left: &Narrowing,
        places: &[Ambiguity],
        budget: &Budget,
    ) -> Result<Narrowing, Failure> {
        let refusal =
            |why: &str| misuse(format!("--way: place {} {why} {}", self.place + 1, self.way + 1));
        let place = places.get(self.place).filter(|place| self.way < place.ways.len());
        let place = place.ok_or_else(|| refusal("has no way"))?;
        let facts = match self.is_for_like_ones {
            true => left.apply_to_like_places(place, self.way, places, budget)?.0,
            false => place.ways[self.way].facts.clone(),
        };
        left.answer_all(&facts).map_err(|_| refusal("can no longer be made in way"))
    }
}

impl PlaceRow {
    fn of((number, place): (usize, &Ambiguity), left: &Narrowing) -> Option<Self> {
        let ways = (1..).zip(&place.ways).zip(left.allows(place)).filter(|(_, is_left)| *is_left);
        let row = |((way, it), _): ((usize, &Way), bool)| WayRow {
            way,
            words: it.words,
            facts: it.facts.clone(),
        };
        left.leaves_open(place).then(|| Self {
            place: number,
            name: place.name.clone(),
            like: place.like + 1,
            ways: ways.map(row).collect(),
        })
    }
}

impl fmt::Display for PlaceRow {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let run = |run: &[WayRow]| match run {
            [first, .., last] => format!("{} to {} {}", first.way, last.way, first.words),
            _ => format!("{} {}", run[0].way, run[0].words),
        };
        let runs = self.ways.chunk_by(|a, b| a.words == b.words && a.way + 1 == b.way);
        let ways: Vec<String> = runs.map(run).collect();
        let ways = if ways.is_empty() { "too many ways to list".into() } else { ways.join(", ") };
        write!(f, "{:>4}  {}: {ways}", self.place, capitalised(&self.name))
    }
}

/// Asks on standard error, until one solid is left or the input ends.
fn converse(
    mut left: Narrowing,
    solutions: &Solutions,
    places: &[Ambiguity],
) -> Result<Narrowing, Failure> {
    let (mut earlier, mut lines) = (Vec::new(), std::io::stdin().lines());
    while let Some(element) = left.question().map(|question| question.element) {
        eprintln!("{element} is {}.", element.describe(solutions).unwrap_or_default());
        let (count, name) = (left.count().grouped(), element.name(solutions, places));
        eprint!("{count} left. Does the part have {element}, {name}? [yes, no, undo, quit] ");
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

    fn write_places(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (at, row) in self.ambiguities.iter().enumerate() {
            let is_like = |other: &&PlaceRow| other.like == row.like;
            let before = self.ambiguities[..at].iter().filter(is_like).count();
            if before < MOST_LIKE {
                writeln!(f, "{row}")?;
            } else if before == MOST_LIKE {
                let more = self.ambiguities[at..].iter().filter(is_like).count();
                let place = row.place;
                writeln!(
                    f,
                    "      and {more} more like it; --way {place}+=WAY chooses for them all"
                )?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Remainder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(QuestionRow { element, name, description, share }) = &self.question else {
            return writeln!(
                f,
                "No solid fits these views; `trivue diagnose` looks for the fault."
            );
        };
        let numbers: Vec<String> = self.numbers.iter().map(ToString::to_string).collect();
        let more = if self.left > MOST_NUMBERS.into() { " and more" } else { "" };
        let (left, count) = (self.left.grouped(), self.count.grouped());
        writeln!(f, "{left} of {count} solids are left: {}{more}.", numbers.join(", "))?;
        writeln!(f, "\nThey differ at these places. Choose with --way PLACE=WAY.")?;
        self.write_places(f)?;
        writeln!(f, "\nDoes the part have {name}? {:.0} % of them do.", share * 100.0)?;
        writeln!(f, "That is {description}.")?;
        writeln!(f, "Answer with --has {element} or --lacks {element}, or use --ask or --pick.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Settings, Sheet, Source, solve_sheet};

    fn choosing(ways: &[&str]) -> Result<Remainder, Failure> {
        let (sheet, budget) =
            (Sheet::open(&Source::Sheet("samples/wedges.dxf".into())), Budget::default());
        let solved =
            solve_sheet(&sheet.unwrap(), &Settings::default(), &Options::default(), &budget);
        let way = ways.iter().map(|way| way.parse().unwrap()).collect();
        let flags = AnswerFlags { has: Vec::new(), lacks: Vec::new(), way, ask: false };
        flags.narrow(&Arc::new(solved.unwrap().1), &budget)
    }

    #[test]
    fn places_are_listed_until_their_ways_are_chosen() {
        let Ok(left) = choosing(&["2=1"]) else { panic!("the pocket can be cut out") };
        let places: Vec<usize> = left.ambiguities.iter().map(|row| row.place).collect();
        assert_eq!((left.left.clone(), places), (3.into(), vec![1, 3]));
        assert!(left.to_string().contains("Step 1 at the lower front left: 1 cut out, 2 filled"));
        assert!(
            matches!(choosing(&["2=1", "1=2", "3=1"]), Ok(left) if left.only() == Some(3.into()))
        );
    }

    #[test]
    fn a_way_that_is_not_there_or_no_longer_possible_is_refused() {
        for (ways, cause) in [
            (&["4=1"][..], "has no way 1"),
            (&["1=3"], "has no way 3"),
            (&["2=1", "2=2"], "no longer"),
        ] {
            assert!(matches!(choosing(ways), Err(Failure::Usage(why)) if why.contains(cause)));
        }
        assert!(["0=1", "1", "1=x", "+=1"].iter().all(|text| text.parse::<Chosen>().is_err()));
    }
}
