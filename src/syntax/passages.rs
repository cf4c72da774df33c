//! The passages of a typed text that could be a model on their own: an expression in a sentence or
//! a comment, or one of two attempts. None is ever graded, but one that would pass is
//! worth a person's look.

use rustc_hash::FxHashSet;

use super::lines::split_arrow;
use super::prose::LARGEST_TYPED_FILE;
use super::{block_comments, decode, signs, stem};
use crate::base::symbol::Alphabet;

/// So many passages of one file are offered.
const MOST_PASSAGES: usize = 48;
const COMMENT_SIGNS: [&str; 3] = ["//", "#", "%"];
const OPERATORS: [char; 5] = ['*', '|', '+', '∪', '^'];

/// `symbols` are the exercise's, and a word that has any other small letter or digit is prose.
pub(crate) fn passages(bytes: &[u8], symbols: &Alphabet) -> Vec<String> {
    if bytes.len() > LARGEST_TYPED_FILE {
        return Vec::new();
    }
    if !(has_sign(bytes) || has_parts(bytes)) || decode::is_foreign(bytes) {
        return Vec::new();
    }
    let text = decode::text(bytes).replace("\r\n", "\n");
    let is_markup = text.trim_start().starts_with('<') && text.contains("</");
    let text = if is_markup { without_tags(&text) } else { text };
    let mut found = between_prose(&text, symbols);
    found.extend(parts(&text));
    for comment in block_comments::contents(&text) {
        let inside: String =
            comment.lines().flat_map(|line| [line.trim_start_matches([' ', '*']), "\n"]).collect();
        found.extend(between_prose(&inside, symbols).into_iter().chain([inside]));
    }
    let is_all = |passage: &String| passage.split_whitespace().eq(text.split_whitespace());
    let mut seen = FxHashSet::default();
    found.retain(|passage| {
        !passage.trim().is_empty() && !is_all(passage) && seen.insert(passage.clone())
    });
    found.truncate(MOST_PASSAGES);
    found
}

/// What could be a model in any format: a paragraph, a block that is commented out, or all but the
/// lines that have a remark at their end.
fn parts(text: &str) -> Vec<String> {
    let uncommented = |line: &'_ str| {
        let rest = COMMENT_SIGNS.iter().find_map(|sign| line.trim_start().strip_prefix(sign))?;
        Some(format!("{}\n", rest.trim_start()))
    };
    let lines: Vec<&str> = text.lines().collect();
    let paragraphs = lines.split(|line| line.trim().is_empty());
    let mut found: Vec<String> = paragraphs.map(|lines| lines.join("\n") + "\n").collect();
    for block in lines.split(|line| uncommented(line).is_none()) {
        let block: Vec<String> = block.iter().filter_map(|line| uncommented(line)).collect();
        // Its first line may say what it is.
        found.extend([0, 1].iter().filter_map(|&first| Some(block.get(first..)?.concat())));
    }
    let has_remark = |line: &&&str| uncommented(line).is_none() && line.contains(" //");
    found.push(
        lines.iter().filter(|line| !has_remark(line)).flat_map(|line| [line, "\n"]).collect(),
    );
    found.retain(|part| part.lines().nth(1).is_some() || split_arrow(part).is_some());
    found
}

/// Expressions, and blocks of rules, without the words around them.
fn between_prose(text: &str, symbols: &Alphabet) -> Vec<String> {
    let (mut found, mut blocks) = (Vec::new(), vec![(false, String::new())]);
    for line in text.split(['\n', '\r']) {
        let (code, comment) = line.split_once("//").unwrap_or((line, ""));
        let mut has_rule = false;
        for (is_comment, part) in [(false, code), (true, comment)] {
            for run in runs(part, symbols) {
                if split_arrow(&run).is_none() {
                    found.extend(run.contains(OPERATORS).then_some(run));
                    continue;
                }
                has_rule = true;
                match blocks.last_mut().filter(|block| block.0 == is_comment) {
                    Some((_, block)) => block.extend([&run, "\n"]),
                    None => blocks.push((is_comment, run + "\n")),
                }
            }
        }
        if !has_rule {
            blocks.push((false, String::new()));
        }
    }
    let whole: String = blocks.iter().filter(|block| !block.0).map(|block| &*block.1).collect();
    found.extend(blocks.into_iter().map(|block| block.1).chain([whole]));
    // A sign left dangling shows that what was cut away belonged to the model.
    let is_cut = |passage: &String| {
        passage.lines().any(|line| line.ends_with('|') || line.starts_with(['|', '+']))
    };
    found.retain(|passage| !is_cut(passage));
    found
}

/// The same in the name of a file.
pub(crate) fn passages_in_name(path: &str, symbols: &Alphabet) -> Vec<String> {
    let name = stem(path);
    if !has_sign(name.as_bytes()) {
        return Vec::new();
    }
    let mut found = runs(&name.replace('_', " "), symbols);
    found.retain(|run| run.contains(OPERATORS) || split_arrow(run).is_some());
    found
}

/// Whether any byte may be part of an operator or an arrow. With no early exit it is vectorised.
fn has_sign(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .fold(false, |found, byte| found | matches!(byte, b'*' | b'|' | b'+' | b'>' | 128..))
}

/// Whether there may be a comment or an empty line.
fn has_parts(bytes: &[u8]) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    pairs.fold(false, |found, (&byte, &next)| {
        found
            | matches!(byte, b'/' | b'#' | b'%')
            | (byte == b'\n' && matches!(next, b'\n' | b'\r'))
    })
}

/// The stretches of a line between its words of prose.
fn runs(line: &str, symbols: &Alphabet) -> Vec<String> {
    let is_prose = |word: &&str| {
        let is_foreign = |c: &str| {
            c.starts_with(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit())
                && symbols.find(c).is_none()
        };
        let is_label = word.ends_with([':', '.'])
            || (word.ends_with(')') && word.len() < 4 && !word.contains('('));
        let is_name = word.starts_with(char::is_uppercase) && word.len() < 3 && line.contains('>');
        let is_sign = word.contains(OPERATORS) || split_arrow(word).is_some();
        *word == "#"
            || (!is_sign && (is_label || (!is_name && signs::characters(word).any(is_foreign))))
    };
    let mut words: Vec<&str> = line.split_whitespace().collect();
    // The `(a)` of a question's part is an expression too.
    if matches!(words[..], [first, _, ..] if matches!(first.as_bytes(), [b'(', _, b')'])) {
        words.remove(0);
    }
    let run = |words: &[&str]| words.join(" ").trim_matches(['`', ',', '.']).to_owned();
    words.split(is_prose).filter(|words| !words.is_empty()).map(run).collect()
}

/// Each tag becomes a line end. A JFLAP expression is a model, and no passage.
fn without_tags(markup: &str) -> String {
    let texts = markup.split('<').filter_map(|part| part.split_once('>'));
    let texts = texts.filter(|(tag, _)| !["expression", "left", "right", "read"].contains(tag));
    texts
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(_, text)| html_escape::decode_html_entities(text.trim()).into_owned() + "\n")
        .collect()
}
