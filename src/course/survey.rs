//! One student's files, each read once under its exercise's options, and given one status.

use std::borrow::Cow;
use std::rc::Rc;

use crate::base::fingerprint::Fingerprint;
use crate::base::guard::guarded;
use crate::base::strings::has_ending;
use crate::course::assignment::handout::{self, Identity};
use crate::course::assignment::{Assignment, Exercise, FILE_NAME};
use crate::course::sheets::{Finding, Homework, may_be_sheet};
use crate::course::submission::matching::{Closeness, Match, Matcher};
use crate::course::submission::{Content, Standing, SubmittedFile, litter};
use crate::judge::{Candidate, Effort, Question};
use crate::messages::{Diagnostic, Fallible};
use crate::syntax::sheet::{Rank, Sheet};
use crate::syntax::{Nature, Span, has_model_extension};
use crate::theory::model::Kind;

/// Of one student's files, the first 4 MiB are kept at hand, and models of 100,000 moves in all.
/// The rest are read again when they are needed, so that memory does not grow with their number.
const MOST_BYTES_KEPT: usize = 4 << 20;
const MOST_MOVES_KEPT: usize = 100_000;
/// Of the text of one student's sheets. Any further one is taken whole, and so goes to a person.
const MOST_BYTES_OF_SHEETS: usize = 16 << 20;
/// What it counts as to open a text, and to unpack a Word file, whatever comes of it.
const BYTES_FOR_A_TEXT: usize = 16 << 10;
const BYTES_FOR_A_WORD_FILE: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    /// A platform's receipt, or the settings of a copy of the assignment.
    Record,
    Ignored,
    Starter,
    /// A reference, in a copy of the assignment.
    Reference,
    /// The student's own. What cannot be had at all may hold anything, and is garbled.
    Work(Nature),
}

pub(super) struct File<'a> {
    pub submitted: &'a SubmittedFile,
    /// Its place among the student's files as they were handed in.
    pub position: usize,
    pub matches: Vec<Match>,
    pub status: Status,
    /// Whether it stands where a copy of the assignment has a reference, and is not ours.
    pub is_in_place_of_reference: bool,
    /// Whether a later source has another answer in its place.
    pub is_replaced: bool,
    /// Of all its bytes.
    pub content: Fingerprint,
    /// What its reading left out.
    pub unread: Vec<Span>,
    /// Its parts, if it is a sheet.
    pub homework: Option<Box<Homework<'a>>>,
    /// Of its model, if it has one that can be read.
    kind: Option<Kind>,
    bytes: Option<Cow<'a, [u8]>>,
    /// With the question for which it was read.
    reading: Option<(&'a Question, Rc<Candidate>)>,
}

