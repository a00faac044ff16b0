//! A file that a result is written to. It is never an input, and never left half written.

use crate::failure::Failure;
use crate::input::{Source, ordinary};
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links in a row that are followed.
const MAX_LINKS: usize = 40;
/// The most names that are tried for a draft.
const MAX_DRAFTS: usize = 100;
/// Where a path names something that is already open.
const STREAMS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];

pub struct Destination<'a>(&'a Path);

/// The path, and then each one that a symbolic link leads to, even if nothing is there yet.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.into()), follow).take(MAX_LINKS)
}

/// A new file beside the target.
fn draft(target: &Path) -> io::Result<(PathBuf, File)> {
    for attempt in 0..MAX_DRAFTS {
        let path = target.with_file_name(format!(".genfun-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}

/// Replaces a file in one step, so that a failure leaves what was there.
fn replace(target: &Path, content: &[u8]) -> io::Result<()> {
    // What a plain write may not change, a new name may not either.
    let permissions = match File::options().write(true).open(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        old => Some(old?.metadata()?.permissions()),
    };
    let (path, mut file) = draft(target)?;
    let fill = move || {
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        file.write_all(content)?;
        file.sync_all()
    };
    fill().and_then(|()| fs::rename(&path, target)).inspect_err(|_| drop(fs::remove_file(&path)))
}

impl<'a> Destination<'a> {
    /// The destination at a path, unless one of the sources was read from there.
    pub fn new(path: &'a Path, sources: &[&Source]) -> Result<Destination<'a>, Failure> {
        // Opening a named pipe would wait for its other end.
        let file = path.is_file().then(|| ordinary(Handle::from_path(path))).flatten();
        match sources.iter().find(|source| file.as_ref().is_some_and(|file| source.is_from(file))) {
            Some(source) => Err(Failure::plain(
                format!("the output {} would replace the input {}", path.display(), source.name),
                "give -o another name, such as plot.svg",
            )),
            // Through a pipe, there is no telling which file a program came from.
            None if file.is_some() && path.extension().is_some_and(|own| own == "gf") => {
                Err(Failure::plain(
                    format!("the output would replace the program {}", path.display()),
                    "give -o another name, such as plot.svg",
                ))
            }
            None => Ok(Destination(path)),
        }
    }

    pub fn write(&self, content: &[u8]) -> Result<(), Failure> {
        let Destination(path) = self;
        let is_open = links(path).any(|own| STREAMS.iter().any(|name| own.starts_with(name)));
        let written = if is_open || (path.exists() && !path.is_file()) {
            File::options().append(true).open(path).and_then(|mut file| file.write_all(content))
        } else {
            replace(&links(path).last().unwrap_or_default(), content)
        };
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::plain(
                format!("{} cannot be written: {error}", path.display()),
                "check the folder and its permissions",
            ),
        })
    }
}
