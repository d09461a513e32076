//! The report of `trivue solve`, for people.

use std::fmt;

use super::{GuessRow, Measures, NearestRow, Report, UnexplainedRow};

use crate::interpret::Statistics;

/// More lines than this are counted but not printed.
const MOST_LINES_SHOWN: usize = 12;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write_verdict(f)?;
        self.write_solids(f)?;
        self.write_unexplained(f)?;
        writeln!(f)?;
        self.withheld
            .iter()
            .chain(&self.caveats)
            .try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        write!(f, "{}", self.reading)?;
        self.write_statistics(f)
    }
}

impl Report {
    fn write_verdict(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let count = self.count.grouped();
        match (self.count.to_u64(), &self.stopped) {
            (Some(0), Some(limit)) => writeln!(f, "Whether a solid fits these views is {limit}."),
            (_, Some(limit)) => {
                writeln!(f, "At least {count} of the solids fit these views; the rest is {limit}.")
            }
            _ if self.solids.is_empty() && !self.withheld.is_empty() => {
                writeln!(f, "Undecided: the rules allow {count}, but none listed passed its check.")
            }
            (Some(0), _) if self.may_lack_some => {
                writeln!(f, "No solid was found for these views.")
            }
            (Some(0), _) => writeln!(
                f,
                "No solid fits these views. `trivue diagnose` looks for the wrong line."
            ),
            (Some(1), _) if self.may_lack_some => {
                writeln!(f, "1 solid was found, and others may fit too.")
            }
            _ if self.may_lack_some => {
                writeln!(f, "{count} solids were found, and others may fit too.")
            }
            (Some(1), _) => writeln!(f, "1 solid fits these views."),
            _ => writeln!(f, "{count} solids fit these views."),
        }
    }

    fn write_unexplained(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for UnexplainedRow { view, style, curve, reason } in
            self.unexplained.iter().take(MOST_LINES_SHOWN)
        {
            let style = style.name();
            writeln!(f, "  In the {view} view, the {style} {curve}: {reason}.")?;
        }
        if self.unexplained.len() > MOST_LINES_SHOWN {
            writeln!(
                f,
                "  And {} more, which --json lists.",
                self.unexplained.len() - MOST_LINES_SHOWN
            )?;
        }
        Ok(())
    }

    fn write_solids(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let numbered = self.solids.iter().map(|row| (row.number.to_string(), &row.solid));
        let rows: Vec<_> =
            numbered.chain(self.nearest.iter().map(|row| ("nearest".into(), &row.solid))).collect();
        let (Some((name, first)), Some((last, _))) = (rows.first(), rows.last()) else {
            return Ok(());
        };
        write_table(f, &rows, last.len())?;
        if self.solids.last().is_some_and(|last| last.number < self.count) {
            writeln!(f, "--limit and --start list the others.")?;
        }
        let name = if self.nearest.is_some() {
            "the nearest solid".into()
        } else {
            format!("solid {name}")
        };
        write_guesses(f, &name, &first.guessed)?;
        if let Some(history) = &first.written.history {
            writeln!(f, "\nThe history of {name}, checked against it:")?;
            history
                .features
                .iter()
                .try_for_each(|it| writeln!(f, "  {:10} {}", it.name, it.summary))?;
            history.caveat.iter().try_for_each(|sentence| writeln!(f, "{sentence}"))?;
        }
        for (name, Measures { written, .. }) in &rows {
            if let Some(why) = &written.no_history {
                writeln!(f, "\nNot written ({name}). {why}")?;
            }
        }
        self.nearest.as_ref().map_or(Ok(()), |nearest| write_nearest(f, nearest))
    }

    fn write_statistics(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(Statistics {
            vertices,
            edges,
            faces,
            cells,
            variables,
            equations,
            solids,
            nodes,
            seconds,
            ..
        }) = &self.statistics
        else {
            return Ok(());
        };
        writeln!(
            f,
            "\nCandidates: {vertices} vertices, {edges} edges, {faces} faces, {cells} cells."
        )?;
        writeln!(
            f,
            "Variables {variables}, equations {equations}, solids {solids}, nodes {nodes}, time {seconds:.3} s."
        )?;
        self.stages
            .iter()
            .try_for_each(|stage| writeln!(f, "{:>9.1} ms  {}", stage.seconds * 1e3, stage.name))
    }
}

fn write_guesses(f: &mut fmt::Formatter, solid: &str, guessed: &[GuessRow]) -> fmt::Result {
    let placed = guessed.iter().filter(|it| !it.alternatives.is_empty());
    for (place, GuessRow { sentence, places, .. }) in placed.enumerate() {
        if place == 0 {
            writeln!(f, "\nGuessed in {solid} (--depth X,Y=MM gives the depth at a point):")?;
        }
        let at = places.first().map(|at| format!(" ({:.2},{:.2})", at.x, at.y)).unwrap_or_default();
        writeln!(f, "  {sentence}{at}")?;
    }
    Ok(())
}

/// One line for each solid. The longest name has `longest` letters.
fn write_table(
    f: &mut fmt::Formatter,
    rows: &[(String, &Measures)],
    longest: usize,
) -> fmt::Result {
    let width = longest.max("number".len());
    writeln!(
        f,
        "\n{:>width$}  {:>5}  {:>14}  {:>12}  size, mm",
        "number", "faces", "volume, mm³", "area, mm²"
    )?;
    for (name, Measures { volume, area, faces, size, written, .. }) in rows {
        let [x, y, z] = size.map(|length| (length * 1e3).round() / 1e3);
        let file = written.file.as_ref().map(|file| format!("  {file}")).unwrap_or_default();
        writeln!(
            f,
            "{name:>width$}  {faces:>5}  {volume:>14.3}  {area:>12.3}  {x} × {y} × {z}{file}"
        )?;
    }
    Ok(())
}

fn write_nearest(f: &mut fmt::Formatter, nearest: &NearestRow) -> fmt::Result {
    let percent = 100.0 * nearest.explained;
    write!(f, "\nThe nearest solid is not a fit. It accounts for {percent:.1} % of the lines.")?;
    if nearest.faceted {
        write!(f, " Its round faces are flat facets, since the exact ones did not close.")?;
    }
    writeln!(f)
}
