//! Converts between paths and `file:` URLs (RFC 8089), by which editors and `import` name files.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::files::normalized;

/// All but what RFC 3986 allows in a path.
#[rustfmt::skip]
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'!').remove(b'$').remove(b'&')
    .remove(b'\'').remove(b'(').remove(b')').remove(b'*').remove(b'+').remove(b',').remove(b';')
    .remove(b'=').remove(b':').remove(b'@').remove(b'/');

/// How a system spells its paths.
#[derive(Clone, Copy, PartialEq)]
enum System {
    Posix,
    Windows,
}

const HOST: System = if cfg!(windows) { System::Windows } else { System::Posix };

/// Nothing for a relative path.
pub fn from_path(path: &Path) -> Option<String> {
    path.is_absolute().then(|| HOST.url_of(&path.to_string_lossy()))
}

/// Nothing for another scheme, or for a host that this system's paths cannot name.
pub fn to_path(url: &str) -> Option<PathBuf> {
    let path = PathBuf::from(HOST.path_of(split_suffix(url).0)?);
    path.is_absolute().then(|| normalized(&path))
}

/// The path that a relative or `file:` URL means in `folder`, and its query and fragment.
pub fn resolve(folder: &Path, reference: &str) -> Option<(PathBuf, String)> {
    // As the URL Standard reads it.
    let reference = reference.trim_matches(|sign| sign <= ' ').replace(['\t', '\n', '\r'], "");
    let (location, suffix) = split_suffix(&reference);
    let location = location.replace('\\', "/");
    let path = match location.strip_prefix("file:") {
        Some(rest) if rest.starts_with('/') => to_path(&location)?,
        None if location.starts_with("//") => to_path(&format!("file:{location}"))?,
        rest => normalized(&folder.join(decode(rest.unwrap_or(&location))?)),
    };
    (!location.ends_with('/')).then(|| (path, suffix.into()))
}

fn split_suffix(url: &str) -> (&str, &str) {
    url.split_at(url.find(['?', '#']).unwrap_or(url.len()))
}

fn decode(text: &str) -> Option<String> {
    Some(percent_decode_str(text).decode_utf8().ok()?.into())
}

impl System {
    fn url_of(self, path: &str) -> String {
        let location = match self {
            Self::Posix => format!("//{path}"),
            Self::Windows if path.starts_with(r"\\") => path.replace('\\', "/"),
            Self::Windows => format!("///{}", path.replace('\\', "/")),
        };
        format!("file:{}", utf8_percent_encode(&location, ESCAPED))
    }

    fn path_of(self, url: &str) -> Option<String> {
        let (_, location) =
            url.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
        let (host, path) = match location.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            None => ("", location),
        };
        let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
        let path = decode(path)?;
        match self {
            Self::Posix => is_local.then_some(path),
            Self::Windows if is_local => Some(path.strip_prefix('/')?.replace('/', r"\")),
            Self::Windows => Some(format!(r"\\{host}{}", path.replace('/', r"\"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Posix, Windows};
    use super::*;

    #[test]
    fn a_path_and_its_url_lead_to_each_other() {
        for (system, path, url) in [
            (Posix, "/a b/[ö]#?%\\.keli", "file:///a%20b/%5B%C3%B6%5D%23%3F%25%5C.keli"),
            (Posix, "/@scope/a+b.keli", "file:///@scope/a+b.keli"),
            (Windows, r"C:\a b\c.keli", "file:///C:/a%20b/c.keli"),
            (Windows, r"\\server\share\c.keli", "file://server/share/c.keli"),
        ] {
            assert_eq!(system.url_of(path), url);
            assert_eq!(system.path_of(url).as_deref(), Some(path));
        }
    }

    #[test]
    fn editors_spell_urls_in_several_ways() {
        assert_eq!(Windows.path_of("file:///c%3A/a.keli").as_deref(), Some(r"c:\a.keli"));
        for url in ["file:/a.keli", "FILE://localhost/a.keli"] {
            assert_eq!(Posix.path_of(url).as_deref(), Some("/a.keli"));
        }
        for url in ["untitled:Untitled-1", "file://server/a.keli"] {
            assert_eq!(Posix.path_of(url), None);
        }
    }

    #[test]
    fn a_reference_keeps_its_query_and_fragment() {
        let found = resolve(Path::new("/a/b"), "../c%20d.js?x=/1#y");
        assert_eq!(found, Some(("/a/c d.js".into(), "?x=/1#y".into())));
    }
}
