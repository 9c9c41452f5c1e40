//! Everything in the inference that is a matter of judgement. The figures are our own estimates.
//!
//! Weights are in bits, like the evidence that they are added to: one bit doubles the odds. A cost
//! is minus the logarithm of a chance. How popular each instruction is stands in `textlcd-sim`,
//! since the diagnosis uses it too.

/// When to believe a reading.
pub mod verdict {
    /// The evidence needed to call something a display's traffic. A search over a million readings
    /// of noise finds about this much.
    pub const ENOUGH: f32 = 24.0;
    /// The same where no display is expected, and for pointing out a second one.
    pub const AMPLE: f32 = 48.0;
    /// With this much evidence there is no need to read further.
    pub const CONVINCING: f32 = 80.0;
    /// Readings this many bits apart fit equally well.
    pub const TIE: f32 = 2.5;
    /// Text gives some two bits of evidence a strobe. Much less than that may be luck.
    pub const SOUND_PER_STROBE: f32 = 0.2;
    /// The most that a bus's shape can add to make its traffic count as sound.
    pub const SOUND_BY_SHAPE: f32 = 12.0;
    /// The evidence in a second E's traffic, on wires that are known already.
    pub const SECOND_STROBE: f32 = 12.0;
    /// The evidence needed, in a measure that knows no language, to read channels against their
    /// names; or else the lead over the named order.
    pub const AGAINST_NAMES: f32 = 12.0;
    pub const AHEAD_OF_NAMES: f32 = 30.0;
    /// The lead that the named order needs in the start-up to stand, whatever follows.
    pub const BETTER_START_UP: f32 = 6.0;
}

/// When to believe that a fault has distorted the bytes.
pub mod distorted {
    /// The evidence that shows the bytes to be a display's once a fault is undone, and the same where
    /// names or a start-up's waits have shown a display already.
    pub const DISTORTED: f32 = 12.0;
    pub const DISTORTED_AS_EXPECTED: f32 = -30.0;
    /// The evidence, in a measure that knows no language, that a bus with no names and no start-up
    /// must have as well; and the most that its choice of lines can take from that.
    pub const BELIEVABLE: f32 = -20.0;
    pub const MOST_FOR_ODD_LINES: f32 = -16.0;
    /// Reads in which the data lines do not move.
    pub const UNANSWERED: f32 = -8.0;
    /// By how much a fault must account for the bytes better than other wires without one.
    pub const FAULT_OVER_OTHER_WIRES: f32 = 4.0;
    /// A line that moves just as a bus's do, and is left out.
    pub const UNUSED_LINE: f32 = -8.0;
    /// A line that is named for another pin.
    pub const OTHER_NAME: f32 = -8.0;
    /// An RS that changes at more than one strobe in so many.
    pub const RESTLESS_RS: f32 = -10.0;
    pub const RS_CHANGES_ONE_IN: usize = 5;
    /// The only line that is always low, which is likelier to be a grounded R/W than a stuck pin.
    pub const GROUNDED_RW: f32 = -2.0;
    /// A line that is high at every strobe and busy in between.
    pub const SHARED_LINE: f32 = -1.0;
    /// A line that is always high, taken for RS. A letter's bit 6 passes for RS too easily.
    pub const RS_HIGH: f32 = 4.0;
}

