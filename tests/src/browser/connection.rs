//! Numbered calls and their replies, with events between them, as both protocols have.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

use serde_json::Value;

/// Only a browser that hangs takes this long to answer.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Connection {
    messages: Receiver<Value>,
    calls: u64,
    events: Vec<Value>,
    /// Where the browser prints.
    log: PathBuf,
}

impl Connection {
    pub fn new(incoming: impl Iterator<Item = Vec<u8>> + Send + 'static, log: PathBuf) -> Self {
        let (sender, messages) = mpsc::channel();
        let mut parsed = incoming.map(|it| serde_json::from_slice(&it).unwrap());
        thread::spawn(move || parsed.try_for_each(|it| sender.send(it)));
        Self { messages, calls: 0, events: Vec::new(), log }
    }

    /// Numbers a request, has it sent, and waits for its result.
    pub fn call(&mut self, mut request: Value, send: impl FnOnce(String)) -> Value {
        self.calls += 1;
        request["id"] = self.calls.into();
        send(request.to_string());
        loop {
            let mut message = self.next();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{}: {message}", request["method"]);
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn await_event(&mut self, method: &str) {
        while self.events_of(method).next().is_none() {
            self.events.push(self.next());
        }
    }

    pub fn events_of(&self, method: &str) -> impl Iterator<Item = &Value> {
        self.events.iter().filter(move |event| event["method"] == method)
    }

    pub fn forget_events(&mut self) {
        self.events.clear();
    }

    fn next(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).unwrap_or_else(|_| {
            let log = fs::read_to_string(&self.log).unwrap_or_default();
            panic!("the browser does not answer; `make test-web` installs it\n{log}")
        })
    }
}