impl<'a> File<'a> {
    pub(super) fn path(&self) -> &'a str {
        &self.submitted.entry.path
    }

    pub(super) fn own(&self) -> &'a str {
        &self.submitted.own
    }

    pub(super) fn bytes(&self) -> Fallible<Cow<'_, [u8]>> {
        self.bytes.as_deref().map_or_else(|| self.submitted.entry.read(), |bytes| Ok(bytes.into()))
    }

    /// As `question` reads it, which is nearly always as it has been read already.
    pub(super) fn candidate(&self, question: &Question) -> Fallible<Rc<Candidate>> {
        if let Some((first, candidate)) = &self.reading
            && (std::ptr::eq(*first, question) || question.reads_like(first, candidate))
        {
            return Ok(candidate.clone());
        }
        Ok(question.read(self.bytes()?, self.path(), Effort::Minimize).into())
    }

    /// What the first stamps have in place of [`Self::content`]: of an archive's picture, only its head.
    pub(super) fn first_digest(&self) -> Fingerprint {
        if self.nature() == Some(Nature::Model) {
            return self.content;
        }
        self.bytes().map(Fingerprint::of).unwrap_or_default()
    }

    /// `None` if it is not the student's own.
    pub(super) fn nature(&self) -> Option<Nature> {
        if let Status::Work(nature) = self.status { Some(nature) } else { None }
    }

    pub(super) fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// Of a sheet, what its part for the exercise holds.
    pub(super) fn finding(&self, exercise: usize) -> Option<&Finding> {
        self.homework.as_ref()?.finding(exercise)
    }

    /// The same as [`Self::nature`], where a sheet has that of one part.
    pub(super) fn nature_for(&self, exercise: usize) -> Option<Nature> {
        match self.finding(exercise).map(|finding| finding.answer.as_ref()) {
            Some(Some(answer)) if answer.rank >= Rank::InSentence => Some(Nature::Model),
            Some(_) => Some(Nature::Prose),
            None => self.nature(),
        }
    }

    /// Whether it is the student's own, and no later attempt replaces it.
    pub(super) fn may_be_graded(&self) -> bool {
        self.nature().is_some() && self.submitted.standing == Standing::Current && !self.is_replaced
    }

    /// Why an archive or a folder of the student's could not be opened.
    pub(super) fn unopened(&self) -> Option<&Diagnostic> {
        match &self.submitted.entry.content {
            Content::Unopened(cause) if self.may_be_graded() => Some(cause),
            _ => None,
        }
    }

    pub(super) fn closeness(&self, exercise: usize) -> Option<Closeness> {
        self.matches.iter().find(|found| found.exercise == exercise).map(|found| found.closeness)
    }

    /// Reads it for the exercise that it is named for, or else for the first that has a reference.
    fn read(&mut self, exercises: &'a [Exercise]) {
        let named = self.matches.first().map(|found| &exercises[found.exercise]);
        let judged = || exercises.iter().find(|exercise| !exercise.question.is_manual());
        let Some(Exercise { question, .. }) = named.or_else(judged).or(exercises.first()) else {
            return;
        };
        let Some(bytes) = self.bytes.as_deref() else { return };
        let is_likely_graded = named.is_some() || exercises.len() == 1;
        let effort = if is_likely_graded { Effort::Minimize } else { Effort::VerdictOnly };
        let Some(candidate) = guarded(|| question.read(bytes, self.path(), effort)) else { return };
        self.status = Status::Work(candidate.nature);
        self.unread.clone_from(&candidate.unread);
        self.kind = candidate.compiled.as_ref().ok().map(|compiled| compiled.model.kind());
        self.reading = Some((question, candidate.into()));
        if guarded(|| self.is_starter(exercises)) == Some(true) {
            self.status = Status::Starter;
        }
    }

    /// One exercise's starter may be another's right answer, so a file that is named for an exercise
    /// is held only against that one's.
    fn is_starter(&self, exercises: &[Exercise]) -> bool {
        exercises.iter().enumerate().any(|(index, exercise)| {
            let identity =
                || Identity::of(&*self.candidate(&exercise.question).ok()?, self.bytes.as_ref()?);
            exercise.starter.is_some_and(|starter| {
                (self.matches.is_empty() || self.closeness(index).is_some())
                    && identity().is_some_and(|identity| identity.is(starter))
            })
        })
    }

    fn moves(&self) -> usize {
        let compiled =
            self.reading.as_ref().and_then(|(_, candidate)| candidate.compiled.as_ref().ok());
        compiled.map_or(0, |compiled| compiled.model.size() + compiled.language.size())
    }
}

/// All of a student's files but litter, as yet unread.
pub(super) fn list<'a>(submitted: &'a [SubmittedFile], assignment: &Assignment) -> Vec<File<'a>> {
    let mut files: Vec<File<'a>> = Vec::with_capacity(submitted.len());
    let mut bytes_kept = 0;
    let all_matches = Matcher(&assignment.exercises).of_files(submitted);
    let is_alone = submitted.len() == 1;
    for (position, (submitted, matches)) in submitted.iter().zip(all_matches).enumerate() {
        let read = submitted.entry.read();
        if litter::is_output(&submitted.own, read.as_deref().ok()) {
            continue;
        }
        let content = match &read {
            Ok(bytes) => submitted.entry.digest(bytes),
            Err(cause) => Fingerprint::of(cause.message()).and(&submitted.entry.path),
        };
        if submitted.source > 0 {
            // A second download has most files a second time.
            files.retain(|old| {
                old.submitted.source == submitted.source
                    || old.own() != submitted.own
                    || old.content != content
            });
        }
        bytes_kept += read.as_ref().map_or(0, |bytes| bytes.len());
        files.push(File {
            submitted,
            position,
            matches,
            status: Status::Work(Nature::Garbled),
            is_in_place_of_reference: false,
            is_replaced: false,
            content,
            unread: Vec::new(),
            homework: None,
            kind: None,
            bytes: if is_alone || bytes_kept <= MOST_BYTES_KEPT { read.ok() } else { None },
            reading: None,
        });
    }
    files
}

