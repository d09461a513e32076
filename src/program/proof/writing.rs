//! A report as plain text and as Markdown.

use std::fmt::{self, Write};

use super::report::{Remark, Report, SIDES, StepRow};
use super::{Proof, ProofVerdict};
use crate::program::execution::Program;

impl Proof {
    /// The verdict, its evidence and the derivation, as a Markdown document.
    pub fn to_markdown(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        _ = self.report().write_markdown(&mut text, &self.programs);
        text
    }
}

impl Report {
    /// How the verdict was reached.
    pub fn method(&self) -> &str {
        self.steps.last().map_or("", |step| &step.says)
    }

    /// The sentences that follow the summary.
    pub fn details(&self) -> Vec<String> {
        let method = (self.verdict != ProofVerdict::Undecided).then(|| self.method().into());
        let witness = self.witness.iter().map(|witness| witness.sentence.clone());
        let passed_over = (!self.passed_over.is_empty())
            .then(|| format!("Passed over: {}.", self.passed_over.join(", ")));
        witness.chain(method).chain(self.caveats.iter().cloned()).chain(passed_over).collect()
    }

    /// The derivation, as plain text.
    pub fn derivation(&self) -> String {
        let mut lines = Vec::new();
        for (steps, side) in self.steps.chunk_by(|a, b| a.program == b.program).zip(SIDES) {
            lines.push(format!("\nThe {side} program"));
            for StepRow { rule, says, line, before, after, .. } in steps {
                lines.push(format!(
                    "  [{rule}] {says}{}",
                    line.map(|line| format!(" (line {line})")).unwrap_or_default()
                ));
                lines.extend((!before.is_empty()).then(|| format!("        {before}")));
                lines.extend((!after.is_empty()).then(|| format!("     => {after}")));
            }
        }
        lines.join("\n")
    }

    fn write_markdown(&self, text: &mut String, programs: &[Program; 2]) -> fmt::Result {
        let [first, second] = programs.each_ref().map(|program| code(&program.name()));
        writeln!(text, "# {first} and {second}\n\n**{}**\n", plain(&self.summary))?;
        self.details().iter().try_for_each(|sentence| writeln!(text, "- {}", plain(sentence)))?;
        for (title, remarks) in
            [("Statements responsible", &self.responsible), ("Warnings", &self.warnings)]
        {
            if !remarks.is_empty() {
                writeln!(text, "\n## {title}\n")?;
            }
            for Remark { line, message, .. } in remarks {
                writeln!(
                    text,
                    "{}",
                    format!("- {} {}", code(&line.to_string()), plain(message)).trim_end()
                )?;
            }
        }
        for (steps, side) in self.steps.chunk_by(|a, b| a.program == b.program).zip(SIDES) {
            writeln!(
                text,
                "\n## The {side} program\n\n| rule | line | says | from | to |\n|---|---|---|---|---|"
            )?;
            for StepRow { rule, says, line, before, after, .. } in steps {
                let [before, after] = [before, after].map(|term| code(term).replace('|', "\\|"));
                let line = line.map(|line| line.to_string()).unwrap_or_default();
                writeln!(text, "| {rule} | {line} | {says} | {before} | {after} |")?;
            }
        }
        Ok(())
    }
}

/// A code span that nothing in the text can end.
fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    match text.split(|character| character != '`').map(str::len).max().unwrap_or(0) {
        _ if text.is_empty() => text,
        0 => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

/// A sentence that may quote the user's names, with Markdown's marks made plain.
fn plain(sentence: &str) -> String {
    let escaped = |character: char| match character {
        '\\' | '*' | '_' | '[' | ']' | '<' | '&' | '`' | '$' => format!("\\{character}"),
        _ if character.is_control() => " ".into(),
        _ => character.into(),
    };
    sentence.chars().map(escaped).collect()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MOST_LINES: usize = 12;
        writeln!(f, "{}", self.summary)?;
        for remarks in self.responsible.chunk_by(|a, b| a.program == b.program) {
            let lines: Vec<_> = remarks
                .chunk_by(|a, b| (&a.line.file, a.line.line) == (&b.line.file, b.line.line))
                .collect();
            for on_line in lines.iter().take(MOST_LINES) {
                let rest: String = on_line[1..]
                    .iter()
                    .take(MOST_LINES)
                    .flat_map(|remark| [" ", &remark.line.text])
                    .collect();
                writeln!(f, "  {}{rest}", on_line[0].line)?;
            }
            if lines.len() > MOST_LINES {
                writeln!(f, "  and {} more lines, which --json lists", lines.len() - MOST_LINES)?;
            }
        }
        self.details().iter().try_for_each(|sentence| writeln!(f, "{sentence}"))
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.report().fmt(f)
    }
}
