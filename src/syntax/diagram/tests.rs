use proptest::prelude::*;

use super::layout::Layout;
use super::*;
use crate::base::budget::Budget;
use crate::testing::*;
use crate::theory::trace::{Style, trace};

fn svg_of(text: &str, path: &str) -> String {
    let model = model(text);
    svg::draw(
        &Diagram::of(&model, &trace(&model, &word(path), Style::Leftmost, Budget::ANSWER).unwrap())
            .unwrap(),
    )
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text().map(String::from))
        .collect()
}

#[test]
fn moves_are_merged_and_the_path_is_marked() {
    let svg = svg_of("a b c\n2\np\np 0 3 b q a q c p\nq 1 0", "a");
    assert_eq!(texts(&svg), ["c", "a, b", "p", "q"]);
    assert_eq!((svg.matches("<circle").count(), svg.matches("class=\"path\"").count()), (3, 3));
}

#[test]
fn names_and_labels_stay_text() {
    let svg = svg_of(
        &jflap(1, &[0], &[(0, "BOLD", 0), (0, "[0-9]", 0)])
            .replace("BOLD", "&lt;b&gt;")
            .replace("q0", "&lt;/svg&gt;"),
        "",
    );
    assert_eq!(texts(&svg), ["0–9, <b>", "</svg>"]);
}

#[test]
fn the_author_s_positions_are_kept() {
    let diagram =
        Diagram::of(&model(&jflap(3, &[], &[(0, "a", 2), (2, "a", 1)])), &Trace::default())
            .unwrap();
    let Layout { centres, .. } = Layout::new(&diagram);
    assert!(centres.is_sorted_by(|a, b| a.x < b.x && a.y == b.y));
}

#[test]
fn a_large_automaton_is_a_table() {
    let rows: String = (0..=MOST_STATES).map(|state| format!("{state} 0 1 a 0\n")).collect();
    let svg = svg_of(&format!("a\n{}\n0\n{rows}", MOST_STATES + 1), "");
    assert!(!svg.contains("<circle"));
    assert_eq!(texts(&svg).len(), 3 * (MOST_STATES + 2));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_layout_keeps_states_apart_and_is_the_same_each_time(automaton in automata(7)) {
        let diagram = Diagram::of(&Model::Automaton(automaton), &Trace::default()).unwrap();
        let Layout { centres, radius, .. } = Layout::new(&diagram);
        for (index, &centre) in centres.iter().enumerate() {
            prop_assert!(centres[..index].iter().all(|&other| (other - centre).length() > 2.0 * radius));
        }
        prop_assert_eq!(svg::draw(&diagram), svg::draw(&diagram));
    }
}
