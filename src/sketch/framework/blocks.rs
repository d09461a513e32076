//! The block-triangular form of a square system: which unknowns must be found together.

use std::collections::VecDeque;

/// Nodes that are fixed by some rows, once the blocks before it are known.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Block {
    pub nodes: Vec<usize>,
    pub rows: Vec<usize>,
}

/// The blocks in an order in which they can be solved. Each node needs `needs[node]` rows, and
/// `rows[row]` lists the nodes that a row speaks of. None unless the rows meet the needs exactly.
pub(super) fn blocks(needs: &[usize], rows: &[Vec<usize>]) -> Option<Vec<Block>> {
    let held = assign(needs, rows)?;
    let leans_on = |held: &Vec<usize>| held.iter().flat_map(|&row| rows[row].clone()).collect();
    let graph: Vec<Vec<usize>> = held.iter().map(leans_on).collect();
    let block = |mut nodes: Vec<usize>| {
        let mut rows: Vec<usize> = nodes.iter().flat_map(|&node| held[node].clone()).collect();
        nodes.sort_unstable();
        rows.sort_unstable();
        Block { nodes, rows }
    };
    Some(strong_components(&graph).into_iter().map(block).filter(|b| !b.rows.is_empty()).collect())
}

/// Gives each row to one of its nodes, passing other rows along to make room.
fn assign(needs: &[usize], rows: &[Vec<usize>]) -> Option<Vec<Vec<usize>>> {
    let mut held: Vec<Vec<usize>> = vec![Vec::new(); needs.len()];
    let mut holder: Vec<Option<usize>> = vec![None; rows.len()];
    // For each node, the newcomer whose search last came by, and the row that it came through.
    let mut came: Vec<Option<(usize, usize)>> = vec![None; needs.len()];
    for newcomer in 0..rows.len() {
        let mut queue = VecDeque::from([newcomer]);
        let mut node = 'search: loop {
            let row = queue.pop_front()?;
            for &node in &rows[row] {
                if came[node].is_none_or(|(search, _)| search != newcomer) {
                    came[node] = Some((newcomer, row));
                    if held[node].len() < needs[node] {
                        break 'search node;
                    }
                    queue.extend(&held[node]);
                }
            }
        };
        loop {
            let (_, row) = came[node]?;
            held[node].push(row);
            let Some(before) = holder[row].replace(node) else { break };
            held[before].retain(|&other| other != row);
            node = before;
        }
    }
    (needs.iter().sum::<usize>() == rows.len()).then_some(held)
}

/// Kosaraju's method. A component comes after all that it has edges to.
fn strong_components(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (from, targets) in graph.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    let mut seen = vec![false; graph.len()];
    let finished: Vec<usize> =
        (0..graph.len()).rev().flat_map(|root| post_order(&reversed, root, &mut seen)).collect();
    seen.fill(false);
    let components = finished.into_iter().rev().map(|root| post_order(graph, root, &mut seen));
    components.filter(|component| !component.is_empty()).collect()
}

fn post_order(graph: &[Vec<usize>], root: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        stack.push((root, graph[root].iter()));
    }
    while let Some((node, targets)) = stack.last_mut() {
        match targets.find(|&&to| !seen[to]) {
            Some(&to) => {
                seen[to] = true;
                stack.push((to, graph[to].iter()));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order
}
