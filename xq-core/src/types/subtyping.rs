//! The subtype relation.

use std::slice;

use super::{
    AtomicType, FunctionType, ItemType, JNodeKey, MapType, NamedNodeType, NodeType, Occurrence,
    RecordType, SchemaType, SequenceType,
};
use crate::NameTest;

const STRING: ItemType = ItemType::Atomic(AtomicType::String);
const ANY_ATOMIC: ItemType = ItemType::Atomic(AtomicType::AnyAtomic);
const ANY_MAP: MapType = MapType { key: ANY_ATOMIC, value: SequenceType::ANY };
const NODE_KINDS: [NodeType; 7] = [
    NodeType::Document(None),
    NodeType::Element(&NamedNodeType::ANY),
    NodeType::Attribute(&NamedNodeType::ANY),
    NodeType::Text,
    NodeType::Comment,
    NodeType::ProcessingInstruction(None),
    NodeType::Namespace,
];

impl SequenceType {
    /// Whether this is `item()*`, which every value matches.
    #[inline]
    pub const fn is_any(&self) -> bool {
        matches!((&self.item, self.occurrence), (ItemType::Item, Occurrence::ZeroOrMore))
    }

    /// Whether every instance of this type is, by the specification's rules, one of `other`.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        Judge::default().sequence(self, other)
    }

    /// Whether no instance has an item.
    fn holds_no_item(&self) -> bool {
        self.occurrence == Occurrence::Zero
            || matches!(self.item, ItemType::Atomic(AtomicType::Error))
    }
}

impl ItemType {
    /// Whether every instance of this type is, by the specification's rules, one of `other`.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        Judge::default().item(self, other)
    }
}

impl RecordType {
    /// Whether every instance of this type is one of `other`.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        Judge::default().record(self, other)
    }
}

impl FunctionType {
    /// Whether a function with this signature is an instance of the type.
    pub fn accepts(&self, parameters: &[SequenceType], result: &SequenceType) -> bool {
        Judge::default().signature(parameters, result, self)
    }
}

/// One judgement, with the pairs of record types under comparison, which may recur.
#[derive(Default)]
struct Judge {
    open: Vec<(*const RecordType, *const RecordType)>,
}

impl Judge {
    fn sequence(&mut self, sub: &SequenceType, sup: &SequenceType) -> bool {
        if sub.occurrence.allows_empty() && !sup.occurrence.allows_empty() {
            return false;
        }
        sub.holds_no_item()
            || !sup.holds_no_item()
                && (sup.occurrence.allows_many() || !sub.occurrence.allows_many())
                && self.item(&sub.item, &sup.item)
    }

    /// Splits `sub` into its alternatives, each of which must fit an alternative of `sup`.
    fn item(&mut self, sub: &ItemType, sup: &ItemType) -> bool {
        use AtomicType::{AnyAtomic, Decimal, Double, Error, Float, Numeric};
        if self.indivisible(sub, sup) {
            return true;
        }
        let mut fits = |alternative: ItemType| self.item(&alternative, sup);
        match *sub {
            ItemType::Choice(alternatives) => alternatives.iter().copied().all(fits),
            _ if !matches!(sup, ItemType::Choice(_)) => false,
            ItemType::Item => {
                [ItemType::GNode, ANY_ATOMIC, ItemType::Function(None)].into_iter().all(fits)
            }
            ItemType::GNode => {
                fits(ItemType::Node(NodeType::Any))
                    && fits(ItemType::JNode(JNodeKey::Any, &SequenceType::ANY))
            }
            ItemType::Node(NodeType::Any) => NODE_KINDS.map(ItemType::Node).into_iter().all(fits),
            ItemType::Atomic(Numeric) => {
                [Double, Float, Decimal].map(ItemType::Atomic).into_iter().all(fits)
            }
            ItemType::Atomic(AnyAtomic) => (AtomicType::ALL.iter())
                .filter(|atomic| !matches!(atomic, AnyAtomic | Numeric | Error))
                .all(|&atomic| fits(ItemType::Atomic(atomic))),
            ItemType::Enumeration(values) if values.len() > 1 => {
                values.iter().all(|value| fits(ItemType::Enumeration(slice::from_ref(value))))
            }
            ItemType::Node(
                node @ (NodeType::Element(named)
                | NodeType::Attribute(named)
                | NodeType::Document(Some(named))),
            ) => named.names.iter().all(|name| {
                let one = NamedNodeType { names: slice::from_ref(name), ..*named };
                any_alternative(sup, &mut |sup| named_node_fits(node, &one, sup))
            }),
            _ => false,
        }
    }

