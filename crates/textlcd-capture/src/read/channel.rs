//! Channels and their names.

use std::fmt::{self, Display};
use std::sync::Arc;

/// One wire of a capture. Each bit of a vector is a channel, the rightmost first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    names: Vec<Name>,
}

impl Channel {
    pub(super) fn new(name: Name) -> Self {
        Self { names: vec![name] }
    }

    /// A channel with no scope that is no part of a vector.
    pub(super) fn named(signal: &str) -> Self {
        Self::new(Name::new("".into(), signal.into(), None))
    }

    pub(super) fn add_alias(&mut self, name: Name) {
        self.names.push(name);
    }

    /// The name that the file gives first.
    pub fn name(&self) -> &Name {
        &self.names[0]
    }

    /// Every name. A simulator names a wire again in each scope that it passes through.
    pub fn names(&self) -> &[Name] {
        &self.names
    }
}

/// A name of a [`Channel`]. It prints without its scope, as in `data[3]`.
///
/// The text is the file's own, and may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    scope: Arc<str>,
    signal: Arc<str>,
    bit: Option<i32>,
}

impl Name {
    pub(super) fn new(scope: Arc<str>, signal: Arc<str>, bit: Option<i32>) -> Self {
        Self { scope, signal, bit }
    }

    /// Where the signal is in a design, such as `bench.lcd`. Empty if the file has no scopes.
    pub fn scope(&self) -> &str {
        &self.scope
    }

    /// The name without scope or bit, such as `data`.
    pub fn signal(&self) -> &str {
        &self.signal
    }

    /// For a bit of a vector, its index as declared.
    pub fn bit(&self) -> Option<i32> {
        self.bit
    }

    /// The name with its scope, such as `bench.lcd.data[3]`.
    pub fn path(&self) -> String {
        match self.scope() {
            "" => self.to_string(),
            scope => format!("{scope}.{self}"),
        }
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.signal)?;
        self.bit.map_or(Ok(()), |bit| write!(f, "[{bit}]"))
    }
}
