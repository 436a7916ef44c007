//! Takes one token on every stack of a graph.
//!
//! Reductions make new nodes, one for each state, and these can gain edges until the token is shifted. Each path has to
//! be reduced exactly once, or an ambiguity would be missed or made up. So edges are numbered, and a path is reduced at
//! the turn of its newest edge. With empty rules that edge need not be the path's first, which is the case that
//! Nozohoor-Farshi added to Tomita's algorithm.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::graph::{Graph, Label};
use crate::order::sort_few;
use crate::tables::{GlrTables, LrAction, LrTables, TokenKind};

/// Is told the derivations.
pub(crate) trait Derivations {
    /// The label of the token that is being taken.
    fn token(&mut self) -> Label {
        Label::default()
    }

    /// A new symbol that ends before the token, and leads to `state`. `children` are in reverse.
    fn derive(&mut self, _state: usize, _rule: usize, _children: &[Label]) -> Label {
        Label::default()
    }

    /// One more way to derive such a symbol.
    fn derive_again(&mut self, _symbol: Label, _rule: usize, _children: &[Label]) {}
}

impl Derivations for () {}

/// The steps that may be taken were used up.
pub(crate) struct TooMuchWork;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    /// In the graph.
    Old(usize),
    New(usize),
}

struct NewNode {
    state: usize,
    newest_edge: Option<usize>,
    edge_count: usize,
    /// Where it goes in the graph, if some stack through it takes the token.
    place: Option<usize>,
}

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: Node,
    label: Label,
    /// The one before it from the same node.
    older: Option<usize>,
}

/// A node on the path that is being followed.
struct Visit {
    node: Node,
    /// Its next edge: a number among those of an old node, or among all new edges.
    next: Option<usize>,
    /// Whether the path still has to take the edge whose turn it is.
    lacks_edge: bool,
}

/// Kept from token to token for its allocations.
#[derive(Default)]
pub(crate) struct Level {
    /// The nodes that took the last token.
    pub tops: Vec<usize>,
    nodes: Vec<NewNode>,
    edges: Vec<Edge>,
    /// The edges of the nodes that have many, by their two ends.
    index: BTreeMap<(usize, Node), usize>,
    /// Whether any edge joins two new nodes, as only an empty symbol does.
    has_empty_edges: bool,
    /// Each state that the token leads to, with the node that it leads there from.
    shifts: Vec<(usize, Node)>,
    visits: Vec<Visit>,
    labels: Vec<Label>,
    laid_out: Vec<(usize, Label)>,
}

/// The work on one token.
struct Turn<'a, 'g, D> {
    level: &'a mut Level,
    tables: &'a GlrTables,
    graph: &'a mut Graph<'g>,
    token: TokenKind,
    derivations: &'a mut D,
}

impl Level {
    /// Makes `tops` the nodes that have taken the token. There are none if it does not fit.
    pub fn take(
        &mut self,
        tables: &GlrTables,
        graph: &mut Graph,
        token: TokenKind,
        derivations: &mut impl Derivations,
    ) -> Result<(), TooMuchWork> {
        self.nodes.clear();
        self.edges.clear();
        self.index.clear();
        self.shifts.clear();
        self.has_empty_edges = false;
        let mut turn = Turn { level: self, tables, graph, token, derivations };
        turn.reduce_all()?;
        turn.shift();
        Ok(())
    }

    /// The node at the top, if only one stack is left.
    pub fn only_stack(&self, graph: &Graph) -> Option<usize> {
        self.tops.first().copied().filter(|&top| self.tops.len() == 1 && graph.is_plain(top))
    }

    fn edges_of(&self, node: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(self.nodes[node].newest_edge, |&edge| self.edges[edge].older)
    }
}

impl<D: Derivations> Turn<'_, '_, D> {
    /// Up to this many edges of a node are searched one by one.
    const FEW_EDGES: usize = 16;

    fn state(&self, node: Node) -> usize {
        match node {
            Node::Old(node) => self.graph.cell(node),
            Node::New(node) => self.level.nodes[node].state,
        }
    }

    fn reduce_all(&mut self) -> Result<(), TooMuchWork> {
        for top in 0..self.level.tops.len() {
            self.enter(Node::Old(self.level.tops[top]))?;
        }
        let (mut node, mut edge) = (0, 0);
        while edge < self.level.edges.len() {
            while node < self.level.nodes.len() {
                self.enter(Node::New(node))?;
                node += 1;
            }
            let from = self.level.edges[edge].from;
            for start in if self.level.has_empty_edges { 0..node } else { from..from + 1 } {
                for action in self.tables.actions(self.level.nodes[start].state, self.token) {
                    if let LrAction::Reduce(rule) = action {
                        self.reduce_paths(Node::New(start), rule, Some(edge))?;
                    }
                }
            }
            edge += 1;
        }
        Ok(())
    }

    /// Does what no later edge can add to.
    fn enter(&mut self, node: Node) -> Result<(), TooMuchWork> {
        for action in self.tables.actions(self.state(node), self.token) {
            match action {
                LrAction::Shift(target) => self.level.shifts.push((target, node)),
                LrAction::Reduce(rule) if self.tables.lr.lengths.get(rule) == 0 => {
                    self.level.labels.clear();
                    self.reduce(rule, node);
                }
                LrAction::Reduce(rule) if matches!(node, Node::Old(_)) => self.reduce_paths(node, rule, None)?,
                LrAction::Reduce(_) => {}
            }
        }
        Ok(())
    }

