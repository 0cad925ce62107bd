//! Chromium, driven through its DevTools protocol on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::{fs, thread};

use serde_json::{Value, json};

use super::connection::Connection;
use super::engine::Engine;
use crate::Scratch;

/// Chromium wants the pipe on descriptors 3 and 4.
const LAUNCH: &str = "exec chromium --headless --remote-debugging-pipe --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync \
    --user-data-dir=chromium \"$@\" 3<&0 4>&1 </dev/null >chromium.log 2>&1";

pub struct Chromium {
    process: Child,
    connection: Connection,
    session: Option<Value>,
}

impl Chromium {
    pub fn start(scratch: &Scratch) -> Self {
        // As root, Chromium does not start with its sandbox.
        let is_root = fs::metadata(scratch.path(".")).unwrap().uid() == 0;
        let mut command = scratch.command("sh", &["-c", LAUNCH, "sh"]);
        command.args(is_root.then_some("--no-sandbox"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap()).split(0).map_while(Result::ok);
        let connection = Connection::new(replies, scratch.path("chromium.log"));
        let mut browser = Self { process, connection, session: None };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }
}

impl Engine for Chromium {
    fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut request = json!({"method": method, "params": parameters});
        self.session.iter().for_each(|session| request["sessionId"] = session.clone());
        let pipe = self.process.stdin.as_mut().unwrap();
        // If the browser is gone, the wait for its reply says why.
        self.connection.call(request, |text| _ = write!(pipe, "{text}\0"))
    }

    fn open(&mut self, url: &str) {
        self.connection.forget_events();
        self.call("Page.navigate", json!({ "url": url }));
        self.connection.await_event("Page.loadEventFired");
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        let request =
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        let mut reply = self.call("Runtime.evaluate", request);
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    fn click(&mut self, point: &Value) {
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    fn insert(&mut self, text: &str) {
        self.call("Input.insertText", json!({ "text": text }));
    }

    fn press(&mut self, key: &str, with_shift: bool) {
        let modifiers = if with_shift { 8 } else { 0 };
        let (code, text) = if key == "Enter" { (13, "\r") } else { (9, "") };
        for kind in ["keyDown", "keyUp"] {
            let event = json!({
                "type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text, "modifiers": modifiers
            });
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    fn choose_files(&mut self, input: &str, files: &[PathBuf]) {
        let input = self.call("Runtime.evaluate", json!({ "expression": input }));
        let choice = json!({"objectId": input["result"]["objectId"], "files": files});
        self.call("DOM.setFileInputFiles", choice);
    }

    fn drop_files(&mut self, point: &Value, files: &[PathBuf]) {
        let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
        for kind in ["dragEnter", "dragOver", "drop"] {
            let event = json!({"type": kind, "x": point[0], "y": point[1], "data": data});
            self.call("Input.dispatchDragEvent", event);
        }
    }

    fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    fn requests(&self) -> Vec<&Value> {
        // The first is for the page itself.
        let events = self.connection.events_of("Network.requestWillBeSent").skip(1);
        events.map(|event| &event["params"]["request"]["url"]).collect()
    }

    fn errors(&self) -> Vec<&Value> {
        let thrown = self.connection.events_of("Runtime.exceptionThrown");
        thrown.chain(self.connection.events_of("Log.entryAdded")).collect()
    }
}

impl Drop for Chromium {
    /// Chromium ends when its pipe is closed, which waiting does.
    fn drop(&mut self) {
        if thread::panicking() {
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}
