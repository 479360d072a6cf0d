//! The words of formulas. Each may also be a variable: if it is declared, or stands where only a variable can.

use crate::poly::Variables;
use crate::run::{Control, Result, cost};
use crate::text::source::ends_line;
use crate::text::token::{Comparison, Kind, Token, Tokens};

const WORDS: [&str; 4] = ["or", "and", "not", "let"];

/// Whether a token is this word, which is no variable.
pub(in crate::text) fn is_word(token: Token, word: &str, variables: &Variables) -> bool {
    token.text == word && !variables.has(word)
}

/// Whether a token is `or` or `and`, which ends an expression.
pub(in crate::text) fn is_connective(token: Token, variables: &Variables) -> bool {
    is_word(token, "or", variables) || is_word(token, "and", variables)
}

/// The words that a text without a declaration uses as those of a formula: once beyond doubt, and never as an operand.
pub(super) fn used(mut tokens: Tokens, control: &Control) -> Result<Vec<&'static str>> {
    let (mut sure, mut operands, mut has_compared) = (Vec::new(), Vec::new(), false);
    if !WORDS.iter().any(|word| tokens.text.contains(word)) {
        return Ok(sure);
    }
    tokens.previous.kind = Kind::Newline;
    while tokens.next.kind != Kind::End {
        control.spend(cost::lookups(1))?;
        let (before, token) = (tokens.previous, tokens.advance()?);
        let ends = matches!(token.kind, Kind::Newline | Kind::Semicolon | Kind::Comma);
        has_compared = matches!(token.kind, Kind::Compare(_)) || has_compared && !ends;
        let Some(word) = WORDS.into_iter().find(|&word| word == token.text) else { continue };
        let after = tokens.next;
        let is_operator = |kind| matches!(kind, Kind::Times | Kind::Over | Kind::Power | Kind::Compare(_));
        let follows_operand =
            matches!(before.kind, Kind::Name | Kind::Number | Kind::Close(_) | Kind::Superscript);
        let compares_again = || {
            let rest = tokens.text[after.at..].trim_start().chars();
            rest.take_while(|&c| !ends_line(c)).any(|c| "=<>≠≤≥⩽⩾".contains(c))
        };
        let is_sure = match (word, after.kind) {
            ("let", next) => next == Kind::Name,
            (_, Kind::Name | Kind::Number | Kind::Open(')') | Kind::NthRoot(_) | Kind::Not) => true,
            ("not", _) => false,
            (_, Kind::Plus | Kind::Minus | Kind::Newline) => {
                follows_operand && has_compared && before.end() < token.at && compares_again()
            }
            _ => false,
        };
        if is_operator(before.kind)
            || is_operator(after.kind)
            || matches!(before.kind, Kind::Plus | Kind::Minus)
            || matches!(after.kind, Kind::Superscript | Kind::Close(_) | Kind::Comma)
            || before.kind == Kind::Number && before.end() == token.at
        {
            operands.push(word);
        } else if is_sure {
            sure.push(word);
        }
    }
    Ok(WORDS.into_iter().filter(|word| sure.contains(word) && !operands.contains(word)).collect())
}

/// The comparison of SymPy's `Eq(a, b)` or `Ne(a, b)`, if that comes next. Without the comma it is a product.
pub(super) fn sympy_comparison(mut tokens: Tokens, control: &Control) -> Result<Option<Comparison>> {
    let comparison = match tokens.next.text.split('(').next() {
        Some("Eq") => Comparison::Equal,
        Some("Ne") => Comparison::Unequal,
        _ => return Ok(None),
    };
    // `Eq(1, 2)` is one token, and may be a variable with two indices.
    if tokens.advance()?.text.len() > 2 || !tokens.accept(Kind::Open(')'))? {
        return Ok(None);
    }
    let inside = tokens.depth;
    while tokens.depth >= inside && tokens.next.kind != Kind::End {
        control.spend(cost::lookups(1))?;
        if tokens.depth == inside && tokens.next.kind == Kind::Comma {
            return Ok(Some(comparison));
        }
        if matches!(tokens.advance()?.text, "Eq" | "Ne") && tokens.next.kind == Kind::Open(')') {
            break;
        }
    }
    Ok(None)
}
