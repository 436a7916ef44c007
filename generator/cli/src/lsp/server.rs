//! The server's life, and which function takes which message.

use std::io;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde_json::{Value, json};

use super::capabilities::{self, Editor};
use super::events::{Event, Events};
use super::jobs::Jobs;
use super::protocol::{ActionParams, Answer, CancelParams, DocumentParams, Failure, OpenParams, read_params};
use super::publish::Published;
use super::workspace::Workspace;
use super::{fixes, formatting, navigation, panics, presentation, transport};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Serving,
    ShutDown,
}

pub struct Server {
    phase: Phase,
    editor: Editor,
    workspace: Workspace,
    jobs: Jobs,
    published: Published,
    /// Whether there are findings that have not been published.
    has_news: bool,
    /// Requests for quick fixes whose advice is still being tried. Other requests pass them.
    waiting: Vec<(RequestId, ActionParams)>,
}

fn cancelled() -> Failure {
    Failure::new(ErrorCode::RequestCanceled, "the request was cancelled")
}

/// For a failure that no response can carry.
fn log(message: &str) -> io::Result<()> {
    const ERROR: u8 = 1;
    transport::notify("window/logMessage", json!({ "type": ERROR, "message": message }))
}

fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panics::caught(work).unwrap_or_else(|reason| Err(Failure::new(ErrorCode::InternalError, reason)))
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            phase: Phase::Uninitialized,
            editor: Editor::default(),
            workspace: Workspace::default(),
            jobs: Jobs::new(events),
            published: Published::default(),
            has_news: false,
            waiting: Vec::new(),
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    /// Until `exit`, or the end of the input. Edits that arrive together are all made before a check starts.
    pub fn run(&mut self, mut events: Events) -> io::Result<()> {
        loop {
            let event = match events.take_arrived() {
                Some(event) => event,
                None => self.catch_up().map(|()| events.wait())?,
            };
            match event {
                Event::End => return Ok(()),
                Event::Message(Message::Notification(notification)) if notification.method == "exit" => return Ok(()),
                Event::Message(Message::Notification(notification)) => self.take_notification(notification)?,
                Event::Message(Message::Request(request)) if events.cancels(&request.id) => {
                    transport::respond(request.id, Err(cancelled()))?;
                }
                Event::Message(Message::Request(request)) => self.take_request(request)?,
                Event::Message(Message::Response(_)) => {}
                Event::Malformed(malformed) => transport::refuse(malformed)?,
                Event::Found(source, findings) => self.has_news |= self.workspace.record(&source, findings),
                Event::Done(source) => self.jobs.finish(&source),
            }
        }
    }

    /// Brings the grammars, their checks and the editor up to date with the documents.
    fn catch_up(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let update = || {
            self.has_news |= self.workspace.refresh();
            self.jobs.update(self.workspace.grammars());
            if std::mem::take(&mut self.has_news) { self.published.update(&self.workspace) } else { Ok(()) }
        };
        panics::caught(update).unwrap_or_else(|reason| log(&reason))?;
        for (id, params) in std::mem::take(&mut self.waiting) {
            match guarded(|| fixes::actions(&self.workspace, &self.editor, &params).transpose()).transpose() {
                Some(answer) => transport::respond(id, answer)?,
                None => self.waiting.push((id, params)),
            }
        }
        Ok(())
    }

    fn give_up(&mut self, is_meant: impl Fn(&RequestId) -> bool, failure: fn() -> Failure) -> io::Result<()> {
        let mut meant = self.waiting.extract_if(.., |(id, _)| is_meant(id));
        meant.try_for_each(|(id, _)| transport::respond(id, Err(failure())))
    }

    fn take_request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.catch_up()?;
        let answer = match (self.phase, method.as_str()) {
            (Phase::Uninitialized, "initialize") => {
                (self.phase, self.editor) = (Phase::Serving, Editor::new(&params));
                self.workspace.folders = capabilities::folders(&params);
                Ok(capabilities::of_server(presentation::legend()))
            }
            (Phase::Uninitialized, _) => Err(Failure::new(ErrorCode::ServerNotInitialized, "`initialize` comes first")),
            (Phase::ShutDown, _) => Err(Failure::new(ErrorCode::InvalidRequest, "the server is shut down")),
            (_, "initialize") => Err(Failure::new(ErrorCode::InvalidRequest, "the server is initialized already")),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.jobs.update(&[]);
                self.give_up(|_| true, cancelled)?;
                Ok(Value::Null)
            }
            (_, "textDocument/codeAction") => match read_params(params) {
                Ok(params) => {
                    self.waiting.push((id, params));
                    return self.catch_up();
                }
                Err(failure) => Err(failure),
            },
            _ => guarded(|| self.answer(&method, params)),
        };
        transport::respond(id, answer)
    }

    fn answer(&self, method: &str, params: Value) -> Answer {
        let Self { workspace, editor, .. } = self;
        match method {
            "textDocument/completion" => presentation::completion(workspace, &read_params(params)?),
            "textDocument/definition" => navigation::definition(workspace, &read_params(params)?),
            "textDocument/documentHighlight" => navigation::occurrences(workspace, &read_params(params)?),
            "textDocument/documentSymbol" => presentation::outline(workspace, editor, &read_params(params)?),
            "textDocument/formatting" => formatting::edits(workspace, &read_params(params)?),
            "textDocument/hover" => presentation::hover(workspace, &read_params(params)?),
            "textDocument/prepareRename" => navigation::prepare_rename(workspace, &read_params(params)?),
            "textDocument/references" => navigation::references(workspace, &read_params(params)?),
            "textDocument/rename" => navigation::rename(workspace, editor, &read_params(params)?),
            "textDocument/semanticTokens/full" => presentation::semantic_tokens(workspace, &read_params(params)?),
            _ => Err(Failure::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn take_notification(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        match method.as_str() {
            _ if self.phase != Phase::Serving => Ok(()),
            "initialized" if std::mem::take(&mut self.editor.watches_files) => {
                let method = "client/registerCapability".to_owned();
                transport::send(Request { id: 0.into(), method, params: capabilities::file_watch() })
            }
            "$/cancelRequest" => match read_params(params) {
                Ok(CancelParams { id }) => self.give_up(|waiting| *waiting == id, cancelled),
                Err(_) => Ok(()),
            },
            _ => {
                if method == "textDocument/didChange" {
                    self.give_up(|_| true, || Failure::new(ErrorCode::ContentModified, "the grammar has changed"))?;
                }
                guarded(|| self.follow(&method, params)).or_else(|it| log(&format!("`{method}`: {}", it.message)))
            }
        }
    }

    fn follow(&mut self, method: &str, params: Value) -> Result<(), Failure> {
        match method {
            "textDocument/didOpen" => self.workspace.open(read_params::<OpenParams>(params)?.text_document),
            "textDocument/didChange" => self.workspace.change(read_params(params)?)?,
            "textDocument/didClose" => self.workspace.close(&read_params::<DocumentParams>(params)?.text_document.uri),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.workspace.forget_disk(),
            _ => {}
        }
        Ok(())
    }
}
