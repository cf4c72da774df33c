//! JFLAP's Turing machines, with their building blocks flattened. A state is then a path of ids, and
//! tries its own moves first, then those of its block, and so on outwards.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::machine::{id_number, point};
use super::xml::{DEEPEST_XML, Element, child, children, source};
use crate::base::budget::cost;
use crate::messages::catalogue;
use crate::syntax::machine::{Action, Builder, Kind};
use crate::syntax::reader::{Read, Reader, Stop};
use crate::theory::automaton::StateId;
use crate::theory::model::Model;
use crate::theory::turing::{self, MOST_TAPES, Scan, Shift};

/// A move out of a state or a block: what it does on each tape, its target, and its place in the file.
type Exit<'a> = (Vec<turing::Action>, StateId, &'a str);

/// The top of the machine, or the inside of one block.
struct Level<'d, 'a> {
    holder: Element<'d, 'a>,
    /// The level around it, and the id of the block there.
    parent: Option<(usize, i32)>,
    name: String,
    nodes: BTreeMap<i32, Node>,
    initial: Option<i32>,
}

#[derive(Clone, Copy)]
enum Node {
    State(StateId),
    Block(usize),
}

fn states_in<'d, 'a>(holder: Element<'d, 'a>) -> impl Iterator<Item = Element<'d, 'a>> {
    holder.children().filter(|node| node.has_tag_name("state") || node.has_tag_name("block"))
}

pub(super) fn read<'a>(structure: Element<'_, 'a>, reader: &mut Reader<'a>) -> Read<Model> {
    let mut builder = Builder::new(reader)?;
    let tapes = child(structure, "tapes")
        .map_or(1, |tag| tag.text().and_then(|text| text.trim().parse().ok()).unwrap_or(0));
    if !(1..=MOST_TAPES).contains(&tapes) {
        return Err(Stop::Refused(catalogue::bad_tapes(MOST_TAPES)));
    }
    (builder.kind, builder.tapes.count) = (Some(Kind::Turing), Some(tapes));
    let levels = flatten(structure, &mut builder)?;
    let entry = |level: usize, id: Option<i32>| {
        let mut node = *levels[level].nodes.get(&id?)?;
        while let Node::Block(inner) = node {
            node = *levels[inner].nodes.get(&levels[inner].initial?)?;
        }
        if let Node::State(state) = node { Some(state) } else { None }
    };
    let any = if builder.reader.options.needs_no_start {
        levels[0].nodes.keys().min().copied()
    } else {
        None
    };
    let start = entry(0, levels[0].initial.or(any))
        .ok_or_else(|| Stop::Refused(catalogue::no_initial_state()))?;
    builder.add_start(start);

    // For each level and id, the moves that leave it.
    let mut moves: FxHashMap<(usize, i32), Vec<Exit<'a>>> = FxHashMap::default();
    for (index, level) in levels.iter().enumerate() {
        for element in children(level.holder, "transition") {
            let [from, to] = ["from", "to"]
                .map(|end| child(element, end).and_then(|tag| tag.text()).unwrap_or_default());
            let Some(target) = entry(index, Some(id_number(to)))
                .filter(|_| level.nodes.contains_key(&id_number(from)))
            else {
                let unknown = if level.nodes.contains_key(&id_number(from)) { to } else { from };
                return builder
                    .reader
                    .refuse(catalogue::state_id_unknown(unknown), source(element));
            };
            builder.reader.meter.build(cost::LISTED_MOVE.of(tapes))?;
            moves.entry((index, id_number(from))).or_default().push((
                actions(element, tapes, &mut builder)?,
                target,
                source(element),
            ));
        }
    }
    for (index, level) in levels.iter().enumerate() {
        for (&id, node) in &level.nodes {
            let Node::State(from) = *node else { continue };
            let outwards =
                std::iter::successors(Some((index, id)), |&(level, _)| levels[level].parent);
            for (tier, own) in
                outwards.enumerate().filter_map(|(tier, key)| Some((tier, moves.get(&key)?)))
            {
                warn_of_overlap(own, &mut builder)?;
                for (actions, to, place) in own {
                    builder.add(
                        from,
                        Action::Tapes { actions: actions.clone(), tier },
                        *to,
                        place,
                    )?;
                }
            }
        }
    }
    builder.finish("<initial/>")
}

fn warn_of_overlap(
    moves: &[(Vec<turing::Action>, StateId, &str)],
    builder: &mut Builder<'_, '_>,
) -> Read<()> {
    let is_wild = |actions: &[turing::Action]| {
        actions.iter().any(|action| matches!(action.scan, Scan::AnyBut(_)))
    };
    for (actions, _, place) in moves.iter().filter(|entry| is_wild(&entry.0)) {
        builder.reader.meter.spend(cost::LIGHT_STEP * moves.len())?;
        if moves
            .iter()
            .filter(|other| actions.iter().zip(&other.0).all(|(a, b)| a.scan.overlaps(&b.scan)))
            .count()
            > 1
        {
            builder.reader.warn(catalogue::wildcard_is_a_choice(), place);
        }
    }
    Ok(())
}

