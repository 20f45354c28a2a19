//! Strongly connected components, for ordering constants and grouping recursive functions.

/// Visits the components of the graph on `0..count`, each after every component that it points to,
/// and otherwise in the order of `roots`. This is Tarjan's algorithm with a stack of its own, so a
/// path of any length is fine.
pub fn visit_components<'a>(
    count: usize,
    roots: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> &'a [u32],
    mut visit: impl FnMut(&[u32]),
) {
    const UNSEEN: usize = usize::MAX;
    const PLACED: usize = usize::MAX - 1;
    // For a node on `open`: the lowest position there that it is known to reach.
    let mut lowest = vec![UNSEEN; count];
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        let mut next = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
                open.push(node as u32);
            }
            let Some((node, position, edge)) = path.last_mut() else { break };
            match edges(*node).get(*edge).map(|&target| target as usize) {
                Some(target) if lowest[target] == UNSEEN => next = Some(target),
                Some(target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *edge += 1;
                }
                None => {
                    if lowest[*node] == *position {
                        let component = &mut open[*position..];
                        component.iter().for_each(|&member| lowest[member as usize] = PLACED);
                        component.sort_unstable();
                        visit(component);
                        open.truncate(*position);
                    }
                    path.pop();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::visit_components;

    #[test]
    fn a_cycle_is_one_component_and_comes_after_what_it_needs() {
        let edges: [&[u32]; 5] = [&[2], &[], &[3, 4], &[0], &[4]];
        let mut found = Vec::new();
        visit_components(5, 0..5, |node| edges[node], |component| found.push(component.to_vec()));
        assert_eq!(found, [vec![4], vec![0, 2, 3], vec![1]]);
    }
}
