//! The values that flags take, with their help. The types belong to other layers, which know
//! nothing of clap.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::course::submission::Layout;
use crate::judge::{Compare, ReadingRule};
use crate::messages::Locale;
use crate::report::{Dialect, REPORTS, Report, ci};
use crate::syntax::{Format, RegexSyntax};
use crate::theory::convert::combine::Operation;
use crate::theory::pushdown::Acceptance;

/// Takes the name of a row of a table, and gives that row.
fn row_of<T: Sync + 'static>(
    rows: impl Iterator<Item = &'static T>,
    value: fn(&T) -> PossibleValue,
) -> impl TypedValueParser<Value = &'static T> {
    let rows: Vec<&'static T> = rows.collect();
    PossibleValuesParser::new(rows.iter().map(|row| value(row))).try_map(move |name| {
        let is_named = |row: &&T| value(row).get_name_and_aliases().any(|known| known == name);
        rows.iter().copied().find(is_named).ok_or("there is no such value")
    })
}

pub(super) fn formats() -> impl TypedValueParser<Value = &'static Format> {
    row_of(Format::written(), |format| PossibleValue::new(format.name).aliases(format.aliases))
}

pub(super) fn reports() -> impl TypedValueParser<Value = &'static Report> {
    row_of(REPORTS.iter().copied(), |report| PossibleValue::new(report.name).help(report.help))
}

/// A variant that is left out does not compile.
macro_rules! values {
    ($kind:ty { $($variant:ident = $name:literal $(| $alias:literal)*, $help:literal;)* }) => {
        impl ValueEnum for $kind {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($name)$(.alias($alias))*.help($help),)*
                })
            }
        }
    };
}

values!(Locale {
    En = "en", "English";
    Es = "es", "Spanish";
});

values!(ReadingRule {
    Literal = "literal", "Grade what the file says, and mention a near reading that would be correct";
    Charitable = "charitable", "Accept such a near reading";
    Strict = "strict", "Also refuse a file with a wrong count or an undeclared symbol";
});

values!(Compare {
    Language = "language", "Which words they accept";
    Output = "output", "Also the first tape, without its outer blanks";
});

values!(RegexSyntax {
    Textbook = "textbook", "`+` is union";
    Programming = "programming", "`+` is one or more, and `|` is union";
});

values!(Acceptance {
    FinalState = "final-state", "In an accepting state, whatever the stack holds";
    EmptyStack = "empty-stack", "With nothing on the stack, in any state";
    Both = "both", "In an accepting state and with nothing on the stack";
    BareStack = "bare-stack", "In an accepting state, with nothing left but the symbol that the stack began with";
});

values!(Operation {
    Union = "union", "The words of any of the files";
    Concat = "concat", "A word of each file, in order";
    Star = "star", "Any number of words of one file";
    Reverse = "reverse", "The words of one file, written backwards";
    Intersection = "intersection", "The words of all the files, which must be regular";
    Difference = "difference", "The words of the first file and of no other; all must be regular";
    Complement = "complement", "The words over its alphabet that one regular file rejects";
});

values!(Layout {
    Folders = "folders" | "plain", "A folder for each student, directly in the submissions";
    Files = "files", "A file or an archive for each student";
    Groups = "groups", "Folders of groups, with a folder for each student in them";
    Repositories = "repositories" | "repos", "A cloned repository for each student";
    Moodle = "moodle", "Moodle's \"Download all submissions\"";
    Canvas = "canvas", "Canvas's \"Download Submissions\"";
    Blackboard = "blackboard", "Blackboard's \"Assignment File Download\"";
    Gradescope = "gradescope", "Gradescope's \"Export Submissions\"";
    Brightspace = "brightspace", "Brightspace's download of an assignment";
});

values!(Dialect {
    Excel = "excel", "UTF-8 with a byte-order mark, and commas";
    ExcelSemicolon = "excel-semicolon", "The same with semicolons and decimal commas, as Excel wants in Spain or Germany";
    Plain = "plain", "UTF-8 and commas, for scripts";
});

values!(ci::Format {
    Text = "text", "For people";
    Json = "json", "One object, for scripts";
    Junit = "junit", "JUnit XML, for GitLab's test tab and others";
    Github = "github", "Workflow annotations, and a step summary";
    Gitlab = "gitlab", "A GitLab code quality report";
    Gradescope = "gradescope", "Gradescope's results.json";
});
