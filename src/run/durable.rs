//! Replacing a file so that a crash at any moment leaves either the old or the new contents.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Random characters at the end of a draft's name.
const DRAFT_SUFFIX_LENGTH: usize = 8;
/// Symbolic links followed before giving up, as in Linux.
const MAX_LINKS: usize = 40;

/// The file's contents, or `None` if there is no such file.
pub(super) fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::metadata(path) {
        Ok(_) => require_regular(path).and_then(|()| fs::read(path)).map(Some),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

fn require_regular(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => Err(io::Error::other("it is not a regular file")),
        _ => Ok(()),
    }
}

/// Checks that [`replace`] has the right to work, and clears away the drafts of killed runs.
pub(crate) fn prepare(path: &Path) -> io::Result<()> {
    require_regular(path)?;
    let target = Target::new(path)?;
    if fs::metadata(&target.path).is_ok_and(|found| found.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    for entry in fs::read_dir(&target.folder)?.flatten() {
        let name = entry.file_name();
        let suffix = name.as_encoded_bytes().strip_prefix(target.draft_prefix.as_encoded_bytes());
        if suffix.is_some_and(|suffix| suffix.len() == DRAFT_SUFFIX_LENGTH) {
            // A draft that stays only wastes space.
            let _ = fs::remove_file(entry.path());
        }
    }
    match target.draft() {
        // A full disk may clear, and is no reason to withhold the result.
        Err(error) if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) => {
            Ok(())
        }
        draft => draft.map(drop),
    }
}

/// Writes a draft, flushes it to the disk, renames it and flushes the folder.
pub(crate) fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    require_regular(path)?;
    let target = Target::new(path)?;
    let draft = target.draft()?;
    let file = draft.as_file();
    if let Ok(old) = fs::metadata(&target.path) {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    write(file)?;
    file.sync_all()?;
    draft.persist(&target.path)?;
    match File::open(&target.folder)?.sync_all() {
        // Some network file systems cannot flush a folder.
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => {
            Ok(())
        }
        flushed => flushed,
    }
}

/// Where a file really is. Renaming onto a symbolic link would replace the link.
struct Target {
    path: PathBuf,
    folder: PathBuf,
    draft_prefix: OsString,
}

impl Target {
    fn new(path: &Path) -> io::Result<Self> {
        let followed = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
        let links = std::iter::successors(Some(std::path::absolute(path)?), followed);
        let path = links.take(MAX_LINKS).last().unwrap_or_default();
        let names_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), names_folder)
        else {
            return Err(io::Error::other("it does not name a file"));
        };
        let draft_prefix = OsString::from_iter([".".as_ref(), name, ".draft-".as_ref()]);
        Ok(Self { folder: folder.into(), draft_prefix, path })
    }

    /// A new empty file beside the target, which is removed unless it is persisted.
    fn draft(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new()
            .prefix(&self.draft_prefix)
            .rand_bytes(DRAFT_SUFFIX_LENGTH)
            .make_in(&self.folder, |path| File::create_new(path))
    }
}
