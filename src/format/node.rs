//! Keys and values, as both readers deliver them.

use std::borrow::Cow;

/// A value, with its byte offset in the file. For text that is the offset of its first character.
pub(super) struct Node<'a> {
    pub at: usize,
    pub value: Value<'a>,
}

pub(super) enum Value<'a> {
    Null,
    /// A string, a number or a truth value. It is borrowed where the file spells it just so.
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    Object(Vec<Entry<'a>>),
}

/// A key as it is spelt, its offset, and its value.
pub(super) struct Entry<'a> {
    pub name: Cow<'a, str>,
    pub at: usize,
    pub node: Node<'a>,
}

impl<'a> Node<'a> {
    pub fn text(text: &'a str, at: usize) -> Self {
        let value = Value::Text(text.into());
        Self { at, value }
    }

    /// JSON that a caller has parsed already. It has no offsets. What lies deeper than `depth` is
    /// kept as an empty object, which no key accepts there.
    pub fn from_json(json: &'a serde_json::Value, depth: usize) -> Self {
        use serde_json::Value as Json;
        let child = |json| Self::from_json(json, depth - 1);
        let value = match json {
            Json::Null => Value::Null,
            Json::String(text) => Value::Text(text.into()),
            Json::Bool(_) | Json::Number(_) => Value::Text(json.to_string().into()),
            _ if depth == 0 => Value::Object(Vec::new()),
            Json::Array(items) => Value::List(items.iter().map(child).collect()),
            Json::Object(entries) => {
                let entries = entries.iter().map(|(name, json)| Entry { name: name.into(), at: 0, node: child(json) });
                Value::Object(entries.collect())
            }
        };
        Self { at: 0, value }
    }
}