/// Reads each of the `files`, and gives it its status.
pub(super) fn survey<'a>(files: &mut [File<'a>], assignment: &'a Assignment) {
    let is_alone = files.len() == 1;
    let mut moves_kept = 0;
    for file in files.iter_mut() {
        let submitted = file.submitted;
        if matches!(submitted.standing, Standing::Record | Standing::Empty) {
            file.status = Status::Record;
        } else if assignment.ignore.matches(&submitted.own) {
            file.status = Status::Ignored;
        } else if submitted.standing == Standing::Comment {
            file.status = Status::Work(Nature::Prose);
        } else {
            let is_kept = file.bytes.is_some();
            if !is_kept {
                file.bytes = submitted.entry.read().ok();
            }
            file.read(&assignment.exercises);
            if is_alone || (is_kept && moves_kept + file.moves() <= MOST_MOVES_KEPT) {
                moves_kept += file.moves();
            } else {
                file.bytes = None;
                file.reading = None;
            }
        }
    }
    find_configured_copies(files, assignment);
    find_unconfigured_copy(files, assignment);
    find_sheets(files, assignment);
    find_by_number(files, assignment);
    find_replaced(files, assignment.exercises.len());
}

/// A sheet answers the exercises in whose parts the student has written, whatever it is called.
fn find_sheets<'a>(files: &mut [File<'a>], assignment: &'a Assignment) {
    let mut room = MOST_BYTES_OF_SHEETS;
    for index in 0..files.len() {
        let file = &files[index];
        // What reads as the starter's model may have answers written around that.
        let is_own = file.nature().is_some() || file.status == Status::Starter;
        if !is_own || file.submitted.standing != Standing::Current || !may_be_sheet(file.own()) {
            continue;
        }
        let least = match file.nature() {
            _ if has_ending(file.own(), ".docx") => BYTES_FOR_A_WORD_FILE,
            Some(Nature::Binary) => continue,
            _ => BYTES_FOR_A_TEXT,
        };
        let Some(left) = room.checked_sub(least) else { continue };
        room = left;
        let opened = guarded(|| Homework::open(files, index, assignment)).flatten();
        let Some(homework) = opened.filter(|homework| homework.size() <= room) else { continue };
        room -= homework.size();
        let file = &mut files[index];
        let answered = (0..assignment.exercises.len()).filter(|&at| homework.finding(at).is_some());
        let closeness = |exercise| file.closeness(exercise).filter(|_| !homework.is_labelled);
        file.matches = answered
            .map(|exercise| Match {
                exercise,
                closeness: closeness(exercise).unwrap_or(Closeness::Part),
            })
            .collect();
        let is_untouched = file.matches.is_empty() && homework.unread().is_empty();
        file.status = if is_untouched { Status::Starter } else { Status::Work(Nature::Prose) };
        file.unread.clear();
        file.homework = Some(homework.into());
    }
}

/// A number alone names only a model, and only for an exercise that has none under its id.
fn find_by_number(files: &mut [File<'_>], assignment: &Assignment) {
    let exercises = &assignment.exercises;
    let is_model = |file: &File<'_>| file.may_be_graded() && file.nature() == Some(Nature::Model);
    for index in 0..files.len() {
        let file = &files[index];
        let is_meant = is_model(file) || (file.may_be_graded() && has_model_extension(file.own()));
        if exercises.len() == 1 || !is_meant || !file.matches.is_empty() {
            continue;
        }
        // `hw3.tex` may have other answers around the one drawing that was read in it.
        let sheet = || Sheet::read(&file.bytes().ok()?, file.own());
        if may_be_sheet(file.own()) && sheet().is_some_and(|sheet| sheet.has_markup) {
            continue;
        }
        let name = file.submitted.unnumbered.as_deref().unwrap_or(file.own());
        let Some(exercise) = Matcher(exercises).by_number(name) else { continue };
        let is_named = |other: &File<'_>| {
            is_model(other)
                && other.submitted.source >= file.submitted.source
                && other.closeness(exercise) > Some(Closeness::Number)
        };
        if !exercises[exercise].question.is_manual() && !files.iter().any(is_named) {
            files[index].matches.push(Match { exercise, closeness: Closeness::Number });
        }
    }
}

