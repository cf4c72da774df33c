//! JFLAP's finite and pushdown automata. A state is known by its id; its name is only shown.

use rustc_hash::FxHashMap;

use super::label::Lexicon;
use super::xml::{Element, LineCounter, child, children, source, value};
use super::{Version, declared, part};
use crate::base::fresh_names::FreshNames;
use crate::base::strings::clipped;
use crate::base::symbol::{Interner, Symbol};
use crate::messages::catalogue;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader, Stop};
use crate::syntax::signs::spells_empty;
use crate::theory::automaton::{Automaton, StateId, States};
use crate::theory::pushdown::{Pushdown, Transition};

/// The states of a machine, and its transitions with their labels still unread.
pub(super) struct Graph<'d, 'a> {
    pub states: States,
    pub start: StateId,
    pub transitions: Vec<(StateId, Element<'d, 'a>, StateId)>,
}

/// JFLAP takes any id that is not an integer for -1.
pub(super) fn id_number(text: &str) -> i32 {
    text.parse().unwrap_or(-1)
}

pub(super) fn point(element: Element<'_, '_>, reader: &Reader<'_>) -> Read<Option<(f64, f64)>> {
    let [x, y] =
        ["x", "y"].map(|axis| child(element, axis).and_then(|tag| Some((tag, tag.text()?))));
    let number = |(tag, text): (Element<'_, '_>, &str)| match text.trim().parse::<f64>() {
        Ok(number) => Ok(number),
        Err(_) => reader.refuse(catalogue::not_a_number(text), source(tag)),
    };
    Ok(x.map(number).transpose()?.zip(y.map(number).transpose()?))
}

impl<'d, 'a> Graph<'d, 'a> {
    pub(super) fn read(
        machine: Element<'d, 'a>,
        version: Version,
        reader: &mut Reader<'a>,
    ) -> Read<Self> {
        let is_classic = version == Version::Classic;
        let classic =
            machine.descendants().find(|node| node.has_tag_name("automaton")).unwrap_or(machine);
        let holder = |kind| if is_classic { Some(classic) } else { part(machine, kind) };
        let states_in = |kind| holder(kind).into_iter().flat_map(|set| children(set, "state"));
        let field = |state: Element<'d, 'a>, name| match version {
            Version::Classic if name == "name" => {
                state.attribute(name).or_else(|| child(state, name)?.text())
            }
            Version::Classic => state.attribute(name),
            Version::Eight => child(state, name).and_then(|tag| tag.text()),
        };

        let (mut states, mut ids, mut fresh) =
            (States::default(), FxHashMap::default(), FreshNames::default());
        let (mut initials, mut positions) = (Vec::new(), Vec::new());
        let mut counter = LineCounter::new(reader.text);
        for element in states_in("state_set") {
            let id = id_number(field(element, "id").unwrap_or(""));
            let name = field(element, "name").filter(|name| !name.trim().is_empty());
            let name = name.map_or_else(|| format!("q{id}"), |name| clipped(name).into_owned());
            let name = if fresh.claim(&name) { name } else { fresh.like(&format!("{name}#{id}")) };
            let state = states.add(name);
            states.accepting[state] = child(element, "final").is_some();
            if ids.insert(id, state).is_some() {
                return reader.refuse(
                    catalogue::state_id_repeated(field(element, "id").unwrap_or("")),
                    source(element),
                );
            }
            states.lines.push(counter.line(element));
            positions.push(point(element, reader)?);
            initials.extend(child(element, "initial").map(|tag| (id, state, tag)));
        }
        let find =
            |element: Option<Element<'d, 'a>>, around: Element<'d, 'a>, reader: &Reader<'_>| {
                let text =
                    element.and_then(|tag| if is_classic { tag.text() } else { field(tag, "id") });
                match text.and_then(|text| ids.get(&id_number(text))) {
                    Some(&state) => Ok(state),
                    None => reader.refuse(
                        catalogue::state_id_unknown(text.unwrap_or("")),
                        source(element.unwrap_or(around)),
                    ),
                }
            };
        if !is_classic {
            for element in states_in("final_states") {
                states.accepting[find(Some(element), element, reader)?] = true;
            }
            for element in states_in("start_state").filter(|&state| field(state, "id").is_some()) {
                initials.push((0, find(Some(element), element, reader)?, element));
            }
            for entry in
                machine.document().descendants().filter(|node| node.has_tag_name("state_point"))
            {
                let state = child(entry, "state").and_then(|tag| ids.get(&id_number(tag.text()?)));
                if let Some((&state, place)) = state.zip(child(entry, "point")) {
                    positions[state] = point(place, reader)?;
                }
            }
        }
        states.positions = positions.into_iter().collect::<Option<_>>().unwrap_or_default();

        if initials.is_empty() && reader.options.needs_no_start {
            initials.extend(
                states
                    .ids()
                    .zip(states_in("state_set"))
                    .map(|(state, tag)| (0, state, tag))
                    .take(1),
            );
        }
        let Some(&(_, start, tag)) = initials.iter().max_by_key(|initial| initial.0) else {
            return Err(Stop::Refused(if states.len() == 0 {
                catalogue::no_states()
            } else {
                catalogue::no_initial_state()
            }));
        };
        if initials.len() > 1 {
            reader.warn(catalogue::several_initial_states(states.name(start)), source(tag));
        }
        let elements = holder("transition_set").into_iter().flat_map(|set| set.children());
        let mut transitions = Vec::new();
        for element in elements
            .filter(|e| if is_classic { e.has_tag_name("transition") } else { e.is_element() })
        {
            let [from, to] = ["from", "to"].map(|end| find(child(element, end), element, reader));
            transitions.push((from?, element, to?));
        }
        Ok(Self { states, start, transitions })
    }
}

