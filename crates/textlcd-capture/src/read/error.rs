//! Why a capture cannot be read, and what is amiss with one that can.

use std::error::Error;
use std::fmt::{self, Display, Write as _};
use std::io;

/// A capture that cannot be read. It prints as the file, the place and the cause. If the system
/// refused, its own error is the [`source`](Error::source).
#[derive(Debug)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", Escaped(&self.file), self.fault)
    }
}

impl Error for ReadError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.fault.source.as_ref()?)
    }
}

impl ReadError {
    /// The broad cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.fault.kind
    }

    pub(super) fn is_of_other_file(&self) -> bool {
        self.fault.is_of_other_file
    }
}

/// The broad cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The system could not open or read the file.
    Io(io::ErrorKind),
    /// The file is in no format that can be read.
    Unsupported,
    /// The file is empty, or breaks the rules of its format.
    Broken,
    /// The file is past a stated limit.
    TooLarge,
}

/// Something amiss with a capture that was read all the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(super) String);

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) type Result<T> = std::result::Result<T, Fault>;

/// A [`ReadError`] that does not know its file yet.
#[derive(Debug)]
pub(super) struct Fault {
    pub kind: ReadErrorKind,
    /// Whether nothing in the file looks like a capture.
    is_of_other_file: bool,
    place: Option<Box<str>>,
    cause: Box<str>,
    source: Option<io::Error>,
}

impl Fault {
    #[cold]
    fn new(kind: ReadErrorKind, cause: impl Display) -> Self {
        Self {
            kind,
            is_of_other_file: false,
            place: None,
            cause: cause.to_string().into(),
            source: None,
        }
    }

    pub fn broken(cause: impl Display) -> Self {
        Self::new(ReadErrorKind::Broken, cause)
    }

    pub fn unsupported(cause: impl Display) -> Self {
        Self::new(ReadErrorKind::Unsupported, cause)
    }

    pub fn empty_file() -> Self {
        Self {
            is_of_other_file: true,
            ..Self::broken("the file is empty")
        }
    }

    pub fn unrecognised(what_it_is: &str) -> Self {
        Self {
            is_of_other_file: true,
            ..Self::unsupported(format_args!(
                "{what_it_is}; the formats that can be read are sigrok .sr, Saleae .sal, DSView .dsl, \
                 VCD, CSV with a time column, Saleae's I2C table and Linux's I2C trace"
            ))
        }
    }

    /// `what` is past `limit`, which includes its unit.
    pub fn too_large(what: impl Display, limit: impl Display, cure: &str) -> Self {
        Self::new(
            ReadErrorKind::TooLarge,
            format_args!("{what} is past the limit of {limit}; {cure}"),
        )
    }

    pub fn too_many_channels(limit: usize) -> Self {
        Self::too_large(
            "the number of channels",
            limit,
            "record only the display's signals",
        )
    }

    pub fn no_logic_channels() -> Self {
        Self::broken(
            "the capture has no logic channels; record the display's pins as digital inputs",
        )
    }

    pub fn time_goes_back(stamp: &[u8]) -> Self {
        Self::broken(format_args!(
            "time goes backwards at {}; was the file sorted, or joined to another?",
            quote(stamp)
        ))
    }

    /// Names the place, unless a closer one is known.
    pub fn at(mut self, place: impl Display) -> Self {
        self.place.get_or_insert_with(|| place.to_string().into());
        self
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError {
            file: file.to_owned(),
            fault: self,
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}: ", Escaped(place))?;
        }
        Escaped(&self.cause).fmt(f)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            UnexpectedEof => Self::broken("the data ends too soon; save or copy the capture again"),
            InvalidData | InvalidInput => Self::broken(format_args!(
                "the data is damaged ({error}); save or copy the capture again"
            )),
            kind => Self {
                source: Some(error),
                ..Self::new(ReadErrorKind::Io(kind), "cannot read it")
            },
        }
    }
}

/// The start of a piece of the file, in quotes, for a message.
pub(super) fn quote(text: impl AsRef<[u8]>) -> String {
    let text = String::from_utf8_lossy(text.as_ref());
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None if text.is_empty() => "an empty field".into(),
        None => format!("`{text}`"),
    }
}

/// Text that cannot steer a terminal.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_unicode().fmt(f),
            c if c.is_control() => c.escape_default().fmt(f),
            c => f.write_char(c),
        })
    }
}
