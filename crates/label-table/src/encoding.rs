//! From bytes to text, in the encoding that they state or seem to have.

use crate::{Error, quoted};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, ISO_8859_2, ISO_8859_4, ISO_8859_13, SHIFT_JIS, UTF_8, UTF_16BE,
    UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};
use std::path::Path;

/// So many bytes of the lines that are not ASCII are enough to tell an encoding.
const SAMPLE_BYTES: usize = 1 << 17;

/// Code pages that a few names cannot tell from Windows-1252.
static LATIN: [&Encoding; 8] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1254,
    WINDOWS_1257,
    WINDOWS_1258,
    ISO_8859_2,
    ISO_8859_4,
    ISO_8859_13,
];

pub(crate) struct Decoded {
    pub text: String,
    /// What was assumed.
    pub warning: Option<String>,
}

/// The `bytes` of the text file at `path`, in which every line then ends in `\n`.
pub fn text_of(bytes: Vec<u8>, path: &Path) -> Result<String, Error> {
    Ok(decode_file(bytes, path, None)?.text)
}

/// The same, in a given encoding if any.
pub(crate) fn decode_file(
    bytes: Vec<u8>,
    path: &Path,
    given: Option<&'static Encoding>,
) -> Result<Decoded, Error> {
    let Decoded { text, warning } = decode(bytes, given);
    if text.contains('\0') {
        return Err(Error::content(path, "it is not a text file"));
    }
    Ok(Decoded { text: with_unix_line_ends(text), warning })
}

fn with_unix_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// `given` is the user's word, which only a byte-order mark overrules.
pub(crate) fn decode(bytes: Vec<u8>, given: Option<&'static Encoding>) -> Decoded {
    let stated = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0, ..]) => given.or(Some(UTF_16LE)),
        (None, [0, 1..=255, 0, 1..=255, ..]) => given.or(Some(UTF_16BE)),
        _ => given,
    };
    if let Some(encoding) = stated {
        return decode_as(&bytes, encoding);
    }
    match String::from_utf8(bytes) {
        Ok(text) => Decoded { text, warning: None },
        Err(error) if is_mostly_utf8(error.as_bytes()) => mend_utf8(error.as_bytes()),
        Err(error) => guess(error.as_bytes()),
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    let (text, _, is_damaged) = encoding.decode(bytes);
    let damaged_line = || text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
    let warning = is_damaged.then(damaged_line).flatten().map(|index| {
        format!(
            "bytes that are not {} are shown as \u{fffd}, the first on line {}",
            name(encoding),
            index + 1
        )
    });
    Decoded { text: text.into_owned(), warning }
}

/// Other encodings make a few valid sequences by chance, but seldom a whole line of them.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let lines = || lines(bytes).filter(|line| !line.is_ascii());
    let valid_lines = lines().filter(|line| str::from_utf8(line).is_ok()).count();
    let mut letters = 0;
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    2 * valid_lines >= lines().count()
        || letters >= 4 * strays
        || letters > 0 && strays == 1 && has_latin_words(bytes)
}

/// A stray byte was most likely pasted in from Windows-1252.
fn mend_utf8(bytes: &[u8]) -> Decoded {
    let mut text = String::with_capacity(bytes.len());
    let mut strays = 0;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
        strays += chunk.invalid().len();
    }
    let line = first_line(bytes, |line| str::from_utf8(line).is_err());
    let which = if strays == 1 { "a stray byte".into() } else { format!("{strays} stray bytes, the first") };
    let warning = format!("it is read as {}, with Windows-1252 for {which} on line {line}", name(UTF_8));
    Decoded { text, warning: Some(warning) }
}

fn guess(bytes: &[u8]) -> Decoded {
    let foreign_lines = lines(bytes).filter(|line| !line.is_ascii());
    let sample: Vec<u8> =
        foreign_lines.flat_map(|line| line.iter().chain(b"\n")).copied().take(SAMPLE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    let in_country = |domain: Option<&[u8]>| detector.guess(domain, Utf8Detection::Deny);
    let mut likeliest = in_country(None);
    if LATIN.contains(&likeliest) && has_foreign_word(&sample) {
        // On a word or two, the detector leans to Latin unless it is told a country.
        let mut guesses = [b"jp", b"cn", b"kr", b"ru"].into_iter().map(|domain| in_country(Some(domain)));
        likeliest = guesses.find(|guess| !LATIN.contains(guess)).unwrap_or(likeliest);
    }
    let taken = if LATIN.contains(&likeliest) || has_latin_words(&sample) { WINDOWS_1252 } else { likeliest };

    let line = first_line(bytes, |line| !line.is_ascii());
    let other = if taken == likeliest {
        other_readings(&sample, taken)
    } else {
        format!(", perhaps {}", likeliest.name())
    };
    let warning = format!(
        "it is not UTF-8, so {} is assumed; if line {line} comes out wrong, give its --encoding{other}",
        name(taken)
    );
    Decoded { text: taken.decode_without_bom_handling(bytes).0.into_owned(), warning: Some(warning) }
}

/// What the first word of a short `sample` would be in the other East Asian code pages. They share their
/// bytes, so that only a reader can tell which is meant.
fn other_readings(sample: &[u8], taken: &'static Encoding) -> String {
    const SURE_BYTES: usize = 200;
    let high_bytes = sample.iter().filter(|byte| !byte.is_ascii()).count();
    if taken.is_single_byte() || high_bytes >= SURE_BYTES {
        return String::new();
    }
    let reading = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample)?;
        let word = text.split(|letter: char| letter.is_ascii()).find(|word| !word.is_empty())?;
        Some(format!("{} in {}", quoted(word), encoding.name()))
    };
    let others = [GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR].into_iter().filter(|&other| other != taken);
    let others: Vec<String> = others.filter_map(reading).collect();
    match reading(taken) {
        Some(own) if !others.is_empty() => format!(": what is {own} would be {}", others.join(", or ")),
        _ => String::new(),
    }
}

/// Whether the bytes above ASCII are mostly accents and signs. In other scripts they make whole words.
fn has_latin_words(bytes: &[u8]) -> bool {
    let mut accents = 0;
    let mut others = 0;
    for word in words(bytes) {
        let high = word.iter().filter(|byte| !byte.is_ascii()).count();
        if high == 1 || 2 * high < word.len() {
            accents += high;
        } else {
            others += high;
        }
    }
    accents > others
}

/// Whether a word has four bytes or more, and no letter of ASCII.
fn has_foreign_word(bytes: &[u8]) -> bool {
    words(bytes).any(|word| word.len() >= 4 && !word.iter().any(u8::is_ascii))
}

fn words(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic())
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    bytes.split(move |&byte| byte == end)
}

fn first_line(bytes: &[u8], is_it: impl Fn(&[u8]) -> bool) -> usize {
    lines(bytes).take_while(|line| !is_it(line)).count() + 1
}

fn name(encoding: &'static Encoding) -> String {
    encoding.name().replace("windows", "Windows")
}
