//! Sequence types as Rust constants.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use xq_core::types::{
    Field, ItemType, JNodeKey, NamedNodeType, NodeType, RecordType, SchemaType, SequenceType,
    built_in,
};

use super::constants::optional;
use super::{Constants, variant};

impl Constants {
    pub fn sequence_type(&mut self, sequence: &SequenceType) -> Ident {
        let value = self.spell_sequence_type(sequence);
        self.define("TYPE", quote!(SequenceType), value)
    }

    pub fn node_type(&mut self, node: &NodeType) -> Ident {
        self.define("NODE_TYPE", quote!(NodeType), spell_node_type(node))
    }

    pub fn spell_sequence_type(&mut self, sequence: &SequenceType) -> TokenStream {
        if sequence.is_any() {
            return quote!(SequenceType::ANY);
        }
        let (item, occurrence) =
            (self.spell_item_type(&sequence.item), variant(sequence.occurrence));
        quote!(SequenceType { item: #item, occurrence: Occurrence::#occurrence })
    }

    pub(super) fn spell_item_type(&mut self, item: &ItemType) -> TokenStream {
        let variant = match *item {
            ItemType::Item => quote!(Item),
            ItemType::GNode => quote!(GNode),
            ItemType::Atomic(atomic) => {
                let atomic = variant(atomic);
                quote!(Atomic(AtomicType::#atomic))
            }
            ItemType::Enumeration(values) => quote!(Enumeration(&[#(#values),*])),
            ItemType::Choice(choices) => {
                let choices = choices.iter().map(|choice| self.spell_item_type(choice));
                quote!(Choice(&[#(#choices),*]))
            }
            ItemType::Node(node) => {
                let node = spell_node_type(&node);
                quote!(Node(#node))
            }
            ItemType::JNode(key, value) => {
                let (key, value) = (spell_jnode_key(key), self.sequence_type(value));
                quote!(JNode(#key, &#value))
            }
            ItemType::Function(None) => quote!(Function(None)),
            ItemType::Function(Some(function)) => {
                let result = self.spell_sequence_type(&function.result);
                let parameters = function.parameters.iter().map(|it| self.spell_sequence_type(it));
                quote!(Function(Some(&FunctionType { parameters: &[#(#parameters),*], result: #result })))
            }
            ItemType::Map(None) => quote!(Map(None)),
            ItemType::Map(Some(map)) => {
                let key = self.spell_item_type(&map.key);
                let value = self.spell_sequence_type(&map.value);
                quote!(Map(Some(&MapType { key: #key, value: #value })))
            }
            ItemType::Array(None) => quote!(Array(None)),
            ItemType::Array(Some(member)) => {
                let member = self.sequence_type(member);
                quote!(Array(Some(&#member)))
            }
            ItemType::Record(None) => quote!(Record(None)),
            ItemType::Record(Some(record)) => {
                let record = self.record(record);
                quote!(Record(Some(&#record)))
            }
        };
        quote!(ItemType::#variant)
    }

    fn record(&mut self, record: &'static RecordType) -> TokenStream {
        if let Some(name) = built_in::static_name(record) {
            let name = format_ident!("{name}");
            return quote!(built_in::#name);
        }
        if let Some(name) = self.records.get(&std::ptr::from_ref(record)) {
            return quote!(#name);
        }
        let constant = format_ident!("RECORD_{}", self.records.len());
        self.records.insert(record, constant.clone());
        let RecordType { structural, extensible, .. } = record;
        let name = optional(record.name.as_ref().map(Self::spell_name));
        let fields = record.fields().iter().map(|Field { name, value, optional }| {
            let value = self.spell_sequence_type(value);
            quote!(Field { name: #name, value: #value, optional: #optional })
        });
        let value = quote! {
            RecordType {
                name: #name,
                fields: Fields::Known(&[#(#fields),*]),
                structural: #structural,
                extensible: #extensible,
            }
        };
        self.define_as(&constant, quote!(RecordType), value);
        quote!(#constant)
    }
}

fn spell_jnode_key(key: JNodeKey) -> TokenStream {
    match key {
        JNodeKey::Any => quote!(JNodeKey::Any),
        JNodeKey::Root => quote!(JNodeKey::Root),
        JNodeKey::Is(constant) => {
            let constant = Constants::spell_constant(constant);
            quote!(JNodeKey::Is(&#constant))
        }
    }
}

fn spell_node_type(node: &NodeType) -> TokenStream {
    let (name, argument) = match *node {
        NodeType::Document(element) => (quote!(Document), optional(element.map(spell_named))),
        NodeType::Element(named) => (quote!(Element), spell_named(named)),
        NodeType::Attribute(named) => (quote!(Attribute), spell_named(named)),
        NodeType::ProcessingInstruction(target) => {
            (quote!(ProcessingInstruction), optional(target))
        }
        NodeType::Any | NodeType::Text | NodeType::Comment | NodeType::Namespace => {
            let name = variant(node);
            return quote!(NodeType::#name);
        }
    };
    quote!(NodeType::#name(#argument))
}

fn spell_named(named: &NamedNodeType) -> TokenStream {
    let names = named.names.iter().map(Constants::spell_name_test);
    let annotation = optional(named.annotation.map(|annotation| match annotation {
        SchemaType::Atomic(atomic) => {
            let atomic = variant(atomic);
            quote!(SchemaType::Atomic(AtomicType::#atomic))
        }
        SchemaType::List(list) => {
            let list = variant(list);
            quote!(SchemaType::List(ListType::#list))
        }
        SchemaType::Any | SchemaType::Untyped | SchemaType::AnySimple => {
            let name = variant(annotation);
            quote!(SchemaType::#name)
        }
    }));
    let nillable = named.nillable;
    quote!(&NamedNodeType { names: &[#(#names),*], annotation: #annotation, nillable: #nillable })
}
