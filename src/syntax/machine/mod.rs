//! The one builder of machines from states and moves, for every format that lists or draws them.
//! Lines may come in any order, so labels are read only once all is declared.

mod drawing;
mod label;
pub(super) mod spelling;
mod stack;
pub(super) mod tapes;
pub(super) mod transducer;

use std::mem::take;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::near_reading::NearReading;
use super::reader::{Read, Reader, Stop};
use super::signs::symbol_name;
use crate::base::budget::cost;
use crate::base::strings::clipped;
use crate::base::symbol::{Interner, Symbol, Word};
use crate::messages::{Text, catalogue};
use crate::theory::automaton::{Automaton, StateId, States};
use crate::theory::model::Model;
use crate::theory::pushdown::{Acceptance, Pushdown, Transition};
use crate::theory::turing;

/// What a move does. An empty string is the empty word.
#[derive(Clone, Debug)]
pub(super) enum Action {
    /// Text as people write it on an arrow, which may give several moves.
    Label(String),
    /// It reads these symbols in a row.
    Read(Vec<String>),
    Stack {
        read: Vec<String>,
        pop: Vec<Stacked>,
        push: Vec<Stacked>,
    },
    /// What it does on each tape. It is taken only where no move of a lower tier can be.
    Tapes {
        actions: Vec<turing::Action>,
        tier: usize,
    },
    Output {
        read: Vec<String>,
        output: Word,
    },
}

/// The kinds of machine that a file must name, or that its labels show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Turing,
    Mealy,
    Moore,
}

/// Part of what is popped or pushed, top first.
#[derive(Clone, Debug)]
pub(super) enum Stacked {
    Symbol(String),
    /// One symbol, or several with no blanks between them.
    Glued(String),
}

impl Action {
    /// It reads one symbol, or nothing if that is empty.
    pub(super) fn reading(symbol: &str) -> Self {
        Self::Read(word(symbol))
    }

    /// The same, with exact stack symbols.
    pub(super) fn stacking<'s>(
        read: &str,
        pop: &'s str,
        push: impl IntoIterator<Item = &'s str>,
    ) -> Self {
        let exact = |name: &str| (!name.is_empty()).then(|| Stacked::Symbol(name.to_owned()));
        Self::Stack {
            read: word(read),
            pop: Vec::from_iter(exact(pop)),
            push: push.into_iter().filter_map(exact).collect(),
        }
    }

    fn size(&self) -> usize {
        match self {
            Self::Label(text) => text.len(),
            Self::Read(read) => read.len(),
            Self::Stack { read, pop, push } => read.len() + pop.len() + push.len(),
            Self::Tapes { actions, .. } => actions.len(),
            Self::Output { read, output } => read.len() + output.len(),
        }
    }
}

fn word(symbol: &str) -> Vec<String> {
    Vec::from_iter((!symbol.is_empty()).then(|| symbol.to_owned()))
}

struct Arrow<'a> {
    from: StateId,
    action: Action,
    to: StateId,
    place: &'a str,
}

pub(super) struct Builder<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    states: States,
    ids: FxHashMap<String, StateId>,
    /// The same without case and subscripts.
    spellings: FxHashMap<String, StateId>,
    /// Whether the file has listed its states, so that any other is irregular.
    has_all_states: bool,
    starts: Vec<StateId>,
    arrows: Vec<Arrow<'a>>,
    symbols: Interner,
    /// How many of `symbols` the file declares, if it does.
    declared: Option<usize>,
    stack_symbols: Interner,
    bottom: Option<Symbol>,
    /// How the file says that it accepts.
    pub acceptance: Option<Acceptance>,
    pub kind: Option<Kind>,
    pub tapes: tapes::Settings,
    /// The outputs of a Moore machine, as they are written.
    outputs: Vec<(String, &'a str)>,
    /// The same, from a drawing or a table.
    pub drawn_outputs: Vec<(StateId, String)>,
    /// Whether the file says what kind of machine it has, and so that it has one.
    has_named_kind: bool,
    /// The offset at which each line ends.
    line_ends: Vec<usize>,
}

impl<'r, 'a> Builder<'r, 'a> {
    pub(super) fn new(reader: &'r mut Reader<'a>) -> Read<Self> {
        let bytes = reader.text.as_bytes();
        let ends = || {
            memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
        };
        reader.meter.build(ends().count() * size_of::<usize>())?;
        Ok(Self {
            reader,
            states: States::default(),
            ids: FxHashMap::default(),
            spellings: FxHashMap::default(),
            has_all_states: false,
            starts: Vec::new(),
            arrows: Vec::new(),
            symbols: Interner::default(),
            declared: None,
            stack_symbols: Interner::default(),
            bottom: None,
            acceptance: None,
            kind: None,
            tapes: tapes::Settings::default(),
            outputs: Vec::new(),
            drawn_outputs: Vec::new(),
            has_named_kind: false,
            line_ends: ends().collect(),
        })
    }

