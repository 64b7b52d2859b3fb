//! What a query cannot reach: each way to take a step against its definition, and extreme shapes.

use xq_core::types::ItemType;
use xq_core::{Axis, NameTest, NodeTest, StaticContext};

use super::{Builder, Event, NameCache, Node, NodeKind, NodeRef, TreeWriter};
use crate::value::{Array, Item, QName, Sequence};

const ANY: NodeTest = NodeTest::Type(ItemType::GNode);

const fn selector(namespace: Option<&'static str>, local: &'static str) -> NodeTest {
    NodeTest::Selector { name: NameTest { namespace, local: Some(local) }, key: None }
}

/// One spelling, two spellings, two namespaces, and a name that is absent.
static NAMES: [NodeTest; 4] = [
    selector(Some(""), "a"),
    selector(Some("urn:u"), "b"),
    selector(None, "c"),
    selector(Some(""), "z"),
];

fn random_document(mut seed: u64, operations: usize) -> Node {
    let mut below = move |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    let names = [
        ("", "", "a"),
        ("p", "urn:u", "b"),
        ("", "", "c"),
        ("q", "urn:u", "b"),
        ("p", "urn:u", "c"),
    ];
    let mut writer = TreeWriter::new();
    let names = names.map(|(prefix, namespace, local)| writer.name(prefix, namespace, local));
    writer.start_document();
    writer.start_element(names[0]);
    writer.namespace("p", "urn:u");
    writer.namespace("q", "urn:u");
    for _ in 0..operations {
        match below(8) {
            0..3 => {
                writer.start_element(names[below(names.len())]);
                for &name in &names[..below(4)] {
                    writer.attribute(name, &below(5).to_string());
                }
            }
            3..6 if writer.depth() > 2 => writer.end(),
            6 => writer.comment("comment"),
            _ => writer.text("text"),
        }
    }
    writer.finish().unwrap()
}

/// Every node but namespace nodes, in document order.
fn all_nodes(node: NodeRef<'_>) -> Vec<NodeRef<'_>> {
    [node].into_iter().chain(node.attributes()).chain(node.children().flat_map(all_nodes)).collect()
}

fn is_on_axis(origin: NodeRef<'_>, axis: Axis, node: NodeRef<'_>) -> bool {
    let is_child =
        |node: NodeRef<'_>| !matches!(node.kind(), NodeKind::Attribute | NodeKind::Namespace);
    let is_above =
        |upper, lower: NodeRef<'_>| lower.ancestors_or_self().skip(1).any(|node| node == upper);
    let is_sibling = is_child(origin) && is_child(node) && node.parent() == origin.parent();
    let or_self = |axis| node == origin || is_on_axis(origin, axis, node);
    match axis {
        Axis::Itself => node == origin,
        Axis::Parent => origin.parent() == Some(node),
        Axis::Child => node.parent() == Some(origin) && is_child(node),
        Axis::Attribute | Axis::Namespace => node.parent() == Some(origin) && !is_child(node),
        Axis::Ancestor => is_above(node, origin),
        Axis::Descendant => is_above(origin, node) && is_child(node),
        Axis::Following => node > origin && is_child(node) && !is_above(origin, node),
        Axis::Preceding => node < origin && is_child(node) && !is_above(node, origin),
        Axis::FollowingSibling => is_sibling && node > origin,
        Axis::PrecedingSibling => is_sibling && node < origin,
        Axis::AncestorOrSelf => or_self(Axis::Ancestor),
        Axis::DescendantOrSelf => or_self(Axis::Descendant),
        Axis::FollowingOrSelf => or_self(Axis::Following),
        Axis::PrecedingOrSelf => or_self(Axis::Preceding),
        Axis::FollowingSiblingOrSelf => or_self(Axis::FollowingSibling),
        Axis::PrecedingSiblingOrSelf => or_self(Axis::PrecedingSibling),
    }
}

#[test]
fn every_axis_follows_its_definition() {
    use Axis::*;
    let axes = [
        [Itself, Parent, Child, Attribute],
        [Ancestor, AncestorOrSelf, Descendant, DescendantOrSelf],
        [Following, FollowingOrSelf, FollowingSibling, FollowingSiblingOrSelf],
        [Preceding, PrecedingOrSelf, PrecedingSibling, PrecedingSiblingOrSelf],
    ];
    for seed in 0..3 {
        let document = random_document(seed, 40);
        let nodes = all_nodes(document.view());
        assert!(nodes.is_sorted_by(|left, right| left < right));
        let namespaces = nodes.iter().flat_map(|node| node.step(Namespace, &ANY));
        for origin in nodes.iter().copied().chain(namespaces) {
            for &axis in axes.as_flattened() {
                let mut expected = nodes.clone();
                expected.push(origin);
                expected.sort();
                expected.dedup();
                expected.retain(|&node| is_on_axis(origin, axis, node));
                if axis.is_reverse() {
                    expected.reverse();
                }
                assert!(origin.step(axis, &ANY).eq(expected), "{axis:?} from {origin:?}");
            }
        }
    }
}

#[test]
fn fast_steps_agree_with_the_general_one_before_and_after_indexing() {
    let documents = [random_document(1, 900), random_document(2, 900)];
    for test in &NAMES {
        let name = NameCache::new(test);
        for node in documents.iter().flat_map(|document| all_nodes(document.view())) {
            assert!(node.children_named(&name).eq(node.step(Axis::Child, test)));
            assert!(node.descendants_named(&name).eq(node.step(Axis::Descendant, test)));
            assert_eq!(
                node.count_descendants_named(&name),
                node.step(Axis::Descendant, test).count()
            );
            assert_eq!(node.attribute_named(&name), node.step(Axis::Attribute, test).next());
        }
    }
    let root = documents[0].view();
    let element = root.children().next().unwrap();
    assert!(root.tree.indexed_elements(element.record().tag, 0..root.end()).is_some());
}

#[test]
fn attribute_lookups_agree_with_a_filter_before_and_after_indexing() {
    let document = random_document(3, 900);
    let top = document.view().children().next().unwrap();
    for (element, attribute) in
        NAMES.iter().flat_map(|element| NAMES.iter().map(move |other| (element, other)))
    {
        let names = (NameCache::new(element), NameCache::new(attribute));
        for origin in [top].into_iter().chain(top.child_elements()) {
            for (axis, value) in
                [(Axis::Child, "1"), (Axis::Descendant, "2"), (Axis::Descendant, "")]
            {
                let expected = origin.step(axis, element).filter(|node| {
                    node.step(Axis::Attribute, attribute).any(|found| found.leaf_text() == value)
                });
                let found =
                    origin.elements_with_attribute(axis == Axis::Child, &names.0, &names.1, value);
                assert!(found.eq(expected));
            }
        }
    }
    let tag = top.root().attributes_of_tree().next().unwrap().record().tag;
    let owners =
        |range, candidates| top.tree.indexed_attribute_owners(tag, "1", range, || candidates);
    let in_part = owners(top.content_start()..top.end(), 0).expect("the searches earned an index");
    owners(0..top.end(), top.end() as usize);
    let in_whole = owners(0..top.end(), 0).expect("the last search earned the whole one");
    let has_value = |&&index: &&u32| {
        top.at(index).attributes().any(|it| it.record().tag == tag && it.leaf_text() == "1")
    };
    let in_whole = in_whole.iter().filter(|&&index| index != top.index());
    assert!(in_part.iter().filter(has_value).eq(in_whole.filter(has_value)));
}

fn build(content: impl FnOnce(&mut Builder) -> crate::Result<()>) -> crate::Result<Node> {
    let mut builder = Builder::new(&StaticContext::DEFAULT);
    builder.start_element(&QName::new("", "", "top"), &[])?;
    content(&mut builder)?;
    builder.end()?;
    builder.finish()
}

#[test]
fn a_copy_has_the_same_nodes_and_bindings() {
    let describe = |top: NodeRef<'_>| -> Vec<String> {
        let line = |node: NodeRef<'_>| {
            let siblings =
                node.step(Axis::PrecedingSibling, &ANY).count() * usize::from(node != top);
            format!(
                "{node:?} {siblings} {:?} {:?}",
                node.string_value(),
                node.in_scope_namespaces()
            )
        };
        all_nodes(top).into_iter().map(line).collect()
    };
    let text = random_document(4, 120).to_string();
    let document = crate::Document::parse(text).unwrap();
    for original in
        all_nodes(document.view()).into_iter().filter(|node| node.kind() == NodeKind::Element)
    {
        let copy = build(|builder| builder.node(original)).unwrap();
        assert_eq!(describe(copy.view().children().next().unwrap()), describe(original));
    }
}

