//! A forgiving scan of text that is still being typed, for highlighting and completion.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Comment,
    String,
    Number,
    Name,
    Opening,
    Closing,
    Other,
}

/// The tokens of `text`, which cover it without gaps. A string or comment may lack its end.
pub(super) fn scan(text: &str) -> impl Iterator<Item = (Class, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (class, length) = first_token(&text[start..])?;
        start += length;
        Some((class, start - length..start))
    })
}

fn first_token(text: &str) -> Option<(Class, usize)> {
    let first = text.chars().next()?;
    let run = |goes_on: fn(char) -> bool| text.find(|c| !goes_on(c)).unwrap_or(text.len());
    let through =
        |end: &str| text[end.len()..].find(end).map_or(text.len(), |inside| inside + 2 * end.len());
    Some(match first {
        '-' if text.starts_with("--") => (Class::Comment, run(|c| c != '\n')),
        '-' if text.starts_with("-*") => (Class::Comment, through("*-")),
        '/' if text.starts_with("///") => (Class::String, through("///")),
        '"' => (Class::String, string_length(text)),
        '0'..='9' => (Class::Number, run(|c| c.is_ascii_digit())),
        '(' | '[' | '{' => (Class::Opening, 1),
        ')' | ']' | '}' => (Class::Closing, 1),
        _ if first.is_alphabetic() => (Class::Name, run(|c| c.is_alphanumeric() || c == '\'')),
        _ => (Class::Other, first.len_utf8()),
    })
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !escaped {
            return at + 1;
        }
        escaped = byte == b'\\' && !escaped;
    }
    text.len()
}

/// The positions of the bracket that ends at or starts at `cursor`, and of its partner.
pub(super) fn bracket_pair(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (class, Range { start, .. }) in scan(text) {
        match class {
            Class::Opening => open.push(start),
            Class::Closing => pairs.extend(open.pop().map(|opening| [opening, start])),
            _ => {}
        }
    }
    let bytes = text.as_bytes();
    pairs.retain(|&[a, b]| matches!(&[bytes[a], bytes[b]], b"()" | b"[]" | b"{}"));
    let touching = |at: usize| pairs.iter().copied().find(|pair| pair.contains(&at));
    touching(cursor).or_else(|| touching(cursor.checked_sub(1)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_strings_and_comments_do_not_count() {
        let text = r#"f("\")", -* ( *- α) -- )"#;
        let closing = text.find("α)").unwrap() + 2;
        assert_eq!(bracket_pair(text, 1), Some([1, closing]));
        assert_eq!(bracket_pair(text, closing + 1), Some([1, closing]));
        assert_eq!(bracket_pair(text, text.len()), None);
        assert_eq!(bracket_pair("(1]", 0), None);
    }

    #[test]
    fn tokens_cover_unfinished_text() {
        for text in ["load \"a\\", "-*", "x'1 ///", "2α·∂"] {
            assert_eq!(scan(text).map(|(_, range)| &text[range]).collect::<String>(), text);
        }
    }
}
