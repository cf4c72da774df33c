//! JFLAP files, from version 4 to version 8. They mean what JFLAP makes of them.

mod expression;
mod grammar;
mod label;
mod machine;
mod transducer;
mod turing;
mod write;
mod xml;

pub(super) use xml::too_deep;

use self::xml::{Element, source};
use super::Format;
use super::formats::Parser;
use super::lines::Line;
use super::reader::{Read, Reader};
use super::write::{Labels, Writer, xml_comment};
use crate::messages::catalogue;
use crate::theory::model::{Kind, Model};

/// JFLAP 8 has another layout, declares its alphabets, and ignores blanks.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    Classic,
    Eight,
}

pub(super) static CLASSIC: Format = Format {
    aliases: &["jflap"],
    extensions: &["jff", "jflap", "pda"],
    parser: Some(Parser {
        detect: |sample| is_markup(sample.first),
        read: |_, reader| read(reader),
    }),
    writer: Some(Writer {
        labels: Labels::Words,
        prologue: write::DECLARATION,
        comment: xml_comment,
        ..Writer::new(
            &[
                Kind::Automaton,
                Kind::Grammar,
                Kind::Regex,
                Kind::Pushdown,
                Kind::Turing,
                Kind::Transducer,
            ],
            write::write,
        )
    }),
    ..Format::named("jff")
};

/// Only the parsed document shows the version, so the reader of [`CLASSIC`] reads this too.
pub(super) static EIGHT: Format = Format::named("jflap8");

pub(super) fn is_xml(format: Option<&Format>) -> bool {
    format.is_some_and(|format| format == &CLASSIC || format == &EIGHT)
}

fn read(reader: &mut Reader<'_>) -> Read<Model> {
    // Other markup is no format of ours.
    reader.format = None;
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
        return reader.refuse(catalogue::not_jflap(), source(root));
    };
    reader.format = Some(if version == Version::Eight { &EIGHT } else { &CLASSIC });
    for note in root.descendants().filter(|node| node.has_tag_name("note")) {
        reader.leave_out(xml::child(note, "text").and_then(|text| text.text()).unwrap_or_default());
    }
    let unsupported = match kind {
        "fa" | "fsa" => return machine::finite(element, version, reader).map(Model::Automaton),
        "pda" => return machine::pushdown(element, version, reader).map(Model::Pushdown),
        "grammar" => return grammar::read(element, version, reader).map(Model::Grammar),
        "re" | "regex" => return expression::read(element, version, reader).map(Model::Regex),
        "turing" | "turingbb" if version == Version::Classic => {
            return turing::read(element, reader);
        }
        "mealy" | "moore" if version == Version::Classic => {
            return transducer::read(element, kind == "moore", reader).map(Model::Transducer);
        }
        "turing" | "turingbb" | "block_tm" => catalogue::a_turing_machine(),
        "mealy" | "mealy_machine" => catalogue::a_mealy_machine(),
        "moore" | "moore_machine" => catalogue::a_moore_machine(),
        other => catalogue::a_file_of_type("JFLAP", other),
    };
    Err(super::reader::Stop::Refused(catalogue::unsupported_model(unsupported)))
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

/// A grammar in Backus-Naur form also begins with `<`.
fn is_markup(first: Line<'_>) -> bool {
    let text = first.text;
    let is_tag = text.strip_prefix('<').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    text.starts_with("<?")
        || text.starts_with("<!")
        || text.starts_with("<structure")
        || (is_tag && !first.has_arrow())
}
