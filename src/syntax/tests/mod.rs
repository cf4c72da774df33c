mod drawings;
mod everyday;
mod machines;

use proptest::prelude::*;

use super::*;
use crate::judge::{ReadingRule, Verdict};
use crate::testing::*;

fn codes(text: impl AsRef<[u8]>) -> Vec<String> {
    reading(text).warnings.iter().map(|warning| warning.code().to_owned()).collect()
}

fn refusal(text: impl AsRef<[u8]>) -> Diagnostic {
    match reading(&text).model {
        Err(Failure::Refused(error) | Failure::NotContextFree(_, error)) => error,
        other => panic!("{:?} is not refused: {other:?}", String::from_utf8_lossy(text.as_ref())),
    }
}

fn jflap_grammar(rules: &[(&str, &str)]) -> String {
    let rows: String = rules
        .iter()
        .map(|(left, right)| {
            format!("<production><left>{left}</left><right>{right}</right></production>")
        })
        .collect();
    format!("<structure><type>grammar</type>{rows}</structure>")
}

fn jflap_regex(expression: &str) -> String {
    format!("<structure><type>re</type><expression>{expression}</expression></structure>")
}

#[test]
fn each_dialect_is_told_by_its_content() {
    let cases = [
        ("fa-numeric", "2\n0\n0 0 2 x 0 ~ 1\n1 1 1 y 1"),
        ("fa-alphabet", "x y\n2\n0\n1 1 1 y 1\n0 0 2 x 0 & 1"),
        ("fa-nocount", "xy\n2\n0\n0 1 x 0 y 1\n1 1 y 1"),
        (
            "fa-sections",
            "2\n~\nx\ny\n2\neven\nodd\neven\n1\nodd\n3\neven x even\neven ~ odd\nodd y odd",
        ),
        ("gra-plain", "// P -> z\nP -> x P\nP -> Q\nQ -> y Q\nQ -> ~"),
        ("gra-plain", "P xP\nP Q1\nQ1 yQ1\nQ1 &"),
        ("gra-listed", "2\nx y\n2\nP Q\nP -> xP | Q\nQ -> yQ | ~ |"),
        ("gra-twoline", "x y\nP Q\nQ -> yQ\nP -> x P\nP -> Q\nQ -> ~"),
        ("gra-counted-start", "2\nx\ny\n2\n1\n0\n0\n4\n1 --> y1\n1 --> ~\n0 --> x0\n0 --> 1"),
        ("gra-counted", "2\nx\ny\n2\nP\nQ1\n4\nQ1 yQ1\nQ1 &\nP xP\nP Q1"),
        ("gra-counted", "2\nP\nQ\n2\nx\ny\n2\nP xP | Q\nQ yQ | &"),
        ("regex", "// some x, then some y\nx* y*"),
        ("jff", &jflap(2, &[1], &[(0, "x", 0), (0, "", 1), (1, "[y-y]", 1)])),
        ("jff", &jflap_grammar(&[("P", "xP"), ("P", "Q"), ("Q", "yQ"), ("Q", "")])),
        ("jff", &jflap_regex("(!+xx*)y*λ")),
        (
            "jflap8",
            r#"<structure type="grammar"><structure type="variable_alph"><symbol>v1</symbol></structure>
            <structure type="start_var"><value>v1</value></structure><structure type="production_set">
            <production><lhs>v1</lhs><rhs>x v1</rhs></production><production><lhs>v1</lhs><rhs/></production>
            <production><lhs>v1</lhs><rhs>x v1</rhs></production></structure></structure>"#,
        ),
    ];
    for (format, text) in cases {
        assert_eq!(reading(text).format.map(|format| format.name), Some(format), "{text}");
        assert_eq!(
            outcome(if format == "jflap8" { "x*" } else { "x*y*" }, text),
            "correct",
            "{text}"
        );
        assert_eq!(codes(text), [""; 0], "{text}");
    }
}

