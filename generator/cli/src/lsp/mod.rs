//! `grmgen lsp`: a language server on standard input and output.
//!
//! One thread reads messages, and each check of a grammar has its own. Both send events to the main thread, which holds
//! all state, answers the requests, and never builds tables.

mod capabilities;
mod check;
mod documents;
mod events;
mod fixes;
mod formatting;
mod half_typed;
mod jobs;
mod loaded;
mod navigation;
mod neighbours;
mod panics;
mod places;
mod presentation;
mod protocol;
mod publish;
mod server;
mod transport;
mod uri;
mod workspace;

use std::io::{self, ErrorKind};
use std::sync::mpsc;
use std::thread;

use anyhow::{Context, Result};

use self::events::{Event, Events};
use self::server::Server;
use crate::outcome::Outcome;

/// As the protocol asks, the outcome is fine only if a `shutdown` came before the end.
pub fn serve() -> Result<Outcome> {
    let (sender, receiver) = mpsc::channel();
    let from_client = sender.clone();
    let read = move || {
        let mut input = io::stdin().lock();
        while let Some(incoming) = transport::read(&mut input) {
            from_client.send(incoming.map_or_else(Event::Malformed, Event::Message)).ok();
        }
        from_client.send(Event::End).ok();
    };
    thread::Builder::new().spawn(read).context("cannot start a thread")?;
    let mut server = Server::new(sender);
    match server.run(Events::new(receiver)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error).context("cannot write to standard output"),
        _ => Ok(if server.is_shut_down() { Outcome::Fine } else { Outcome::Faulty }),
    }
}
