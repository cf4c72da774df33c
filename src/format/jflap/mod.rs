//! JFLAP files, from version 4 to version 8. They mean what JFLAP makes of them.

mod expression;
mod grammar;
mod label;
mod machine;
mod xml;

use self::xml::{Element, source};
use super::Format;
use super::reader::{Read, Reader};
use crate::model::Model;
use crate::say;

/// JFLAP 8 has another layout, declares its alphabets, and ignores blanks.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    Classic,
    Eight,
}

pub(super) fn read(reader: &mut Reader<'_>) -> Read<Model> {
    let document = xml::parse(reader)?;
    let root = document.root_element();
    let (version, element, kind) = if root.has_attribute("type") {
        let is_wrapper = |kind: &str| matches!(kind, "editor_panel" | "transition_graph");
        let mut kinds = root.descendants().filter_map(|node| Some((node, node.attribute("type")?)));
        let (element, kind) = kinds.find(|(_, kind)| !is_wrapper(kind)).unwrap_or((root, ""));
        (Version::Eight, element, kind)
    } else if let Some(tag) = root.descendants().find(|node| node.has_tag_name("type")) {
        let is_turing =
            root.descendants().any(|n| n.has_tag_name("tapes") || n.has_tag_name("block"));
        (Version::Classic, root, if is_turing { "turing" } else { tag.text().unwrap_or("") })
    } else {
        return reader.refuse(say::not_jflap(), source(root));
    };
    reader.format = Some(if version == Version::Eight { Format::Jflap8 } else { Format::Jflap });
    let unsupported = match kind {
        "fa" | "fsa" => return machine::finite(element, version, reader).map(Model::Automaton),
        "pda" => return machine::pushdown(element, version, reader).map(Model::Pushdown),
        "grammar" => return grammar::read(element, version, reader).map(Model::Grammar),
        "re" | "regex" => return expression::read(element, version, reader).map(Model::Regex),
        "turing" | "turingbb" | "block_tm" => say::a_turing_machine(),
        "mealy" | "mealy_machine" => say::a_mealy_machine(),
        "moore" | "moore_machine" => say::a_moore_machine(),
        other => say::a_jflap_file_of_type(other),
    };
    Err(super::reader::Stop::Refused(say::unsupported_model(unsupported)))
}

/// The part of a JFLAP 8 structure that has this type.
fn part<'d, 'a>(structure: Element<'d, 'a>, kind: &str) -> Option<Element<'d, 'a>> {
    structure.children().find(|child| child.attribute("type") == Some(kind))
}

/// The symbols of one of JFLAP 8's alphabets.
fn declared<'d>(structure: Element<'d, '_>, kind: &str) -> Vec<&'d str> {
    let symbols = part(structure, kind).into_iter().flat_map(|set| xml::children(set, "symbol"));
    symbols.filter_map(|symbol| symbol.text()).collect()
}
