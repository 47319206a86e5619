//! Writing files so that nothing is lost.

use std::fs::{self, File, Metadata, Permissions};
use std::io::Write;
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use super::input::is_standard_stream;
use super::terminal;

/// A destination that was found writable before any work began.
#[derive(PartialEq)]
pub enum Output {
    Stdout,
    /// A pipe or device, which cannot be replaced.
    Stream(PathBuf),
    /// A file, with links resolved. It is replaced in one step.
    File(PathBuf),
}

impl Output {
    /// Refuses a path that cannot be written, or that is one of `inputs`.
    pub fn prepare(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else { return Ok(Self::Stdout) };
        Self::probe(path, inputs).with_context(|| format!("cannot write {}", path.display()))
    }

    fn probe(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if let Ok(existing) = fs::metadata(path) {
            ensure!(!existing.is_dir(), "it is a folder");
            let is_same = |other: Metadata| (other.dev(), other.ino()) == (existing.dev(), existing.ino());
            let is_input = existing.is_file() && inputs.iter().filter_map(|input| metadata(input)).any(is_same);
            ensure!(!is_input, "it is an input of this command");
            if stream_metadata(std::io::stdout()).is_some_and(is_same) {
                return Ok(Self::Stdout);
            }
            if !existing.is_file() {
                return Ok(Self::Stream(path.into()));
            }
            File::options().write(true).open(path)?;
        }
        let path = resolve(path)?;
        temporary_beside(&path)?;
        Ok(Self::File(path))
    }

    pub fn write(&self, text: &str) -> Result<()> {
        let (path, written) = match self {
            Self::Stdout => return terminal::print(text),
            Self::Stream(path) => {
                let written =
                    File::options().write(true).open(path).and_then(|mut file| file.write_all(text.as_bytes()));
                (path, terminal::unless_pipe_closed(written))
            }
            Self::File(path) => (path, replace(path, text)),
        };
        written.with_context(|| format!("cannot write {}", path.display()))
    }
}

fn metadata(input: &Path) -> Option<Metadata> {
    if is_standard_stream(input) { stream_metadata(std::io::stdin()) } else { fs::metadata(input).ok() }
}

fn stream_metadata(stream: impl AsFd) -> Option<Metadata> {
    File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()
}

/// The absolute path of the file that `path` leads to, which need not exist yet.
fn resolve(path: &Path) -> Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    ensure!(!path.as_os_str().as_encoded_bytes().ends_with(b"/"), "it names a folder");
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { bail!("it names a folder") };
        let folder = folder.canonicalize().context("its folder cannot be opened")?;
        match fs::read_link(folder.join(name)) {
            Ok(target) => path = folder.join(target),
            Err(error) if error.kind() == std::io::ErrorKind::InvalidFilename => return Err(error.into()),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    bail!("its links go round in a circle")
}

fn temporary_beside(path: &Path) -> std::io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    // The umask narrows this, as for any new file.
    tempfile::Builder::new().prefix(".crewplan-").permissions(Permissions::from_mode(0o666)).tempfile_in(folder)
}

fn replace(path: &Path, text: &str) -> std::io::Result<()> {
    let mut file = temporary_beside(path)?;
    if let Ok(existing) = fs::metadata(path) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// The file name's ending, in lower case.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
