//! Plays "Ask me" on a drawing with 47 billion solids, and times each answer.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use trivue::{Budget, Narrowing, Options, Question, Settings, Sheet, solve_sheet};

const RANDOM_GAMES: u64 = 50;

/// The time of each answer, which includes the next question and the simplest solid that is left.
fn play(
    all: &Narrowing,
    mut has: impl FnMut(Question) -> bool,
) -> Result<Vec<Duration>, Box<dyn Error>> {
    let (mut left, mut question, mut times) = (all.clone(), all.question(), Vec::new());
    while let Some(asked) = question {
        let start = Instant::now();
        left = left.answer(asked.element.is(has(asked)))?;
        question = left.question();
        black_box(left.number(&1.into()));
        times.push(start.elapsed());
    }
    Ok(times)
}

fn main() -> Result<(), Box<dyn Error>> {
    let sheet = Sheet::from_bytes("pockets.dxf", include_bytes!("../samples/pockets.dxf"))?;
    let (_, solutions) =
        solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default())?;
    let all = Narrowing::new(Arc::new(solutions)).ok_or("no solid fits")?;

    let mut games = vec![play(&all, |question| question.share >= 0.5)?];
    for seed in 0..RANDOM_GAMES {
        let mut random = fastrand::Rng::with_seed(seed);
        games.push(play(&all, |question| random.f64() < question.share)?);
    }
    let (most, mut times) = (games.iter().map(Vec::len).max().unwrap_or(0), games.concat());
    times.sort();
    println!(
        "{} games: at most {most} questions; an answer takes {:.2?} at the median, {:.2?} at most",
        games.len(),
        times[times.len() / 2],
        times[times.len() - 1]
    );
    Ok(())
}
