//! Writes a graph as nested blocks and loops, with each node once (Ramsey, *Beyond Relooper*, 2022).
//!
//! A node that has one way in is written in that arm. One with several follows a block that those ways `break` out of,
//! inside the nearest node that they all pass: its dominator. A way back is a `continue`. So `-?[0-9]+` is:
//!
//! ```text
//! 'to_2: { match byte { '-' => match byte { digit => break 'to_2 }, digit => break 'to_2 } }
//! the run of digits
//! ```
//!
//! A way back to a node that is no dominator has no loop to continue, and the scout gives up there.

use std::ops::RangeInclusive;

use super::graph::{Graph, Node};
use crate::base::CollectVec;
use crate::emit::lexer::bytes::{pattern, ranges};
use crate::emit::literals::byte_literal;

const LETTERS: [RangeInclusive<u8>; 2] = [b'A'..=b'Z', b'a'..=b'z'];
const GIVE_UP: &str = "return __rt::None";

struct Writer<'a> {
    nodes: &'a [Node],
    name: &'a dyn Fn(usize) -> String,
    dominators: Vec<usize>,
    /// By node: how many earlier ones lead to it, and whether a `continue` does.
    ways_in: Vec<usize>,
    is_loop: Vec<bool>,
    lines: Vec<String>,
    depth: usize,
}

impl Graph {
    /// The body of a function of `bytes`. `name` gives a rule's variant.
    pub fn code(&self, name: &dyn Fn(usize) -> String) -> Vec<String> {
        let (nodes, count) = (&self.0[..], self.0.len());
        let (dominators, ways_in, is_loop) = (vec![0; count], vec![0; count], vec![false; count]);
        let mut writer = Writer { nodes, name, dominators, ways_in, is_loop, lines: Vec::new(), depth: 0 };
        for (from, node) in nodes.iter().enumerate() {
            for to in node.arms.iter().filter_map(|&(_, to)| to) {
                if to > from {
                    writer.dominators[to] =
                        if writer.ways_in[to] == 0 { from } else { writer.common(writer.dominators[to], from) };
                    writer.ways_in[to] += 1;
                } else {
                    writer.is_loop[to] |= writer.common(to, from) == to;
                }
            }
        }
        if count > 0 {
            writer.node(0);
        }
        writer.lines
    }
}

fn bounds(ranges: &[RangeInclusive<u8>]) -> String {
    let pair =
        |range: &RangeInclusive<u8>| format!("({}, {})", byte_literal(*range.start()), byte_literal(*range.end()));
    ranges.iter().map(pair).collect_vec().join(", ")
}

impl Writer<'_> {
    /// The nearest node that dominates both.
    fn common(&self, mut one: usize, mut other: usize) -> usize {
        while one != other {
            (one, other) = (self.dominators[one.max(other)], one.min(other));
        }
        one
    }

    fn line(&mut self, text: &str) {
        self.depth -= usize::from(text.starts_with('}'));
        self.lines.push("    ".repeat(self.depth) + text);
        self.depth += usize::from(text.ends_with('{'));
    }

    fn give(&self, rule: Option<usize>, end: &str) -> String {
        rule.map_or(GIVE_UP.to_owned(), |rule| format!("return __rt::Some((Self::{}, {end}))", (self.name)(rule)))
    }

    /// Where a run from `at` ends.
    fn run(&self, node: usize, at: &str) -> String {
        let run = &self.nodes[node].run;
        match run.last().map(|last| *last.end()) {
            None => at.to_owned(),
            Some(u8::MAX) => {
                let stops = (0..0x80).filter(|byte| !run.iter().any(|range| range.contains(byte))).collect_vec();
                format!("__rt::run_to(bytes, {at}, [{}])?", bounds(&ranges(&stops)))
            }
            Some(_) if LETTERS.iter().all(|letters| run.contains(letters)) => {
                let others = run.iter().filter(|range| !LETTERS.contains(range)).cloned().collect_vec();
                format!("__rt::run_of_letters(bytes, {at}, [{}])?", bounds(&others))
            }
            Some(_) => format!("__rt::run(bytes, {at}, [{}])?", bounds(run)),
        }
    }

    /// Such a node is one line, and is written in each arm that leads to it.
    fn is_last(&self, node: usize) -> bool {
        self.nodes[node].arms.is_empty()
    }

    fn node(&mut self, node: usize) {
        if self.is_loop[node] {
            self.line(&format!("'again_{node}: loop {{"));
        }
        let is_joined = |&next: &usize| self.ways_in[next] > 1 && self.dominators[next] == node && !self.is_last(next);
        let joins = (node + 1..self.nodes.len()).filter(is_joined).collect_vec();
        joins.iter().rev().for_each(|join| self.line(&format!("'to_{join}: {{")));
        self.choice(node);
        for join in joins {
            self.line("}");
            self.node(join);
        }
        if self.is_loop[node] {
            self.line("}");
        }
    }

    /// The bytes that must come after `node`, and the node that they lead to.
    fn word(&self, mut node: usize) -> (Vec<u8>, usize) {
        let mut word = Vec::new();
        while let Node { run, arms, rule: None } = &self.nodes[node]
            && let ([], [(bytes, Some(next))]) = (&run[..], &arms[..])
            && bytes.len() == 1
            && *next > node
            && (self.ways_in[*next] == 1 || self.is_last(*next))
            && (word.is_empty() || !self.is_loop[node])
        {
            word.push(bytes[0]);
            node = *next;
        }
        (word, node)
    }

    fn choice(&mut self, node: usize) {
        let Node { run, arms, rule } = &self.nodes[node];
        if let (word @ [_, _, ..], next) = (&self.word(node).0[..], self.word(node).1) {
            let (text, length) = (word.escape_ascii(), word.len());
            self.line(&format!("if bytes.get(at..)?.first_chunk()? != b\"{text}\" {{ {GIVE_UP} }}"));
            return self.enter(next, length);
        }
        if !run.is_empty() {
            self.line(&format!("at = {};", self.run(node, "at")));
        }
        self.line("match *bytes.get(at)? {");
        for (bytes, next) in arms {
            let ranges = ranges(bytes);
            let is_unrolled = node == 0 && ranges.iter().any(|range| range.len() > 2);
            let pattern = if is_unrolled { format!("__rt::unrolled!({})", pattern(&ranges)) } else { pattern(&ranges) };
            match next.filter(|&next| next > node || self.common(next, node) == next) {
                None => self.line(&format!("{pattern} => {GIVE_UP},")),
                Some(next) if next <= node => self.line(&format!("{pattern} => {{ at += 1; continue 'again_{next} }}")),
                Some(next) if self.is_last(next) => self.line(&format!("{pattern} => {},", self.last(next, "at + 1"))),
                Some(next) if self.ways_in[next] > 1 => {
                    self.line(&format!("{pattern} => {{ at += 1; break 'to_{next} }}"))
                }
                Some(next) => {
                    self.line(&format!("{pattern} => {{"));
                    self.enter(next, 1);
                    self.line("}");
                }
            }
        }
        self.line(&format!("_ => {},", self.give(*rule, "at")));
        self.line("}");
    }

    fn last(&self, node: usize, at: &str) -> String {
        self.give(self.nodes[node].rule, &self.run(node, at))
    }

    /// Writes a node that has one way in, after so many bytes.
    fn enter(&mut self, node: usize, length: usize) {
        if self.is_last(node) {
            self.line(&self.last(node, &format!("at + {length}")));
        } else {
            self.line(&format!("at += {length};"));
            self.node(node);
        }
    }
}
