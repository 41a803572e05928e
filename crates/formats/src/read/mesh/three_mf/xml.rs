//! XML as a stream of tags. A tree of a large mesh would take gigabytes.

use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

use crate::read::fault::Fault;
use crate::wording::excerpt;

const DEEPEST: usize = 64;

/// The start of an element. Names are without their prefixes.
pub(super) struct Tag<'a> {
    pub parent: &'a str,
    pub name: &'a str,
    pub offset: usize,
    /// The prefix, the name and the value as it is written.
    pub attributes: Vec<[&'a str; 3]>,
}

pub(super) fn for_each_tag(text: &str, mut visit: impl FnMut(&Tag<'_>) -> Result<(), Fault>) -> Result<(), Fault> {
    let mut open: Vec<&str> = Vec::new();
    let mut tag = Tag { parent: "", name: "", offset: 0, attributes: Vec::new() };
    for token in Tokenizer::from(text.trim_start()) {
        match token.map_err(|error| Fault { offset: None, cause: format!("this is not valid XML: {error}") })? {
            Token::ElementStart { local, span, .. } => {
                tag.parent = open.last().copied().unwrap_or_default();
                tag.name = local.as_str();
                tag.offset = span.start();
                tag.attributes.clear();
            }
            Token::Attribute { prefix, local, value, .. } => {
                tag.attributes.push([prefix.as_str(), local.as_str(), value.as_str()]);
            }
            Token::ElementEnd { end: ElementEnd::Close(_, local), span } => {
                let closed = open.pop().filter(|name| *name == local.as_str());
                closed.ok_or_else(|| Fault::at(span.start(), "this closes an element that is not open"))?;
            }
            Token::ElementEnd { end, .. } => {
                visit(&tag)?;
                open.extend((end == ElementEnd::Open).then_some(tag.name));
                if open.len() > DEEPEST {
                    return Err(tag.fault(format!("elements are nested more than {DEEPEST} deep, the limit")));
                }
            }
            _ => {}
        }
    }
    if open.is_empty() { Ok(()) } else { Err(Fault::at(text.len(), "the XML ends too early")) }
}

impl<'a> Tag<'a> {
    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset, cause)
    }

    /// As it is written. An attribute without a prefix goes before those of extensions.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        let named = self.attributes.iter().filter(|[prefix, own, _]| *own == name && *prefix != "xmlns");
        named.min_by_key(|[prefix, ..]| prefix.len()).map(|[.., value]| value.trim())
    }

    /// With its references, such as `&amp;`, resolved.
    pub fn text(&self, name: &str) -> Option<String> {
        let mut rest = self.get(name)?;
        let mut text = String::new();
        while let Some(start) = rest.find('&') {
            text += &rest[..start];
            let mut stream = Stream::from(&rest[start..]);
            let (character, length) = match stream.consume_reference() {
                Ok(Reference::Char(character)) => (character, stream.pos()),
                _ => ('&', 1),
            };
            text.push(character);
            rest = &rest[start + length..];
        }
        Some(text + rest)
    }

    pub fn whole(&self, name: &str) -> Result<usize, Fault> {
        let value = self.get(name).unwrap_or_default();
        value.parse().map_err(|_| self.fault(format!("{name} must be a whole number, not {:?}", excerpt(value))))
    }
}