/// What is believed before any traffic is read.
pub mod belief {
    /// A name that is a pin's and nothing else, one that has a pin's among its words, and a data
    /// line's name beside a named E or RS.
    pub const WHOLE_NAME: f32 = 4.0;
    pub const WORD_OF_NAME: f32 = 1.0;
    pub const DATA_NAME: f32 = 1.5;
    /// A name with `lcd` in it.
    pub const MENTIONS_LCD: f32 = 1.0;
    /// The evidence in each pin that the user named, or whose name the traffic bears out.
    pub const NAMED_PIN: f32 = 5.0;
    /// A pin that is on no channel at all.
    pub const UNPROBED: f32 = -6.0;
    /// A whole wiring that the names spell out.
    pub const PRESET: f32 = 6.0;
    /// A board has no names to add to that, and nearly all boards are known ones.
    pub const BOARD: f32 = 18.0;
    /// Both grow with the traffic, as do the odds that another order reads better by chance.
    pub const PRESET_PER_STROBE: f32 = 0.15;
    /// The evidence in traffic that fits a known board, out of the thousands of possible wirings.
    pub const KNOWN_BOARD: f32 = 10.0;
    /// Probes are clipped on in any order, but a design seldom spreads a bus over several vectors.
    pub const VECTOR: f32 = 12.0;
    /// Neighbouring data pins on lines whose names count up, or down.
    pub const NEXT_UP: f32 = 1.0;
    pub const NEXT_DOWN: f32 = 0.7;
    /// The share of that for lines that are merely next to each other in the file.
    pub const BY_PLACE: f32 = 0.6;
    /// Most hosts never read, and calling a line R/W must not be a cheap way to excuse garbage.
    pub const READING: f32 = -3.0;
    /// Each time that an expander puts new data on the lines during a read.
    pub const FOUGHT_READ: f32 = -6.0;
    /// Lines named D0 to D3 that move with the strobes are seldom there for nothing.
    pub const UNUSED_LOW_LINES: f32 = -16.0;
    /// So many more lines than pins are usual, and give no choice worth paying for.
    pub const SPARE_LINES: f32 = 3.0;
}

/// The evidence in how a bus moves, whatever it carries.
pub mod shape {
    /// E has pulses that are all alike, and is no clock.
    pub const STROBE: f32 = 12.0;
    /// A line that merely happens to sample the bus can find more text on it than E does.
    pub const TRUE_STROBE: f32 = 40.0;
    /// The other lines move only as E has them do.
    pub const IN_STEP: f32 = 6.0;
    /// The same frame over and over says little, but noise does not repeat itself.
    pub const REFRESH: f32 = 12.0;
    /// Its first strobes are those of an initialisation, with its long waits.
    pub const START_UP: f32 = 12.0;
    /// Among a counter's bits, some choice always looks a little like text.
    pub const COUNTER: f32 = -400.0;
    /// The doubt in a line for each doubling of its edges that are out of step with E, and the
    /// most: lines that the display shares with a keypad must still be found.
    pub const DOUBT_PER_DOUBLING: f32 = 2.5;
    pub const MOST_DOUBT: f32 = 10.0;
    /// The bits that it takes to say that one line is a copy of another.
    pub const COPY: f32 = 6.0;
    /// The price of judging an initialisation apart from the garbage after it.
    pub const SECOND_CHANCE: f32 = 6.0;
    /// Writes that are built as an I2C chip's protocol wants, whatever they say.
    pub const WELL_FORMED: f32 = 12.0;
    /// An address at which controllers have their own I2C port.
    pub const AT_HOME: f32 = 12.0;
    /// Clocks that come eight at a time.
    pub const BYTE_FRAMED: f32 = 8.0;
    /// Any SPI device can be sent text. It is the instructions that mark a display.
    pub const NO_INSTRUCTION: f32 = -12.0;

    /// A part of some values, in per cent, and a factor within which they lie.
    pub struct Likeness(pub usize, pub f64);

