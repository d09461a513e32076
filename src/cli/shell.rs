//! `trivue completions` and `trivue manual`: what a shell and `man` need to know of the program.

use clap::CommandFactory;

use super::Arguments;
use super::outcome::{Failure, Verdict, print};

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Verdict, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "trivue", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Verdict::Yes)
}

pub(super) fn manual() -> Result<Verdict, Failure> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Arguments::command())
        .render(&mut page)
        .map_err(|why| Failure::Usage(why.to_string()))?;
    print(&String::from_utf8_lossy(&page)).map(|()| Verdict::Yes)
}
