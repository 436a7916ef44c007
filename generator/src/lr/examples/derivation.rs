//! A derivation tree with a mark where the conflict is, and its drawing.

use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Symbol};
use crate::lr::Item;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Leaf(Symbol),
    /// Children by their place in [`Derivation::nodes`]. The mark may be among them.
    Rule(RuleId, Vec<usize>),
    Mark,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub nodes: Vec<Node>,
    pub root: usize,
}

impl Derivation {
    /// The item's rule, with the mark at its dot. Also gives the leaves after the mark.
    pub(super) fn new(grammar: &Grammar, item: Item) -> (Self, Vec<usize>) {
        let mut derivation = Self { nodes: vec![Node::Mark], root: 0 };
        let mut children = derivation.add_leaves(&grammar.rules[item.rule].rhs);
        let after = children[item.dot as usize..].to_vec();
        children.insert(item.dot as usize, 0);
        derivation.set_root(item.rule, children);
        (derivation, after)
    }

    fn add_leaves(&mut self, symbols: &[Symbol]) -> Vec<usize> {
        let first = self.nodes.len();
        self.nodes.push_all(symbols.iter().copied().map(Node::Leaf));
        (first..self.nodes.len()).collect_vec()
    }

    fn set_root(&mut self, rule: RuleId, children: Vec<usize>) {
        self.root = self.nodes.len();
        self.nodes.push(Node::Rule(rule, children));
    }

    /// Puts the whole tree at the dot of `parent`, and gives the new leaves after it.
    pub(super) fn ascend(&mut self, grammar: &Grammar, parent: Item) -> Vec<usize> {
        let before = self.add_leaves(&grammar.rules[parent.rule].rhs[..parent.dot as usize]);
        let after = self.add_leaves(&parent.rest(grammar)[1..]);
        self.set_root(parent.rule, [&before[..], &[self.root], &after].concat());
        after
    }

    /// Applies a rule at a leaf, and gives the new leaves.
    pub(super) fn expand(&mut self, grammar: &Grammar, leaf: usize, rule: RuleId) -> Vec<usize> {
        let children = self.add_leaves(&grammar.rules[rule].rhs);
        self.nodes[leaf] = Node::Rule(rule, children.clone());
        children
    }

    /// What it derives, with `None` for the mark.
    pub fn leaves(&self) -> Vec<Option<Symbol>> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self.root]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Leaf(symbol) => leaves.push(Some(*symbol)),
                Node::Mark => leaves.push(None),
                Node::Rule(_, children) => pending.extend(children.iter().rev()),
            }
        }
        leaves
    }

    pub fn root_symbol(&self, grammar: &Grammar) -> NonterminalId {
        if let Node::Rule(rule, _) = self.nodes[self.root] { grammar.rules[rule].lhs } else { NonterminalId::ACCEPT }
    }

    /// The leaves on one line.
    pub fn sentence(&self, grammar: &Grammar) -> String {
        self.leaves()
            .iter()
            .filter_map(|leaf| leaf.map_or(Some("•"), |symbol| grammar.shown_name(symbol)))
            .collect_vec()
            .join(" ")
    }

    /// The leaves, and under them a bracket for each rule:
    ///
    /// ```text
    /// e '+' e • '*' e
    /// └── e ──┘     │
    /// └───── e ─────┘
    /// ```
    pub fn draw(&self, grammar: &Grammar) -> String {
        const MOST_NODES: usize = 400;
        if self.nodes.len() > MOST_NODES {
            return self.sentence(grammar);
        }
        let mut drawing = Drawing::default();
        self.lay_out(grammar, self.root, &mut drawing);
        drawing.render()
    }

    /// Returns the node's height. Its depth is bounded by the check in [`Self::draw`].
    fn lay_out(&self, grammar: &Grammar, node: usize, drawing: &mut Drawing) -> usize {
        let name = |rule: RuleId| {
            let lhs =
                Some(grammar.rules[rule].lhs).filter(|&lhs| grammar.nonterminals[lhs].origin != Origin::Suffix)?;
            grammar.shown_name(Symbol::Nonterminal(lhs))
        };
        let (rule, mut children) = match &self.nodes[node] {
            Node::Rule(rule, children) => (*rule, children),
            other => {
                let word = if let Node::Leaf(symbol) = other { grammar.shown_name(*symbol) } else { Some("•") };
                drawing.words.push_all(word.map(|word| (word.to_owned(), word.chars().count())));
                return 0;
            }
        };
        // A chain of rules of one symbol gets one bracket, with its two ends.
        let mut chain = Vec::from_iter(name(rule));
        while let [only] = children[..]
            && let Node::Rule(inner, grandchildren) = &self.nodes[only]
        {
            chain.push_all(name(*inner));
            children = grandchildren;
        }
        chain.dedup_by(|inner, outer| inner == outer && inner.ends_with(['*', '>']));
        let first = drawing.words.len();
        drawing
            .words
            .push_all(children.iter().all(|&child| self.nodes[child] == Node::Mark).then(|| ("ε".to_owned(), 1)));
        let height = children.iter().map(|&child| self.lay_out(grammar, child, drawing)).max().unwrap_or(0);
        let label = match chain[..] {
            [] => return height,
            [outer, _, _, .., inner] => format!("{inner} → … → {outer}"),
            _ => chain.into_iter().rev().collect_vec().join(" → "),
        };
        drawing.add_bracket(first, label, height);
        height + 1
    }
}

