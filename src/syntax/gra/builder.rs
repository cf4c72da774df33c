//! Puts a grammar together from its header and its productions.

use rustc_hash::FxHashSet;

use super::cut::{Cutter, Piece, is_bracketed};
use super::header::Header;
use super::productions::{self, Production};
use super::{Dialect, left_sides};
use crate::base::budget::cost;
use crate::base::symbol::Alphabet;
use crate::messages::catalogue;
use crate::syntax::LARGEST_TYPED_FILE;
use crate::syntax::grammar_builder::GrammarBuilder;
use crate::syntax::near_reading::NearReading;
use crate::syntax::reader::{Read, Reader};
use crate::syntax::signs::{characters, empty_signs, symbol_name};
use crate::theory::grammar::{Grammar, Item, Nonterminal};

/// `is_davis` is for a file of the Davis simulator, where an alternative left empty is the empty word.
pub(super) fn read<'a>(
    reader: &mut Reader<'a>,
    header: &Header<'_, 'a>,
    is_davis: bool,
) -> Read<Grammar> {
    let productions = productions::split(header, reader)?;
    left_sides::check_spaced(&productions, reader)?;
    let header = &Header { terminals: terminals(header, &productions, reader), ..header.clone() };
    let mut builder = Builder::new(header, &productions, reader)?;

    builder.learn_subscripts(reader);

    let start = header.start.or(builder.built.grammar.names.first().map(String::as_str));
    let split = start.filter(|start| {
        left_sides::is_numbered(start, &builder.built.ids) && reader.takes(NearReading::Split)
    });
    let set = reader.options.known().into_iter().flat_map(Alphabet::names);
    let names = builder.built.ids.keys().copied().filter(|&name| Some(name) != split);
    let names = names.chain(header.terminals.iter().copied()).chain(set);
    let names = names.filter(|name| symbol_name(name) == *name).collect();
    let mut cutter = Cutter::new(names, header.dialect != Dialect::Plain);
    let mut rules: Vec<(&Production<'a>, Vec<(Piece<'a>, u32)>)> = Vec::new();
    for production in &productions {
        let pieces = cut_at_stand_ins(production.right, &mut cutter, reader)?;
        let pieces = pieces.into_iter().map(|piece| (piece, production.line));
        match rules.last_mut() {
            Some((_, so_far)) if production.continues => so_far.extend(pieces),
            _ => rules.push((production, pieces.collect())),
        }
    }

    let pieces = || rules.iter().flat_map(|(_, pieces)| pieces);
    let is_used = |sign: &str| pieces().any(|(piece, _)| *piece == Piece::Name(sign));
    builder.signs = empty_signs(|sign| header.terminals.contains(&sign), is_used);
    builder.signs.retain(|sign| !reader.options.knows(sign));
    // `&` is a conjunction if it never stands alone, and has a left operand or another sign for
    // the empty word beside it.
    let alternatives = || {
        rules
            .iter()
            .flat_map(|(_, pieces)| pieces.split(|(piece, _)| matches!(piece, Piece::Bar(_))))
    };
    let is_alone = alternatives().any(|alternative| matches!(alternative, [(Piece::Name("&"), _)]));
    let follows = alternatives()
        .any(|alternative| alternative.iter().skip(1).any(|(piece, _)| *piece == Piece::Name("&")));
    let has_other_sign = builder.signs.iter().any(|&sign| sign != "&" && is_used(sign));
    if !is_alone && is_used("&") && (follows || has_other_sign) {
        builder.signs.retain(|&sign| sign != "&");
    }
    builder.signs.extend(header.empty_sign.filter(|sign| !header.terminals.contains(sign)));
    // Where rules are closed with `;`, as yacc's are, nothing has been left off the end of one.
    builder.may_be_blank =
        is_davis || header.body.last().is_some_and(|line| line.text.ends_with(';'));
    builder.spells_empty = builder.signs.iter().any(|sign| is_used(sign));
    builder.declare_terminals(reader)?;
    for (production, pieces) in &rules {
        builder.add_alternatives(production, pieces, reader)?;
    }
    check_counts(header, &[rules.len(), builder.built.grammar.rules.len()], reader)?;
    let declared = header.nonterminals.iter().copied().collect();
    let grammar = builder.finish(&productions, reader)?;
    if cutter.saw_glue {
        left_sides::check_glued(&grammar, &productions, &declared, reader)?;
    }
    Ok(grammar)
}

