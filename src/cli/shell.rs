//! `trivue completions` and `trivue manual`: what a shell and `man` need to know of the program.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Arguments;
use super::outcome::{EXIT_CODES, Failure, Verdict, print};

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Verdict, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "trivue", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Verdict::Yes)
}

pub(super) fn manual() -> Result<Verdict, Failure> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let mut page = Vec::new();
    write_page(&program, &mut page).map_err(|why| Failure::Usage(why.to_string()))?;
    print(&String::from_utf8_lossy(&page)).map(|()| Verdict::Yes)
}

fn write_page(program: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(program.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    program.get_subcommands().try_for_each(|command| write_command(command, page))?;
    writeln!(page, ".SH \"EXIT STATUS\"\n{EXIT_CODES}")
}

/// One section, with the command's own sections set within it.
fn write_command(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|inner| write_command(inner, page));
    }
    let (man, mut sections) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    let name = command.get_bin_name().unwrap_or_default().to_uppercase();
    let about = command.get_about().unwrap_or_default();
    let sections = String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ");
    write!(page, ".SH \"{name}\"\n{about}.\n{sections}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_every_command_with_its_flags() {
        let (mut program, mut page) = (Arguments::command(), Vec::new());
        program.build();
        write_page(&program, &mut page).unwrap();
        let page = String::from_utf8(page).unwrap();
        for part in ["TRIVUE SOLVE", "TRIVUE PROGRAM SHORTEN", r"\-\-hidden\-lines", "EXIT STATUS"]
        {
            assert!(page.contains(part), "{part}");
        }
    }
}
