//! Waveforms that can be mixed, cut, renamed and saved.

use std::fmt::Write;

use fastrand::Rng;
use textlcd_capture::Capture;
use textlcd_sim::Level;

pub const US: i64 = 1_000;
pub const MS: i64 = 1_000_000;

/// A channel: its name, and its levels (`0`, `1`, `x` or `z`) by time in nanoseconds.
#[derive(Clone, Debug)]
pub struct Track {
    pub name: String,
    pub levels: Vec<(i64, char)>,
}

#[derive(Clone, Debug, Default)]
pub struct Wave {
    pub tracks: Vec<Track>,
    /// The time that `set` writes at. In the end, the end of the capture.
    pub now: i64,
}

impl Wave {
    pub fn of(capture: &Capture) -> Self {
        let track = |name: String| Track {
            name,
            levels: Vec::new(),
        };
        let mut tracks: Vec<_> = capture
            .channels()
            .iter()
            .map(|channel| track(channel.name().to_string()))
            .collect();
        let mut changes = capture.changes(0..tracks.len()).unwrap();
        let mut origin = None;
        for change in changes.by_ref().map(Result::unwrap) {
            let level = match change.level {
                Level::Low => '0',
                Level::High => '1',
                Level::Floating => 'z',
                Level::Unknown => 'x',
            };
            let time = change.time - *origin.get_or_insert(change.time);
            tracks[change.channel].levels.push((time.as_ns(), level));
        }
        Self {
            tracks,
            now: (changes.end() - origin.unwrap()).as_ns(),
        }
    }

    pub fn set(&mut self, name: &str, high: bool) {
        self.put(name, if high { '1' } else { '0' });
    }

    pub fn put(&mut self, name: &str, level: char) {
        if self.tracks.iter().all(|track| track.name != name) {
            self.tracks.push(Track {
                name: name.into(),
                levels: Vec::new(),
            });
        }
        let now = self.now;
        let levels = &mut self.track(name).levels;
        if levels.last().is_none_or(|last| last.1 != level) {
            levels.push((now, level));
        }
    }

    pub fn wait(&mut self, ns: i64) {
        self.now += ns;
    }

    pub fn track(&mut self, name: &str) -> &mut Track {
        self.tracks
            .iter_mut()
            .find(|track| track.name == name)
            .unwrap()
    }

    pub fn without(mut self, name: &str) -> Self {
        self.tracks.retain(|track| track.name != name);
        self
    }

    pub fn renamed(mut self, name: impl Fn(usize, &str) -> String) -> Self {
        for (index, track) in self.tracks.iter_mut().enumerate() {
            track.name = name(index, &track.name);
        }
        self
    }

    pub fn shuffled(mut self, rng: &mut Rng) -> Self {
        rng.shuffle(&mut self.tracks);
        self
    }

    /// In a random order, and called D0, D1 and so on.
    pub fn anonymous(self, rng: &mut Rng) -> Self {
        self.shuffled(rng).renamed(|index, _| format!("D{index}"))
    }

    /// With the same names on other channels.
    pub fn mislabelled(self, rng: &mut Rng) -> Self {
        let names: Vec<_> = self.tracks.iter().map(|track| track.name.clone()).collect();
        self.shuffled(rng).renamed(|index, _| names[index].clone())
    }

    /// What an analyser that was started at `time` would have seen.
    pub fn from(mut self, time: i64) -> Self {
        for track in &mut self.tracks {
            let past = track.levels.partition_point(|level| level.0 <= time);
            track.levels.drain(..past.saturating_sub(1));
            track
                .levels
                .iter_mut()
                .for_each(|level| level.0 = (level.0 - time).max(0));
        }
        self.now -= time;
        self
    }

    /// The same after a time in which nothing moves.
    pub fn delayed(mut self, ns: i64) -> Self {
        for track in &mut self.tracks {
            track
                .levels
                .iter_mut()
                .skip(1)
                .for_each(|level| level.0 += ns);
        }
        self.now += ns;
        self
    }