/// Cuts a right side. As a near reading, a sign that people type for `|` is one where it stands alone.
fn cut_at_stand_ins<'a>(
    right: &'a str,
    cutter: &mut Cutter<'a>,
    reader: &mut Reader<'a>,
) -> Read<Vec<Piece<'a>>> {
    const BAR_STAND_INS: [&str; 7] = [" or ", " / ", " l ", " I ", " ! ", ", ", " + "];
    let typed = BAR_STAND_INS
        .into_iter()
        .find(|sign| right.contains(sign) && !right.contains('|') && !cutter.knows(sign.trim()));
    let Some(sign) = typed.filter(|sign| reader.stands_in(sign.trim())) else {
        return Ok(cutter.cut(right, &mut reader.meter)?);
    };
    let mut pieces = Vec::new();
    for (index, alternative) in right.split(sign).enumerate() {
        pieces.extend((index > 0).then_some(Piece::Bar(alternative)));
        pieces.extend(cutter.cut(alternative, &mut reader.meter)?);
    }
    Ok(pieces)
}

/// A list that is the one item `ab` is a glued list if `a` or `b` is also used apart.
fn terminals<'a>(
    header: &Header<'_, 'a>,
    productions: &[Production<'a>],
    reader: &mut Reader<'_>,
) -> Vec<&'a str> {
    let is_apart = |glued: &str| {
        let mut parts = productions.iter().flat_map(|production| production.right.split(glued));
        parts.any(|part| part.contains(|c| glued.contains(c)))
    };
    match header.terminals[..] {
        [glued]
            if glued.chars().nth(1).is_some()
                && symbol_name(glued) == glued
                && !reader.options.knows(glued)
                && !header.nonterminals.iter().any(|name| name.contains(|c| glued.contains(c)))
                && (is_apart(glued) || reader.takes(NearReading::Split)) =>
        {
            characters(glued).collect()
        }
        _ => header.terminals.clone(),
    }
}

/// The number of productions may be that of the lines or that of the alternatives.
fn check_counts(header: &Header<'_, '_>, found: &[usize; 2], reader: &mut Reader<'_>) -> Read<()> {
    for &(line, length) in &header.miscounts {
        reader.irregular(catalogue::list_count_wrong(line.text, length), line.text)?;
    }
    let is_counted = matches!(header.dialect, Dialect::Counted | Dialect::CountedStart);
    match (header.count, header.body.first()) {
        (Some(line), _) if !found.iter().any(|&count| line.count() == Some(count)) => {
            reader.irregular(catalogue::production_count_wrong(line.text, found[1]), line.text)
        }
        (None, Some(first)) if is_counted => {
            reader.irregular(catalogue::count_missing(), first.text)
        }
        _ => Ok(()),
    }
}

struct Builder<'h, 'a> {
    header: &'h Header<'h, 'a>,
    /// The header's terminals.
    declared: FxHashSet<&'a str>,
    /// The left sides, and the header's nonterminals.
    defined: FxHashSet<&'a str>,
    built: GrammarBuilder<'a>,
    signs: Vec<&'static str>,
    spells_empty: bool,
    /// Whether an alternative with nothing in it is the empty word.
    may_be_blank: bool,
    /// Whether some rule says `∅`, so that having no rules is meant.
    says_nothing: bool,
}

