//! A plain graph as the lines of view 1, which unroll its first steps as a tree.

use std::ops::RangeInclusive;

use tera::Value;

use super::graph::Graph;
use crate::base::CollectVec;
use crate::emit::lexer::bytes::{bounds, ranges};
use crate::emit::record::record;

const DEEPEST: usize = 5;
/// Past this many lines, no further `match` is opened.
const MOST_LINES: usize = 300;

impl Graph {
    /// `number` gives a rule's variant.
    pub fn lines(&self, number: &dyn Fn(usize) -> usize) -> Vec<Value> {
        let mut lines = Vec::new();
        if !self.0.is_empty() {
            self.write_lines(0, 0, number, &mut lines);
        }
        lines
    }

    fn write_lines(&self, node: usize, depth: usize, number: &dyn Fn(usize) -> usize, lines: &mut Vec<Value>) {
        let line = |op: &str, bytes: &[RangeInclusive<u8>], run: &[RangeInclusive<u8>], rule: Option<usize>| {
            let indent = "    ".repeat(depth);
            record! { op: op, indent: indent, bytes: bounds(bytes), run: bounds(run), variant: rule.map(number) }
        };
        for (bytes, next) in &self.0[node].arms {
            // rustc makes one jump of single values, but a chain of branches of ranges.
            let bytes = if depth == 0 { bytes.iter().map(|&byte| byte..=byte).collect_vec() } else { ranges(bytes) };
            match next.map(|next| (next, &self.0[next])) {
                Some((_, last)) if last.arms.is_empty() => lines.push(line("last", &bytes, &last.run, last.rule)),
                Some((next, step)) if depth + 1 < DEEPEST && lines.len() < MOST_LINES => {
                    lines.push(line("step", &bytes, &step.run, None));
                    self.write_lines(next, depth + 1, number, lines);
                    lines.push(line("close", &[], &[], None));
                }
                _ => lines.push(line("end", &bytes, &[], None)),
            }
        }
        lines.push(line("end", &[], &[], self.0[node].rule));
    }
}
