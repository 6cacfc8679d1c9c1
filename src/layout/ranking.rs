//! Gives each node of a directed graph a layer.

/// Each edge leads to a later layer, except for a few that close cycles.
pub fn flow_layers(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); nodes];
    for &(from, to) in edges {
        successors[from].push(to);
    }
    by_flow(&successors)
}

/// The nodes as a depth-first search from the sources finishes them. An edge to a node that
/// finishes later closes a cycle.
fn finishing_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let nodes = successors.len();
    let (mut is_entered, mut is_seen) = (vec![false; nodes], vec![false; nodes]);
    for &to in successors.iter().flatten() {
        is_entered[to] = true;
    }
    let mut order = Vec::new();
    for root in (0..nodes).filter(|&node| !is_entered[node]).chain(0..nodes) {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let mut path = vec![(root, successors[root].iter())];
        while let Some((node, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !is_seen[next]) {
                is_seen[next] = true;
                path.push((next, successors[next].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

/// As early as can be; then a node with more edges out than in moves up to its successors.
fn by_flow(successors: &[Vec<usize>]) -> Vec<usize> {
    let (order, nodes) = (finishing_order(successors), successors.len());
    let (mut turn, mut layers, mut entries) = (vec![0; nodes], vec![0; nodes], vec![0; nodes]);
    for (index, &node) in order.iter().enumerate() {
        turn[node] = index;
    }
    let onward = |node: usize| {
        let turn = &turn;
        successors[node].iter().copied().filter(move |&next| turn[next] < turn[node])
    };
    for &node in order.iter().rev() {
        for next in onward(node) {
            layers[next] = layers[next].max(layers[node] + 1);
            entries[next] += 1;
        }
    }
    for &node in &order {
        if onward(node).count() > entries[node] {
            layers[node] = onward(node).map(|next| layers[next] - 1).min().unwrap_or(0);
        }
    }
    layers
}
