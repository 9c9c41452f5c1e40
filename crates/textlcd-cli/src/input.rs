//! Standard input, read on a thread of its own so that waiting for it can time out.

use std::{
    io::{self, BufRead, Read},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use anyhow::{Context, Result};

/// A pipe's capacity on Linux. With the queue, this bounds both memory and the backlog.
const CHUNK_LEN: usize = 64 * 1024;
const QUEUED_CHUNKS: usize = 2;

pub struct Input(Receiver<io::Result<Vec<u8>>>);

pub enum Arrival {
    Bytes(Vec<u8>),
    Pause,
    End,
}

impl Input {
    pub fn stdin() -> Self {
        let (sender, receiver) = mpsc::sync_channel(QUEUED_CHUNKS);
        thread::spawn(move || {
            let mut stdin = as_utf8(io::stdin().lock());
            let mut buffer = vec![0; CHUNK_LEN];
            loop {
                let chunk = match stdin.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    result => result.map(|len| buffer[..len].to_vec()),
                };
                if sender.send(chunk).is_err() {
                    return;
                }
            }
        });
        Self(receiver)
    }

    pub fn wait(&self, patience: Duration) -> Result<Arrival> {
        Ok(match self.0.recv_timeout(patience) {
            Ok(chunk) => Arrival::Bytes(chunk.context("cannot read standard input")?),
            Err(RecvTimeoutError::Timeout) => Arrival::Pause,
            Err(RecvTimeoutError::Disconnected) => Arrival::End,
        })
    }
}

/// Converts UTF-16, as Windows saves it. Its mark alone could be two stray bytes, so the zero that
/// any space, digit or newline has is needed too.
fn as_utf8<'a>(mut input: impl BufRead + 'a) -> Box<dyn Read + 'a> {
    match input.fill_buf() {
        Ok([0xFF, 0xFE, text @ ..] | [0xFE, 0xFF, text @ ..]) if text.contains(&0) => {
            Box::new(encoding_rs_io::DecodeReaderBytes::new(input))
        }
        Ok([]) => Box::new(io::empty()),
        _ => Box::new(input),
    }
}
