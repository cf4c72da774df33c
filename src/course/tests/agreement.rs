//! One answer is judged and told alike, whichever command or format asks.

use super::scores::text;
use super::*;
use crate::judge::Detail;
use crate::report::ci::{self, Format};
use crate::report::for_student::ForStudent;
use crate::testing::{automata, grammars, near_automata, seeded};
use crate::theory::model::Model;

/// A reference and an answer, which is often near it, and sometimes fails only as it is written.
fn pairs() -> impl Strategy<Value = (String, String)> {
    let drawn = |automaton| text(&Model::Automaton(automaton), "text");
    let typed = prop::sample::select(vec![
        "Σ*ab",
        "Σ*b",
        "(a+b)*ab.",
        "(a U b)*ab",
        "b*a\n\n(a+b)*ab",
        "S -> ε",
        "S -> a S | b S | a b epsilon",
        "start: p\naccept:\np -a,b-> p -a-> q -b-> r",
        "start: p\naccept: q",
        "S -> -> a",
    ]);
    prop_oneof![
        near_automata(4).prop_map(move |(reference, answer)| (drawn(reference), drawn(answer))),
        (automata(3), grammars(2)).prop_map(move |(reference, answer)| {
            (drawn(reference), text(&Model::Grammar(answer), "gra-plain"))
        }),
        typed.prop_map(|answer| (REFERENCES[0].to_owned(), answer.to_owned())),
    ]
}

fn graded(settings: &str, (reference, answer): &(String, String)) -> (Course, Results) {
    let course = Course::new("", &files(&[("student-01/ex1.txt", answer)]));
    course.write("task/reference.txt", reference);
    course.write(
        "task/assignment.toml",
        &format!("[[exercise]]\nid = 'ex1'\nreference = 'reference.txt'\n{settings}"),
    );
    let results =
        course.run(|_| (), Options { detail: Detail::Full, ..Options::default() }).state.results;
    (course, results)
}

/// Every word that some JSON has in a field, as the text would show it.
fn words_in(value: &serde_json::Value) -> Vec<String> {
    let lists = [&value["explanation"]["missing"], &value["explanation"]["extra"]];
    let listed = lists.into_iter().filter_map(|list| list.as_array()).flatten();
    let words = listed.chain([&value["counterexample"]["word"]]);
    words
        .filter_map(|word| serde_json::from_value::<crate::Word>(word.clone()).ok())
        .map(|word| word.to_string())
        .collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn check_and_grade_agree(pair in pairs()) {
        let (course, results) = graded("", &pair);
        let row = &results.rows[0];
        let [reference, answer] = ["task/reference.txt", "class/student-01/ex1.txt"].map(|name| course.0.path().join(name));
        for explain in [false, true] {
            let options = crate::Options { explain, ..crate::Options::default() };
            let found = crate::check(&reference, &answer, &options).unwrap();
            prop_assert_eq!(found.verdict, row.verdict());
            prop_assert_eq!(found.counterexample.as_ref(), row.counterexample());
            prop_assert_eq!(found.needs_review, row.needs_review());
            prop_assert!(row.message().starts_with(&found.message));
            if explain {
                prop_assert_eq!(&found.explanation, &row.details().explanation);
                prop_assert_eq!(&found.repair.map(|repair| repair.description), &row.details().repair);
            }
        }
    }

    #[test]
    fn no_format_tells_more_than_the_text(pair in pairs(), level in "verdict|counterexample|hint|hint") {
        let (_course, results) = graded(&format!("feedback = '{level}'"), &pair);
        let view = ForStudent::new(&results, &results.grades().next().unwrap());
        let text = ci::render(&view, Format::Text);

        let json: serde_json::Value = serde_json::from_str(&ci::render(&view, Format::Json)).unwrap();
        let fields = &json["results"][0];
        for word in words_in(fields) {
            prop_assert!(text.contains(&word), "{} is not in {}", word, text);
        }
        let told = [&fields["repair"], &fields["explanation"]["cause"], &fields["explanation"]["diagnosis"]["message"]];
        for told in told.into_iter().filter_map(|told| told.as_str()) {
            prop_assert!(text.to_lowercase().contains(&told.to_lowercase()), "{} is not in {}", told, text);
        }

        let repair = results.rows[0].details().repair.as_ref().filter(|repair| !text.contains(*repair));
        for format in [Format::Json, Format::Junit, Format::Github, Format::Gitlab, Format::Gradescope] {
            let output = html_escape::decode_html_entities(&ci::render(&view, format)).into_owned();
            prop_assert!(repair.is_none_or(|repair| !output.contains(repair)), "{}", output);
            for word in output.split('«').skip(1).filter_map(|rest| rest.split_once('»')) {
                prop_assert!(text.contains(&format!("«{}»", word.0)), "{}", output);
            }
        }
    }
}
