//! A running `grmgen lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

pub struct Server {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Server {
    pub fn start(program: &Path) -> Result<Self> {
        let mut process = (Command::new(program).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn())
            .with_context(|| format!("cannot run `{}`", program.display()))?;
        let (input, output) = process.stdin.take().zip(process.stdout.take()).context("the server has no pipes")?;
        let mut server = Self { process, input, output: BufReader::new(output) };
        server.request("initialize", json!({ "capabilities": {} }))?;
        server.notify("initialized", json!({}))?;
        Ok(server)
    }

    fn send(&mut self, message: Value) -> Result<()> {
        let body = message.to_string();
        Ok(self.input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    pub fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }))
    }

    /// Drops the messages before the one that is wanted.
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value> {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                ensure!(self.output.read_line(&mut header)? > 0, "the server has ended");
            }
            let mut body = vec![0; header.trim_start_matches("Content-Length:").trim().parse()?];
            self.output.read_exact(&mut body)?;
            let message = serde_json::from_slice(&body)?;
            if is_wanted(&message) {
                return Ok(message);
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params }))?;
        let mut response = self.receive(|message| message["id"] == method)?;
        ensure!(response["error"].is_null(), "`{method}` failed: {}", response["error"]);
        Ok(response["result"].take())
    }

    pub fn stop(mut self) -> Result<()> {
        self.request("shutdown", Value::Null)?;
        self.notify("exit", Value::Null)?;
        ensure!(self.process.wait()?.success(), "the server has failed");
        Ok(())
    }
}
