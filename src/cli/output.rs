//! Where results go: standard output, or a file that is replaced only by a complete result.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use horncast::Result;
use horncast::targets::subprocess::RemovedOnExit;
use horncast::targets::write_failed;

/// Has `write` write to the file, or else to standard output. It gets no buffer. A reader that has
/// closed the pipe has what it wanted, so that is no error.
pub fn deliver(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let written = match path.filter(|path| *path != Path::new("-")) {
        Some(path) if path.exists() && !path.is_file() => {
            File::create(path).and_then(|mut device| write(&mut device))
        }
        Some(path) => replace(path, write),
        None => {
            super::console::end_progress();
            io::stdout()
                .as_fd()
                .try_clone_to_owned()
                .and_then(|descriptor| write(&mut File::from(descriptor)))
        }
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(write_failed(path.unwrap_or("standard output".as_ref()), &error))
        }
        _ => Ok(()),
    }
}

/// Writes a text to standard output.
pub fn print(text: &str) -> Result<()> {
    deliver(None, |out| out.write_all(text.as_bytes()))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut draft = tempfile::Builder::new()
        .prefix(".horncast-")
        .permissions(fs::Permissions::from_mode(0o666))
        .tempfile_in(target.parent().unwrap_or(&target))?;
    let _registration = RemovedOnExit::new(draft.path());
    if let Ok(existing) = fs::metadata(&target) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    write(draft.as_file_mut())?;
    draft.persist(&target)?;
    Ok(())
}