    /// The pulses of a strobe: one or two samples long, or wide.
    pub const NARROW_PULSES: Likeness = Likeness(90, 2.0);
    pub const WIDE_PULSES: Likeness = Likeness(90, 1.5);
    /// The phases of an SPI clock, of an I2C clock, and of a counter's bit.
    pub const CLOCK_PHASES: Likeness = Likeness(80, 2.0);
    pub const I2C_PHASES: Likeness = Likeness(70, 1.5);
    pub const COUNTER_PHASES: Likeness = Likeness(100, 1.1);
    /// A pulse is narrow if the gaps are so many times longer, and a wait is long if it is so many
    /// times the usual one.
    pub const NARROW: i64 = 4;
    pub const LONG_WAIT: i64 = 4;
    /// A host is at rest when it waits so many times longer than usual.
    pub const REST: i64 = 8;
    /// Of so many strobes, one may have a line change with it, or change often before it.
    pub const ONE_UNHELD_IN: usize = 10;
    pub const ONE_CROWDED_IN: usize = 8;
    /// Of so many changes of a line, one may come on the other side of E's edges than the rest.
    pub const ONE_ASTRAY_IN: usize = 12;
    /// Traffic is a refresh if at most one strobe in so many is news.
    pub const ONE_NEW_IN: usize = 4;
}

/// The costs of what a program sends, in the order in which it sends it.
pub mod traffic {
    /// What it costs to begin in each style: prose, printable codes, glyph rows, another script,
    /// garbage and UTF-8; and to change to another.
    pub const OPENING_STYLE: [f32; 6] = [0.0, 3.0, 5.0, 3.0, CHANGE_OF_STYLE, 5.0];
    pub const CHANGE_OF_STYLE: f32 = 7.0;
    pub const IMPOSSIBLE: f32 = 24.0;

    /// Data after data or an address, after a setting, and after a Function Set.
    pub const DATA_GOES_ON: f32 = 0.2;
    pub const DATA_AFTER_SETTING: f32 = 1.7;
    pub const DATA_AFTER_FUNCTION_SET: f32 = 4.5;
    /// A code that suits the printable style, or the style of glyph rows, and one that does not.
    pub const PRINTABLE: [f32; 2] = [6.6, 12.0];
    pub const GLYPH_ROW: [f32; 2] = [4.8, 13.0];
    /// Any code, and any instruction, as garbage.
    pub const GARBAGE_CODE: f32 = 8.2;
    pub const GARBAGE_INSTRUCTION: f32 = 10.2;

    /// After data, an address, a setting and a Function Set: the chance of any instruction, and the
    /// weights for an address, a setting and a Function Set.
    pub const INSTRUCTION_CONTEXTS: [(f32, [f32; 3]); 4] = [
        (0.13, [4.0, 1.0, 0.3]),
        (0.13, [0.6, 2.0, 0.5]),
        (0.70, [1.0, 2.0, 1.0]),
        (0.95, [0.3, 3.0, 3.0]),
    ];
    /// The next step of a usual initialisation, each other step that could have come, and leaving it.
    pub const SEQUEL: f32 = 1.0;
    pub const PER_SEQUEL: f32 = 0.25;
    pub const NO_SEQUEL: f32 = 1.5;
    /// A setting of the ST7032's bias, booster or contrast, once their table is open.
    pub const EXTRA_SETTING: f32 = 4.5;
    /// An instruction is a usual one if it is more popular than this.
    pub const USUAL_POPULARITY: f32 = 0.1;

    /// A nibble with no partner: within an initialisation, at its start, a Function Set elsewhere,
    /// any other, and one at either end of a passage, where its other half was cut off.
    pub const NEXT_WAKE_UP_NIBBLE: f32 = 1.2;
    pub const FIRST_WAKE_UP_NIBBLE: f32 = 2.5;
    pub const ODD_WAKE_UP_NIBBLE: f32 = 8.0;
    pub const STRAY_NIBBLE: f32 = 14.0;
    pub const CUT_NIBBLE: f32 = 5.0;
    pub const PAUSE_WITHIN_BYTE: f32 = 3.0;

