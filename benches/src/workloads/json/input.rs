//! Generates JSON like a web API's: indented records of one schema, with optional fields, lists
//! of varying length and nested replies.

use fastrand::Rng;

use crate::random::pick;

const WORDS: &[&str] = &[
    "a", "the", "of", "to", "release", "parser", "fixes", "build", "today", "memory", "request", "thanks", "again",
    "update", "slow", "network", "review", "question", "version", "works",
];
const RARE_WORDS: &[&str] = &[r#"\"ok\""#, r"\n", r"C:\\tmp", r"\u00e9", "naïve", "東京", "🎉"];
const NAMES: &[&str] = &["ada", "bjorn", "chen", "dmitri", "esther", "farouk", "giulia", "hana"];
const MAX_REPLY_DEPTH: u32 = 3;

pub fn input(rng: Rng, bytes: usize) -> String {
    let mut writer = Writer { rng, out: String::new(), depth: 0 };
    writer.nested('[', ']', |writer| {
        while writer.out.len() < bytes {
            writer.item().post(0);
        }
    });
    writer.out
}

struct Writer {
    rng: Rng,
    out: String,
    depth: usize,
}

impl Writer {
    fn post(&mut self, reply_depth: u32) {
        self.nested('{', '}', |post| {
            post.key("id").integer(4_000_000_000);
            post.key("created").date();
            post.key("author").author();
            post.key("text").text(16);
            post.key("public").choice(&["true", "true", "false"]);
            post.key("likes").integer(500);
            post.key("location").location();
            post.key("tags").list(4, |tag| tag.text(1));
            if post.rng.bool() {
                post.key("views").list(12, |count| count.integer(2000));
            }
            if reply_depth < MAX_REPLY_DEPTH && post.rng.u32(..3) == 0 {
                post.key("replies").list(3, |reply| reply.post(reply_depth + 1));
            }
        });
    }

    fn author(&mut self) {
        self.nested('{', '}', |author| {
            author.key("id").integer(1_000_000);
            let name = pick(&mut author.rng, NAMES);
            author.key("name").put(&format!("\"{name}\""));
            if author.rng.bool() {
                author.key("url").put(&format!("\"https://example.com/{name}\""));
            }
            author.key("verified").choice(&["true", "false", "false", "null"]);
        });
    }

    fn location(&mut self) {
        if self.rng.bool() {
            return self.put("null");
        }
        self.nested('{', '}', |location| {
            location.key("lat").degrees(90);
            location.key("lon").degrees(180);
            location.key("error").choice(&["1e-3", "2.5e-4", "0.01"]);
        });
    }

    fn text(&mut self, max_words: u32) {
        let words: Vec<&str> = (0..self.rng.u32(1..=max_words))
            .map(|_| {
                let words = if self.rng.u32(..25) == 0 { RARE_WORDS } else { WORDS };
                pick(&mut self.rng, words)
            })
            .collect();
        self.put(&format!("\"{}\"", words.join(" ")));
    }

    fn date(&mut self) {
        let year = self.rng.u32(2010..2025);
        let (month, day) = (self.rng.u32(1..=12), self.rng.u32(1..=28));
        self.put(&format!("\"{year}-{month:02}-{day:02}\""));
    }

    fn degrees(&mut self, limit: i32) {
        let (whole, fraction) = (self.rng.i32(1 - limit..limit), self.rng.u32(..100_000));
        self.put(&format!("{whole}.{fraction:05}"));
    }

    fn integer(&mut self, limit: u32) {
        let value = self.rng.u32(..limit);
        self.put(&value.to_string());
    }

    fn choice(&mut self, choices: &[&str]) {
        let text = pick(&mut self.rng, choices);
        self.put(text);
    }

    /// An array on one line.
    fn list(&mut self, max_length: u32, element: impl Fn(&mut Self)) {
        self.put("[");
        for index in 0..self.rng.u32(..=max_length) {
            if index > 0 {
                self.put(", ");
            }
            element(self);
        }
        self.put("]");
    }

    /// An array or object with a line for each item.
    fn nested(&mut self, open: char, close: char, items: impl FnOnce(&mut Self)) {
        self.out.push(open);
        self.depth += 1;
        items(self);
        self.depth -= 1;
        self.new_line();
        self.out.push(close);
    }

    fn key(&mut self, key: &str) -> &mut Self {
        self.item().put(&format!("\"{key}\": "));
        self
    }

    fn item(&mut self) -> &mut Self {
        if !self.out.ends_with(['[', '{']) {
            self.put(",");
        }
        self.new_line();
        self
    }

    fn new_line(&mut self) {
        self.put("\n");
        self.put(&"  ".repeat(self.depth));
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }
}
