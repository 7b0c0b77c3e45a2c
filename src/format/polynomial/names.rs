//! The declared names, and how they are recognised in a polynomial.

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::format::characters::{plain_text, superscript_digit, with_subscript};
use crate::format::fault::{Fault, NOT_UNICODE, Parsed, quoted};
use crate::format::limits;
use crate::format::lists::Span;

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Variable(usize),
    Generator,
}

pub(super) struct Names<'a> {
    /// Longest first, so that `x10` is found before `x1`.
    spellings: Vec<(Cow<'a, str>, Symbol)>,
    declared: Vec<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(variables: &'a [String], generator: Option<&'a str>) -> Self {
        let declared: Vec<&str> = (variables.iter().map(String::as_str).chain(generator)).collect();
        let mut spellings = Vec::new();
        for (index, name) in declared.iter().enumerate() {
            let symbol = match index < variables.len() {
                true => Symbol::Variable(index),
                false => Symbol::Generator,
            };
            spellings.push((plain_text(name), symbol));
            spellings.extend(with_subscript(name).map(|typeset| (Cow::Owned(typeset), symbol)));
        }
        // A spelling that two names share, as `x_0` and `x0` share `x₀`, stands for neither.
        spellings.sort_by(|a, b| (Reverse(a.0.len()), &a.0).cmp(&(Reverse(b.0.len()), &b.0)));
        let groups = spellings.chunk_by(|a, b| a.0 == b.0);
        let unique = groups.filter(|group| group.len() == 1).flatten();
        Self { spellings: unique.cloned().collect(), declared }
    }

    /// The longest name at the start of the text, with its length there.
    pub fn find(&self, text: &[u8]) -> Option<(Symbol, usize)> {
        let mut spellings = self.spellings.iter();
        spellings.find_map(|(name, symbol)| Some((*symbol, matched(name.as_bytes(), text)?)))
    }

    /// The cause for a word that is no declared name.
    pub fn unknown(&self, word: &str) -> String {
        const LISTED: usize = 12;
        let mut known = self.declared[..self.declared.len().min(LISTED)].join(", ");
        if self.declared.len() > LISTED {
            known.push_str(", ...");
        }
        match self.declared.len() {
            0 => format!("expected a number, found {}", quoted(word)),
            _ => format!("unknown variable {}; the names declared are {known}", quoted(word)),
        }
    }
}

/// The length of `name` at the start of `text`, where `z_{0, 1}` counts as `z_{0,1}`.
fn matched(name: &[u8], text: &[u8]) -> Option<usize> {
    let mut length = 0;
    for (index, byte) in name.iter().enumerate() {
        if text.get(length) != Some(byte) {
            return None;
        }
        length += 1;
        if *byte == b',' && name.get(index + 1) != Some(&b' ') {
            length += usize::from(text.get(length) == Some(&b' '));
        }
    }
    Some(length)
}

/// A name declared in a file: a letter, then letters, digits, `_`, `'`, `.` and indices in brackets.
///
/// Nothing else may pass, since names are written into JSON, LaTeX and Macaulay2 output.
pub(in crate::format) fn check_name(span: Span) -> Parsed<String> {
    let span = span.unquoted();
    if span.text.chars().count() > limits::NAME_LENGTH {
        let cause = format!("a name is longer than {} characters", limits::NAME_LENGTH);
        return Err(Fault::limit(span.at, cause));
    }
    let refuse = |offset: usize, reason: &str| {
        let cause = format!("{} cannot be a name: {reason}", quoted(span.text));
        Err(Fault::parse(span.at + offset, cause))
    };
    if let Some(offset) = span.text.find(char::REPLACEMENT_CHARACTER) {
        return Err(Fault::parse(span.at + offset, NOT_UNICODE));
    }
    if !span.text.starts_with(char::is_alphabetic) {
        return refuse(0, "a name starts with a letter");
    }
    let (mut name, mut open) = (String::new(), Vec::new());
    for (offset, character) in span.text.char_indices() {
        match character {
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            ')' | ']' | '}' if open.last() == Some(&character) => drop(open.pop()),
            ' ' if name.ends_with(',') => continue,
            ',' | '-' if !open.is_empty() => {}
            '.' if span.text.contains("..") => return refuse(offset, "write out each name"),
            '_' | '\'' | '.' => {}
            _ if character.is_alphanumeric() && superscript_digit(character).is_none() => {}
            _ => {
                let reason = format!("it contains {}", quoted(&character.to_string()));
                return refuse(offset, &reason);
            }
        }
        name.push(character);
    }
    if open.is_empty() { Ok(name) } else { refuse(0, "a bracket is not closed") }
}
