//! Pruning as C4.5 and C5.0 do it, only to show why C5i does not.

use super::build::Fitted;
use super::nodes::{Node, NodeId, Tree};

/// C5.0's default confidence factor.
const CONFIDENCE: f64 = 0.25;

/// The errors to expect of a leaf that is wrong on `errors` of its `runs`: the upper confidence
/// limit of the binomial's rate, times the runs (Quinlan, 1993).
fn expected_errors(runs: u32, errors: u32) -> f64 {
    let (n, e) = (f64::from(runs), f64::from(errors));
    let chance_of_so_few = |rate: f64| -> f64 {
        let ways =
            |k: f64| libm::lgamma(n + 1.0) - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
        let term =
            |k: f64| libm::exp(ways(k) + k * libm::log(rate) + (n - k) * libm::log(1.0 - rate));
        (0..=errors).rev().map(|k| term(f64::from(k))).take_while(|&term| term > 1e-12).sum()
    };
    let (mut low, mut high) = (e / n.max(1.0), 1.0);
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        *(if chance_of_so_few(middle) > CONFIDENCE { &mut low } else { &mut high }) = middle;
    }
    n * high
}

/// Makes a leaf of each subtree that is not expected to do better than one. Also returns how many
/// runs the pruned tree gets wrong.
pub(crate) fn pruned(tree: &Tree, supports: &[u32]) -> (Fitted, u32) {
    let mut classes = vec![[0, 0]; supports.len()];
    let mut expected = vec![0.0; supports.len()];
    let mut is_leaf = vec![true; supports.len()];
    for node in tree.nodes().rev() {
        let at = node.index();
        tree.hit(node).into_iter().for_each(|hit| classes[at][usize::from(hit)] = supports[at]);
        for child in tree.children(node).map(NodeId::index) {
            classes[at] = [0, 1].map(|class| classes[at][class] + classes[child][class]);
        }
        let [misses, hits] = classes[at];
        let as_leaf = expected_errors(misses + hits, misses.min(hits));
        let as_tree: f64 = tree.children(node).map(|child| expected[child.index()]).sum();
        is_leaf[at] = tree.hit(node).is_some() || as_leaf <= as_tree;
        expected[at] = if is_leaf[at] { as_leaf } else { as_tree };
    }
    let mut originals = vec![Tree::ROOT];
    let mut nodes = vec![Node::leaf(None, 0)];
    let (mut supports, mut wrong) = (Vec::new(), 0);
    while let Some(&original) = originals.get(supports.len()) {
        let (id, first, [misses, hits]) =
            (supports.len(), nodes.len() as u32, classes[original.index()]);
        for child in tree.children(original).filter(|_| !is_leaf[original.index()]) {
            let branch =
                tree.branch(child).map(|(_, condition)| (NodeId(id as u32), condition.clone()));
            nodes.push(Node::leaf(branch, tree.length(child) as u32));
            originals.push(child);
        }
        (nodes[id].children, nodes[id].hit) = (first..nodes.len() as u32, hits > misses);
        supports.push(misses + hits);
        wrong += if is_leaf[original.index()] { misses.min(hits) } else { 0 };
    }
    (Fitted { tree: Tree { nodes }, supports }, wrong)
}

#[cfg(test)]
mod tests {
    #[test]
    fn error_rates_are_those_of_quinlans_worked_example() {
        for (runs, rate) in [(6, 0.206), (9, 0.143), (1, 0.750)] {
            assert!((super::expected_errors(runs, 0) / f64::from(runs) - rate).abs() < 1e-3);
        }
        // The exact limit for 1 error in 16 solves (1 - p)^16 + 16p(1 - p)^15 = 0.25.
        let p = super::expected_errors(16, 1) / 16.0;
        assert!(((1.0 - p).powi(16) + 16.0 * p * (1.0 - p).powi(15) - 0.25).abs() < 1e-6);
    }
}