impl<'h, 'a> Builder<'h, 'a> {
    fn new(
        header: &'h Header<'h, 'a>,
        productions: &[Production<'a>],
        reader: &mut Reader<'a>,
    ) -> Read<Self> {
        let mut builder = Self {
            header,
            declared: header.terminals.iter().copied().collect(),
            defined: productions
                .iter()
                .map(|p| p.left)
                .chain(header.nonterminals.iter().copied())
                .collect(),
            built: GrammarBuilder::new(),
            signs: Vec::new(),
            spells_empty: false,
            may_be_blank: false,
            says_nothing: false,
        };
        for &name in &header.nonterminals {
            builder.built.nonterminal(name, reader)?;
        }
        for name in header.start.into_iter().chain(productions.iter().map(|p| p.left)) {
            if header.dialect != Dialect::Plain && !builder.built.ids.contains_key(name) {
                reader.irregular(catalogue::undeclared_nonterminal(name), name)?;
            }
            builder.built.nonterminal(name, reader)?;
        }
        match header.terminals.iter().find(|name| builder.built.ids.contains_key(*name)) {
            Some(name) => reader.refuse(catalogue::terminal_and_nonterminal(name), name),
            None => Ok(builder),
        }
    }

    /// `Q₀`, `Q0`, `Q_0` and `Q_{0}` are one name, unless two have rules or `Q` has.
    fn learn_subscripts(&mut self, reader: &Reader<'a>) {
        const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
        let text = reader.text;
        if text.len() > LARGEST_TYPED_FILE || !(text.contains('_') || text.contains(SUBSCRIPTS)) {
            return;
        }
        let mut names: Vec<(&str, Nonterminal)> =
            self.built.ids.iter().map(|(name, id)| (*name, *id)).collect();
        names.sort_unstable();
        for (name, id) in names {
            let (stem, index) =
                name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
            let digit = |c: char| {
                c.to_digit(10)
                    .map(|digit| digit as usize)
                    .or(SUBSCRIPTS.iter().position(|&sign| sign == c))
            };
            let Some(digits) = index
                .trim_matches(['_', '{', '}'])
                .chars()
                .map(digit)
                .collect::<Option<Vec<usize>>>()
            else {
                continue;
            };
            if digits.is_empty() || stem.is_empty() || self.built.ids.contains_key(stem) {
                continue;
            }
            let plain: String = digits.iter().map(usize::to_string).collect();
            let low: String = digits.iter().map(|&digit| SUBSCRIPTS[digit]).collect();
            for spelling in [
                format!("{stem}{plain}"),
                format!("{stem}{low}"),
                format!("{stem}_{plain}"),
                format!("{stem}_{{{plain}}}"),
            ] {
                if let Some(written) = text.matches(&spelling).next() {
                    self.built.ids.entry(written).or_insert(id);
                }
            }
        }
    }

    fn declare_terminals(&mut self, reader: &mut Reader<'_>) -> Read<()> {
        for name in self.header.terminals.iter().filter(|name| !self.signs.contains(name)) {
            self.built.terminal(&symbol_name(name), reader)?;
        }
        Ok(())
    }

    fn add_alternatives(
        &mut self,
        production: &Production<'a>,
        pieces: &[(Piece<'a>, u32)],
        reader: &mut Reader<'a>,
    ) -> Read<()> {
        let left = self.built.nonterminal(production.left, reader)?;
        let is_bar = |(piece, _): &(Piece<'_>, u32)| matches!(piece, Piece::Bar(_));
        // In `A ->` with its alternatives on the lines below, the first `|` separates nothing.
        let opens = production.right.is_empty() && pieces.first().is_some_and(is_bar);
        let (mut place, mut at) = (production.right, 0);
        for alternative in pieces.split(is_bar) {
            if let Some((Piece::Bar(bar), _)) =
                pieces.get(at + alternative.len()).or(pieces.get(at.wrapping_sub(1)))
            {
                place = bar;
            }
            let right = match alternative {
                [] if self.may_be_blank && !self.spells_empty => Some(Vec::new()),
                [] if (opens && at == 0) || (self.spells_empty && !pieces.is_empty()) => None,
                [] => reader
                    .warns_and_takes(NearReading::EmptyWord, catalogue::empty_alternative(), place)
                    .then(Vec::new),
                [(Piece::Name("∅"), _)] if !self.declared.contains("∅") => {
                    self.says_nothing = true;
                    self.built.leave_empty(left);
                    None
                }
                _ => Some(self.right_side(alternative, reader)?),
            };
            if let Some(right) = right {
                reader.meter.build(cost::RULE.of(right.len()))?;
                let line = alternative.first().map_or(production.line, |(_, line)| *line);
                self.built.add_rule(left, right, Some(line));
            }
            at += alternative.len() + 1;
        }
        Ok(())
    }

    fn right_side(
        &mut self,
        pieces: &[(Piece<'a>, u32)],
        reader: &mut Reader<'a>,
    ) -> Read<Vec<Item>> {
        if let Some((spelt, place)) = self.spelling(pieces)
            && reader.means_empty(&spelt, || catalogue::typed_empty_word(&spelt), place)
        {
            return Ok(Vec::new());
        }
        let mut right = Vec::with_capacity(pieces.len());
        for (piece, _) in pieces {
            match *piece {
                Piece::Bar(_) => {}
                Piece::Quoted(ref name, _) if name.is_empty() => {}
                Piece::Quoted(ref name, place)
                    if name.chars().nth(1).is_some()
                        && !reader.options.knows(name)
                        && reader.takes(NearReading::Split) =>
                {
                    for letter in characters(name) {
                        right.push(self.terminal(letter, place, reader)?);
                    }
                }
                Piece::Quoted(ref name, place) => right.push(self.terminal(name, place, reader)?),
                Piece::Name(name) if self.is_nonterminal(name, reader) => {
                    if self.header.dialect != Dialect::Plain && !self.built.ids.contains_key(name) {
                        reader.irregular(catalogue::undeclared_nonterminal(name), name)?;
                    }
                    right.push(self.built.used(name, name, reader)?);
                }
                Piece::Name(sign) if self.signs.contains(&sign) => {
                    if pieces.len() > 1
                        && reader.warns_and_takes(
                            NearReading::Operator,
                            catalogue::empty_mark_inside(sign),
                            sign,
                        )
                    {
                        right.push(self.built.terminal(sign, reader)?);
                    }
                }
                Piece::Name(name) => right.push(self.terminal(name, name, reader)?),
            }
        }
        Ok(right)
    }

    /// The text of a short alternative that the file gives no meaning, such as `epsilon`.
    fn spelling(&self, pieces: &[(Piece<'a>, u32)]) -> Option<(String, &'a str)> {
        let names = pieces.iter().map(|(piece, _)| match *piece {
            Piece::Name(name) if !self.signs.contains(&name) => Some(name),
            _ => None,
        });
        let first = names.clone().next()??;
        let spelt: String = names.take(12).collect::<Option<_>>()?;
        let is_known = self.declared.contains(&*spelt) || self.defined.contains(&*spelt);
        (!is_known).then_some((spelt, first))
    }

    fn is_nonterminal(&self, name: &str, reader: &Reader<'_>) -> bool {
        let looks_it = name.starts_with(char::is_uppercase) || is_bracketed(name);
        self.built.ids.contains_key(name)
            || (looks_it && !self.declared.contains(name) && !reader.options.knows(name))
    }

    fn terminal(&mut self, name: &str, place: &str, reader: &mut Reader<'_>) -> Read<Item> {
        if self.header.dialect != Dialect::Plain && !self.built.has_terminal(name) {
            reader.irregular(catalogue::undeclared_symbol(name), place)?;
        }
        self.built.terminal(name, reader)
    }

    fn finish(mut self, productions: &[Production<'a>], reader: &mut Reader<'a>) -> Read<Grammar> {
        if let Some(first) = productions.first()
            && self.built.grammar.rules.is_empty()
            && !self.says_nothing
        {
            return reader.refuse(catalogue::no_productions(), first.left);
        }
        if let Some(&start) = self.header.start.and_then(|name| self.built.ids.get(name)) {
            self.built.grammar.start = start;
        } else if let Some(place) =
            self.header.nonterminals.first().or(productions.first().map(|p| &p.left))
        {
            self.built.offer_other_start(place, reader);
        }
        Ok(self.built.finish(reader))
    }
}
