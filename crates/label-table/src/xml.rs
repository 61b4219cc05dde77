//! XML, an element at a time. Its depth is limited, and it may declare no entities.

use crate::Error;
use crate::error::quoted;
use crate::limits::{MAX_NAMES, MAX_XML_DEPTH};
use std::borrow::Cow;
use std::path::Path;
use xmlparser::{ElementEnd, Token, Tokenizer};

/// An element without its children. Names have no prefix.
pub struct Element<'a> {
    /// Its tag.
    pub name: &'a str,
    /// What stands directly in it.
    pub text: String,
    /// Where it starts, from 1.
    pub line: u64,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Element<'_> {
    /// The value of the attribute `name`.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| *known == name).map(|(_, value)| &**value)
    }
}

/// Gives `visit` each element as it ends, with those that it lies in, the outermost first.
pub fn walk<E: From<Error>>(
    xml: &str,
    path: &Path,
    mut visit: impl FnMut(&Element, &[Element]) -> Result<(), E>,
) -> Result<(), E> {
    let mut open: Vec<Element> = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    for token in Tokenizer::from(xml) {
        let token = token.map_err(|error| Error::content(path, format!("it is not valid XML: {error}")))?;
        let start = token.span().start();
        line += xml.as_bytes()[counted..start].iter().filter(|&&byte| byte == b'\n').count() as u64;
        counted = start;
        let refuse = |cause: String| E::from(Error::at(path, format!("line {line}"), cause));
        match (token, open.last_mut()) {
            (Token::DtdStart { .. }, _) => {
                return Err(refuse("XML that declares a document type or entities is not read".into()));
            }
            (Token::ElementStart { local, .. }, _) => {
                if open.len() == MAX_XML_DEPTH {
                    return Err(refuse(format!(
                        "its XML is nested past the limit of {MAX_XML_DEPTH} levels"
                    )));
                }
                open.push(Element {
                    name: local.as_str(),
                    text: String::new(),
                    line,
                    attributes: Vec::new(),
                });
            }
            (Token::Attribute { local, value, .. }, Some(element)) => {
                if element.attributes.len() == MAX_NAMES {
                    return Err(refuse(format!("an element is past the limit of {MAX_NAMES} attributes")));
                }
                element.attributes.push((local.as_str(), unescaped(value.as_str()).map_err(refuse)?));
            }
            (Token::Text { text }, Some(element)) => {
                element.text += &unescaped(text.as_str()).map_err(refuse)?
            }
            (Token::Cdata { text, .. }, Some(element)) => element.text += text.as_str(),
            (Token::ElementEnd { end: ElementEnd::Open, .. }, _) => {}
            (Token::ElementEnd { end: ElementEnd::Close(_, name), .. }, Some(element))
                if name.as_str() != element.name =>
            {
                return Err(refuse(format!("it is not valid XML: {} is not closed", quoted(element.name))));
            }
            (Token::ElementEnd { .. }, _) => {
                if let Some(element) = open.pop() {
                    visit(&element, &open)?;
                }
            }
            _ => {}
        }
    }
    match open.last() {
        Some(element) => {
            Err(Error::content(path, format!("it is cut short inside {}", quoted(element.name))).into())
        }
        None => Ok(()),
    }
}

fn unescaped(text: &str) -> Result<Cow<'_, str>, String> {
    let Some((start, escapes)) = text.split_once('&') else { return Ok(text.into()) };
    let mut plain = start.to_owned();
    for part in escapes.split('&') {
        let known = part.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest)));
        let (character, rest) = known.ok_or_else(|| format!("{} is no entity of XML's own", quoted(part)))?;
        plain.push(character);
        plain.push_str(rest);
    }
    Ok(plain.into())
}

fn character(entity: &str) -> Option<char> {
    match entity {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => match entity.strip_prefix("#x") {
            Some(digits) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
            None => char::from_u32(entity.strip_prefix('#')?.parse().ok()?),
        },
    }
}
