//! What every target holds a reader to. The content picks the reader, so the seeds steer a target.

use std::io::{Cursor, Write};

use textlcd_capture::{Capture, Change, ReadError};
use zip::write::SimpleFileOptions;

/// A wide vector can turn a few bytes into millions of changes.
const MOST_CHANGES: usize = 20_000;

/// Reads a file, which must give either well-ordered changes or a printable error.
pub fn read(file: &[u8]) {
    if let Err(error) = check(file) {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
}

/// Reads a zip archive of the parts in `input`, so that mutations get past the checksums.
///
/// Each part begins with a form feed, its name and a newline.
pub fn read_parts(input: &[u8]) {
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for part in input.split(|&byte| byte == b'\x0c') {
        if let Some(end) = part.iter().position(|&byte| byte == b'\n')
            && archive
                .start_file(String::from_utf8_lossy(&part[..end]), options)
                .is_ok()
        {
            archive.write_all(&part[end + 1..]).unwrap();
        }
    }
    read(archive.finish().unwrap().get_ref());
}

fn check(file: &[u8]) -> Result<(), ReadError> {
    let capture = Capture::from_reader("input", file)?;
    let mut last: Vec<Option<Change>> = vec![None; capture.channels().len()];
    let mut changes = capture.changes(0..last.len())?;
    let (mut now, mut of_first_channel) = (None, Vec::new());
    for change in changes.by_ref().take(MOST_CHANGES) {
        let change = change?;
        assert!(now.replace(change.time) <= Some(change.time), "time falls");
        if let Some(last) = last[change.channel].replace(change) {
            assert!(
                last.time < change.time && last.level != change.level,
                "{last:?} {change:?}"
            );
        }
        of_first_channel.extend((change.channel == 0).then_some(change));
    }
    assert!(now <= Some(changes.end()));
    assert!(changes.resolution().is_none_or(|time| time.as_ps() > 0));
    assert!(
        changes
            .warnings()
            .iter()
            .all(|warning| !warning.to_string().contains(char::is_control))
    );

    let alone = capture.changes([0])?.take(of_first_channel.len());
    assert_eq!(alone.collect::<Result<Vec<_>, _>>()?, of_first_channel);
    Ok(())
}
