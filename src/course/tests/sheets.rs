//! A sheet gets the marks that its answers would get as files of their own, however it is written.

use super::*;
use crate::judge::Verdict;
use crate::syntax::sheet::Markup;
use crate::testing::seeded;

/// Right for one exercise each, and then for none.
const ANSWERS: [&str; 8] = [
    "(a+b)*ab",
    "a*b",
    "b(aa)*",
    "S -> aS | bS | ab",
    "S -> bA\nA -> aaA | ε",
    "start: p\naccept: q\np -a-> p\np -b-> q",
    "b*a*b*",
    "S -> aSb | ε",
];
const WORKING: [&str; 4] = [
    "",
    "Give a model for the language that is described above.",
    "For example S -> aS -> ab.",
    "We take these steps:\n\n(i) Think of the last letter.\n\n(ii) Write it down.",
];
const LABELS: [&str; 6] = ["ex{}:", "{}.", "{})", "({})", "Problem {}", "Aufgabe 0{}:"];

/// For each exercise: its working, its answer if it has one, and the working after that.
type Homework = Vec<(&'static str, Option<&'static str>, &'static str)>;

fn homeworks() -> impl Strategy<Value = Homework> {
    let working = || prop::sample::select(&WORKING[..]);
    let answer = prop::option::weighted(0.8, prop::sample::select(&ANSWERS[..]));
    prop::collection::vec((working(), answer, working()), REFERENCES.len())
}

/// Its file name, and its text. `has_structure` says whether the markup's own headings or lists are used.
fn written(
    homework: &Homework,
    markup: Markup,
    label: &str,
    has_structure: bool,
) -> (&'static str, String) {
    let mut paragraphs = Vec::new();
    for (&(before, answer, after), number) in homework.iter().zip(1..) {
        let label = label.replace("{}", &number.to_string());
        let opening = match (markup, has_structure) {
            (Markup::Latex, true) => "\\item".to_owned(),
            (_, true) => format!("## {label}"),
            (Markup::Markdown, false) => format!("**{label}**"),
            (Markup::Latex, false) => format!("\\noindent\\textbf{{{label}}}"),
            (Markup::Text, false) => label,
        };
        let answer = answer.map(|answer| match markup {
            Markup::Markdown if has_structure => format!("```\n{answer}\n```"),
            Markup::Latex if answer.contains(':') => {
                format!("\\begin{{verbatim}}\n{answer}\n\\end{{verbatim}}")
            }
            Markup::Latex => {
                let signs = [
                    ("->", "&\\to"),
                    ("|", "\\mid"),
                    ("ε", "\\epsilon"),
                    ("*", "^{*}"),
                    ("\n", "\\\\\n"),
                ];
                let formula = signs
                    .iter()
                    .fold(answer.to_owned(), |text, (sign, command)| text.replace(sign, command));
                format!("\\begin{{align*}}\n{formula}\n\\end{{align*}}")
            }
            Markup::Markdown | Markup::Text => answer.to_owned(),
        });
        paragraphs.extend([
            opening,
            before.to_owned(),
            answer.unwrap_or_default(),
            after.to_owned(),
        ]);
    }
    let body = paragraphs.join("\n\n");
    match markup {
        Markup::Markdown => ("hw2.md", format!("# Homework 2\n\n{body}\n")),
        Markup::Text => ("hw2.txt", format!("Homework 2\n\n{body}\n")),
        Markup::Latex => ("hw2.tex", format!("\\begin{{enumerate}}\n{body}\n\\end{{enumerate}}\n")),
    }
}

fn verdicts(results: &Results) -> Vec<Verdict> {
    results.rows.iter().map(Row::verdict).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_sheet_is_marked_as_its_answers_are_alone(
        homework in homeworks(),
        markup in prop::sample::select(&Markup::ALL[..]),
        label in prop::sample::select(&LABELS[..]),
        has_structure: bool,
        line_end in "\n|\r\n|\r",
        is_wide: bool,
    ) {
        let mut class = files(&[("student-01/notes.txt", ""), ("student-02/notes.txt", "")]);
        for ((_, answer, _), number) in homework.iter().zip(1..) {
            class.extend(answer.map(|answer| (format!("student-01/ex{number}.txt"), answer.to_owned())));
        }
        let course = Course::new("", &class);
        let (name, text) = written(&homework, markup, label, has_structure);
        let text = text.replace('\n', &line_end);
        let wide = || "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        let bytes: Vec<u8> = if is_wide { wide() } else { text.clone().into_bytes() };
        fs::write(course.0.path().join("class/student-02").join(name), bytes).unwrap();
        let all = verdicts(&course.grade());
        let (alone, in_sheet) = all.split_at(REFERENCES.len());
        prop_assert_eq!(alone, in_sheet, "{}", text);
    }

    #[test]
    fn a_blank_sheet_is_missing_and_unflagged(
        statements in prop::collection::vec(
            "(([12]\\.|b\\)|#|-|Answer:) )?(Simplify |S → aSb \\| ε|a\\*b\\*|`a\\*b`|\\{a\\^n\\}|\\$|%|<S>|_|\\\\|\n|q₀| ){0,5}",
            3,
        ),
        ids in prop::sample::select(&[["ex1", "ex2", "ex3"], ["1a", "1b", "1.2"], ["dfa", "even-as", "nfa_2"]][..]),
        markup in 0..Markup::ALL.len(),
    ) {
        let course = Course::new("", &Files::new());
        let table = |index: usize| {
            format!("[[exercise]]\nid = '{}'\nregex = 'a*b'\nstatement = '''{}'''\n", ids[index], statements[index])
        };
        course.write("task/assignment.toml", &format!("title = 'Homework 2'\n{}", [0, 1, 2].map(table).concat()));
        let assignment = Assignment::load(&course.0.path().join("task"), Budget::NONE).unwrap();
        let blank = assignment.blank_sheet(Markup::ALL[markup]);
        course.write(&format!("class/student-01/answers.{}", ["md", "tex", "txt"][markup]), &blank);
        let results = course.grade();
        prop_assert_eq!(verdicts(&results), [Verdict::Missing; 3], "{}", blank);
        prop_assert_eq!(tiers(&results), "...", "{}", blank);
    }

    #[test]
    fn no_text_makes_a_reader_of_sheets_panic(
        pieces in prop::collection::vec(
            "\\\\(begin|end)\\{(enumerate|align|array|verbatim|problem)\\}|\\\\(item|verb|def|section|to|\\\\|\\[)\
             |[$`*_^{}\\[\\]()|#%&<>=:.,é→ \n]|\n[12]\\. |\na\\) |S -> |ab|```",
            0..40,
        ),
    ) {
        for markup in Markup::ALL {
            let sheet = crate::syntax::sheet::Sheet::of(&pieces.concat(), markup);
            let blocks: Vec<_> = sheet.blocks.iter().collect();
            let last_line = sheet.text.matches('\n').count() as u32 + 1;
            prop_assert!(blocks.iter().all(|block| (1..=last_line).contains(&block.line)));
            for excerpt in crate::syntax::sheet::excerpts(&blocks, &Default::default()) {
                prop_assert!(excerpt.lines.0 <= excerpt.lines.1);
            }
        }
    }
}

/// The first row of a student with these files, of which the first is the sheet.
fn first_row(sheet: &str, others: &[(&str, &str)]) -> Row {
    let mut class = files(&[("student-01/hw.md", &format!("# 1\n\n{sheet}\n\n# 2\n\na*b\n"))]);
    class
        .extend(others.iter().map(|(name, text)| (format!("student-01/{name}"), text.to_string())));
    Course::new("", &class).grade().rows.swap_remove(0)
}

#[test]
fn the_last_model_counts_and_a_doubt_about_it_is_flagged() {
    use Verdict::{Correct, Invalid, Missing, Wrong};
    let cases: [(&str, Verdict, &[Reason]); 26] = [
        ("(a+b)*b\n\nor better\n\n(a+b)*ab", Correct, &[]),
        ("(a+b)*ab\n\nor better\n\n(a+b)*b", Wrong, &[Reason::Passage]),
        ("(a+b)*ab\n\nHere `(a+b)*` is any word.", Correct, &[]),
        ("(a+b)*ab\n\nOr perhaps it is `a*ab` after all.", Correct, &[Reason::UnclearPart]),
        ("I think that it is `a*ab` here.", Wrong, &[Reason::UnclearPart]),
        ("(a+b)*ab\n\n~~a*ab~~", Correct, &[]),
        ("(a+b)*ab\n\nAnswer:", Missing, &[Reason::Passage]),
        ("(a*b*)*ab", Correct, &[]),
        ("$$(a+b)^* \\\\ + b$$", Wrong, &[]),
        ("S -> aS\n\nS -> bS\n\nS -> ab", Correct, &[]),
        ("S -> aS | bS | ab\n\nA derivation:\n\nS -> aS\nS -> aab", Correct, &[]),
        ("S -> aS | bS | ab\nS ~> b | a", Invalid, &[Reason::Unreadable]),
        ("$S \\to aS \\mid bS \\mid ab \\quad \\text{any start}$", Correct, &[]),
        ("$(a+b)^*ab$ --- the factor $(a+b)^*$ is any start.", Correct, &[]),
        (
            "M = (Q, Σ, δ, p, F) where F = {r}.\n\nδ(p,a) = {p,q}, δ(p,b) = p\nδ(q,b) = r",
            Correct,
            &[],
        ),
        ("M = (Q, Σ, δ, p, {r})\n\n| | a | b |\n|-|-|-|\n|p|q|p|\n|q|q|r|\n|r|q|p|", Correct, &[]),
        ("It is not (a+b)*ab but I cannot say why.", Correct, &[Reason::UnclearPart]),
        ("Answer: I think that it is `(a+b)*ab`.", Correct, &[Reason::UnclearPart]),
        ("(a+b)*ab\nb", Correct, &[Reason::UnclearPart]),
        ("G = ({S, T}, {a, b}, R, T)\n\nS -> aS | bS | ab\nT -> Sb", Wrong, &[]),
        ("G = ({S, T}, {a, b}, R, T)\n\nS -> aS | bS | ε\nT -> Sab", Correct, &[]),
        ("(a+b)*ab - ab", Wrong, &[Reason::UnknownNotation, Reason::UnclearPart]),
        ("S -> aS | bS |\nab", Correct, &[]),
        ("S -> aS | bS | A\nA -> aA | aab\n\nA -> ab", Correct, &[]),
        ("See the photo.", Missing, &[Reason::UnclearPart]),
        ("", Missing, &[]),
    ];
    for (part, verdict, reasons) in cases {
        let row = first_row(part, &[]);
        assert_eq!(
            (row.verdict(), &row.reasons()[..]),
            (verdict, reasons),
            "{part}: {}",
            row.message()
        );
    }
}

#[test]
fn a_charitable_exercise_refutes_what_was_meant() {
    let class = files(&[("student-01/hw.txt", "1. (a U b)*b\n2. a*b")]);
    let row = &Course::new("reading = 'charitable'", &class).grade().rows[0];
    assert_eq!(row.counterexample().unwrap().word.bare(), "b");
    assert!(!row.outcome.near_reading.is_empty() && !row.message().contains("does not"));
}

#[test]
fn a_model_in_the_statement_is_no_answer_under_any_names() {
    let course = Course::new(
        "",
        &files(&[("student-01/hw.md", "# ex1\n\nT -> aT | b\n\nI got no further.")]),
    );
    let exercise = "id = 'ex1'\nregex = 'a*b'\nstatement = 'Turn S -> aS | b into an expression.'";
    course.write(
        "task/assignment.toml",
        &format!("[[exercise]]\n{exercise}\n[[exercise]]\nid = 'ex2'\nregex = 'a'"),
    );
    let row = &course.grade().rows[0];
    assert_eq!((row.verdict(), row.reasons()), (Verdict::Missing, vec![Reason::Passage]));
}

#[test]
fn a_link_leads_only_to_the_student_s_own_files() {
    let right = [("src/mine.re", REFERENCES[0]), ("mine.png", "\0")];
    for link in ["[it](src/mine.re)", "![](mine.png)", "<img src=\"./mine.png\">"] {
        let row = first_row(link, &right);
        assert_eq!(row.verdict(), Verdict::Correct, "{link}");
        assert_eq!(row.outcome.file.as_deref(), Some("student-01/src/mine.re"));
    }
    let theirs = [("../student-02/ex1.re", REFERENCES[0])];
    assert_eq!(first_row("[it](../student-02/ex1.re)", &theirs).verdict(), Verdict::Missing);
}

#[test]
fn a_number_names_a_model_and_nothing_else() {
    let class = files(&[
        ("student-01/hw3_1.re", REFERENCES[0]),
        ("student-01/Question 2 final.txt", REFERENCES[1]),
        ("student-01/3.pdf", "%PDF-1.7"),
        // These numbers are those of its rules.
        ("student-02/ex2.txt", "1. S -> aS\n2. S -> b"),
    ]);
    let results = Course::new("", &class).grade();
    let (right, missing) = (Verdict::Correct, Verdict::Missing);
    assert_eq!(verdicts(&results), [right, right, missing, missing, right, missing]);
}

#[test]
fn a_number_does_not_name_a_document_with_a_drawing_in_it() {
    let document = "First $a^*b$. \\node[state, initial] (p) {p};";
    let results = Course::new("", &files(&[("student-01/hw3.tex", document)])).grade();
    assert_eq!(tiers(&results), "RRR");
}

#[test]
fn parts_that_point_to_different_scans_are_different_answers() {
    let sheet = "1. See the scan.\n2. a*b";
    let class = files(&[
        ("student-01/hw.txt", sheet),
        ("student-01/scan.pdf", "%PDF-1.1"),
        ("student-02/hw.txt", sheet),
        ("student-02/scan.pdf", "%PDF-1.2"),
    ]);
    let rows = Course::new("", &class).grade().rows;
    let answer = |index: usize| rows[index].basis.grounds().unwrap().answer;
    assert!(answer(0) != answer(3) && answer(1) == answer(4));
}

#[test]
fn an_answer_is_known_by_its_own_part() {
    let answers = |second: &str| {
        let class = files(&[("student-01/hw.txt", &format!("1. b*\n2. {second}"))]);
        let rows = Course::new("", &class).grade().rows;
        [0, 1].map(|index| rows[index].basis.grounds().unwrap().answer)
    };
    let (before, after) = (answers("a*"), answers("a*b"));
    assert!(before[0] == after[0] && before[1] != after[1]);
}
