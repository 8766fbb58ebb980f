//! `imp lsp`, over real pipes. This file is the client, which stands in for an editor.

mod grammars;
mod languages;
mod protocol;

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Folder;

/// A server that says nothing for this long has hung.
const SILENCE: Duration = Duration::from_secs(120);

struct Editor {
    folder: Folder,
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    /// The last id of a request, or version of a text.
    count: i64,
    /// The text of each open file, and its version.
    texts: BTreeMap<String, (String, i64)>,
    /// The last that was published for each URI.
    published: BTreeMap<String, Value>,
}

/// The place of `offset`, worked out without the product.
fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": last.encode_utf16().count() })
}

/// The protocol has no place between the two halves of a CRLF.
fn splits_crlf(text: &str, at: usize) -> bool {
    text[..at].ends_with('\r') && text[at..].starts_with('\n')
}

fn offset(text: &str, place: &Value) -> usize {
    let mut offsets =
        (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !splits_crlf(text, at));
    offsets.find(|&at| position(text, at) == *place).expect("the place is in the text")
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("this is no list: {value}"))
}

/// The string `key` of each item.
fn each<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    list(items).iter().map(|item| item[key].as_str().unwrap()).collect()
}

impl Editor {
    /// Starts `imp lsp ARGUMENTS` in `folder`, and says nothing to it yet.
    fn silent(folder: Folder, arguments: &str) -> Self {
        let mut command = folder.command(&format!("lsp {arguments}"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, from) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut from = BufReader::new(from);
            std::iter::from_fn(|| read_message(&mut from)).try_for_each(|it| sender.send(it).ok())
        });
        let (texts, published) = Default::default();
        Self { folder, server, input, output, count: 0, texts, published }
    }

    fn new(folder: Folder, arguments: &str) -> Self {
        let mut editor = Self::silent(folder, arguments);
        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.tell("initialized", json!({}));
        editor
    }

    fn for_grammars() -> Self {
        Self::new(Folder::new(""), "")
    }

    fn uri(&self, name: &str) -> String {
        let path = self.folder.path("").canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20").replace('é', "%C3%A9")
    }

    fn write(&mut self, body: &str) {
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.write(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self) -> Value {
        let message = self.output.recv_timeout(SILENCE).expect("the server says something");
        if message["method"] == "textDocument/publishDiagnostics" {
            let params = message["params"].clone();
            self.published.insert(params["uri"].as_str().unwrap().to_owned(), params);
        }
        message
    }

    /// The next message that is no notification.
    fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|it| it.get("method").is_none()).unwrap()
    }

    /// The whole response.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.write(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        let response = self.response();
        assert_eq!(response["id"], id);
        response
    }

    #[track_caller]
    fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.request(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}\n{:?}", self.texts);
        response["result"].take()
    }

    /// The parameters of a request about the file `name`, with those in `more`.
    fn about(&self, name: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({ "uri": self.uri(name) });
        more
    }

    #[track_caller]
    fn of_file(&mut self, method: &str, name: &str) -> Value {
        self.ask(&format!("textDocument/{method}"), self.about(name, json!({})))
    }

    /// The place of the `‸` in `around`, which is a piece of the file's text.
    fn place(&self, name: &str, around: &str) -> Value {
        let (text, _) = &self.texts[name];
        position(text, text.find(&around.replace('‸', "")).unwrap() + around.find('‸').unwrap())
    }

    #[track_caller]
    fn at(&mut self, method: &str, name: &str, around: &str) -> Value {
        let more = json!({ "position": self.place(name, around), "context": { "includeDeclaration": true, "triggerKind": 1 } });
        self.ask(&format!("textDocument/{method}"), self.about(name, more))
    }

    /// Opens the file with this text, or replaces all of its text. Nothing is saved.
    fn set(&mut self, name: &str, text: &str) {
        self.count += 1;
        let (uri, version) = (self.uri(name), self.count);
        if self.texts.insert(name.to_owned(), (text.to_owned(), version)).is_some() {
            let document = json!({ "uri": uri, "version": version });
            self.tell(
                "textDocument/didChange",
                json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
            );
        } else {
            let document =
                json!({ "uri": uri, "version": version, "languageId": "any", "text": text });
            self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        }
    }

    /// Replaces a part of the text, as typing does.
    fn change(&mut self, name: &str, old: std::ops::Range<usize>, new: &str) {
        self.count += 1;
        let document = json!({ "uri": self.uri(name), "version": self.count });
        let (text, version) = self.texts.get_mut(name).unwrap();
        let range = json!({ "start": position(text, old.start), "end": position(text, old.end) });
        text.replace_range(old, new);
        *version = self.count;
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": new }] }));
    }

    fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.tell("textDocument/didClose", self.about(name, json!({})));
    }

    /// Waits until the file's diagnostics are about its present version, and `is_awaited` likes them.
    fn wait_for(&mut self, name: &str, is_awaited: impl Fn(&[Value]) -> bool) -> Value {
        let (uri, version) = (self.uri(name), json!(self.texts.get(name).map(|it| it.1)));
        loop {
            match self.published.get(&uri) {
                Some(it) if it["version"] == version && is_awaited(list(&it["diagnostics"])) => {
                    return it["diagnostics"].clone();
                }
                _ => self.receive(),
            };
        }
    }

    fn diagnostics(&mut self, name: &str) -> Value {
        self.wait_for(name, |_| true)
    }

    /// Sets the text, and gives its diagnostics.
    fn check(&mut self, name: &str, text: &str) -> Value {
        self.set(name, text);
        self.diagnostics(name)
    }

    fn fixes(&mut self, name: &str, diagnostic: &Value) -> Value {
        let more =
            json!({ "range": diagnostic["range"], "context": { "diagnostics": [diagnostic] } });
        self.ask("textDocument/codeAction", self.about(name, more))
    }

    /// The name and the text of the file `uri`, which need not be open.
    fn file(&self, uri: &str) -> (String, String) {
        let name =
            uri.strip_prefix(&self.uri("")).unwrap().replace("%20", " ").replace("%C3%A9", "é");
        let saved = || std::fs::read_to_string(self.folder.path(&name)).unwrap();
        let text = self.texts.get(&name).map_or_else(saved, |it| it.0.clone());
        (name, text)
    }

    /// Makes the changes of a `WorkspaceEdit`, and so opens its files.
    fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let (name, mut text) = self.file(uri);
            let mut edits: Vec<_> =
                list(edits).iter().map(|it| (bytes(&text, &it["range"]), it)).collect();
            edits.sort_by_key(|it| it.0.start);
            for (old, edit) in edits.into_iter().rev() {
                text.replace_range(old, edit["newText"].as_str().unwrap());
            }
            self.set(&name, &text);
        }
    }

    /// Each location as its file, its line from 1 and its text: `g:2:item`.
    fn shown(&self, locations: &Value) -> Vec<String> {
        let show = |location: &Value| {
            let ((name, text), range) =
                (self.file(location["uri"].as_str().unwrap()), &location["range"]);
            format!(
                "{name}:{}:{}",
                range["start"]["line"].as_u64().unwrap() + 1,
                &text[bytes(&text, range)]
            )
        };
        list(locations).iter().map(show).collect()
    }

    /// Each coloured piece of the file as its text and its colour: `if:keyword`.
    fn colours(&mut self, name: &str) -> Vec<String> {
        const LEGEND: [&str; 10] = [
            "keyword", "operator", "string", "number", "comment", "variable", "function", "type",
            "regexp", "property",
        ];
        let data = self.of_file("semanticTokens/full", name)["data"].take();
        let numbers: Vec<_> = list(&data).iter().map(|it| it.as_u64().unwrap()).collect();
        let (text, mut line, mut column) = (&self.texts[name].0, 0, 0);
        let show = |piece: &[u64]| {
            (line, column) = (line + piece[0], piece[1] + if piece[0] == 0 { column } else { 0 });
            let at = |column| offset(text, &json!({ "line": line, "character": column }));
            format!("{}:{}", &text[at(column)..at(column + piece[2])], LEGEND[piece[3] as usize])
        };
        numbers.chunks(5).map(show).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = (self.server.kill(), self.server.wait());
    }
}

fn read_message(from: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        from.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    from.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// `text` with one random piece replaced by a sign or by another of its pieces: the bytes, and what replaces them.
fn damage(text: &str, random: &mut fastrand::Rng) -> (std::ops::Range<usize>, String) {
    let mut piece = || {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        start..text.floor_char_boundary(start + random.usize(..6))
    };
    let (mut old, other) = (piece(), &text[piece()]);
    old.start -= usize::from(splits_crlf(text, old.start));
    old.end += usize::from(splits_crlf(text, old.end));
    let signs = ["", "'", "\"", "(", "<", "%", "\n", "\r\n", "😀", "é", ";", "/*", "[", other];
    (old, random.choice(signs).unwrap().to_owned())
}
