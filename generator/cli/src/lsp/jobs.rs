//! Starts a thread for each grammar that needs a check, and calls off those that an edit has outdated.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;

use grmgen::source::Source;

use super::check::{self, Findings};
use super::events::Event;
use super::uri::Uri;
use super::workspace::Grammar;

/// Tables that are being built cannot be called off. So a grammar's newest text need not wait for one outdated check,
/// but it does wait for two, and the texts in between are never checked.
const MOST_FOR_A_GRAMMAR: usize = 2;
/// As much as `grmgen check` has on its main thread.
const STACK_BYTES: usize = 8 << 20;

pub struct Jobs {
    events: Sender<Event>,
    running: Vec<Job>,
}

struct Job {
    root: Uri,
    source: Arc<Source>,
    is_outdated: Arc<AtomicBool>,
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Self {
        Self { events, running: Vec::new() }
    }

    pub fn finish(&mut self, source: &Arc<Source>) {
        self.running.retain(|job| !Arc::ptr_eq(&job.source, source));
    }

    pub fn update(&mut self, grammars: &[Grammar]) {
        let is_for = |job: &Job, grammar: &Grammar| Arc::ptr_eq(&job.source, &grammar.loaded.source);
        let wanted = || grammars.iter().filter(|grammar| grammar.is_open && !grammar.is_checked());
        for job in self.running.iter().filter(|job| !wanted().any(|grammar| is_for(job, grammar))) {
            job.is_outdated.store(true, Ordering::Relaxed);
        }
        for grammar in wanted() {
            let own: Vec<_> = self.running.iter().filter(|job| job.root == *grammar.loaded.root()).collect();
            if own.len() < MOST_FOR_A_GRAMMAR && !own.iter().any(|job| is_for(job, grammar)) {
                self.start(grammar);
            }
        }
    }

    fn start(&mut self, Grammar { loaded, .. }: &Grammar) {
        let job = Job { root: loaded.root().clone(), source: loaded.source.clone(), is_outdated: Arc::default() };
        let (events, source, is_outdated) = (self.events.clone(), job.source.clone(), job.is_outdated.clone());
        let work = move || {
            check::run(&source, &is_outdated, &|findings| _ = events.send(Event::Found(source.clone(), findings)));
            events.send(Event::Done(source)).ok();
        };
        match thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
            Ok(_) => self.running.push(job),
            Err(error) => _ = self.events.send(Event::Found(job.source, Findings::of_failure(&error.to_string()))),
        }
    }
}
