//! The XML of a JFLAP file, read as JFLAP reads it.

use std::borrow::Cow;

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::reader::{Read, Reader, Stop};

/// The deepest nesting of elements that is read.
pub(super) const DEEPEST_XML: usize = 100;

pub(super) type Element<'d, 'a> = Node<'d, 'a>;

pub(super) fn parse<'a>(reader: &mut Reader<'a>) -> Read<Document<'a>> {
    let text = reader.text.trim_start();
    let beginning = text[..text.floor_char_boundary(1024)].to_ascii_lowercase();
    if beginning.contains("<html") || beginning.contains("<!doctype html") {
        return Err(Stop::Refused(catalogue::not_text(catalogue::a_web_page())));
    } else if beginning.contains("<svg") {
        return Err(Stop::Refused(catalogue::not_text(catalogue::an_image())));
    }
    if let Some(tag) = too_deep(text) {
        return reader.refuse(catalogue::too_deep(DEEPEST_XML), tag);
    }
    let parts = memchr::memchr2_iter(b'<', b'=', text.as_bytes()).count();
    // Each element that declares a namespace gets a copy of all that it inherits.
    let namespaces = memchr::memmem::find_iter(text.as_bytes(), "xmlns").count();
    reader.meter.build((parts * cost::XML_PART).saturating_add(namespaces.saturating_pow(2)))?;
    let options = ParsingOptions { allow_dtd: false, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).or_else(|error| match error {
        Error::DtdDetected => reader.refuse(
            catalogue::xml_dtd(),
            text.find("<!DOCTYPE").map_or(text, |at| &text[at..at + 9]),
        ),
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
            let whole = text.trim_end();
            reader.refuse(catalogue::xml_cut_short(), &whole[whole.len()..])
        }
        _ => {
            let line =
                text.split('\n').nth((error.pos().row as usize).saturating_sub(1)).unwrap_or(text);
            let column = line.char_indices().nth((error.pos().col as usize).saturating_sub(1));
            let at = column.map_or(line.len(), |(at, _)| at);
            reader.refuse(catalogue::xml_malformed(), &line[at..at])
        }
    })
}

/// The first tag that is nested too deep. Tags are counted without parsing, so that such a file is
/// refused before anything is built.
pub(in crate::syntax) fn too_deep(text: &str) -> Option<&str> {
    let (mut rest, mut depth) = (text, 0usize);
    while let Some(tag) = rest.find('<').map(|at| &rest[at..]) {
        let closer =
            [("<!--", "-->"), ("<![CDATA[", "]]>")].into_iter().find(|p| tag.starts_with(p.0));
        let Some(end) = closer.map_or_else(|| tag.find('>'), |(_, closer)| tag.find(closer)) else {
            break;
        };
        match tag.as_bytes()[1] {
            b'/' => depth = depth.saturating_sub(1),
            b'!' | b'?' => {}
            _ => depth += usize::from(!tag[..end].ends_with('/')),
        }
        if depth > DEEPEST_XML {
            return Some(&tag[..end]);
        }
        rest = &tag[end..];
    }
    None
}

pub(super) fn children<'d, 'a>(
    parent: Element<'d, 'a>,
    tag: &str,
) -> impl DoubleEndedIterator<Item = Element<'d, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

/// Where a tag is repeated, the last one counts.
pub(super) fn child<'d, 'a>(parent: Element<'d, 'a>, tag: &str) -> Option<Element<'d, 'a>> {
    children(parent, tag).next_back()
}

/// The element's source, which is its place in diagnostics.
pub(super) fn source<'a>(element: Element<'_, 'a>) -> &'a str {
    &element.document().input_text()[element.range()]
}

/// The first plain text in a child, untrimmed. A CDATA section is not plain text.
pub(super) fn value<'d>(
    parent: Element<'d, '_>,
    tag: &str,
    reader: &mut Reader<'_>,
) -> Cow<'d, str> {
    let Some(element) = child(parent, tag) else { return "".into() };
    let Some((before, after)) = source(element).split_once("<![CDATA[") else {
        return element
            .children()
            .find(Node::is_text)
            .and_then(|text| text.text())
            .unwrap_or("")
            .into();
    };
    reader.warn(catalogue::xml_cdata(), source(element));
    let before = before.split_once('>').map_or("", |(_, text)| text);
    let after = after.rsplit("]]>").next().unwrap_or("");
    let plain = if before.is_empty() { after } else { before }.split('<').next().unwrap_or("");
    html_escape::decode_html_entities(plain).into_owned().into()
}

/// Gives the line of elements that are asked for in the order of the file, in linear time.
pub(super) struct LineCounter<'a> {
    text: &'a str,
    at: usize,
    line: u32,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1 }
    }

    pub(super) fn line(&mut self, element: Element<'_, 'a>) -> u32 {
        let start = source(element).as_ptr().addr() - self.text.as_ptr().addr();
        if start < self.at {
            *self = Self::new(self.text);
        }
        self.line +=
            memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.at..start]).count() as u32;
        self.at = start;
        self.line
    }
}
