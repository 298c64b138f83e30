//! Headless Chromium, driven through the DevTools protocol over a pipe.

use crate::support::Scratch;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// A browser that says nothing for this long has hung.
const PATIENCE: Duration = Duration::from_secs(180);
/// Chromium reads commands from descriptor 3 and answers on 4.
const WITH_PIPES: &str = r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null"#;
const FLAGS: [&str; 8] = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    calls: u64,
    session: Option<Value>,
    /// Since the page was opened.
    events: Vec<Value>,
    profile: Scratch,
}

fn chromium() -> Option<PathBuf> {
    let on_path = || {
        let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
        let paths = |name| folders.iter().map(move |folder| folder.join(name));
        ["chromium", "chromium-browser"].into_iter().flat_map(paths).find(|path| path.is_file())
    };
    std::env::var_os("BYWIRE_CHROMIUM").map(PathBuf::from).or_else(on_path)
}

impl Browser {
    /// `None` where Chromium is absent, except under `CI`, where that fails the test.
    pub fn start() -> Option<Self> {
        let Some(program) = chromium() else {
            let absent = "Chromium is neither on PATH nor named by BYWIRE_CHROMIUM";
            assert!(std::env::var_os("CI").is_none(), "{absent}");
            // Written directly, because the test runner hides what a passing test prints.
            let _ = writeln!(std::io::stderr(), "skipped: {absent}");
            return None;
        };
        let profile = Scratch::new();
        // Chromium does not start as root with its sandbox on.
        let is_root = profile.path("").metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args(["-c", WITH_PIPES])
            .arg(program)
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path("data").display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(std::fs::File::create(profile.path("log")).unwrap())
            .spawn()
            .unwrap();
        let (output, (sender, messages)) = (process.stdout.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut all = BufReader::new(output).split(0).map_while(Result::ok);
            all.try_for_each(|message| sender.send(serde_json::from_slice(&message).ok()?).ok())
        });
        let mut browser =
            Self { process, messages, calls: 0, session: None, events: Vec::new(), profile };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        Some(browser)
    }

    fn next(&self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE);
        message.unwrap_or_else(|error| panic!("Chromium: {error}\n{}", self.profile.read("log")))
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": params});
        self.session.iter().for_each(|session| call["sessionId"] = session.clone());
        write!(self.process.stdin.as_ref().unwrap(), "{call}\0").unwrap();
        loop {
            let mut message = self.next();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn open(&mut self, page: &Path) {
        self.load("Page.navigate", json!({"url": format!("file://{}", page.display())}));
    }

    /// Makes a call that loads a page, and waits for that.
    pub fn load(&mut self, method: &str, params: Value) {
        self.events.clear();
        self.call(method, params);
        while self.heard("Page.loadEventFired").next().is_none() {
            self.events.push(self.next());
        }
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let screen =
            json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", screen);
    }

    /// The value of a JavaScript expression in the page.
    pub fn value(&mut self, expression: &str) -> Value {
        let request =
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        let mut answer = self.call("Runtime.evaluate", request);
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].take()
    }

    /// Moves the mouse to the middle of the element that `expression` gives, and returns the spot.
    pub fn point_at(&mut self, expression: &str) -> Value {
        let spot = self.value(&format!(
            "(element => {{
                element.scrollIntoView({{block: 'center'}});
                const box = element.getBoundingClientRect();
                return {{x: box.x + box.width / 2, y: box.y + box.height / 2}};
            }})({expression})"
        ));
        self.mouse("mouseMoved", &spot, "none");
        spot
    }

    pub fn click(&mut self, expression: &str) {
        let spot = self.point_at(expression);
        self.click_at(&spot);
    }

    pub fn click_at(&mut self, spot: &Value) {
        self.mouse("mousePressed", spot, "left");
        self.mouse("mouseReleased", spot, "left");
    }

    /// Drags between two spots of an element, given as shares of its width and height.
    pub fn drag(&mut self, expression: &str, [from, to]: [(f64, f64); 2]) {
        self.point_at(expression);
        let [from, to] = [from, to].map(|(x, y)| {
            self.value(&format!(
                "(box => ({{x: box.x + box.width * {x}, y: box.y + box.height * {y}}}))({expression}.getBoundingClientRect())"
            ))
        });
        for (kind, spot) in [("mousePressed", &from), ("mouseMoved", &to), ("mouseReleased", &to)] {
            self.mouse(kind, spot, "left");
        }
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key, "code": key}));
        }
    }

    /// Clicks an element, and returns the name of the file that this saves in `folder`.
    pub fn download(&mut self, expression: &str, folder: &Path) -> String {
        self.call("Page.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": folder}));
        let is_done = |value: &&Value| value["state"] == "completed";
        let before = self.heard("Page.downloadProgress").filter(is_done).count();
        self.click(expression);
        while self.heard("Page.downloadProgress").filter(is_done).count() == before {
            self.events.push(self.next());
        }
        self.heard("Page.downloadWillBegin").last().unwrap()["suggestedFilename"]
            .as_str()
            .unwrap()
            .into()
    }

    fn mouse(&mut self, kind: &str, spot: &Value, button: &str) {
        let event = json!({"type": kind, "x": spot["x"], "y": spot["y"], "button": button, "clickCount": 1});
        self.call("Input.dispatchMouseEvent", event);
    }

    fn heard(&self, method: &'static str) -> impl Iterator<Item = &Value> {
        self.events
            .iter()
            .filter(move |event| event["method"] == method)
            .map(|event| &event["params"])
    }

    /// All that the page has written to the console, exceptions and refusals included.
    pub fn complaints(&self) -> Vec<String> {
        let kinds = ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"];
        kinds.into_iter().flat_map(|kind| self.heard(kind)).map(Value::to_string).collect()
    }

    /// The addresses that the page has asked for, its own included.
    pub fn requests(&self) -> Vec<&str> {
        let all = self
            .heard("Network.requestWillBeSent")
            .filter_map(|sent| sent["request"]["url"].as_str());
        all.filter(|url| !url.starts_with("data:")).collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends, with all of its processes, when its pipe closes.
        drop(self.process.stdin.take());
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
