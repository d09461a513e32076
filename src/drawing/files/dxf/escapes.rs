//! The escapes by which DXF writes letters that its code page lacks.

/// Replaces `\U+00E4` and `\M+5B9E1` by their letters.
pub(super) fn unescape(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('\\') {
        let (letter, length) = escaped(&rest[at..]).unwrap_or(('\\', 1));
        plain.extend(rest[..at].chars().chain([letter]));
        rest = &rest[at + length..];
    }
    plain + rest
}

/// The letter that a text starts with an escape for, and the escape's length.
fn escaped(text: &str) -> Option<(char, usize)> {
    let code = |from: usize| u16::from_str_radix(text.get(from..from + 4)?, 16).ok();
    let encoding = match text.get(..4)? {
        start if start.starts_with("\\U+") => return Some((char::from_u32(code(3)?.into())?, 7)),
        "\\M+1" => encoding_rs::SHIFT_JIS,
        "\\M+2" => encoding_rs::BIG5,
        "\\M+3" => encoding_rs::EUC_KR,
        "\\M+5" => encoding_rs::GBK,
        _ => return None,
    };
    Some((encoding.decode_without_bom_handling(&code(4)?.to_be_bytes()).0.chars().next()?, 8))
}