    /// From one access to the next, in a host that has polled the busy flag.
    pub const POLL_AFTER_WRITE: f32 = 0.4;
    pub const POLL_AFTER_READ: f32 = 1.0;
    pub const WRITE_WITHOUT_POLL: f32 = 2.2;
    /// The same in any host that raises R/W.
    pub const WRITE_AFTER_WRITE: f32 = 0.1;
    pub const ACCESS_GOES_ON: f32 = 0.8;
    pub const WRITE_AFTER_READ: f32 = 2.0;
    pub const READ_AFTER_ADDRESS: f32 = 2.5;
    pub const READ_AFTER_POLL: f32 = 4.0;
    pub const FIRST_POLL: f32 = 5.0;
    pub const READ_AFTER_WRITE: f32 = 10.0;
    /// A status with the address expected or the last one read, with the address before, with
    /// nothing answering, and any other.
    pub const STATUS_AS_EXPECTED: f32 = 1.5;
    pub const STATUS_ONE_BEHIND: f32 = 3.0;
    pub const STATUS_UNANSWERED: f32 = 4.5;
    pub const STATUS_ODD: f32 = 10.0;
}

/// The chances and costs of characters.
pub mod text {
    /// The chance that a character repeats the last (padding, bars) or is next in order (test rows).
    pub const REPEAT: f32 = 0.03;
    pub const SUCCESSOR: f32 = 0.04;
    /// Per cent, from the class of one character (row) to that of the next: lower case, upper case,
    /// digit, space, punctuation, the ROM's upper half, and custom glyph.
    pub const NEXT_CLASS: [[f32; 7]; 7] = [
        [73.0, 1.5, 1.5, 15.0, 8.0, 0.5, 0.5],
        [38.0, 41.0, 3.0, 11.0, 6.0, 0.5, 0.5],
        [4.0, 5.0, 50.0, 16.0, 22.0, 2.0, 1.0],
        [18.0, 22.0, 18.0, 35.0, 4.0, 1.5, 1.5],
        [7.0, 9.0, 35.0, 35.0, 12.0, 1.0, 1.0],
        [14.0, 14.0, 3.0, 12.0, 4.0, 52.0, 1.0],
        [10.0, 10.0, 8.0, 25.0, 4.0, 5.0, 38.0],
    ];
    /// A character's share of its class.
    pub const ZERO: f32 = 0.22;
    pub const ONE_OR_TWO: f32 = 0.145;
    pub const OTHER_DIGIT: f32 = 0.07;
    pub const POINT_OR_COLON: f32 = 0.2;
    pub const COMMON_SIGN: f32 = 0.055;
    pub const RARE_SIGN: f32 = 0.009;
    pub const DEGREE_OR_BLOCK: f32 = 0.12;
    pub const UPPER_HALF: f32 = 0.0075;
    pub const GLYPH: f32 = 0.12;
    pub const UNUSED_CODE: f32 = 0.0017;
    /// How many sightings of a letter are presumed, and how many the overall frequencies count for
    /// after any one letter, so that no pair is impossible.
    pub const UNSEEN_LETTER: f32 = 5.0;
    pub const SMOOTHING: f32 = 20.0;

    /// Costs in Russian or Japanese: a space, a Latin letter that Russian borrows, a common letter,
    /// another letter or a digit, a capital or a sign, and anything else.
    pub const NATIONAL_SPACE: f32 = 3.3;
    pub const BORROWED_LETTER: f32 = 5.0;
    pub const COMMON_LETTER: f32 = 6.1;
    pub const OTHER_LETTER: f32 = 8.1;
    pub const CAPITAL_OR_SIGN: f32 = 10.0;
    pub const FOREIGN_CODE: f32 = 14.0;

    /// Costs in UTF-8: a character's second and third byte, the lead byte of more Cyrillic, a common
    /// and a rare lead byte, and the extra for ASCII.
    pub const SECOND_BYTE: f32 = 5.5;
    pub const THIRD_BYTE: f32 = 8.0;
    pub const MORE_CYRILLIC: f32 = 2.0;
    pub const COMMON_LEAD: f32 = 5.0;
    pub const RARE_LEAD: f32 = 9.0;
    pub const ASCII_IN_UTF8: f32 = 1.0;
}
