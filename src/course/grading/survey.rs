//! A student's files: what each holds, what it is named for, and which have the best claim to an
//! exercise.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::base::fingerprint::Fingerprint;
use crate::base::guard::guarded;
use crate::base::strings::has_ending;
use crate::course::assignment::{Assignment, Exercise, FILE_NAME, handout};
use crate::course::submission::matching::{Closeness, Match, Matcher};
use crate::course::submission::{Content, Standing, SubmittedFile, litter};
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::{self, Nature, has_model_extension, stem};

/// So many bytes of a student's files are kept at hand. The rest are read again when needed.
const MOST_BYTES_KEPT: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It may be graded.
    Work,
    /// It stands where a copy of the assignment has a reference, but is not ours.
    InPlaceOfReference,
    Superseded,
    Ignored,
    /// A platform's receipt, or the settings of a copy of the assignment.
    Record,
    Starter,
    /// A reference, in a copy of the assignment.
    Reference,
}

pub(super) struct File<'a> {
    pub submitted: &'a SubmittedFile,
    pub matches: Vec<Match>,
    pub role: Role,
    pub content: Fingerprint,
    kept: Option<Cow<'a, [u8]>>,
    nature: OnceCell<Nature>,
}

impl File<'_> {
    pub(super) fn path(&self) -> &str {
        &self.submitted.entry.path
    }

    pub(super) fn own(&self) -> &str {
        &self.submitted.own
    }

    pub(super) fn read(&self) -> Fallible<Cow<'_, [u8]>> {
        self.kept.as_deref().map_or_else(|| self.submitted.entry.read(), |bytes| Ok(bytes.into()))
    }

    /// What cannot be had at all may hold anything.
    pub(super) fn nature(&self) -> Nature {
        let find = || guarded(|| Some(syntax::nature(&self.read().ok()?, self.path())))?;
        *self.nature.get_or_init(|| find().unwrap_or(Nature::Garbled))
    }

    /// Why an archive or a folder could not be opened.
    pub(super) fn unopened(&self) -> Option<&Diagnostic> {
        if let Content::Unopened(cause) = &self.submitted.entry.content {
            Some(cause)
        } else {
            None
        }
    }

    pub(super) fn closeness(&self, exercise: usize) -> Option<Closeness> {
        self.matches.iter().find(|found| found.exercise == exercise).map(|found| found.closeness)
    }

    fn is_work(&self) -> bool {
        matches!(self.role, Role::Work | Role::InPlaceOfReference)
    }

    /// Whether its name says that it is text for a person to read, as source code is not.
    pub(super) fn is_note(&self) -> bool {
        !self.submitted.is_out_of_the_way()
            && [".txt", ".md", ".html"].iter().any(|ending| has_ending(self.own(), ending))
    }

    pub(super) fn is_boilerplate(&self) -> bool {
        litter::is_boilerplate(self.submitted.entry.name())
    }

    /// How plainly it is put forward for an exercise, whatever it holds.
    pub(super) fn prominence(&self, exercise: usize) -> (bool, Option<Closeness>) {
        let is_in_view = self.role == Role::Work && !self.submitted.is_out_of_the_way();
        (is_in_view, self.closeness(exercise).map(|closeness| closeness.max(Closeness::InStem)))
    }
}