    /// The first line, for a place that is no part of the text.
    fn line_of(&self, place: &str) -> u32 {
        let text = self.reader.text;
        let offset =
            place.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&at| at <= text.len());
        1 + self.line_ends.partition_point(|&end| Some(end) < offset) as u32
    }

    pub(super) fn find(&self, name: &str) -> Option<StateId> {
        self.ids.get(name).copied()
    }

    /// The state of this name, which is added if it is new.
    pub(super) fn state(&mut self, name: &str, place: &str) -> Read<StateId> {
        if let Some(known) = self.find(name) {
            return Ok(known);
        }
        let spelling: String =
            name.nfkc().flat_map(char::to_lowercase).filter(|&c| c != '_').collect();
        if let Some(&alike) = self.spellings.get(&spelling)
            && self.reader.takes(NearReading::Spelling)
        {
            return Ok(alike);
        } else if self.has_all_states {
            self.reader.irregular(catalogue::undeclared_state(name), place)?;
        }
        self.reader.meter.build(cost::GROWTH * cost::STATE_NAME.of(name.len()))?;
        let state = self.states.add(clipped(name));
        self.states.lines.push(self.line_of(place));
        self.ids.insert(name.to_owned(), state);
        self.spellings.entry(spelling).or_insert(state);
        Ok(state)
    }

    /// A state that must be there already.
    pub(super) fn known_state(&self, name: &str, place: &str) -> Read<StateId> {
        self.find(name)
            .map_or_else(|| self.reader.refuse(catalogue::state_undefined(name), place), Ok)
    }

    pub(super) fn close_states(&mut self) {
        self.has_all_states = true;
    }

    /// What people see the state called, where moves call it something else.
    pub(super) fn caption(&mut self, state: StateId, caption: &str) {
        if !caption.trim().is_empty() {
            self.states.names[state] = clipped(caption.trim()).into_owned();
        }
    }

    pub(super) fn add_start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    pub(super) fn add_accepting(&mut self, state: StateId) {
        self.states.accepting[state] = true;
    }

    pub(super) fn declare_symbol(&mut self, name: &str) -> Read<()> {
        self.reader.intern(&mut self.symbols, name)?;
        self.declared = Some(self.symbols.len());
        Ok(())
    }

    pub(super) fn declare_stack_symbol(&mut self, name: &str) -> Read<Symbol> {
        self.reader.intern(&mut self.stack_symbols, name)
    }

    /// What the stack starts with.
    pub(super) fn set_bottom(&mut self, name: &str) -> Read<()> {
        self.bottom = Some(self.declare_stack_symbol(name)?);
        Ok(())
    }

    /// The keys of [`Self::set`].
    pub(super) const KEYS: [&'static str; 6] =
        ["kind", "stack", "acceptance", "blank", "tapes", "output"];

    /// Takes a line of the text format's header that only some kinds of machine have.
    pub(super) fn set(&mut self, key: &str, value: &str, place: &'a str) -> Read<()> {
        const KINDS: [(&str, Option<Kind>); 9] = [
            ("fa", None),
            ("dfa", None),
            ("nfa", None),
            ("pda", None),
            ("pushdown", None),
            ("turing", Some(Kind::Turing)),
            ("tm", Some(Kind::Turing)),
            ("mealy", Some(Kind::Mealy)),
            ("moore", Some(Kind::Moore)),
        ];
        match key {
            "stack" => self.set_bottom(&symbol_name(value))?,
            "acceptance" => self.set_acceptance(value, place)?,
            "blank" => {
                (self.kind, self.tapes.blank) =
                    (Some(Kind::Turing), Some(symbol_name(value).into_owned()))
            }
            "tapes" => {
                (self.kind, self.tapes.count) =
                    (Some(Kind::Turing), Some(value.parse().unwrap_or(0)))
            }
            "output" => {
                self.kind = Some(Kind::Moore);
                self.outputs.push((value.to_owned(), place));
            }
            _ => match KINDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(value)) {
                Some(&(_, kind)) => (self.kind, self.has_named_kind) = (kind, true),
                None => {
                    return self.reader.refuse(
                        catalogue::unknown_value(value, Text::list(KINDS.map(|kind| kind.0))),
                        place,
                    );
                }
            },
        }
        Ok(())
    }

    /// Where the author put the state. It counts if every state has a place.
    pub(super) fn put(&mut self, position: Option<(f64, f64)>) {
        self.states.positions.extend(position);
    }

    fn set_acceptance(&mut self, words: &str, place: &str) -> Read<()> {
        let name = words.trim().to_lowercase().replace([' ', '_'], "-");
        self.acceptance = Acceptance::ALL
            .into_iter()
            .find(|known| known.name() == name.trim_start_matches("by-"));
        if self.acceptance.is_none() {
            let known = Text::list(Acceptance::ALL.map(Acceptance::name));
            return self.reader.refuse(catalogue::unknown_value(words, known), place);
        }
        Ok(())
    }

    pub(super) fn add(
        &mut self,
        from: StateId,
        action: Action,
        to: StateId,
        place: &'a str,
    ) -> Read<()> {
        self.reader.meter.build(cost::LISTED_MOVE.of(action.size()))?;
        self.arrows.push(Arrow { from, action, to, place });
        Ok(())
    }

    /// `start_example` shows how the format writes its start.
    pub(super) fn finish(mut self, start_example: &str) -> Read<Model> {
        self.build(start_example)
    }

    /// It leaves the builder empty.
    fn build(&mut self, start_example: &str) -> Read<Model> {
        self.starts.sort_unstable();
        self.starts.dedup();
        if self.starts.is_empty() {
            return Err(Stop::Refused(catalogue::no_start_state(start_example)));
        }
        if self.states.positions.len() != self.states.len() {
            self.states.positions.clear();
        }
        self.kind = self.kind.or_else(|| self.kind_of_labels());
        for Arrow { from, action, to, place } in take(&mut self.arrows) {
            let actions = match action {
                Action::Label(text) => self.read_label(&text, place)?,
                exact => vec![exact],
            };
            actions.into_iter().try_for_each(|action| self.add(from, action, to, place))?;
        }
        let uses_stack =
            self.arrows.iter().any(|arrow| matches!(arrow.action, Action::Stack { .. }));
        if self.kind == Some(Kind::Turing) {
            self.turing().map(Model::Turing)
        } else if self.kind.is_some() {
            self.transducer().map(Model::Transducer)
        } else if uses_stack || self.bottom.is_some() || self.acceptance.is_some() {
            self.pushdown().map(Model::Pushdown)
        } else {
            self.automaton().map(Model::Automaton)
        }
    }

    fn input(&mut self, arrow: &Arrow<'a>) -> Read<Vec<Symbol>> {
        let (Action::Read(names)
        | Action::Stack { read: names, .. }
        | Action::Output { read: names, .. }) = &arrow.action
        else {
            return Ok(Vec::new());
        };
        let mut symbols = Vec::with_capacity(names.len());
        for name in names {
            let symbol = self.reader.intern(&mut self.symbols, name)?;
            if self.declared.is_some_and(|declared| symbol.index() >= declared) {
                self.reader.irregular(catalogue::undeclared_symbol(name), arrow.place)?;
            }
            symbols.push(symbol);
        }
        Ok(symbols)
    }

    fn sole_start(&self) -> Read<StateId> {
        match self.starts[..] {
            [start] => Ok(start),
            _ => Err(Stop::Refused(catalogue::several_start_states())),
        }
    }

    fn automaton(&mut self) -> Read<Automaton> {
        let mut automaton = Automaton::default();
        for arrow in take(&mut self.arrows) {
            automaton.add_move(arrow.from, &self.input(&arrow)?, arrow.to);
            automaton.move_lines.push(self.line_of(arrow.place));
        }
        let (alphabet, sorted) = take(&mut self.symbols).finish();
        automaton.relabel(alphabet, &sorted);
        Ok(Automaton {
            states: take(&mut self.states),
            starts: take(&mut self.starts),
            ..automaton
        })
    }

    fn pushdown(&mut self) -> Read<Pushdown> {
        let start = self.sole_start()?;
        let arrows = take(&mut self.arrows);
        self.learn_stack_symbols(arrows.iter().map(|arrow| &arrow.action))?;
        let mut transitions = Vec::with_capacity(arrows.len());
        for arrow in &arrows {
            let (pop, push) = match &arrow.action {
                Action::Stack { pop, push, .. } => {
                    (self.stack_string(pop)?, self.stack_string(push)?)
                }
                _ => (Vec::new(), Vec::new()),
            };
            transitions.push(Transition {
                from: arrow.from,
                read: self.input(arrow)?,
                pop,
                push,
                to: arrow.to,
            });
        }
        let ((alphabet, sorted), (stack_alphabet, stack_sorted)) =
            (take(&mut self.symbols).finish(), take(&mut self.stack_symbols).finish());
        for Transition { read, pop, push, .. } in &mut transitions {
            read.iter_mut().for_each(|symbol| *symbol = sorted[*symbol]);
            pop.iter_mut().chain(push).for_each(|symbol| *symbol = stack_sorted[*symbol]);
        }
        let bottom = self.bottom.map(|bottom| stack_sorted[bottom]);
        let acceptance = self.reader.options.acceptance.or(self.acceptance).unwrap_or_default();
        Ok(Pushdown {
            alphabet,
            stack_alphabet,
            states: take(&mut self.states),
            start,
            bottom,
            transitions,
            acceptance,
        })
    }
}
