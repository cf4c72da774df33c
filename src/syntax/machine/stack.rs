//! Cuts what a move pops and pushes into stack symbols, which may be glued: `AZ0` is `A Z0` if `Z0`
//! is known from elsewhere in the file.

use super::{Action, Builder, Stacked};
use crate::base::symbol::Symbol;
use crate::syntax::reader::Read;

/// In bytes. It bounds the search for a known name.
const LONGEST_GLUED_NAME: usize = 24;

impl Builder<'_, '_> {
    /// Exact symbols are known, and so is a letter with a number that is all that a move pops.
    pub(super) fn learn_stack_symbols<'s>(
        &mut self,
        actions: impl Iterator<Item = &'s Action>,
    ) -> Read<()> {
        let is_numbered = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().skip(1).all(|c| c.is_numeric() || "_'".contains(c))
        };
        for action in actions {
            let Action::Stack { pop, push, .. } = action else { continue };
            for part in pop.iter().chain(push) {
                if let Stacked::Symbol(name) = part {
                    self.declare_stack_symbol(name)?;
                }
            }
            if let [Stacked::Glued(name)] = &pop[..]
                && is_numbered(name)
            {
                self.declare_stack_symbol(name)?;
            }
        }
        Ok(())
    }

    pub(super) fn stack_string(&mut self, parts: &[Stacked]) -> Read<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for part in parts {
            let mut rest = match part {
                Stacked::Glued(text) if self.stack_symbols.find(text).is_none() => text.as_str(),
                Stacked::Glued(name) | Stacked::Symbol(name) => {
                    symbols.push(self.declare_stack_symbol(name)?);
                    continue;
                }
            };
            while let Some(first) = rest.chars().next() {
                self.reader.meter.build(LONGEST_GLUED_NAME * size_of::<Symbol>())?;
                let is_known = |&end: &usize| {
                    rest.get(..end).is_some_and(|name| self.stack_symbols.find(name).is_some())
                };
                let (name, after) = rest
                    .split_at((1..=LONGEST_GLUED_NAME).rfind(is_known).unwrap_or(first.len_utf8()));
                symbols.push(self.declare_stack_symbol(name)?);
                rest = after;
            }
        }
        Ok(symbols)
    }
}