/// All of a student's files but litter, in the order of their paths.
pub(super) struct Survey<'a> {
    pub files: Vec<File<'a>>,
    exercises: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(submitted: &'a [SubmittedFile], assignment: &Assignment) -> Self {
        let (mut files, mut room) = (Vec::with_capacity(submitted.len()), MOST_BYTES_KEPT);
        for (submitted, matches) in
            submitted.iter().zip(Matcher(&assignment.exercises).of_files(submitted))
        {
            let bytes = submitted.entry.read().ok();
            if litter::is_output(&submitted.own, bytes.as_deref()) {
                continue;
            }
            let content = bytes.as_ref().map(Fingerprint::of).unwrap_or_default();
            let role = match submitted.standing {
                Standing::Record => Role::Record,
                _ if assignment.ignore.matches(&submitted.own) => Role::Ignored,
                _ if bytes
                    .as_ref()
                    .is_some_and(|bytes| is_starter(bytes, submitted, &matches, assignment)) =>
                {
                    Role::Starter
                }
                Standing::Superseded => Role::Superseded,
                Standing::Current => Role::Work,
            };
            let kept = bytes.filter(|bytes| bytes.len() <= room);
            room -= kept.as_ref().map_or(0, |bytes| bytes.len());
            files.push(File { submitted, matches, role, content, kept, nature: OnceCell::new() });
        }
        let mut survey = Self { files, exercises: assignment.exercises.len() };
        survey.find_copies_of(assignment);
        survey
    }

    /// A right answer may well equal the reference to the byte. What shows a copy of the assignment
    /// is its `assignment.toml`, or if it has none, a folder of its name with all its references.
    fn find_copies_of(&mut self, assignment: &Assignment) {
        let references = || assignment.exercises.iter().filter_map(|e| e.reference_file.as_ref());
        let mut places = Vec::new();
        for file in &mut self.files {
            if let Some(folder) = file.submitted.entry.path.strip_suffix(FILE_NAME) {
                let names = file
                    .read()
                    .map(|config| handout::references_named(&config))
                    .unwrap_or_default();
                places.extend(names.iter().map(|name| format!("{folder}{name}")));
                file.role = Role::Record;
            }
        }
        for file in
            self.files.iter_mut().filter(|file| places.iter().any(|place| place == file.path()))
        {
            let identity = |bytes: &[u8], name: &str| {
                handout::identity(bytes, name, &assignment.exercises[0].judge.criteria)
            };
            let own = file.read().ok().and_then(|bytes| identity(&bytes, file.path()));
            let is_ours =
                references().any(|ours| identity(&ours.bytes, &ours.path.to_string_lossy()) == own);
            file.role = if is_ours { Role::Reference } else { Role::InPlaceOfReference };
        }

        let Some(folder) = assignment.unconfigured_folder.as_deref() else { return };
        let is_copy = |file: &File<'_>, ours: &[u8]| {
            file.own().rsplit('/').nth(1) == Some(folder) && file.content == Fingerprint::of(ours)
        };
        if references().all(|ours| self.files.iter().any(|file| is_copy(file, &ours.bytes))) {
            let copies = self
                .files
                .iter_mut()
                .filter(|file| references().any(|ours| is_copy(file, &ours.bytes)));
            copies.for_each(|file| file.role = Role::InPlaceOfReference);
        }
    }

    /// Whether a file is, or has, a document or a picture that nobody has read. A picture with the name of a
    /// model is taken for its export.
    pub(super) fn may_hold_own_answer(&self, file: &File<'_>) -> bool {
        let is_original = |other: &File<'_>| {
            stem(other.own()) == stem(file.own())
                && has_model_extension(other.own())
                && other.nature() == Nature::Model
        };
        let entry = &file.submitted.entry;
        let is_disguised = || {
            (has_model_extension(file.own()) || file.is_note()) && file.nature() == Nature::Binary
        };
        let is_export = || entry.is_picture() && self.files.iter().any(is_original);
        file.role == Role::Work
            && (file.submitted.has_picture
                || (entry.is_document() && !is_export())
                || is_disguised())
    }

    /// Such files that are named for an exercise which wants a model. One often has the whole sheet,
    /// unless it is a picture and that model is there too.
    pub(super) fn named_documents(
        &self,
        exercises: &[Exercise],
    ) -> impl Iterator<Item = &File<'a>> {
        let has_model = |exercise| {
            self.named_for(exercise).any(|index| self.files[index].nature() == Nature::Model)
        };
        let stands_alone = move |file: &File<'_>, exercise: usize| {
            let is_screenshot = file.submitted.entry.is_picture() && has_model(exercise);
            !exercises[exercise].judge.is_manual() && !is_screenshot
        };
        self.files.iter().filter(move |file| {
            self.may_hold_own_answer(file)
                && file.matches.iter().any(|found| stands_alone(file, found.exercise))
        })
    }

    /// Changes with any name or content.
    pub(super) fn fingerprint(&self) -> Fingerprint {
        self.files
            .iter()
            .fold(Fingerprint::default(), |so_far, file| so_far.and(file.path()).with(file.content))
    }

    /// The indices of the files whose names say that they answer an exercise.
    pub(super) fn named_for(&self, exercise: usize) -> impl Iterator<Item = usize> + Clone {
        let is_named = move |file: &File<'_>| file.is_work() && file.closeness(exercise).is_some();
        (0..self.files.len()).filter(move |&index| is_named(&self.files[index]))
    }

    /// The indices of the files with the best claim. What a file holds counts before its name.
    pub(super) fn best_claims(&self, exercise: usize) -> Vec<usize> {
        let mut named: Vec<usize> = self.named_for(exercise).collect();
        if named.len() > 1 {
            let rank = |&index: &usize| {
                (self.files[index].nature(), self.files[index].prominence(exercise))
            };
            let top = named.iter().map(rank).max();
            named.retain(|index| Some(rank(index)) == top);
        }
        if self.exercises == 1
            && let Some(sole) = self.sole_answer(named.first())
        {
            return vec![sole];
        }
        named
    }

    /// With one exercise a file needs no name, if it is the only one of its kind and holds more than
    /// the best that has one.
    fn sole_answer(&self, named: Option<&usize>) -> Option<usize> {
        let is_nameless = |file: &File<'_>| {
            file.is_work() && file.matches.is_empty() && file.unopened().is_none()
        };
        let mut others: Vec<usize> =
            (0..self.files.len()).filter(|&index| is_nameless(&self.files[index])).collect();
        match (&others[..], named) {
            ([], _) => return None,
            (&[only], None) if has_model_extension(self.files[only].own()) => return Some(only),
            _ => {}
        }
        others.retain(|&index| {
            let file = &self.files[index];
            let is_meant = has_model_extension(file.own())
                || file.submitted.entry.is_document()
                || [".txt", ".html"].iter().any(|ending| has_ending(file.own(), ending));
            !file.is_boilerplate() && (is_meant || file.nature() == Nature::Model)
        });
        let rank = |&index: &usize| {
            let file = &self.files[index];
            (file.nature(), file.prominence(0), has_model_extension(file.own()))
        };
        let top = others.iter().map(rank).max()?;
        others.retain(|index| rank(index) == top);
        let holds_more = named.is_none_or(|&named| self.files[named].nature() < top.0);
        if let ([only], true) = (&others[..], holds_more) { Some(*only) } else { None }
    }
}

/// One exercise's starter may be another's right answer, so a file that is named for an exercise is
/// held only against that one's.
fn is_starter(
    bytes: &[u8],
    file: &SubmittedFile,
    matches: &[Match],
    assignment: &Assignment,
) -> bool {
    assignment.exercises.iter().zip(0..).any(|(exercise, index)| {
        let identity =
            || guarded(|| handout::identity(bytes, &file.entry.path, &exercise.judge.criteria))?;
        exercise.starter.is_some()
            && (matches.is_empty() || matches.iter().any(|found| found.exercise == index))
            && identity() == exercise.starter
    })
}
