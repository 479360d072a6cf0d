//! How the constraints of a list in brackets are separated.

use crate::run::{Control, Result, cost};
use crate::text::source::is_blank;
use crate::text::token::{Kind, Tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separators {
    /// Only the ends of lines.
    Lines,
    /// Only commas with no space after them, as programs print a list.
    TightCommas,
    Mixed,
}

/// The separators of the list that starts here.
pub(super) fn separators(mut ahead: Tokens, control: &Control) -> Result<Separators> {
    let (mut depth, mut separated, mut tight) = (0isize, false, true);
    while ahead.next.kind != Kind::End && (tight || !separated) {
        control.spend(cost::lookups(1))?;
        let before = ahead.previous;
        let token = ahead.advance()?;
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) if depth == 1 => break,
            Kind::Close(_) => depth -= 1,
            Kind::Comma => {
                separated = true;
                tight &= ahead.next.kind == Kind::Newline || !ahead.text[token.end()..].starts_with(is_blank);
            }
            Kind::Semicolon => (separated, tight) = (true, false),
            Kind::Newline
                if matches!(before.kind, Kind::Name | Kind::Number | Kind::Close(_) | Kind::Superscript) =>
            {
                ahead.skip_newlines()?;
                tight &=
                    !matches!(ahead.next.kind, Kind::Name | Kind::Number | Kind::Open(_) | Kind::NthRoot(_));
            }
            _ => {}
        }
    }
    Ok(match (separated, tight) {
        (false, _) => Separators::Lines,
        (true, true) => Separators::TightCommas,
        (true, false) => Separators::Mixed,
    })
}