#[test]
fn textbook_notation_is_read() {
    for (reference, text) in [
        ("a*b", "S → aS\n   | b ;"),
        ("a*b", "S ::=\n | a S\n | b"),
        ("a*b", "S := aS |\n b"),
        ("a*", "𝑆 → 𝑎𝑆 ∣ 𝜀"),
        ("a*b", "```text\nS -> aS | b\n```"),
        ("a*b", "1. S −> aS\n2. S −> b // the end"),
        ("a*b", "# Exercise one\nS -> aA; A -> aA | b; S -> b"),
        ("a*", "<una oración> ::= a <una oración> | λ"),
        ("i('+'i)*", "E -> iE'\nE' -> +iE' | ϵ"),
        ("('var'+'|'+'~'+'A')", "Σ -> 'var' | '|' | '~' | \"A\""),
        ("(a'&'a+ε)", "S -> a&a | ~"),
        ("a('&'a)*", "S -> aR\nR -> &aR | ε"),
        ("a('&'a)*", "S -> S&a | a"),
        ("(ab)", "S -> CaC\nCa -> a\nC -> b"),
        ("(a';'b';')", "S -> a ; B\nB -> b ;"),
        ("(a+b)", "a b\n2\np q\np 0 1 a r\nq 0 1 b r\nr 1 0"),
        ("aa*+b?", "a+ | b | ε"),
        ("aa*+b", "a^+ ∪ b ∪ ∅"),
        ("a*b", "S −→ aS | b"),
        ("a*b", "• S ➔ aS\n• S \u{f0ae} b"),
        ("a*b", "S’ -> aS' | A′\nA' -> ‘b’"),
        ("(a';')(a';')*", "S -> a ; S | a ;"),
        ("a*b", "a⋆◦b"),
    ] {
        assert_eq!(outcome(reference, text), "correct", "{text}");
    }
}

#[test]
fn irregularities_combine() {
    for (reference, text) in [
        ("(a)", "3\n1\n1 0 1 a 2\n2 1 0"),
        ("(a)", "2\n0\n0 0 1 a 1\n1 1 0\nAccepts 1 word"),
        ("(a)", "1\na\n2\np\nq\np\n1\nq\n1\np a q\nIt accepts an a"),
        ("(ab)", "2\na b\n3\nS A S\nS -> aA\nA -> b"),
        ("1*0", "S\n0 1\nS -> 1S\nS -> 0"),
        ("1*0", "1\nS\n2\n0\n1\n1\nS -> 1S | 0"),
        ("a*b", "1\nab\n1\nS\n2\nS aS\nS b"),
        ("'id'*", "1\nid\n1\nS\n2\nS idS\nS &"),
    ] {
        assert_eq!(outcome(reference, text), "correct", "{text}");
    }
    for text in ["S a S\nS b", "q0 aq0\nq0 b"] {
        let model = read(text.as_bytes(), "ex1.gra", &ReadOptions::default(), Budget::ANSWER).model;
        let judgement = judge_of(crate::testing::model("a*b")).judge(&compiled(model.unwrap()));
        assert_eq!(judgement.verdict, Verdict::Correct, "{text}");
    }
}

#[test]
fn the_exercise_settles_long_symbols_and_the_meaning_of_plus() {
    let mut judge = judge_of(model("'id''id'*"));
    judge.criteria.alphabet = Some(Alphabet::new(["id"]));
    judge.criteria.regex_syntax = Some(RegexSyntax::Programming);
    for text in ["S -> idS | id", "id+"] {
        assert_eq!(judge_text(&judge, text).verdict, Verdict::Correct, "{text}");
    }
}

