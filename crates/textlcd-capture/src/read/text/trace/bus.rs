//! From the kernel's calls on one bus to the bytes on its wires.
//!
//! The kernel stamps the start and the end of a call. Its bytes are spread evenly between the two.

use std::collections::VecDeque;

use super::event::{Action, Event, LONGEST_MESSAGE, Layer, Message};
use crate::read::clock::{MICROSECOND, Picos};
use crate::read::error::{Fault, Result};
use crate::read::text::i2c::Byte;

/// A byte at 100 kHz, the usual clock, for calls whose end is not in the trace.
const USUAL_BYTE: Picos = 90 * MICROSECOND;

/// A byte at 1 MHz. A call that returns sooner did not wait for the wire.
const QUICKEST_BYTE: Picos = 9 * MICROSECOND;

/// A call that has not returned yet.
struct Call {
    start: Picos,
    layer: Layer,
    messages: Vec<Message>,
    is_unprinted: bool,
}

impl Call {
    fn byte_count(&self) -> Picos {
        self.messages
            .iter()
            .map(|message| 1 + message.data.len() as Picos)
            .sum()
    }

    /// Nothing is sent after the first message that fails.
    fn spread(self, byte_time: Picos, delivered: usize, bytes: &mut VecDeque<Byte>) -> Result<()> {
        if self.is_unprinted && delivered > 0 {
            return Err(Fault::unsupported(
                "trace-cmd left out the data of an SMBus call, and no I2C event repeats it; \
                 use the kernel's own file, /sys/kernel/tracing/trace",
            ));
        }
        let mut times = (0..).map(|index| self.start + index * byte_time);
        for (index, message) in self
            .messages
            .into_iter()
            .enumerate()
            .take(delivered.saturating_add(1))
        {
            let (Some(address), Some(time)) = (message.address, times.next()) else {
                continue;
            };
            let acked = index < delivered;
            bytes.push_back(Byte::address(time, address, message.read, acked));
            for (place, (&value, time)) in message.data.iter().zip(&mut times).enumerate() {
                let ends_read = message.read && place + 1 == message.data.len();
                bytes.push_back(Byte::data(time, value, acked && !ends_read));
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Bus {
    call: Option<Call>,
    quickest_byte: Option<Picos>,
}

impl Bus {
    /// How finely the times of its bytes are known.
    pub fn resolution(&self) -> Picos {
        self.quickest_byte.unwrap_or(USUAL_BYTE)
    }

    pub fn apply(&mut self, time: Picos, event: Event, bytes: &mut VecDeque<Byte>) -> Result<()> {
        if event.follows_loss {
            self.drop_unprinted_call();
        }
        let layer = event.layer;
        match (event.action, &mut self.call) {
            (
                Action::Send {
                    messages,
                    begins_call: false,
                },
                Some(call),
            ) if call.layer == layer && call.byte_count() < LONGEST_MESSAGE as Picos => {
                call.messages.extend(messages);
            }
            (Action::Send { messages, .. }, call) => {
                // An SMBus call that the kernel carries out by I2C is traced twice.
                call.take_if(|call| {
                    (call.layer, layer) == (Layer::Smbus, Layer::I2c)
                        && call.messages[0].address == messages[0].address
                });
                self.abandon_call(Some(time), bytes)?;
                self.call = Some(Call {
                    start: time,
                    layer,
                    messages,
                    is_unprinted: event.is_unprinted,
                });
            }
            (Action::Reply { index, data }, Some(call))
                if call.layer == layer && call.byte_count() < LONGEST_MESSAGE as Picos =>
            {
                call.is_unprinted |= event.is_unprinted;
                let index = index.unwrap_or(call.messages.len() - 1);
                if let Some(message) = call.messages.get_mut(index).filter(|message| message.read) {
                    message.data = data;
                }
            }
            (Action::Return { delivered }, call) => {
                if let Some(call) = call.take_if(|call| call.layer == layer) {
                    let mut byte_time = (time - call.start) / call.byte_count();
                    if delivered > 0 && byte_time < QUICKEST_BYTE {
                        byte_time = USUAL_BYTE;
                    } else if delivered > 0 {
                        self.quickest_byte =
                            Some(self.quickest_byte.unwrap_or(byte_time).min(byte_time));
                    }
                    call.spread(byte_time, delivered, bytes)?;
                }
            }
            (Action::Reply { .. }, _) => {}
        }
        Ok(())
    }

    pub fn finish(&mut self, bytes: &mut VecDeque<Byte>) -> Result<()> {
        self.drop_unprinted_call();
        self.abandon_call(None, bytes)
    }

    /// For where the trace breaks off, perhaps before the I2C events that would have had the data.
    fn drop_unprinted_call(&mut self) {
        self.call.take_if(|call| call.is_unprinted);
    }

    /// Takes a call whose return was not traced to have worked, and to be over before the next.
    fn abandon_call(
        &mut self,
        next_start: Option<Picos>,
        bytes: &mut VecDeque<Byte>,
    ) -> Result<()> {
        let Some(call) = self.call.take() else {
            return Ok(());
        };
        let room = next_start.map_or(USUAL_BYTE, |next| (next - call.start) / call.byte_count());
        call.spread(room.min(USUAL_BYTE), usize::MAX, bytes)
    }
}