    /// Reduces by a rule that is not empty, along each path from `start` whose newest edge is `newest`.
    fn reduce_paths(&mut self, start: Node, rule: usize, newest: Option<usize>) -> Result<(), TooMuchWork> {
        let length = self.tables.lr.lengths.get(rule);
        self.level.visits.clear();
        if length > 0 {
            self.visit(start, newest, newest.is_some());
        }
        while let Some(visit) = self.level.visits.last_mut() {
            let Some(number) = visit.next else {
                self.level.visits.pop();
                continue;
            };
            self.graph.steps = self.graph.steps.checked_sub(1).ok_or(TooMuchWork)?;
            let (to, label, lacks_edge) = match visit.node {
                Node::Old(node) => {
                    visit.next = Some(number + 1).filter(|&next| next < self.graph.edge_count(node));
                    let (to, label) = self.graph.edge(node, number);
                    (Node::Old(to), label, false)
                }
                Node::New(_) => {
                    let Edge { to, label, older, .. } = self.level.edges[number];
                    visit.next = older.filter(|_| !visit.lacks_edge || self.level.has_empty_edges);
                    if Some(number) > newest {
                        continue;
                    }
                    (to, label, visit.lacks_edge && Some(number) != newest)
                }
            };
            self.level.labels.truncate(self.level.visits.len() - 1);
            self.level.labels.push(label);
            match to {
                Node::Old(_) if lacks_edge => {}
                _ if self.level.labels.len() < length => self.visit(to, newest, lacks_edge),
                _ if lacks_edge => {}
                _ => self.reduce(rule, to),
            }
        }
        Ok(())
    }

    #[inline]
    fn visit(&mut self, node: Node, newest: Option<usize>, lacks_edge: bool) {
        let next = match node {
            Node::Old(_) => Some(0),
            // Without empty symbols, that edge can only be the path's first.
            Node::New(_) if lacks_edge && !self.level.has_empty_edges => newest,
            Node::New(node) => self.level.nodes[node].newest_edge,
        };
        self.level.visits.push(Visit { node, next, lacks_edge });
    }

    /// Adds the symbol that the rule makes of `labels`, on top of `below`.
    fn reduce(&mut self, rule: usize, below: Node) {
        let state = self.tables.lr.gotos.get(self.tables.lr.heads.get(rule), self.state(below));
        if self.tables.actions(state, self.token).next().is_none() {
            return;
        }
        let level = &mut *self.level;
        let from = level.nodes.iter().position(|node| node.state == state).unwrap_or_else(|| {
            level.nodes.push(NewNode { state, newest_edge: None, edge_count: 0, place: None });
            level.nodes.len() - 1
        });
        let NewNode { newest_edge: older, edge_count, .. } = level.nodes[from];
        let known = match edge_count > Self::FEW_EDGES {
            true => level.index.get(&(from, below)).copied(),
            false => level.edges_of(from).find(|&edge| level.edges[edge].to == below),
        };
        if let Some(edge) = known {
            return self.derivations.derive_again(level.edges[edge].label, rule, &level.labels);
        }
        let (edge, label) = (level.edges.len(), self.derivations.derive(state, rule, &level.labels));
        level.edges.push(Edge { from, to: below, label, older });
        (level.nodes[from].newest_edge, level.nodes[from].edge_count) = (Some(edge), edge_count + 1);
        level.has_empty_edges |= matches!(below, Node::New(_));
        if edge_count >= Self::FEW_EDGES {
            let unlisted = if edge_count == Self::FEW_EDGES { usize::MAX } else { 1 };
            for edge in core::iter::successors(Some(edge), |&edge| level.edges[edge].older).take(unlisted) {
                level.index.insert((from, level.edges[edge].to), edge);
            }
        }
    }

    /// Adds the nodes that take the token to the graph, after the new ones that they stand on.
    fn shift(&mut self) {
        if self.level.shifts.is_empty() {
            return self.level.tops.clear();
        }
        let accepting = self.tables.lr.states + LrTables::ACCEPT;
        if self.level.shifts.iter().any(|&(target, _)| target == accepting) {
            self.level.shifts.retain(|&(target, _)| target == accepting);
        }
        self.place_new_nodes();
        let (Level { tops, nodes, edges, shifts, laid_out, .. }, label) = (&mut *self.level, self.derivations.token());
        let place = |node: Node| match node {
            Node::Old(place) => place,
            Node::New(node) => nodes[node].place.unwrap_or_default(),
        };
        for node in nodes.iter().filter(|node| node.place.is_some()) {
            laid_out.clear();
            let own = core::iter::successors(node.newest_edge, |&edge| edges[edge].older);
            laid_out.extend(own.map(|edge| (place(edges[edge].to), edges[edge].label)));
            laid_out.reverse();
            self.graph.add(node.state, laid_out);
        }
        tops.clear();
        sort_few(shifts);
        for group in shifts.chunk_by(|one, other| one.0 == other.0) {
            laid_out.clear();
            laid_out.extend(group.iter().map(|&(_, from)| (place(from), label)));
            tops.push(self.graph.add(group[0].0, laid_out));
        }
    }

    /// Gives a place to each new node that some stack which takes the token passes through.
    fn place_new_nodes(&mut self) {
        let Level { nodes, edges, shifts, visits, .. } = &mut *self.level;
        let visit = |node| Visit { node, next: None, lacks_edge: false };
        visits.clear();
        visits.extend(shifts.iter().map(|&(_, from)| visit(from)));
        while let Some(Visit { node, .. }) = visits.pop() {
            if let Node::New(node) = node
                && nodes[node].place.replace(0).is_none()
            {
                let own = core::iter::successors(nodes[node].newest_edge, |&edge| edges[edge].older);
                visits.extend(own.map(|edge| edges[edge].to).filter(|to| matches!(to, Node::New(_))).map(visit));
            }
        }
        let mut end = self.graph.len();
        for node in nodes.iter_mut().filter(|node| node.place.is_some()) {
            node.place = Some(end);
            end += 2 + 2 * node.edge_count;
        }
    }
}
