//! `nerode completions` and `nerode man`, both made from the definitions of the commands.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::Arguments;
use super::{Exit, output};
use crate::messages::{Code, Diagnostic, Fallible};

#[derive(clap::Args)]
pub(super) struct Completions {
    #[arg(value_enum)]
    shell: Shell,
}

pub(super) fn completions(Completions { shell }: &Completions) -> Fallible<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(*shell, &mut Arguments::command(), "nerode", &mut script);
    output::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Done)
}

/// One page, with a section for each command.
pub(super) fn man() -> Fallible<Exit> {
    let mut nerode = Arguments::command().disable_help_subcommand(true);
    nerode.build();
    let render = || {
        let (mut page, top) = (Vec::new(), Man::new(nerode.clone()));
        top.render_title(&mut page)?;
        top.render_name_section(&mut page)?;
        top.render_synopsis_section(&mut page)?;
        top.render_extra_section(&mut page)?;
        let mut page = String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH DESCRIPTION");
        for command in nerode.get_subcommands() {
            let (mut section, own) = (Vec::new(), Man::new(command.clone()));
            own.render_description_section(&mut section)?;
            own.render_synopsis_section(&mut section)?;
            own.render_options_section(&mut section)?;
            let title = format!(".SH NERODE {}", command.get_name().to_uppercase());
            page += &String::from_utf8_lossy(&section)
                .replace(".SH ", ".SS ")
                .replace(".SS DESCRIPTION", &title);
        }
        std::io::Result::Ok(page)
    };
    output::print(&render().map_err(|error| Diagnostic::error(Code::Io, error))?)
        .map(|()| Exit::Done)
}
