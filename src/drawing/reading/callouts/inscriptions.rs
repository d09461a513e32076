//! All that a sheet says outside its dimensions: on leaders, and in loose lettering.

use super::paragraphs::{self, Paragraph};
use crate::drawing::{Callout, Dimension, Sheet};
use crate::geometry::Point2;

/// Lettering within this many of its heights of a dimension's text or a leader's end is theirs.
const REACH: f64 = 2.0;
/// A paragraph of more letters is a list of notes, one to a line.
const LONGEST_CALLOUT: usize = 80;

pub(crate) struct Inscription {
    pub text: String,
    /// The middle of its lettering, or the end of its leader.
    pub at: Point2,
    /// Of its letters, or 0 if they were not found.
    pub height: f64,
    /// Where its leaders point.
    pub tips: Vec<Point2>,
}

impl Sheet {
    pub(crate) fn inscriptions(&self) -> Vec<Inscription> {
        let paragraphs = paragraphs::of(&self.texts);
        let nearest = |point: Point2| {
            let all = paragraphs.iter().map(|paragraph| paragraph.remoteness(point)).enumerate();
            all.filter(|&(_, far)| far <= REACH)
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(at, _)| at)
        };
        // What of each paragraph the dimensions and leaders by it have said already.
        let mut said: Vec<Option<String>> = vec![None; paragraphs.len()];
        let mut claim = |at: Option<usize>, text: &str| {
            at.map(|at| said[at].get_or_insert_default().push_str(text))
        };
        for Dimension { text, text_at, .. } in &self.dimensions {
            claim(nearest(*text_at), text.as_deref().unwrap_or(""));
        }
        let mut all: Vec<Inscription> = Vec::new();
        for leader in &self.leaders {
            let [.., before, end] = leader.path[..] else { continue };
            let beside = nearest(end).or_else(|| nearest(nalgebra::center(&before, &end)));
            let Some(text) = leader.text.clone().or(beside.map(|at| paragraphs[at].text())) else {
                continue;
            };
            claim(beside, &text);
            let height = beside.map_or(0.0, |at| paragraphs[at].height());
            let at = beside.map_or(end, |at| paragraphs[at].bounds().center());
            match all.iter_mut().find(|other| other.text == text && other.at == at) {
                Some(same) => same.tips.push(leader.path[0]),
                None => all.push(Inscription { text, at, height, tips: vec![leader.path[0]] }),
            }
        }
        for (paragraph, said) in paragraphs.iter().zip(said) {
            let loose =
                |text, at| Inscription { text, at, height: paragraph.height(), tips: Vec::new() };
            let whole = loose(paragraph.text(), paragraph.bounds().center());
            match said {
                Some(said) => all.extend(adds_to(paragraph, &said).then_some(whole)),
                None if whole.text.chars().count() <= LONGEST_CALLOUT => all.push(whole),
                None => all.extend(
                    paragraph.words.iter().map(|line| loose(line.text.clone(), line.center())),
                ),
            }
        }
        all
    }
}

/// Whether words were lettered beside a dimension that change what it means.
fn adds_to(paragraph: &Paragraph, said: &str) -> bool {
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    let adds = |word: &str| {
        let callout = Callout::parse(&format!("{word} Ø1"), false);
        let is_telling = callout.count.is_some()
            || callout.typical
            || Callout::parse(word, false).hole.shapes_the_part();
        let mut words =
            word.split_whitespace().filter(|word| word.contains(|c: char| c.is_ascii_alphabetic()));
        is_telling && words.any(|word| !bare(said).contains(word))
    };
    paragraph.words.iter().any(|word| adds(&word.text))
}
