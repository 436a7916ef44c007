//! Strongly connected components (Tarjan, 1972), and the closure built on them that serves every
//! fixed point here (DeRemer and Pennello's *Digraph*). Linear time, and no recursion.

use super::{BitSet, Index, IndexVec, Order};

/// The successors of each node.
pub type Edges<N> = IndexVec<N, Vec<N>>;

/// The components, each after all those that it leads to.
pub fn components<N: Index>(edges: &Edges<N>) -> Vec<Vec<N>> {
    let mut found = Vec::new();
    visit_components(edges, &mut |members| found.push(members.to_vec()));
    found
}

fn visit_components<N: Index>(edges: &Edges<N>, visit: &mut dyn FnMut(&[N])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut lowest = IndexVec::<N, usize>::filled(UNSEEN, edges.len());
    let mut open = Vec::new();
    // Each entry is a node, its height on `open`, and how many of its edges were followed.
    let mut path: Vec<(N, usize, usize)> = Vec::new();
    for root in edges.ids() {
        if lowest[root] != UNSEEN {
            continue;
        }
        open.push(root);
        lowest[root] = open.len();
        path.push((root, open.len(), 0));
        while let Some((node, height, followed)) = path.last_mut() {
            match edges[*node].get(*followed) {
                Some(&next) if lowest[next] == UNSEEN => {
                    open.push(next);
                    lowest[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    lowest[*node] = lowest[*node].min(lowest[next]);
                    *followed += 1;
                }
                None => {
                    if lowest[*node] == *height {
                        let component = &open[*height - 1..];
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        visit(component);
                        open.truncate(*height - 1);
                    }
                    path.pop();
                }
            }
        }
    }
}

/// The components that hold a cycle, each sorted.
pub fn cycles<N: Index>(edges: &Edges<N>) -> Vec<Vec<N>> {
    let mut cycles = components(edges);
    cycles.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    cycles.iter_mut().for_each(|members| members.order());
    cycles
}

/// Adds to each node's set the sets of all nodes that it leads to.
pub fn close<N: Index, M: Index>(edges: &Edges<N>, sets: &mut IndexVec<N, BitSet<M>>) {
    visit_components(edges, &mut |component| {
        let mut total = std::mem::replace(&mut sets[component[0]], BitSet::new(0));
        // In a cycle every member is some member's successor, so its own set is included too.
        for &member in component {
            for &next in &edges[member] {
                total.union_with(&sets[next]);
            }
        }
        for &member in &component[1..] {
            sets[member] = total.clone();
        }
        sets[component[0]] = total;
    });
}

/// The nodes that `roots` lead to, themselves included.
pub fn reachable<N: Index, Next: IntoIterator<Item = N>>(
    bound: usize,
    roots: impl IntoIterator<Item = N>,
    mut successors: impl FnMut(N) -> Next,
) -> BitSet<N> {
    let mut seen = BitSet::new(bound);
    let mut pending: Vec<N> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
    while let Some(node) = pending.pop() {
        pending.extend(successors(node).into_iter().filter(|&next| seen.insert(next)));
    }
    seen
}

/// The heads that hold, where a clause's head holds once all of its body does (Horn clauses).
pub fn satisfiable<N: Index>(bound: usize, clauses: &[(N, Vec<N>)]) -> BitSet<N> {
    let mut waiting: Vec<usize> = clauses.iter().map(|(_, body)| body.len()).collect();
    let mut users = IndexVec::<N, Vec<usize>>::filled(Vec::new(), bound);
    for (clause, (_, body)) in clauses.iter().enumerate() {
        body.iter().for_each(|&needed| users[needed].push(clause));
    }
    let facts = clauses.iter().filter(|(_, body)| body.is_empty()).map(|&(head, _)| head);
    reachable(bound, facts, |held| {
        let mut completed = Vec::new();
        for &clause in &users[held] {
            waiting[clause] -= 1;
            if waiting[clause] == 0 {
                completed.push(clauses[clause].0);
            }
        }
        completed
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closure_equals_reachability_on_random_graphs() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let size = random.usize(1..12);
            let edges: Edges<usize> =
                (0..size).map(|_| (0..random.usize(..3)).map(|_| random.usize(..size)).collect()).collect();
            let mut sets = edges.ids().map(|node| BitSet::of(size, [node])).collect();
            close(&edges, &mut sets);
            for node in edges.ids() {
                assert_eq!(sets[node], reachable(size, [node], |from| edges[from].clone()));
            }
        }
    }

    #[test]
    fn a_long_cycle_needs_no_deep_stack() {
        let edges: Edges<usize> = (0..200_000).map(|node| vec![(node + 1) % 200_000]).collect();
        assert_eq!(cycles(&edges).iter().map(Vec::len).collect::<Vec<_>>(), [200_000]);
    }
}
