//! What stands above a table's data: titles, a tool's remarks, and the row that names the columns.

use super::cells::{Cells, Row, SEPARATORS, is_blank, is_remark};
use super::sample::Line;
use super::unit::Unit;
use crate::read::clock::Period;
use crate::read::error::{Fault, Result, quote};
use crate::read::limits;
use crate::read::number::{self, Decimal};
use crate::read::text::lines::decode_name;

/// The data must begin within this many lines, not counting blank ones.
const SEARCHED_LINES: usize = 200;

#[derive(Default)]
pub struct Heading {
    pub separator: u8,
    /// The number of the last line before the data.
    pub last_line: usize,
    /// Empty if the columns have no titles.
    pub titles: Vec<String>,
    pub time_column: Option<(usize, Unit)>,
    pub remarks: Remarks,
    title_line: Vec<u8>,
}

/// What sigrok, DSView and WaveForms say above the table.
#[derive(Default)]
pub struct Remarks {
    pub period: Option<Period>,
    pub channel_names: Vec<String>,
    pub sigrok_version: Option<String>,
    pub from_waveforms: bool,
}

impl Heading {
    pub fn find(sample: &[Line]) -> Result<Self> {
        let starts = || {
            (0..sample.len().min(SEARCHED_LINES))
                .flat_map(|index| SEPARATORS.map(|separator| (index, separator)))
        };
        let titled = || {
            starts()
                .filter_map(|(index, separator)| Self::at_time_title(&sample[index..], separator))
        };
        let mut heading = (titled().find(|(_, data_follows)| *data_follows))
            // Broken data is better reported at its line than as an unknown format.
            .or_else(|| titled().next_back())
            .map(|(heading, _)| heading)
            .or_else(|| {
                starts()
                    .find_map(|(index, separator)| Self::above_numbers(sample, index, separator))
            })
            .ok_or_else(|| {
                let start = sample.first().map_or(&[][..], |line| &line.text);
                Fault::unrecognised(&format!(
                    "text that begins {} is not a known kind of capture",
                    quote(start)
                ))
            })?;
        if heading.titles.len() > limits::CHANNELS {
            return Err(heading.blame(Fault::too_many_channels(limits::CHANNELS)));
        }
        if let Some((column, _)) = heading.time_column
            && heading
                .titles
                .iter()
                .filter(|&title| *title == heading.titles[column])
                .count()
                > 1
        {
            return Err(heading.blame(Fault::unsupported(
                "each channel has a column of times of its own; export the digital channels without the analogue ones",
            )));
        }
        let above_data = sample.partition_point(|line| line.number <= heading.last_line);
        heading.remarks = Remarks::of(&sample[..above_data])?;
        Ok(heading)
    }

    /// The heading if the first of `lines` has a title for time, and whether a time follows it.
    fn at_time_title(lines: &[Line], separator: u8) -> Option<(Self, bool)> {
        let mut heading = Self::titled(&lines[0], separator);
        let units = heading
            .titles
            .iter()
            .enumerate()
            .filter_map(|(column, title)| Some((column, Unit::of_title(title)?)));
        let (column, mut unit) = units.min_by_key(|(_, unit)| *unit == Unit::Samples)?;
        if heading
            .titles
            .iter()
            .filter(|title| !title.is_empty())
            .count()
            < 2
        {
            return None;
        }
        let mut cells = Cells::default();
        let mut below = lines[1..]
            .iter()
            .filter(|line| !is_remark(&line.text))
            .peekable();
        // The units may have a row of their own.
        let has_units = |line: &&Line| {
            let is_title = Self::titled(line, separator)
                .titles
                .iter()
                .any(|title| Unit::of_title(title).is_some());
            !is_title && !line.text.iter().any(u8::is_ascii_digit)
        };
        if let Some(line) = below.next_if(has_units) {
            unit = Unit::of_symbol(cells.split(&line.text, separator).cell(column)).unwrap_or(unit);
            heading.last_line = line.number;
        }
        let data_follows = below.next().is_some_and(|line| {
            number::time(cells.split(&line.text, separator).cell(column), 0).is_some()
        });
        heading.time_column = Some((column, unit));
        Some((heading, data_follows))
    }

