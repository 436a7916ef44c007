//! URIs, and the paths that they stand for.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode};
use serde::{Deserialize, Serialize};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// As the editor spells it, since editors differ in what they escape.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uri(String);

impl Uri {
    pub fn of_file(path: &Path) -> Self {
        if !cfg!(windows) {
            return Self(format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED)));
        }
        let path = path.to_string_lossy().replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
        let before = if path.starts_with("//") { "" } else { "///" };
        Self(format!("file:{before}{}", utf8_percent_encode(&path, ESCAPED)))
    }

    /// The path of a file is absolute. Any other URI gets a relative one, below a folder named for its scheme, host and
    /// query; so such documents can include each other, and are never looked for on disk.
    pub fn path(&self) -> PathBuf {
        let (scheme, rest) = self.0.split_once(':').unwrap_or(("", &self.0));
        let (rest, query) = rest.split_at(rest.find(['?', '#']).unwrap_or(rest.len()));
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            None => ("", rest),
        };
        let is_file = scheme.eq_ignore_ascii_case("file") && path.starts_with('/');
        match host {
            "" | "localhost" if is_file => decoded(if cfg!(windows) { &path[1..] } else { path }),
            _ if is_file && cfg!(windows) => decoded(&format!("//{host}{path}")),
            _ => {
                let place = format!("{scheme}:{host}{query}").replace(['/', '\\'], "-");
                PathBuf::from(format!("{place}/{}", percent_decode_str(path).decode_utf8_lossy()))
            }
        }
    }
}

#[cfg(unix)]
fn decoded(path: &str) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(percent_decode_str(path).collect()).into()
}

#[cfg(not(unix))]
fn decoded(path: &str) -> PathBuf {
    percent_decode_str(path).decode_utf8_lossy().into_owned().into()
}

/// The same for every path to a file, even if that is not saved yet.
pub fn identity(path: &Path) -> PathBuf {
    let tidied = without_dots(path);
    let real = |path: &Path| path.is_absolute().then(|| path.canonicalize().ok()).flatten();
    let in_real_folder = || Some(real(tidied.parent()?)?.join(tidied.file_name()?));
    real(path).or_else(in_real_folder).unwrap_or(tidied)
}

pub fn without_dots(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = tidied.pop(),
            Component::CurDir => {}
            _ => tidied.push(component),
        }
    }
    tidied
}
