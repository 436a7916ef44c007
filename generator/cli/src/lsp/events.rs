//! What the main thread waits for.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use grmgen::source::Source;
use lsp_server::{Message, RequestId};
use serde::Deserialize;

use super::check::Findings;
use super::protocol::CancelParams;
use super::transport::Malformed;

pub enum Event {
    Message(Message),
    Malformed(Malformed),
    /// Of the input.
    End,
    Found(Arc<Source>, Findings),
    /// The thread that checked this text has ended.
    Done(Arc<Source>),
}

/// A queue that can be looked into.
pub struct Events {
    receiver: Receiver<Event>,
    arrived: VecDeque<Event>,
}

impl Events {
    pub fn new(receiver: Receiver<Event>) -> Self {
        Self { receiver, arrived: VecDeque::new() }
    }

    pub fn take_arrived(&mut self) -> Option<Event> {
        self.arrived.extend(self.receiver.try_iter());
        self.arrived.pop_front()
    }

    pub fn wait(&mut self) -> Event {
        self.take_arrived().unwrap_or_else(|| self.receiver.recv().unwrap_or(Event::End))
    }

    /// Whether the editor has already taken this request back.
    pub fn cancels(&self, id: &RequestId) -> bool {
        self.arrived.iter().any(|event| {
            matches!(event, Event::Message(Message::Notification(it))
                if it.method == "$/cancelRequest" && CancelParams::deserialize(&it.params).is_ok_and(|it| it.id == *id))
        })
    }
}