    /// Whether the whole of `sub` fits one alternative of `sup`.
    fn indivisible(&mut self, sub: &ItemType, sup: &ItemType) -> bool {
        use ItemType::{Array, Atomic, Enumeration, Function, GNode, JNode, Map, Node, Record};
        match (*sub, *sup) {
            (Atomic(AtomicType::Error), _) | (_, ItemType::Item) => true,
            (ItemType::Choice(_), _) => false,
            (_, ItemType::Choice(alternatives)) => {
                alternatives.iter().any(|alternative| self.indivisible(sub, alternative))
            }
            (Atomic(sub), Atomic(sup)) => sub.derives_from(sup),
            (Enumeration(_), Atomic(sup)) => AtomicType::String.derives_from(sup),
            (Enumeration(sub), Enumeration(sup)) => sub.iter().all(|value| sup.contains(value)),
            (GNode | Node(_) | JNode(..), GNode) | (Node(_), Node(NodeType::Any)) => true,
            (Node(node), Node(other)) => match (node, other) {
                (NodeType::Document(_), NodeType::Document(None))
                | (NodeType::ProcessingInstruction(_), NodeType::ProcessingInstruction(None)) => {
                    true
                }
                (
                    NodeType::Element(named)
                    | NodeType::Attribute(named)
                    | NodeType::Document(Some(named)),
                    _,
                ) => named_node_fits(node, named, sup),
                _ => node == other,
            },
            (JNode(key, value), JNode(other_key, other_value)) => {
                (other_key == JNodeKey::Any || key == other_key)
                    && self.sequence(value, other_value)
            }
            (Function(_) | Map(_) | Array(_) | Record(_), Function(None))
            | (Map(_) | Record(_), Map(None))
            | (Record(None), Record(None)) => true,
            (Function(Some(sub)), Function(Some(sup))) => {
                self.signature(sub.parameters, &sub.result, sup)
            }
            (Array(member), Array(other)) => self.sequence(
                member.unwrap_or(&SequenceType::ANY),
                other.unwrap_or(&SequenceType::ANY),
            ),
            (Array(member), Function(Some(sup))) => {
                let position = SequenceType::new(Atomic(AtomicType::Integer), Occurrence::One);
                self.signature(&[position], member.unwrap_or(&SequenceType::ANY), sup)
            }
            (Map(_) | Record(_), Map(Some(sup))) => self.entries(sub, &sup.key, &sup.value),
            (Map(_) | Record(_), Function(Some(sup))) => {
                let key = SequenceType::new(ANY_ATOMIC, Occurrence::One);
                self.signature(&[key], &SequenceType::EMPTY, sup)
                    && self.entries(sub, &ANY_ATOMIC, &sup.result)
            }
            (Record(Some(record)), Record(None)) => !record.structural,
            (Record(Some(sub)), Record(Some(sup))) => self.record(sub, sup),
            _ => false,
        }
    }

    fn signature(
        &mut self,
        parameters: &[SequenceType],
        result: &SequenceType,
        sup: &FunctionType,
    ) -> bool {
        parameters.len() == sup.parameters.len()
            && self.sequence(result, &sup.result)
            && sup.parameters.iter().zip(parameters).all(|(wanted, own)| self.sequence(wanted, own))
    }

    /// Whether the keys and values of a map or record type have these types.
    fn entries(&mut self, sub: &ItemType, key: &ItemType, value: &SequenceType) -> bool {
        match *sub {
            ItemType::Record(Some(record)) if !record.extensible => {
                self.item(&STRING, key)
                    && record.fields().iter().all(|field| self.sequence(&field.value, value))
            }
            ItemType::Record(None) => self.item(&STRING, key) && value.is_any(),
            ItemType::Map(Some(map)) => {
                self.item(&map.key, key) && self.sequence(&map.value, value)
            }
            _ => self.item(&ANY_MAP.key, key) && self.sequence(&ANY_MAP.value, value),
        }
    }

    fn record(&mut self, sub: &RecordType, sup: &RecordType) -> bool {
        if std::ptr::eq(sub, sup) || sub.name.is_some() && sub == sup {
            return true;
        }
        // Recursive types are related only by name, and a shape alone gives no annotation.
        let pair = (&raw const *sub, &raw const *sup);
        if self.open.contains(&pair) || sub.structural && !sup.structural {
            return false;
        }
        self.open.push(pair);
        let fits = self.fields(sub, sup);
        self.open.pop();
        fits
    }

    fn fields(&mut self, sub: &RecordType, sup: &RecordType) -> bool {
        let closed =
            !sub.extensible && sub.fields().iter().all(|own| sup.field(own.name).is_some());
        (closed || sup.extensible)
            && sup.fields().iter().all(|wanted| match sub.field(wanted.name) {
                Some(own) => {
                    (wanted.optional || !own.optional) && self.sequence(&own.value, &wanted.value)
                }
                None if sup.structural => {
                    wanted.optional && (!sub.extensible || wanted.value.is_any())
                }
                None => wanted.value.occurrence.allows_empty(),
            })
    }
}

fn any_alternative(choice: &ItemType, test: &mut dyn FnMut(&ItemType) -> bool) -> bool {
    match choice {
        ItemType::Choice(alternatives) => {
            alternatives.iter().any(|alternative| any_alternative(alternative, test))
        }
        _ => test(choice),
    }
}

/// Whether the nodes of this kind that `sub` describes are instances of `sup`.
fn named_node_fits(kind: NodeType, sub: &NamedNodeType, sup: &ItemType) -> bool {
    let (sup, widest) = match (kind, *sup) {
        (NodeType::Element(_), ItemType::Node(NodeType::Element(sup)))
        | (NodeType::Document(_), ItemType::Node(NodeType::Document(Some(sup)))) => {
            (sup, (SchemaType::Any, true))
        }
        (NodeType::Attribute(_), ItemType::Node(NodeType::Attribute(sup))) => {
            (sup, (SchemaType::Atomic(AtomicType::AnyAtomic), false))
        }
        _ => return false,
    };
    let content = |named: &NamedNodeType| {
        named.annotation.map_or(widest, |annotation| (annotation, named.nillable))
    };
    let ((annotation, nillable), (wanted, may_be_nil)) = (content(sub), content(sup));
    let covers = |wide: &NameTest, narrow: &NameTest| {
        (wide.namespace.is_none() || wide.namespace == narrow.namespace)
            && (wide.local.is_none() || wide.local == narrow.local)
    };
    sub.names.iter().all(|narrow| sup.names.iter().any(|wide| covers(wide, narrow)))
        && ((wanted, may_be_nil) == widest
            || annotation.derives_from(wanted) && (may_be_nil || !nillable))
}
