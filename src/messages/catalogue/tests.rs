use std::collections::BTreeSet;

const CATALOGUE: [&str; 4] = [
    include_str!("feedback.rs"),
    include_str!("files.rs"),
    include_str!("judging.rs"),
    include_str!("reading.rs"),
];

#[test]
fn both_languages_use_the_same_arguments() {
    let arguments = |template: &str| -> BTreeSet<String> {
        template.split(['{', '}']).skip(1).step_by(2).map(String::from).collect()
    };
    for source in CATALOGUE {
        let templates: Vec<&str> = source.split('"').skip(1).step_by(2).collect();
        for pair in templates.chunks(2) {
            assert_eq!(arguments(pair[0]), arguments(pair[1]), "{pair:?}");
        }
    }
}

/// Scripts rely on the codes, so this list only grows.
#[test]
fn the_codes_are_stable() {
    let codes: BTreeSet<&str> = crate::messages::Code::ALL.iter().map(|code| code.name()).collect();
    insta::assert_snapshot!(Vec::from_iter(codes).join("\n"));
}

#[test]
fn a_student_s_text_cannot_break_a_line_or_steer_a_terminal() {
    assert_eq!(
        super::state_undefined("a\n\x1b[2J").message(),
        "the state `a\\n\\u{1b}[2J` is used but not defined"
    );
}
