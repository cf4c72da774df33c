//! A label of several items as a chain of steps that take one each.

/// The steps from `from` to `to`, through a `fresh` node between each two. An empty label is one
/// step that takes nothing.
pub(crate) fn chain<Node: Copy, Item: Copy>(
    mut from: Node,
    label: &[Item],
    to: Node,
    mut fresh: impl FnMut() -> Node,
) -> impl Iterator<Item = (Node, Option<Item>, Node)> {
    (0..label.len().max(1)).map(move |place| {
        let next = if place + 1 < label.len() { fresh() } else { to };
        (std::mem::replace(&mut from, next), label.get(place).copied(), next)
    })
}