    /// The heading if a table of numbers begins at `index`, with no title that speaks of time.
    fn above_numbers(sample: &[Line], index: usize, separator: u8) -> Option<Self> {
        let is_numbers = |row: Row<'_>| row.filled().all(|cell| Decimal::parse_all(cell).is_some());
        let (mut cells, mut other_cells) = (Cells::default(), Cells::default());
        let row = cells.split(&sample[index].text, separator);
        let width = row.filled().count();
        let is_like_it = |line: &Line| is_numbers(other_cells.split(&line.text, separator));
        let is_only_column = separator == b',' && matches!(row.line, b"0" | b"1") && index > 0;
        if (width < 2 && !is_only_column) || !sample[index..].iter().take(2).all(is_like_it) {
            return None;
        }
        let above = sample[..index].last().filter(|line| !is_remark(&line.text));
        if let Some(titles) =
            above.filter(|line| other_cells.split(&line.text, separator).filled().count() == width)
        {
            return Some(Self::titled(titles, separator));
        }
        // sigrok titles the columns with the channels' names, which may be 0, 1, 2 and so on.
        let are_names = |names: Vec<String>| names.iter().map(String::as_bytes).eq(row.filled());
        let is_titles =
            Remarks::of(&sample[..index]).is_ok_and(|remarks| are_names(remarks.channel_names));
        // Logic 1 can leave out the titles, and puts seconds first.
        let has_seconds = row.cell(0).iter().any(|c| b".,".contains(c));
        let time_column = has_seconds.then_some((0, Unit::Unstated));
        Some(Self {
            separator,
            last_line: sample[index].number - usize::from(!is_titles),
            time_column,
            ..Self::default()
        })
    }

    fn titled(line: &Line, separator: u8) -> Self {
        let title = |cell| decode_name(cell).replace("\"\"", "\"");
        let titles = Cells::default()
            .split(&line.text, separator)
            .cells()
            .take(limits::CHANNELS + 1)
            .map(title)
            .collect();
        Self {
            separator,
            last_line: line.number,
            titles,
            title_line: line.text.clone(),
            ..Self::default()
        }
    }

    /// Whether a line below the heading is a row of the table.
    #[inline]
    pub fn is_data(&self, line: &[u8]) -> bool {
        line != self.title_line
            && (line.first().is_some_and(u8::is_ascii_digit)
                || !(is_blank(line) || is_remark(line)))
    }

    /// A row's time stamp. Empty if the table has none.
    pub fn stamp<'a>(&self, row: Row<'a>) -> &'a [u8] {
        self.time_column.map_or(&[], |(column, _)| row.cell(column))
    }

    /// Names the heading as the place of a fault.
    pub fn blame(&self, fault: Fault) -> Fault {
        fault.at(format_args!("line {}", self.last_line.max(1)))
    }

    /// The column with this title, whatever its case, spaces and punctuation.
    pub fn column(&self, title: &str) -> Option<usize> {
        let letters = |title: &str| {
            title
                .chars()
                .filter(char::is_ascii_alphanumeric)
                .collect::<String>()
        };
        self.titles
            .iter()
            .position(|other| letters(other).eq_ignore_ascii_case(title))
    }
}

impl Remarks {
    fn of(lines: &[Line]) -> Result<Self> {
        let mut remarks = Self::default();
        for line in lines {
            remarks
                .read(&line.text)
                .map_err(|fault| fault.at(format_args!("line {}", line.number)))?;
        }
        Ok(remarks)
    }

    fn read(&mut self, line: &[u8]) -> Result<()> {
        // A spreadsheet will have split the remark at its commas, and quoted or padded the pieces.
        let line = decode_name(line).replace('"', "");
        let is_separator = |c: char| u8::try_from(c).is_ok_and(|c| SEPARATORS.contains(&c));
        let line = line.trim_matches(|c: char| is_separator(c) || c == '#' || c.is_whitespace());
        self.from_waveforms |= line.starts_with("Digilent WaveForms");
        if let Some(version) = line.strip_prefix("CSV generated by libsigrok") {
            self.sigrok_version = Some(version.trim().to_owned());
        }
        let Some((key, value)) = line.split_once(':') else {
            return Ok(());
        };
        match key.to_ascii_lowercase().replace(' ', "").as_str() {
            "samplerate" | "metasamplerate" => {
                self.period = Some(Period::parse_rate(value.trim_start_matches(is_separator))?)
            }
            key if key.starts_with("channels(") => {
                let names = value.split(is_separator).take(limits::CHANNELS);
                self.channel_names = names.map(|name| name.trim().to_owned()).collect();
            }
            _ => {}
        }
        Ok(())
    }
}
