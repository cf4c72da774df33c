//! The triple construction: `[p,X,q]` derives the words that take the automaton from `p` to `q`
//! and remove `X` from the stack. O(m n²) rules for m pushed symbols and n states.
//!
//! Departures: only triples that can occur are built, by a search from the start that pairs each
//! call `(p, X)` with the states in which it returns; and a move that pushes several symbols
//! becomes a chain of rules, not a rule for every tuple of states. No run is ever followed, so a
//! loop that pushes without reading costs nothing.

use rustc_hash::FxHashMap;

use super::{Acceptance, Pushdown};
use crate::base::budget::{Meter, Metered, cost};
use crate::base::fresh_names::FreshNames;
use crate::base::symbol::Symbol;
use crate::theory::automaton::StateId;
use crate::theory::grammar::derivation::Derivation;
use crate::theory::grammar::transform::{clean, inline};
use crate::theory::grammar::{Grammar, Item, Nonterminal, Rule};

pub(crate) struct Triples {
    pub grammar: Grammar,
    /// For each rule, the transition that it begins.
    transitions: Vec<Option<usize>>,
    /// The links of the chains, and the triple that only begins the run.
    helpers: Vec<Nonterminal>,
}

impl Triples {
    /// With a rule for every tuple of states after all, unless that is too much work.
    pub(crate) fn textbook_grammar(&self, meter: &mut Meter) -> Grammar {
        let mut is_helper = vec![false; self.grammar.names.len()];
        self.helpers.iter().for_each(|&helper| is_helper[helper] = true);
        let trimmed = self.grammar.trimmed();
        clean::clean(&inline::inline(&trimmed, &is_helper, meter).unwrap_or(trimmed))
    }

    /// The transitions of the run that a derivation stands for.
    pub(crate) fn run(&self, derivation: &Derivation) -> Vec<usize> {
        derivation.rules.iter().filter_map(|&rule| self.transitions[rule]).collect()
    }
}

/// A move that pops exactly one symbol.
struct Step {
    read: Vec<Symbol>,
    push: Vec<Symbol>,
    to: StateId,
    transition: Option<usize>,
}

/// A state and the symbol on top of the stack.
type Call = (StateId, Symbol);

/// The automaton made of [`Step`]s, which accepts by popping a new floor symbol into `end`.
struct Machine {
    steps: Vec<(Call, Step)>,
    names: Vec<String>,
    begin: Call,
    end: StateId,
}

impl Machine {
    fn new(pda: &Pushdown, meter: &mut Meter) -> Metered<Self> {
        let floor = Symbol::new(pda.stack_alphabet.len());
        let tops = pda.stack_alphabet.symbols().chain([floor]);
        let mut names: Vec<String> = pda.states.all_names().map(String::from).collect();
        let mut fresh = |name: &str| {
            names.push(name.to_owned());
            StateId::new(names.len() - 1)
        };
        let (begin, end) = ((fresh("start"), floor), fresh("end"));
        let mut steps = Vec::new();
        let mut add = |call: Call, read: &[Symbol], push: Vec<Symbol>, to, transition| {
            steps.push((call, Step { read: read.to_vec(), push, to, transition }));
            meter.build(cost::PUSHDOWN_STEP.of(read.len()))
        };
        add(begin, &[], pda.bottom.into_iter().chain([floor]).collect(), pda.start, None)?;
        for (index, t) in pda.transitions.iter().enumerate() {
            let Some((&deepest, above)) = t.pop.split_last() else {
                for top in tops.clone() {
                    add((t.from, top), &t.read, [&t.push[..], &[top]].concat(), t.to, Some(index))?;
                }
                continue;
            };
            let mut from = t.from;
            for &top in above {
                let next = fresh("pop");
                add((from, top), &[], Vec::new(), next, None)?;
                from = next;
            }
            add((from, deepest), &t.read, t.push.clone(), t.to, Some(index))?;
        }
        if let Some(bottom) = pda.may_leave() {
            let bare = fresh("bare");
            add((bare, floor), &[], Vec::new(), end, None)?;
            for state in pda.states.ids().filter(|&state| pda.may_stop_in(state)) {
                add((state, bottom), &[], Vec::new(), bare, None)?;
            }
        }
        for state in pda.states.ids().filter(|&state| pda.may_stop_in(state)).chain([end]) {
            for top in
                tops.clone().filter(|&top| top == floor || pda.acceptance == Acceptance::FinalState)
            {
                add((state, top), &[], Vec::new(), end, None)?;
            }
        }
        Ok(Self { steps, names, begin, end })
    }
}

/// A step has been taken, its first `popped` pushed symbols are gone again, and the state is `at`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    step: usize,
    popped: usize,
    at: StateId,
}

#[derive(Default)]
struct Callers {
    waiting: Vec<(Progress, Nonterminal)>,
    returns: Vec<(StateId, Nonterminal)>,
}