/// Changes with any name or any `content`.
pub(super) fn fingerprint<'f, 'a: 'f>(
    files: impl IntoIterator<Item = &'f File<'a>>,
    content: impl Fn(&File<'_>) -> Fingerprint,
) -> Fingerprint {
    files
        .into_iter()
        .fold(Fingerprint::default(), |so_far, file| so_far.and(file.path()).with(content(file)))
}

/// A later source's answer to an exercise replaces an earlier one's, and so does its file of the same name.
fn find_replaced(files: &mut [File<'_>], exercises: usize) {
    if files.iter().all(|file| file.submitted.source == 0) {
        return;
    }
    let is_answer = |file: &File<'_>| file.may_be_graded() && file.nature() != Some(Nature::Blank);
    let answers = |file: &File<'_>, exercise: usize| {
        file.closeness(exercise).is_some()
            || (exercises == 1 && file.nature() == Some(Nature::Model))
    };
    for index in 0..files.len() {
        let file = &files[index];
        let later = files
            .iter()
            .filter(|other| other.submitted.source > file.submitted.source && is_answer(other));
        let answered: Vec<usize> =
            (0..exercises).filter(|&exercise| answers(file, exercise)).collect();
        let (replaced, kept): (Vec<usize>, Vec<usize>) = answered
            .iter()
            .partition(|&&exercise| later.clone().any(|other| answers(other, exercise)));
        let is_replaced = later.clone().any(|other| other.own() == file.own())
            || (kept.is_empty() && !replaced.is_empty());
        files[index].is_replaced = is_replaced;
        if !is_replaced {
            files[index].matches.retain(|found| !replaced.contains(&found.exercise));
        }
    }
}

/// A right answer may well equal the reference to the byte. What shows a copy of the assignment is
/// its `assignment.toml`.
fn find_configured_copies(files: &mut [File<'_>], assignment: &Assignment) {
    let mut places = Vec::new();
    for file in files.iter_mut() {
        if let Some(folder) = file.path().strip_suffix(FILE_NAME) {
            let names = file.bytes().map(|config| handout::references_named(&config));
            places.extend(names.unwrap_or_default().iter().map(|name| format!("{folder}{name}")));
            file.status = Status::Record;
        }
    }
    for file in files.iter_mut().filter(|file| places.iter().any(|place| place == file.path())) {
        let is_ours =
            assignment.exercises.iter().any(|Exercise { question, reference_file, .. }| {
                reference_file.as_ref().zip(file.bytes().ok()).is_some_and(|(ours, theirs)| {
                    Identity::read(&ours.bytes, &ours.path.to_string_lossy(), question)
                        == Identity::read(&theirs, file.path(), question)
                })
            });
        if is_ours {
            file.status = Status::Reference;
        } else {
            file.is_in_place_of_reference = true;
        }
    }
}

/// Where the assignment has no such file, it is a folder of its name with all its references.
fn find_unconfigured_copy(files: &mut [File<'_>], assignment: &Assignment) {
    let Some(folder) = assignment.unconfigured_folder.as_deref() else { return };
    let is_inside = |file: &File<'_>| file.own().rsplit('/').nth(1) == Some(folder);
    if !files.iter().any(is_inside) {
        return;
    }
    let references =
        assignment.exercises.iter().filter_map(|exercise| exercise.reference_file.as_ref());
    let references: Vec<Fingerprint> =
        references.map(|file| Fingerprint::of(&file.bytes)).collect();
    if references
        .iter()
        .all(|&ours| files.iter().any(|file| is_inside(file) && file.content == ours))
    {
        for file in files.iter_mut().filter(|file| is_inside(file)) {
            file.is_in_place_of_reference = references.contains(&file.content);
        }
    }
}
