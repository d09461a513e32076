//! The words, signs and numbers of a note, with each meaning under one spelling.

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A number and a unit of its last digit.
    Number(f64, f64),
    /// `<>`, which stands for the measured value.
    Measured,
    /// Letters in upper case, or one sign.
    Word(String),
}

pub(super) const TIMES: &[&str] = &["X", "*"];
pub(super) const PLACES: &[&str] = &["HOLES", "PLACES", "PLCS", "PL", "OFF"];
pub(super) const SIZE_SIGNS: &[&str] = &["Ø", "R", "M", "C", "SR"];

/// Signs and phrases, which need no space round them, and the word that each stands for. One that
/// holds another comes before it.
const PHRASES: &[(&str, &str)] = &[
    ("1/2", "½"),
    ("1/4", "¼"),
    ("3/4", "¾"),
    ("PCD", "P.C.D.|P.C.D|B.C.D.|B.C.|BOLT CIRCLE|PITCH CIRCLE"),
    ("Ø", "%%C|⌀|∅|Φ|Ф|<MOD-DIAM>|直径"),
    ("°", "%%D|º|˚|<MOD-DEG>"),
    ("±", "%%P|+/-|+-|<MOD-PM>"),
    ("X", "×|Х"),
    ("-", "–|—|−"),
    ("THRU", "THROUGH ALL|THRU ALL|DURCH ALLES|完全贯穿|贯穿|貫通|贯通|通孔|通し|通"),
    ("CSK", "⌵|∨|<HOLE-SINK>|C'SINK|C-SINK|C/SINK|C'SK|锥形沉孔|埋头孔|锥孔|皿"),
    ("CBORE", "⌴|⊔|⨆|<HOLE-SPOT>|C'BORE|C-BORE|C/BORE|DIN 974|柱形沉孔|沉头孔|沉孔|锪平|座ぐり"),
    ("CSK", "DIN 74"),
    ("DEEP", "↧|▽|▼|⊽|⤓|↓|<HOLE-DEPTH>|深度|深さ|深"),
    ("THK", "板厚|厚度|厚"),
    ("CHAMFER", "倒角|面取り"),
    ("FILLET", "圆角|圓角"),
    ("HOLES", "个|处|個"),
    ("(", "（"),
    (")", "）"),
];

/// Whole words, likewise.
const SYNONYMS: &[(&str, &str)] = &[
    ("PCD", "BC BCD DBC LK TK LOCHKREIS TEILKREIS"),
    ("BOTH", "BEIDSEITIG"),
    ("SLOT", "SLOTS LANGLOCH"),
    ("THRU", "THROUGH THROUGHOUT THRO DURCH DURCHGEHEND DURCHGANG DURCHGANGSBOHRUNG"),
    ("DEEP", "DP DEPTH TIEF TIEFE"),
    ("CBORE", "CB COUNTERBORE COUNTERBORED SPOTFACE SF FLACHSENKUNG STIRNSENKUNG"),
    ("CSK", "CSINK SINK COUNTERSINK COUNTERSUNK SENKUNG KEGELSENKUNG GESENKT"),
    ("THK", "THICK THICKNESS DICK DICKE BLECHDICKE STÄRKE BLECHSTÄRKE MATERIALSTÄRKE"),
    ("CHAMFER", "CHAMFERS CHAM FASE FASEN"),
    ("FILLET", "FILLETS ROUNDS RADII RADIEN RUNDUNGEN"),
    ("CLEARANCE", "CLEAR CLEARENCE CLR"),
    ("°", "DEG DEGREES GRAD"),
    ("Ø", "DIA DIAM"),
];

impl Token {
    pub fn is(&self, words: &[&str]) -> bool {
        matches!(self, Self::Word(word) if words.contains(&word.as_str()))
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(value, _) = *self { Some(value) } else { None }
    }
}

/// Whether there is a token at a place, and it is one of some words.
pub(super) fn is_at(tokens: &[Token], at: usize, words: &[&str]) -> bool {
    tokens.get(at).is_some_and(|token| token.is(words))
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut text = text.to_uppercase();
    for &(word, phrases) in PHRASES {
        for phrase in phrases.split('|') {
            if text.contains(phrase) {
                text = text.replace(phrase, &format!(" {word} "));
            }
        }
    }
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while !rest.is_empty() {
        let (token, length) = if rest.starts_with("<>") {
            (Token::Measured, 2)
        } else if let Some((value, digit, length)) = number(rest) {
            (Token::Number(value, digit), length)
        } else {
            word(rest)
        };
        tokens.push(token);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The word or the sign at the start of the text, and its length.
fn word(text: &str) -> (Token, usize) {
    let is_letter = |letter: char| letter.is_ascii_alphabetic() || "ÄÖÜ".contains(letter);
    // The X of "4XR5" is a word of its own.
    let length = match text.chars().next().filter(|&first| first == 'X' || !is_letter(first)) {
        Some(sign) => sign.len_utf8(),
        None => text.find(|letter| !is_letter(letter)).unwrap_or(text.len()),
    };
    let written = &text[..length];
    let meant = SYNONYMS.iter().find(|(_, all)| all.split(' ').any(|one| one == written));
    (Token::Word(meant.map_or(written, |&(word, _)| word).into()), length)
}

/// A decimal with a point or a comma, or a fraction such as 1 1/2, at the start of the text.
fn number(text: &str) -> Option<(f64, f64, usize)> {
    let digits = |from: usize| {
        text.as_bytes().iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count()
    };
    let sign_at =
        |at: usize, signs: &[u8]| text.as_bytes().get(at).is_some_and(|byte| signs.contains(byte));
    let fraction = |from: usize| {
        let slash = Some(from + digits(from)).filter(|&slash| sign_at(slash, b"/"))?;
        let end = slash + 1 + digits(slash + 1);
        let [above, below] =
            [from..slash, slash + 1..end].map(|part| text.get(part)?.parse::<u32>().ok());
        let (above, below) =
            above.zip(below).filter(|(above, below)| above < below && below.is_power_of_two())?;
        Some((f64::from(above) / f64::from(below), 1.0 / f64::from(below), end))
    };
    let whole = digits(0);
    let decimals = if sign_at(whole, b".,") { digits(whole + 1) } else { 0 };
    let end = whole + decimals + usize::from(decimals > 0);
    let value: f64 =
        text[..end].replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())?;
    let mixed = fraction(whole + 1)
        .filter(|_| sign_at(whole, b" -"))
        .map(|(part, digit, end)| (value + part, digit, end));
    Some(fraction(0).or(mixed).unwrap_or((value, 0.1f64.powi(decimals as i32), end)))
}