struct Builder<'a> {
    pda: &'a Pushdown,
    machine: &'a Machine,
    steps: FxHashMap<Call, Vec<usize>>,
    calls: FxHashMap<Call, Callers>,
    triples: FxHashMap<(Call, StateId), Nonterminal>,
    partial: FxHashMap<Progress, Nonterminal>,
    agenda: Vec<(Progress, Nonterminal)>,
    result: Triples,
    fresh: FreshNames,
    meter: &'a mut Meter,
}

pub(crate) fn build(pda: &Pushdown, meter: &mut Meter) -> Metered<Triples> {
    let machine = Machine::new(pda, meter)?;
    let mut steps: FxHashMap<Call, Vec<usize>> = FxHashMap::default();
    for (index, (call, _)) in machine.steps.iter().enumerate() {
        steps.entry(*call).or_default().push(index);
    }
    let (alphabet, start) = (pda.alphabet.clone(), Nonterminal::new(0));
    let grammar = Grammar { alphabet, names: vec!["S".to_owned()], start, rules: Vec::new() };
    let mut builder = Builder {
        pda,
        machine: &machine,
        steps,
        calls: FxHashMap::default(),
        triples: FxHashMap::default(),
        partial: FxHashMap::default(),
        agenda: Vec::new(),
        fresh: grammar.fresh_names(),
        result: Triples { grammar, transitions: Vec::new(), helpers: Vec::new() },
        meter,
    };
    builder.open(machine.begin)?;
    while let Some((progress, nonterminal)) = builder.agenda.pop() {
        builder.follow(progress, nonterminal)?;
    }
    if let Some(&whole) = builder.triples.get(&(machine.begin, machine.end)) {
        builder.rule(start, vec![Item::Nonterminal(whole)], None)?;
        builder.result.helpers.push(whole);
    }
    builder.result.helpers.extend(builder.partial.into_values());
    Ok(builder.result)
}

impl Builder<'_> {
    fn rule(
        &mut self,
        left: Nonterminal,
        right: Vec<Item>,
        transition: Option<usize>,
    ) -> Metered<()> {
        self.meter.build(cost::TRACKED_RULE.of(right.len()))?;
        self.result.grammar.rules.push(Rule::new(left, right));
        self.result.transitions.push(transition);
        Ok(())
    }

    fn reach(
        &mut self,
        progress: Progress,
        right: Vec<Item>,
        transition: Option<usize>,
    ) -> Metered<()> {
        let left = *self.partial.entry(progress).or_insert_with(|| {
            let left = self.result.grammar.add_nonterminal(self.fresh.numbered("M"));
            self.agenda.push((progress, left));
            left
        });
        self.rule(left, right, transition)
    }

    /// Takes the steps of a call, the first time that it is made.
    fn open(&mut self, call: Call) -> Metered<()> {
        for index in self.steps.remove(&call).unwrap_or_default() {
            let step = &self.machine.steps[index].1;
            let read = step.read.iter().map(|&symbol| Item::Terminal(symbol)).collect();
            self.reach(Progress { step: index, popped: 0, at: step.to }, read, step.transition)?;
        }
        Ok(())
    }

    fn follow(&mut self, progress: Progress, so_far: Nonterminal) -> Metered<()> {
        let (own_call, step) = &self.machine.steps[progress.step];
        if let Some(&top) = step.push.get(progress.popped) {
            self.open((progress.at, top))?;
            let callers = self.calls.entry((progress.at, top)).or_default();
            callers.waiting.push((progress, so_far));
            let returns = callers.returns.clone();
            return returns.into_iter().try_for_each(|to| self.resume((progress, so_far), to));
        }
        let key = (*own_call, progress.at);
        if let Some(&triple) = self.triples.get(&key) {
            return self.rule(triple, vec![Item::Nonterminal(so_far)], None);
        }
        let name = self.name(key);
        let triple = self.result.grammar.add_nonterminal(name);
        self.triples.insert(key, triple);
        self.rule(triple, vec![Item::Nonterminal(so_far)], None)?;
        let callers = self.calls.entry(*own_call).or_default();
        callers.returns.push((progress.at, triple));
        let waiting = callers.waiting.clone();
        waiting.into_iter().try_for_each(|caller| self.resume(caller, (progress.at, triple)))
    }

    fn resume(
        &mut self,
        (progress, so_far): (Progress, Nonterminal),
        (at, triple): (StateId, Nonterminal),
    ) -> Metered<()> {
        let right = vec![Item::Nonterminal(so_far), Item::Nonterminal(triple)];
        self.reach(Progress { popped: progress.popped + 1, at, ..progress }, right, None)
    }

    fn name(&mut self, ((from, top), to): (Call, StateId)) -> String {
        let top = self.pda.stack_alphabet.names().nth(top.index()).unwrap_or("X0");
        self.fresh.like(&format!("[{},{top},{}]", self.machine.names[from], self.machine.names[to]))
    }
}