fn input_tag(version: Version) -> &'static str {
    if version == Version::Classic { "read" } else { "input" }
}

fn symbols_of(
    text: &str,
    lexicon: &Lexicon<'_>,
    symbols: &mut Interner,
    reader: &mut Reader<'_>,
) -> Read<Vec<Symbol>> {
    lexicon.cut(text, reader)?.into_iter().map(|name| reader.intern(symbols, name)).collect()
}

pub(super) fn finite<'a>(
    machine: Element<'_, 'a>,
    version: Version,
    reader: &mut Reader<'a>,
) -> Read<Automaton> {
    let Graph { states, start, transitions } = Graph::read(machine, version, reader)?;
    let mut automaton = Automaton { states, starts: vec![start], ..Automaton::default() };
    let lexicon = Lexicon { version, symbols: declared(machine, "input_alph") };
    let (mut symbols, mut counter) = (Interner::default(), LineCounter::new(reader.text));
    for (from, element, to) in transitions {
        let label = value(element, input_tag(version), reader);
        let tag = child(element, input_tag(version)).unwrap_or(element);
        for choice in lexicon.choices(&label, source(tag), reader)? {
            automaton.add_move(from, &symbols_of(&choice, &lexicon, &mut symbols, reader)?, to);
            automaton.move_lines.push(counter.line(tag));
        }
    }
    let (alphabet, sorted) = symbols.finish();
    automaton.relabel(alphabet, &sorted);
    Ok(automaton)
}

pub(super) fn pushdown<'a>(
    machine: Element<'_, 'a>,
    version: Version,
    reader: &mut Reader<'a>,
) -> Read<Pushdown> {
    let Graph { states, start, transitions: elements } = Graph::read(machine, version, reader)?;
    let [input, stack] = ["input_alph", "stack_alph"]
        .map(|kind| Lexicon { version, symbols: declared(machine, kind) });
    let (mut symbols, mut stack_symbols) = (Interner::default(), Interner::default());
    let bottom = part(machine, "BOS_symbol").and_then(|tag| child(tag, "value")?.text());
    if version == Version::Eight && bottom.is_none() {
        reader.warn_of_file(catalogue::stack_bottom_assumed());
    }
    let bottom_name = bottom.unwrap_or("Z");
    let bottom = reader.intern(&mut stack_symbols, bottom_name)?;

    let mut texts = Vec::new();
    for &(_, element, _) in &elements {
        texts.push([input_tag(version), "pop", "push"].map(|tag| {
            let text = value(element, tag, reader);
            let place = source(child(element, tag).unwrap_or(element));
            let is_list = tag != input_tag(version) && text.trim_matches(',').contains(',');
            // Only a small `e` stands in for ε on the stack, where any other sign is at home.
            let is_stacked = tag != input_tag(version)
                && text != "e"
                && spells_empty(&text) == Some(NearReading::StandIn);
            let text = if is_stacked { text.to_string() } else { input.tidy(&text, place, reader) };
            match is_list
                && reader.warns_and_takes(
                    NearReading::Blank,
                    catalogue::comma_is_a_symbol(&text),
                    place,
                ) {
                true => text.replace(',', ""),
                false => text,
            }
        }));
    }
    let pops = |name: &str| texts.iter().position(|[_, pop, _]| pop == name);
    let is_pushed =
        |name: &str| texts.iter().any(|[_, pop, push]| push.contains(name) && !pop.contains(name));
    let mut others = ["Z0", "z0", "Z_0", "Z₀", "Zo", "z", "$", "#", "⊥"]
        .into_iter()
        .filter(|&name| name != bottom_name && !is_pushed(name));
    if let Some((name, index)) = others.find_map(|name| Some((name, pops(name)?)))
        && reader.warns_and_takes(
            NearReading::StackBottom,
            catalogue::not_the_stack_bottom(name, bottom_name),
            source(elements[index].1),
        )
    {
        texts
            .iter_mut()
            .flat_map(|text| &mut text[1..])
            .for_each(|text| *text = text.replace(name, bottom_name));
    }

    let mut transitions = Vec::new();
    for ((from, element, to), [read, pop, push]) in elements.into_iter().zip(texts) {
        let is_list = read.len() > 2 && read.contains(',');
        let is_split = is_list
            && reader.warns_and_takes(
                NearReading::Choice,
                catalogue::label_is_a_sequence(&read),
                source(element),
            );
        for read in read.split(|c| is_split && c == ',') {
            let read = symbols_of(read, &input, &mut symbols, reader)?;
            let pop = symbols_of(&pop, &stack, &mut stack_symbols, reader)?;
            let push = symbols_of(&push, &stack, &mut stack_symbols, reader)?;
            transitions.push(Transition { from, read, pop, push, to });
        }
    }
    let ((alphabet, sorted), (stack_alphabet, stack_sorted)) =
        (symbols.finish(), stack_symbols.finish());
    for Transition { read, pop, push, .. } in &mut transitions {
        read.iter_mut().for_each(|symbol| *symbol = sorted[*symbol]);
        pop.iter_mut().chain(push).for_each(|symbol| *symbol = stack_sorted[*symbol]);
    }
    let (bottom, acceptance) =
        (Some(stack_sorted[bottom]), reader.options.acceptance.unwrap_or_default());
    Ok(Pushdown { alphabet, stack_alphabet, states, start, bottom, transitions, acceptance })
}