/// A block whose inside is missing or empty is a plain state, and so is a final one at the top,
/// which accepts on entry. Final states inside a block mean nothing.
fn flatten<'d, 'a>(
    structure: Element<'d, 'a>,
    builder: &mut Builder<'_, 'a>,
) -> Read<Vec<Level<'d, 'a>>> {
    let mut insides: FxHashMap<&str, Element<'d, 'a>> = FxHashMap::default();
    structure
        .descendants()
        .filter(|node| node.is_element())
        .for_each(|node| _ = insides.entry(node.tag_name().name()).or_insert(node));
    let holder = insides.get("automaton").copied().unwrap_or(structure);
    let mut levels = vec![Level {
        holder,
        parent: None,
        name: String::new(),
        nodes: BTreeMap::new(),
        initial: None,
    }];
    let mut index = 0;
    while let Some(holder) = levels.get(index).map(|level| level.holder) {
        for element in states_in(holder) {
            let written = element.attribute("id").unwrap_or_default();
            let id = id_number(written);
            let own = element
                .attribute("name")
                .filter(|name| !name.trim().is_empty())
                .map_or_else(|| format!("q{id}"), String::from);
            let (name, is_final) = (
                [&*levels[index].name, &own].concat(),
                index == 0 && child(element, "final").is_some(),
            );
            builder.reader.meter.build(cost::NAMED_STATE.of(name.len()))?;
            let inside = child(element, "tag").and_then(|tag| insides.get(tag.text()?)).copied();
            let node =
                match inside.filter(|inside| !is_final && states_in(*inside).next().is_some()) {
                    Some(inside) => {
                        let mut around = std::iter::successors(Some(&levels[index]), |level| {
                            Some(&levels[level.parent?.0])
                        });
                        if around.clone().count() > DEEPEST_XML {
                            return builder
                                .reader
                                .refuse(catalogue::too_deep(DEEPEST_XML), source(element));
                        } else if around.any(|level| level.holder == inside) {
                            return builder
                                .reader
                                .refuse(catalogue::block_contains_itself(own), source(element));
                        } else if states_in(inside).all(|state| child(state, "initial").is_none()) {
                            return builder
                                .reader
                                .refuse(catalogue::no_initial_state(), source(inside));
                        }
                        levels.push(Level {
                            holder: inside,
                            parent: Some((index, id)),
                            name: name + ".",
                            nodes: BTreeMap::new(),
                            initial: None,
                        });
                        Node::Block(levels.len() - 1)
                    }
                    None => {
                        let state = builder.state(&format!("{index}.{id}"), source(element))?;
                        builder.caption(state, &name);
                        if is_final {
                            builder.add_accepting(state);
                        }
                        builder.put(point(element, builder.reader)?.filter(|_| index == 0));
                        Node::State(state)
                    }
                };
            if levels[index].nodes.insert(id, node).is_some() {
                return builder
                    .reader
                    .refuse(catalogue::state_id_repeated(written), source(element));
            } else if child(element, "initial").is_some() {
                levels[index].initial = levels[index].initial.max(Some(id));
            }
        }
        index += 1;
    }
    Ok(levels)
}

fn actions(
    transition: Element<'_, '_>,
    tapes: usize,
    builder: &mut Builder<'_, '_>,
) -> Read<Vec<turing::Action>> {
    // A move between blocks only reads.
    let only_reads = transition.attribute("block") == Some("true");
    let mut fields = vec![if only_reads { ["", "~", "S"] } else { ["", "", "R"] }; tapes];
    for (field, tag) in
        ["read", "write", "move"].into_iter().enumerate().take(if only_reads { 1 } else { 3 })
    {
        for element in children(transition, tag) {
            let tape =
                element.attribute("tape").map_or(Some(1), |number| number.parse::<usize>().ok());
            let Some(own) = tape.and_then(|tape| fields.get_mut(tape.checked_sub(1)?)) else {
                return builder.reader.refuse(catalogue::bad_tapes(MOST_TAPES), source(element));
            };
            own[field] = element.text().unwrap_or(own[field]);
        }
    }
    let action = |[read, write, letter]: [&str; 3]| {
        let (label, excluded) = (format!("{read} / {write}, {letter}"), read.strip_prefix('!'));
        let shift = [Shift::Left, Shift::Right, Shift::Stay]
            .into_iter()
            .find(|shift| shift.letter() == letter);
        let is_single = |text: &str| text.chars().count() < 2;
        let Some(shift) = shift.filter(|_| is_single(excluded.unwrap_or(read)) && is_single(write))
        else {
            let error = if read.contains('}') {
                catalogue::tape_variable(label)
            } else {
                catalogue::bad_tape_move(label)
            };
            return builder.reader.refuse(error, source(transition));
        };
        let scan = match excluded {
            Some(name) => Scan::AnyBut(vec![builder.cell(name)?]),
            None if read == "~" => Scan::AnyBut(Vec::new()),
            None => Scan::Is(builder.cell(read)?),
        };
        Ok(turing::Action {
            scan,
            write: (write != "~").then(|| builder.cell(write)).transpose()?,
            shift,
        })
    };
    fields.into_iter().map(action).collect()
}
