//! `nerode mark`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::grade::Bar;
use super::{Exit, output, summary};
use crate::messages::{Fallible, Locale};
use crate::report::desk::{Desk, http};

/// Marks that come within this time are put into the reports together.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder into which the class has been graded
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Whose marks these are. They go to markers/NAME.csv [default: your user name]
    #[arg(long, value_name = "NAME")]
    marker: Option<String>,
    /// The port on this machine [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

/// It ends only when it is stopped, which loses no mark.
pub(super) fn run(arguments: &Arguments) -> Fallible<Exit> {
    let user = || ["USER", "USERNAME"].iter().find_map(|name| std::env::var(name).ok());
    let marker = arguments.marker.clone().or_else(user).unwrap_or("marker".to_owned());
    let bar = Bar::new();
    let desk = Desk::open(arguments.out.clone(), &marker, &bar);
    bar.0.finish_and_clear();
    let desk = Arc::new(desk?);
    let address = http::serve(desk.clone(), arguments.port)?;
    output::print(&format!(
        "{address}\nMarking as {marker}. Each mark is saved at once; stop with Ctrl-C.\n"
    ))?;
    if !arguments.no_open && open::that_detached(&address).is_err() {
        output::say("No browser could be opened: paste the address into one.");
    }
    desk.with_published(|published| {
        summary::warn(&published.results);
        output::print(&summary::losses(published, |_| true))
    })?;
    loop {
        desk.wait_for_change();
        std::thread::sleep(PAUSE);
        match desk.report() {
            Ok(()) => output::print(&desk.with_published(|published| {
                summary::losses(published, |change| !change.is_by_hand())
            }))?,
            Err(error) => output::report([&error], Locale::En),
        }
    }
}