#[test]
fn deep_trees_are_built_copied_walked_and_dropped() {
    const DEPTH: usize = 100_000;
    let name = QName::new("p", "urn:u", "e");
    let deep = build(|builder| {
        (0..DEPTH).try_for_each(|_| builder.start_element(&name, &[]))?;
        builder.text("bottom")?;
        (0..DEPTH).try_for_each(|_| builder.end())
    })
    .unwrap();
    let copy = build(|builder| builder.node(deep.view())).unwrap();
    assert_eq!(copy.string_value(), "bottom");
    assert_eq!(
        copy.view().walk().filter(|event| matches!(event, Event::End(_))).count(),
        DEPTH + 2
    );

    let nested =
        (0..DEPTH).fold(Item::from(1), |inner, _| Array::from(vec![Sequence::from(inner)]).into());
    assert_eq!(Node::unfold(&nested).unwrap().view().step(Axis::Descendant, &ANY).count(), DEPTH);
    assert_eq!(build(|builder| builder.item(&nested)).unwrap().string_value(), "1");
}

#[test]
fn an_element_takes_very_many_attributes_whose_prefixes_clash() {
    const WIDTH: usize = 100_000;
    let attributes = |builder: &mut Builder| {
        (0..WIDTH).try_for_each(|number| {
            builder.attribute(&QName::new("p", &format!("urn:{number}"), "a"), "")
        })
    };
    let wide = build(attributes).unwrap();
    let copy = build(|builder| builder.node(wide.view())).unwrap();
    let element = copy.view().children().next().unwrap();
    let bindings: foldhash::HashMap<_, _> = element.in_scope_namespaces().into_iter().collect();
    assert_eq!((element.attributes().count(), bindings.len()), (WIDTH, WIDTH));
    assert!(
        element.attributes().all(|attribute| bindings[attribute.prefix()] == attribute.namespace())
    );

    let repeated = build(|builder| {
        attributes(builder)?;
        builder.attribute(&QName::new("q", "urn:7", "a"), "")
    });
    assert_eq!(repeated.unwrap_err().code().local_name(), "XQDY0025");
}
