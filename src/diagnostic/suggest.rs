//! Help with wording: the name that was probably meant, and lists of bounded length.

use std::fmt::Display;

/// The candidate that `written` is most likely a misspelling of. Ties go to the alphabet.
pub fn closest<'a>(written: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 80;
    const MOST_COMPARED: usize = 5_000;
    if written.len() > LONGEST_NAME {
        return None;
    }
    let lowercase = written.to_lowercase();
    let length = written.chars().count();
    // Any short name is one edit away from many others, and from every operator.
    let allowed = (length / 3).min(3);
    known
        .into_iter()
        .filter(|name| *name != written && name.len().abs_diff(written.len()) <= 2 * allowed)
        .take(MOST_COMPARED)
        .map(|name| (strsim::osa_distance(&lowercase, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
}

/// "`a`, `b` and `c`", with `conjunction` before the last item.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let mut words: Vec<_> = items.by_ref().take(SHOWN).map(|item| format!("`{item}`")).collect();
    match items.count() {
        0 => {}
        more => words.push(format!("{more} more")),
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}
