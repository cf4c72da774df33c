//! A row as a program writes it: numbered states, single blanks and the right count. Nearly every
//! row of a large file is one, and this reads it in one pass over its bytes. Anything else is left
//! to the general reader, which gives the same result for these.

use crate::theory::automaton::StateId;

#[derive(Default)]
pub(super) struct PlainRow<'a> {
    pub(super) state: StateId,
    pub(super) accepts: bool,
    /// Each label with its target.
    pub(super) moves: Vec<(&'a str, StateId)>,
}

/// The value of the digits at `at`, and where they end. There are at most nine, with no leading zero.
#[inline(always)]
pub(super) fn number_at(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    let (mut value, mut end) = (0usize, at);
    while let Some(digit @ 0..10) = bytes.get(end).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(digit.into());
        end += 1;
    }
    (end - at == 1 || (matches!(end - at, 2..10) && bytes[at] != b'0')).then_some((value, end))
}

impl<'a> PlainRow<'a> {
    /// Takes the first line of `text` if it is a plain row, and returns its length with its end.
    #[inline]
    pub(super) fn read(&mut self, text: &'a str) -> Option<usize> {
        // A longer row is rare, and the general reader pays for its moves as it goes.
        const MOST_MOVES: usize = 4096;
        let bytes = text.as_bytes();
        let (state, at) = number_at(bytes, 0)?;
        let &[b' ', flag @ (b'0' | b'1'), b' '] = bytes.get(at..at + 3)? else { return None };
        let (count, mut at) = number_at(bytes, at + 3).filter(|&(count, _)| count <= MOST_MOVES)?;
        (self.state, self.accepts) = (StateId::new(state), flag == b'1');
        self.moves.clear();
        for _ in 0..count {
            let mut end = at + 1;
            while bytes.get(end).is_some_and(|&byte| byte > b' ' && byte != b'/') {
                end += 1;
            }
            if end == at + 1 || bytes.get(end) != Some(&b' ') || bytes[at] != b' ' {
                return None;
            }
            let (target, after) = number_at(bytes, end + 1)?;
            self.moves.push((text.get(at + 1..end)?, StateId::new(target)));
            at = after;
        }
        match bytes[at..] {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            _ => None,
        }
    }
}