#[test]
fn encodings_and_line_ends_do_not_change_a_grammar() {
    let text = "<oración> -> ñ <oración>\n<oración> -> ~\n";
    let wide = |mark: &[u8], bytes: fn(u16) -> [u8; 2]| {
        [mark, &text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()].concat()
    };
    for bytes in [
        wide(b"\xff\xfe", u16::to_le_bytes),
        wide(b"\xfe\xff", u16::to_be_bytes),
        wide(b"", u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").replace(' ', "\u{a0}").into_bytes(),
        text.replace('ñ', "n\u{303}").into_bytes(),
    ] {
        assert_eq!(outcome("ñ*", &bytes), "correct", "{bytes:?}");
    }
}

#[test]
fn an_encoding_is_taken_from_the_file_where_it_can_be_and_a_guess_is_said() {
    assert_eq!(outcome("a*", [b"// gram\xe1tica\n", "S → a S | ε".as_bytes()].concat()), "correct");
    let cyrillic = jflap(1, &[0], &[(0, "я", 0)]).replace("?>", " encoding='windows-1251'?>");
    assert_eq!(outcome("я*", encoding_rs::WINDOWS_1251.encode(&cyrillic).0), "correct");
    assert_eq!(codes(b"S -> a S | \xe5"), ["encoding-guessed"]);
    let appended: Vec<u8> = "S -> ~\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(refusal([b"S -> aSb\r\n", &appended[..]].concat()).code(), "damaged-text");
}

#[test]
fn a_row_with_no_left_side_is_left_out_with_a_warning_and_tried_as_an_alternative() {
    let grammar = jflap_grammar(&[("S", "aS"), ("", "b"), ("", "")]);
    assert_eq!(codes(&grammar), ["left-side-missing"]);
    assert!(judge_text(&judge_of(model("a*(b+ε)")), grammar).fails_by_notation);
}

#[test]
fn a_refusal_names_its_cause_and_place() {
    let deep_xml = format!("<structure>{}", "<a>".repeat(50_000));
    let cases: [(&[u8], &str, _); 26] = [
        (b"", "empty-file", None),
        (b"// nothing\n", "only-comments", None),
        (b"%PDF-1.7", "not-text", None),
        (b"{\\rtf1 S -> a}", "not-text", None),
        (b"S -> a\0\0\0", "binary-file", None),
        (b"I could not do it", "not-a-model", Some((1, 1))),
        (b"S ~> aS | b", "not-a-production", Some((1, 1))),
        (b"Alphabet: a b\nS -> a", "captioned-listing", Some((1, 1))),
        (b"My own words\nS -> a", "unknown-header", Some((1, 1))),
        (b"2\na\nb\n", "broken-header", Some((1, 1))),
        (b"a\n1\n0\n0 1 1 a 7", "state-undefined", Some((4, 9))),
        (b"a\n1\n5\n0 1 0", "start-undefined", Some((3, 1))),
        (b"a\n2\n0\n0 1 0\r\n0 0 0", "state-defined-twice", Some((5, 1))),
        (b"a\n2\n0\n0 1 0\n1 0 1 a", "odd-row", Some((5, 7))),
        (b"S -> a\nand so on", "not-a-production", Some((2, 1))),
        (b"S ~> aS | b", "not-a-production", Some((1, 1))),
        (b"G: S -> aS | b", "not-a-production", Some((1, 1))),
        (b"(p,a) -> q\n(q,b) -> p", "transition-function", Some((1, 1))),
        (b"S -> aA, A -> b", "second-arrow", Some((1, 12))),
        (b"(a+b", "bracket-unclosed", Some((1, 1))),
        (b"a(+b)", "operand-missing", Some((1, 3))),
        (b"[^0-9]*", "needs-alphabet", Some((1, 1))),
        (&[b'('; 5_000], "too-deep", Some((1, 1001))),
        (deep_xml.as_bytes(), "too-deep", Some((1, 309))),
        (b"<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", "xml-dtd", Some((1, 1))),
        (b"<structure>\n<type>fa", "xml-cut-short", Some((2, 9))),
    ];
    for (text, code, place) in cases {
        let error = refusal(text);
        assert_eq!((error.code(), error.line().zip(error.column())), (code, place));
    }
    assert_eq!(refusal(vec![b'a'; decode::LARGEST_FILE + 1]).code(), "file-too-large");
}

#[test]
fn what_is_not_context_free_is_refused_by_name() {
    let sensitive = "S -> aSBC | aBC\nCB -> BC\naB -> ab\nbB -> bb\nbC -> bc\ncC -> cc";
    for (text, name) in [
        (sensitive, "type 1"),
        ("S -> a A b\nA b -> c", "type 0"),
        (&jflap_grammar(&[("S", "aA"), ("aA", "b")]), "type 0"),
    ] {
        assert!(refusal(text).message().contains(name), "{text}");
    }
}

#[test]
fn an_irregular_file_draws_a_warning_or_is_refused_if_reading_is_strict() {
    let mut judge = judge_of(model("a*"));
    judge.criteria.reading = ReadingRule::Strict;
    for (text, code) in [
        ("a\n99999999999999999999999\n0\n0 1 1 a 0", "state-count-wrong"),
        ("a\n1\n0\n0 1 4000000000 a 0", "row-count-wrong"),
        ("b\n1\n0\n0 1 1 a 0", "undeclared-symbol"),
        ("1\na\n1\nS\n7\nS aS\nS &", "production-count-wrong"),
        ("1\na\n1\nS\nA\n3\nS A\nA aA\nA &", "list-count-wrong"),
        ("1\na\n1\nS\nS\n2\nS -> A\nA -> aA | ~", "undeclared-nonterminal"),
    ] {
        assert_eq!(
            (outcome("a*", text), codes(text)),
            ("correct".to_owned(), vec![code.to_owned()]),
            "{text}"
        );
        assert_eq!(judge_text(&judge, text).verdict, Verdict::Invalid, "{text}");
    }
    assert_eq!(codes("S -> a | B"), ["no-rules"]);
    assert_eq!(codes("a\n1\n0\n0 0 0"), ["no-accepting-state"]);
}

/// A reference, and an answer that means it and says something else.
const NEAR_TEXTS: [(&str, &str); 24] = [
    ("S -> 0S0 | 1", "S0 -> S\nS -> 0S0 | 1"),
    ("(ab)*", "1\nab\n1\nS\n2\nS abS\nS &"),
    ("'id'('+''id')*", "E -> E + id | id"),
    ("(a';')*", "S -> ~ | S a ;"),
    ("(a+ε)b", "(a+epsilon)b"),
    ("(a+ε)b", "(a+Λ)b"),
    ("(a+ε)b", "(a+e)b"),
    ("(a+b)*", "(a U b)*"),
    ("a*", "S -> aS | e"),
    ("a*", "S -> aS | EPSILON"),
    ("a*", "<S> ::= a <S> | <empty>"),
    ("a*b*", "2\n0\n0 0 2 a 0 eps 1\n1 1 1 b 1"),
    ("(a+b)*", "1\n0\n0 1 1 a,b 0"),
    ("a*", "1\n0\n0 1 1 a 0 # the start"),
    ("(a+b)*b", "(a+b)*b # ends in b"),
    ("a*", "S -> aS | ε # the base case"),
    ("a*", "S → aS,\nS → ε."),
    ("a*", "S -> aS (1)\nS -> ε (2)"),
    ("a*", "P = {S -> aA, A -> S, S -> ε}"),
    ("a*", "My grammar follows\nS -> aS | ε"),
    ("a*", "G = ({S}, {a}, P, S)\nS -> aS | ε"),
    ("a*", "#ex1\n% first\nS -> aS | ε"),
    ("a*", "Exercise 1\nS -> aS | lambda"),
    ("a*", "My answer:\nV = {S}\nS \\to aS \\mid \\varepsilon"),
];

#[test]
fn the_literal_meaning_is_graded_and_a_near_reading_is_mentioned() {
    for (reference, text) in [
        ("(0+1)", jflap(2, &[1], &[(0, "0,1", 1)])),
        ("(0+1+2)", jflap(2, &[1], &[(0, "0-2", 1)])),
        ("(0+1)", jflap(2, &[1], &[(0, "[01]", 1)])),
        ("(0)", jflap(2, &[1], &[(0, "0 ", 1)])),
        ("a*", jflap(2, &[1], &[(0, "a", 0), (0, "λ", 1)])),
        ("(a)", jflap(2, &[1], &[(0, "a;Z0;Z0", 1)])),
        ("(a)", jflap(3, &[2], &[(0, "a;Z;A,Z", 1), (1, ";AZ;Z", 2)])),
        ("(a)", jflap(2, &[], &[(0, "a;Z;", 1)])),
        ("a*", jflap_grammar(&[("S", "aS | λ")])),
        ("a*+b", jflap_regex("a*|b")),
        ("(ab)", "A -> b\nS -> a A".to_owned()),
        ("a*", "S -> a S |".to_owned()),
        ("a*", "S -> a S | epsilon".to_owned()),
        ("(a+b)", jflap(2, &[1], &[(0, "{a,b}", 1)])),
        ("(a+b)", jflap(2, &[1], &[(0, "a or b", 1)])),
        ("a*", jflap(2, &[1], &[(0, "a", 0), (0, "e", 1)])),
        ("(a+b)*", jflap_regex("(aUb)*")),
        ("(a+b)(a+b)*c", "(a+b)+c".to_owned()),
        ("(ab)", "A -> b\nT -> a A".to_owned()),
        ("(a)", "start: Q0\naccept: q₁\nq0 -a-> q1".to_owned()),
        ("(a)", "start: p\naccept: q\np -a, - / A-> q".to_owned()),
        ("(ab)", jflap(4, &[3], &[(0, "a;Z;aZ", 1), (1, "b;a;E", 2), (2, ";Z;Z", 3)])),
    ]
    .into_iter()
    .chain(NEAR_TEXTS.map(|(reference, text)| (reference, text.to_owned())))
    {
        let mut judge = judge_of(model(reference));
        let literal = judge_text(&judge, &text);
        assert!(
            !literal.verdict.passes() && needs_review(&judge, &text) && literal.aside.is_some(),
            "{text}"
        );
        judge.criteria.reading = ReadingRule::Charitable;
        assert_eq!(judge_text(&judge, &text).verdict, Verdict::Correct, "{text}");
    }
}

#[test]
fn no_reading_finishes_an_answer_or_changes_what_it_means() {
    let counting = jflap(3, &[2], &[(0, "a;;E", 0), (0, ";;", 1), (1, "b;E;", 1), (1, ";Z;", 2)]);
    for (reference, text) in [
        ("a*", "S -> aS\nS -> # the base case is missing"),
        ("a*", "S -> aS | ..."),
        ("a*", "S -> aS | ,"),
        ("a*", "S -> aS | ~\nS also gives b"),
        ("a*", "1\na\n2\nS\nE\n2\nS aS\nS E"),
        ("a*", "Not: a*"),
        ("a*", "a* # b*"),
        ("(a',')*a", "L -> a , L | a ,"),
        ("10*", "S -> S0 | 1\nS0 -> 1 0"),
        ("a*b*", &counting),
    ] {
        let mut judge = judge_of(model(reference));
        judge.criteria.reading = ReadingRule::Charitable;
        assert!(!judge_text(&judge, text).verdict.passes(), "{text}");
    }
    assert_eq!(codes("S -> a ; S | a ;"), ["semicolon-is-a-terminal"]);
    assert!(!needs_review(&judge_of(model("d*+e")), "S -> dS | e"));
    assert!(!needs_review(&judge_of(model("a*")), jflap(2, &[1], &[(0, "0,1", 1)])));
}

#[test]
fn a_sign_that_may_be_an_unknown_notation_is_named_and_flagged() {
    let judge = judge_of(model("a*b"));
    let [sign, letter, declared] =
        ["S -> aS \\ b", "S -> aS | c", "a b /\nS\nS -> b"].map(|text| judge_text(&judge, text));
    assert!(needs_review(&judge, "S -> aS \\ b") && sign.summary().to_string().contains("`\\`"));
    assert!(!needs_review(&judge, "S -> aS | c") && letter.summary().to_string().ends_with("`c`"));
    assert!(declared.aside.is_none());
    for text in ["S -> aS % ε", "(a+b)*b%", "a\n1\n0\n0 1 1 ab 0"] {
        assert!(needs_review(&judge, text), "{text}");
    }
}

#[test]
fn what_would_cost_far_more_than_its_size_is_clipped_or_stopped() {
    let long = "1".repeat(100_000);
    for text in [
        format!("X{long} -> a X{long} | ~"),
        format!("1\nq{long}\nq{long} 1 1 a q{long}"),
        jflap(1, &[0], &[(0, "a", 0)])
            .replace("<final/>", &format!("<final/><name>q{long}</name>")),
    ] {
        let run = crate::theory::trace::trace(
            &model(&text),
            &word("aaaa"),
            crate::theory::trace::Style::Leftmost,
            Budget::ANSWER,
        )
        .unwrap();
        assert!(run.accepted && run.steps.concat().len() < 2_000);
    }
    let names: String = (1..1000).map(|length| format!("{}B -> a\n", "A".repeat(length))).collect();
    let namespaces: String = (0..20_000).map(|n| format!(" xmlns:a{n}='u'")).collect();
    for text in [
        format!("S -> {}\n{names}", "A".repeat(100_000)),
        format!("1\n0\n0 1 1 a{long} 0"),
        format!("<structure{namespaces}>{}</structure>", "<n xmlns:z='v'/>".repeat(20_000)),
    ] {
        assert!(matches!(reading(&text).model, Err(Failure::Exhausted(_))), "{}", &text[..20]);
    }
}

#[test]
fn a_jflap_file_means_what_jflap_makes_of_it() {
    let base = jflap(2, &[1], &[(0, "a", 1)]);
    assert_eq!(outcome("ε", base.replace("<final/>", "<final/><initial/>")), "correct");
    assert_eq!(outcome("ε", base.replace(">a<", "><![CDATA[a]]><")), "correct");
    assert_eq!(
        outcome("(b)", base.replace("</read>", "</read><read>b<!-- -->c</read>")),
        "correct"
    );
    assert_eq!(
        outcome(
            "(a)",
            base.replace("<to>1", "<to>01").replace("<automaton>", "").replace("</automaton>", "")
        ),
        "correct"
    );
    assert_eq!(refusal(base.replace("<initial/>", "")).code(), "no-initial-state");
    assert_eq!(refusal(base.replace("<from>0", "<from> 0")).code(), "state-id-unknown");
    assert_eq!(refusal(jflap_regex("a!")).code(), "misplaced-empty-word");
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// A blank at the end of each line sends it to the general reader.
    #[test]
    fn plain_rows_are_read_as_any_others(rows in "(([0-2]|01) [01] (0|[12] (a|bb|&|/|//|é) [0-2]|2 a [0-2] b [0-3])\r?\n){1,4}") {
        let text = format!("a bb\n3\n0\n{rows}");
        let describe = |text: &str| {
            let Reading { model, warnings, .. } = reading(text);
            let said = |diagnostic: &Diagnostic| (diagnostic.to_string(), diagnostic.column());
            let model = model.map_err(|failure| said(&crate::judge::error_of(failure, "test")));
            format!("{model:?} {:?}", warnings.iter().map(said).collect::<Vec<_>>())
        };
        prop_assert_eq!(describe(&text), describe(&text.replace('\r', "").replace('\n', " \n")));
    }

    #[test]
    fn no_text_makes_a_reader_panic(text in "([012abS'~&|<>;(){}*+,é \n]|->|\n[0-3]\n){0,30}") {
        let reading = reading(&text);
        let error = reading.model.err().map(|failure| crate::judge::error_of(failure, "test"));
        for diagnostic in reading.warnings.iter().chain(&error) {
            prop_assert!(diagnostic.render(crate::messages::Locale::Es).contains(diagnostic.code()));
        }
    }
}