/// Lowers both roots while they are the same rule, with nothing expanded beside the way to the mark.
pub(super) fn drop_shared_context(first: &mut Derivation, second: &mut Derivation) {
    let only_branch = |derivation: &Derivation| {
        let Node::Rule(rule, children) = &derivation.nodes[derivation.root] else { return None };
        let mut branches =
            children.iter().enumerate().filter(|&(_, &child)| !matches!(derivation.nodes[child], Node::Leaf(_)));
        let (position, &child) = branches.next().filter(|_| branches.next().is_none())?;
        // The token after the mark has to stay in view.
        let lower = Derivation { nodes: derivation.nodes.clone(), root: child };
        (child != 0 && lower.leaves().last() != Some(&None)).then_some(((*rule, position), child))
    };
    const MOST_LEVELS: usize = 200;
    for _ in 0..MOST_LEVELS {
        match (only_branch(first), only_branch(second)) {
            (Some((step, lower_first)), Some((same, lower_second))) if step == same => {
                (first.root, second.root) = (lower_first, lower_second)
            }
            _ => return,
        }
    }
}

#[derive(Default)]
struct Drawing {
    /// Each with the width that it is given.
    words: Vec<(String, usize)>,
    /// The words that each covers, its label and its line.
    brackets: Vec<(std::ops::Range<usize>, String, usize)>,
}

impl Drawing {
    /// Over the words from `first` on, the last of which is widened if the label needs room.
    fn add_bracket(&mut self, first: usize, label: String, line: usize) {
        let width = self.words[first..].iter().map(|(_, width)| width + 1).sum::<usize>().saturating_sub(1);
        if let Some((_, last)) = self.words[first..].last_mut() {
            *last += (label.chars().count() + "└  ┘".chars().count()).saturating_sub(width);
            self.brackets.push((first..self.words.len(), label, line));
        }
    }

    fn render(&self) -> String {
        let column = |word: usize| self.words[..word].iter().map(|(_, width)| width + 1).sum::<usize>();
        let line_count = self.brackets.iter().map(|(.., line)| line + 1).max().unwrap_or(0);
        let mut lines = vec![vec![' '; column(self.words.len())]; line_count];
        for (words, label, line) in &self.brackets {
            let (left, right) = (column(words.start), column(words.end) - 2);
            let text = format!("└{:─^1$}┘", format!(" {label} "), right - left - 1);
            lines[*line].splice(left..=right, text.chars());
            for (above, side) in (0..*line).concat_map(|above| [(above, left), (above, right)]) {
                if lines[above][side] == ' ' {
                    lines[above][side] = '│';
                }
            }
        }
        let words: String = self.words.iter().map(|(word, width)| format!("{word:width$} ")).collect();
        [words]
            .into_iter()
            .chain(lines.into_iter().map(String::from_iter))
            .map(|line| line.trim_end().to_owned())
            .collect_vec()
            .join("\n")
    }
}
