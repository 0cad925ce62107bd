//! Firefox, driven through WebDriver BiDi on a port of the loopback interface.

use std::net::TcpStream;
use std::path::PathBuf;
use std::process::Child;
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::{Value, json};

use super::connection::{Connection, PATIENCE};
use super::engine::Engine;
use super::websocket;
use crate::Scratch;

const LAUNCH: &str = "exec $(command -v firefox-esr || echo firefox) --headless --no-remote \
    --profile firefox --remote-debugging-port 0 about:blank </dev/null >firefox.log 2>&1";

/// BiDi reports no refusal by a page's policy, so the page is made to log it.
const LOG_REFUSALS: &str =
    "() => addEventListener('securitypolicyviolation', it => console.error(it.blockedURI))";

/// The codes that WebDriver gives these keys.
const TAB: &str = "\u{e004}";
const ENTER: &str = "\u{e006}";
const SHIFT: &str = "\u{e008}";

pub struct Firefox {
    process: Child,
    stream: TcpStream,
    connection: Connection,
    tab: Value,
}

impl Firefox {
    pub fn start(scratch: &Scratch) -> Self {
        scratch.write("firefox/user.js", include_str!("firefox-preferences.js"));
        let mut command = scratch.command("sh", &["-c", LAUNCH]);
        // Without this, a release ignores the preference for the server of its settings.
        let mut process = command.env("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1").spawn().unwrap();
        let (stream, replies) = websocket::connect(port(scratch, &mut process), "/session");
        let connection = Connection::new(replies, scratch.path("firefox.log"));
        let mut browser = Self { process, stream, connection, tab: Value::Null };
        browser.call("session.new", json!({"capabilities": {}}));
        let tab = browser.call("browsingContext.create", json!({"type": "tab"}))["context"].take();
        let events = ["log.entryAdded", "network.beforeRequestSent"];
        browser.call("session.subscribe", json!({"events": events, "contexts": [tab]}));
        browser.call("script.addPreloadScript", json!({"functionDeclaration": LOG_REFUSALS}));
        browser.tab = tab;
        browser
    }

    fn remote_value(&mut self, expression: &str) -> Value {
        let target = json!({"context": self.tab});
        let request = json!({"expression": expression, "target": target, "awaitPromise": true});
        let mut reply = self.call("script.evaluate", request);
        assert!(reply["type"] == "success", "{expression}: {reply}");
        reply["result"].take()
    }

    fn perform(&mut self, device: &str, actions: Value) {
        let source = json!({"type": device, "id": device, "actions": actions});
        self.call("input.performActions", json!({"context": self.tab, "actions": [source]}));
    }
}

/// Firefox picks a free port, and prints it once it listens there.
fn port(scratch: &Scratch, process: &mut Child) -> u16 {
    let start = Instant::now();
    loop {
        let log = fs::read_to_string(scratch.path("firefox.log")).unwrap_or_default();
        let rest = log.split_once("WebDriver BiDi listening on ws://127.0.0.1:");
        if let Some((port, _)) = rest.and_then(|(_, rest)| rest.split_once('\n')) {
            return port.parse().unwrap();
        }
        if process.try_wait().unwrap().is_some() || start.elapsed() > PATIENCE {
            process.kill().ok();
            panic!("Firefox does not start; `make test-web` installs it\n{log}");
        }
        thread::sleep(Duration::from_millis(50));
    }
}

/// BiDi wraps each value with its type.
fn unwrapped(mut remote: Value) -> Value {
    match remote["value"].take() {
        Value::Array(items) => items.into_iter().map(unwrapped).collect(),
        value => value,
    }
}

impl Engine for Firefox {
    fn call(&mut self, method: &str, parameters: Value) -> Value {
        let request = json!({"method": method, "params": parameters});
        // If the browser is gone, the wait for its reply says why.
        self.connection.call(request, |text| _ = websocket::send(&mut self.stream, &text))
    }

    fn open(&mut self, url: &str) {
        self.connection.forget_events();
        let request = json!({"context": self.tab, "url": url, "wait": "complete"});
        self.call("browsingContext.navigate", request);
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        unwrapped(self.remote_value(expression))
    }

    fn click(&mut self, point: &Value) {
        let approach = json!({"type": "pointerMove", "x": point[0], "y": point[1]});
        let [down, up] = ["pointerDown", "pointerUp"].map(|it| json!({"type": it, "button": 0}));
        self.perform("pointer", json!([approach, down, up]));
    }

    fn insert(&mut self, text: &str) {
        let command = format!("document.execCommand('insertText', false, {})", json!(text));
        assert!(self.evaluate(&command) == true, "no field has the focus for {text:?}");
    }

    fn press(&mut self, key: &str, with_shift: bool) {
        let key = if key == "Enter" { ENTER } else { TAB };
        let keys = if with_shift { vec![SHIFT, key] } else { vec![key] };
        let down = keys.iter().map(|key| json!({"type": "keyDown", "value": key}));
        let up = keys.iter().rev().map(|key| json!({"type": "keyUp", "value": key}));
        self.perform("key", down.chain(up).collect());
    }

    fn choose_files(&mut self, input: &str, files: &[PathBuf]) {
        let element = json!({"sharedId": self.remote_value(input)["sharedId"]});
        let choice = json!({"context": self.tab, "element": element, "files": files});
        self.call("input.setFiles", choice);
    }

    /// BiDi drags nothing in from outside, so a script sends the events, with files from an input.
    fn drop_files(&mut self, point: &Value, files: &[PathBuf]) {
        let input = "window.carrier = document.head.appendChild(
            Object.assign(document.createElement('input'), {type: 'file', multiple: true}))";
        self.choose_files(input, files);
        self.evaluate(&format!(
            "{{ const [dataTransfer, under] = [new DataTransfer(), document.elementFromPoint(...{point})];
                for (const file of carrier.files) dataTransfer.items.add(file);
                carrier.remove();
                const isTaken = type => !under.dispatchEvent(
                    new DragEvent(type, {{dataTransfer, bubbles: true, cancelable: true}}));
                isTaken('dragenter');
                if (!isTaken('dragover') || !isTaken('drop')) throw 'the page takes no drop' }}"
        ));
    }

    fn resize(&mut self, width: u32, height: u32) {
        let size = json!({"context": self.tab, "viewport": {"width": width, "height": height}});
        self.call("browsingContext.setViewport", size);
    }

    fn requests(&self) -> Vec<&Value> {
        let events = self.connection.events_of("network.beforeRequestSent");
        let by_the_page = events.filter(|event| event["params"]["navigation"].is_null());
        by_the_page.map(|event| &event["params"]["request"]["url"]).collect()
    }

    fn errors(&self) -> Vec<&Value> {
        self.connection.events_of("log.entryAdded").collect()
    }
}

impl Drop for Firefox {
    /// Its other processes end with this one, and its profile is thrown away.
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
