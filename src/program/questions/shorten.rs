//! Cuts dead and cancelling statements out of a program, proving each cut harmless.

use std::collections::BTreeSet;

use crate::program::execution::{Citation, Program, ProgramError};
use crate::program::proof::Proof;
use crate::program::run::Removable;
use crate::program::source::Site;
use crate::program::term::Op;
use crate::support::Budget;

/// The most neighbouring statements that are tried as one cut.
const LONGEST_CUT: usize = 12;

pub(crate) struct Shortening {
    pub text: String,
    pub removed: Vec<Citation>,
    /// That the shorter program equals the original, at the values written in it.
    pub proof: Proof,
}

impl Shortening {
    pub fn sentence(&self) -> String {
        let proved =
            "The shorter program is proved to build the same part, at the values written in it.";
        match self.removed.len() {
            0 => "No statement can be removed without changing the part.".into(),
            1 => format!("1 statement does nothing. {proved}"),
            count => format!("{count} statements do nothing, or cancel. {proved}"),
        }
    }
}

impl Program {
    pub(crate) fn shortened(&self, budget: &Budget) -> Result<Shortening, ProgramError> {
        if matches!(self.0.assertion.op(), Op::Unknown { .. }) {
            return Err(self.not_modelled(&self.0.assertion));
        }
        budget.begin("Trying each statement's removal")?;
        let mut cuts = BTreeSet::new();
        // A cut can make another possible, as when the thing that a later statement undid is gone.
        while self.cut_what_can_be(&mut cuts, budget)? {}
        let text = without(&self.source().text, &cuts);
        let proof = self.compare(&Self::from_text(&self.source().path, &text, budget)?, budget);
        let outermost = cuts
            .iter()
            .filter(|&&cut| !cuts.iter().any(|&other| other != cut && covers(other, cut)));
        Ok(Shortening { text, removed: outermost.map(|&cut| self.line(cut)).collect(), proof })
    }

    /// Only statements that ran are tried: the others may matter at other values of the parameters.
    fn cut_what_can_be(
        &self,
        cuts: &mut BTreeSet<Site>,
        budget: &Budget,
    ) -> Result<bool, ProgramError> {
        let before = cuts.len();
        let ran = |piece: &&Removable| {
            piece.text.file == 0 && self.0.run.executed.contains(&piece.statement)
        };
        for stretch in &self.0.run.removable {
            let mut pieces: Vec<Site> =
                stretch.iter().filter(ran).map(|piece| piece.text).collect();
            for length in 1..=LONGEST_CUT {
                pieces.retain(|&piece| !cuts.iter().any(|&cut| covers(cut, piece)));
                // From the end, so that of two repeats the first is kept.
                for cut in pieces.windows(length).rev() {
                    if cut.iter().all(|piece| !cuts.contains(piece))
                        && self.survives(cuts, cut, budget)?
                    {
                        cuts.extend(cut);
                    }
                }
            }
        }
        Ok(cuts.len() > before)
    }

    fn survives(
        &self,
        cuts: &BTreeSet<Site>,
        more: &[Site],
        budget: &Budget,
    ) -> Result<bool, ProgramError> {
        let text = without(&self.source().text, &cuts.iter().chain(more).copied().collect());
        match Self::from_text(&self.source().path, &text, budget) {
            Ok(shorter) if shorter.0.run.warnings.len() <= self.0.run.warnings.len() => {
                Ok(self.is_equivalent(&shorter, budget)?)
            }
            Err(ProgramError::Exhausted(why)) => Err(why.into()),
            _ => Ok(false),
        }
    }
}

fn covers(outer: Site, inner: Site) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// The text less these stretches, the spaces after them, and any line that they leave blank.
fn without(text: &str, cuts: &BTreeSet<Site>) -> String {
    let (mut kept, mut at) = (String::new(), 0);
    for cut in cuts.iter().map(|cut| cut.range()) {
        kept.push_str(&text[at..cut.start.max(at)]);
        let rest = text[cut.end.max(at)..].trim_start_matches([' ', '\t']);
        let is_new = cut.end > at;
        at = text.len() - rest.len();
        if is_new && (rest.is_empty() || rest.starts_with('\n')) {
            kept.truncate(kept.trim_end_matches([' ', '\t']).len());
            at += usize::from(!rest.is_empty() && (kept.is_empty() || kept.ends_with('\n')));
        }
    }
    kept + &text[at..]
}
