//! From a student's marks to their total. Every report, page and gradebook takes it from here.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{MOST_POINTS, Results, Row};
use crate::base::rounded;
use crate::course::spreadsheet;
use crate::course::submission::Person;

/// Points, or a share of some maximum.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
pub(crate) enum Amount {
    Points(f64),
    Percent(f64),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected points, or a share in quotes such as \"20%\"")]
enum Written {
    Number(f64),
    Text(String),
}

impl Amount {
    /// `2`, `-1,5` or `+10 %`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().replace('−', "-");
        let percent = text.strip_suffix('%');
        let value = spreadsheet::number(percent.unwrap_or(&text))?;
        let amount =
            if percent.is_some() { Self::Percent(value) } else { Self::Points(rounded(value)) };
        (value.abs() <= MOST_POINTS).then_some(amount)
    }

    pub(crate) fn of(self, maximum: f64) -> f64 {
        match self {
            Self::Points(points) => points,
            Self::Percent(percent) => {
                rounded(percent / 100.0 * maximum).clamp(-MOST_POINTS, MOST_POINTS)
            }
        }
    }

    pub(crate) fn is_negative(self) -> bool {
        let (Self::Points(value) | Self::Percent(value)) = self;
        value < 0.0
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Points(points) => write!(f, "{points}"),
            Self::Percent(percent) => write!(f, "{percent}%"),
        }
    }
}

impl TryFrom<Written> for Amount {
    type Error = String;

    fn try_from(written: Written) -> Result<Self, String> {
        let text = match written {
            Written::Number(number) => number.to_string(),
            Written::Text(text) => text,
        };
        Self::parse(&text)
            .ok_or_else(|| format!("`{text}` is not points, or a share such as \"20%\""))
    }
}

impl From<Amount> for Written {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::Points(points) => Self::Number(points),
            Amount::Percent(_) => Self::Text(amount.to_string()),
        }
    }
}

/// How an assignment adds up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rules {
    pub late_penalty: Option<Amount>,
    /// How many of the exercises count, bonuses aside. They are all worth the same.
    pub best: Option<usize>,
}

impl Rules {
    pub(crate) fn are_plain(&self) -> bool {
        *self == Self::default()
    }

    /// Of points or scores, each with whether its exercise is a bonus.
    pub(crate) fn sum(&self, marks: impl Iterator<Item = (f64, bool)> + Clone) -> f64 {
        let Some(best) = self.best else { return rounded(marks.map(|(mark, _)| mark).sum()) };
        let bonuses: f64 =
            marks.clone().filter(|&(_, is_bonus)| is_bonus).map(|(mark, _)| mark).sum();
        let mut others: Vec<f64> =
            marks.filter(|&(_, is_bonus)| !is_bonus).map(|(mark, _)| mark).collect();
        others.sort_unstable_by(|a, b| b.total_cmp(a));
        rounded(bonuses + others.iter().take(best).sum::<f64>())
    }
}

/// One student's marks.
#[derive(Serialize)]
pub(crate) struct Grade<'a> {
    #[serde(skip)]
    pub person: &'a Person,
    #[serde(skip)]
    pub rows: &'a [Row],
    pub student: &'a str,
    /// `None` while any mark is, since a sum would count that one as zero.
    pub total: Option<f64>,
    /// The total with those as zero.
    #[serde(skip)]
    pub so_far: f64,
    pub max_score: f64,
    pub review: bool,
    /// What lateness or a marker has added to the sum, in points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adjustment: Option<f64>,
}

impl<'a> Grade<'a> {
    pub(crate) fn row(&self, exercise: &str) -> Option<&'a Row> {
        self.rows.iter().find(|row| row.exercise == exercise)
    }
}

impl Results {
    /// What full marks come to, without the bonuses.
    pub(crate) fn max_score(&self) -> f64 {
        let counted = self.exercises.iter().filter(|column| !column.bonus);
        self.rules.sum(counted.map(|column| (column.points, false)))
    }

    pub(crate) fn grades(&self) -> impl Iterator<Item = Grade<'_>> {
        let max_score = self.max_score();
        let mut rest = &self.rows[..];
        self.students.iter().map(move |person| {
            let count = rest.iter().take_while(|row| row.student == person.name).count();
            let (rows, others) = rest.split_at(count);
            rest = others;
            self.grade(person, rows, max_score)
        })
    }

    fn grade<'a>(&self, person: &'a Person, rows: &'a [Row], max_score: f64) -> Grade<'a> {
        let is_whole = rows.len() == self.exercises.len();
        let is_known = is_whole && rows.iter().all(|row| row.score().is_some());
        let is_bonus = |row: &Row| {
            self.rules.best.is_some()
                && self.column(&row.exercise).is_some_and(|column| column.bonus)
        };
        let sum =
            self.rules.sum(rows.iter().map(|row| (row.score().unwrap_or(0.0), is_bonus(row))));
        let asked = match (person.adjust, self.rules.late_penalty) {
            (Some(adjust), _) => Some(adjust.of(max_score)),
            (None, Some(penalty)) if person.late => Some(-penalty.of(max_score)),
            (None, _) => None,
        };
        let so_far = rounded(sum + asked.unwrap_or(0.0)).max(0.0);
        Grade {
            person,
            rows,
            student: &person.name,
            total: is_known.then_some(so_far),
            so_far,
            max_score,
            review: !is_whole || rows.iter().any(Row::needs_review),
            // No more is taken than there is.
            adjustment: asked.map(|asked| rounded(if is_known { so_far - sum } else { asked })),
        }
    }
}