    /// What an analyser that samples every `period` would have seen.
    pub fn sampled(mut self, period: i64) -> Self {
        let round = |time: i64| (time + period - 1) / period * period;
        for track in &mut self.tracks {
            track
                .levels
                .iter_mut()
                .for_each(|level| level.0 = round(level.0));
        }
        self.now = round(self.now);
        self
    }

    /// Adds a channel that starts low and changes after each of some waits, until the end.
    pub fn with_signal(mut self, name: &str, mut wait: impl FnMut() -> i64) -> Self {
        let end = std::mem::take(&mut self.now);
        let mut high = false;
        while self.now < end {
            self.set(name, high);
            self.wait(wait());
            high = !high;
        }
        Self { now: end, ..self }
    }

    /// Adds a UART that talks all the time.
    pub fn with_uart(mut self, name: &str, baud: i64) -> Self {
        let end = std::mem::take(&mut self.now);
        for &byte in b"sensor 3 reads 21.5 C, all is well\r\n".iter().cycle() {
            for bit in 0..11 {
                self.set(name, (u16::from(byte) << 2 | 0x401) >> bit & 1 == 1);
                self.wait(1_000 * MS / baud);
            }
            if self.now >= end {
                break;
            }
        }
        Self { now: end, ..self }
    }

    /// The time of every change but the opening levels, in order.
    pub fn edge_times(&self) -> Vec<i64> {
        self.changes()
            .into_iter()
            .map(|change| change.0)
            .filter(|&time| time > 0)
            .collect()
    }

    fn changes(&self) -> Vec<(i64, usize, char)> {
        let tracks = self.tracks.iter().enumerate();
        let mut changes: Vec<_> = tracks
            .flat_map(|(index, track)| {
                track
                    .levels
                    .iter()
                    .map(move |level| (level.0, index, level.1))
            })
            .collect();
        changes.sort_by_key(|change| change.0);
        changes
    }

    pub fn vcd(&self) -> String {
        let mut text = String::from("$timescale 1ns $end\n");
        for (index, track) in self.tracks.iter().enumerate() {
            writeln!(text, "$var wire 1 s{index} {} $end", track.name).unwrap();
        }
        text += "$enddefinitions $end\n";
        for (time, index, level) in self.changes() {
            writeln!(text, "#{time}\n{level}s{index}").unwrap();
        }
        text + &format!("#{}\n", self.now.max(self.edge_times().pop().unwrap_or(0)))
    }

    /// As Saleae's Logic 2 exports it.
    pub fn csv(&self) -> String {
        let names: Vec<_> = self
            .tracks
            .iter()
            .map(|track| track.name.as_str())
            .collect();
        let mut text = format!("Time [s],{}\r\n", names.join(","));
        let mut row = vec!['0'; names.len()];
        for instant in self.changes().chunk_by(|a, b| a.0 == b.0) {
            instant
                .iter()
                .for_each(|&(_, index, level)| row[index] = level);
            let (time, cells) = (instant[0].0, row.iter().flat_map(|&level| [',', level]));
            writeln!(
                text,
                "{}.{:09}{}\r",
                time / 1_000_000_000,
                time % 1_000_000_000,
                String::from_iter(cells)
            )
            .unwrap();
        }
        text
    }

    /// As sigrok saves it, with a sample every `period`.
    pub fn sigrok(&self, period: i64) -> Vec<u8> {
        let mut metadata = format!(
            "[device 1]\ncapturefile=logic-1\nunitsize=2\ntotal probes=16\nsamplerate={} Hz\n",
            1_000 * MS / period
        );
        for (index, track) in self.tracks.iter().enumerate() {
            writeln!(metadata, "probe{}={}", index + 1, track.name).unwrap();
        }
        let (mut samples, mut word) = (Vec::new(), 0_u16);
        for (time, index, level) in self.changes() {
            samples.resize(((time + period - 1) / period) as usize, word.to_le_bytes());
            word = word & !(1 << index) | u16::from(level == '1') << index;
        }
        samples.push(word.to_le_bytes());

        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        for (name, bytes) in [
            ("version", &b"2"[..]),
            ("metadata", metadata.as_bytes()),
            ("logic-1-1", samples.as_flattened()),
        ] {
            zip.start_file(name, stored).unwrap();
            std::io::Write::write_all(&mut zip, bytes).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }
}
