//! `info` for people.

use std::io::{Result, Write};

use anstyle::Style;
use textlcd_spec::part::Datasheet;
use textlcd_spec::{BacklightColour, Execution, Geometry, Module, Port};

use super::subject::{Rating, Subject, dimensions_mm, ratings};
use super::{advice, chart};

const WIDTH: usize = 80;
const LABEL_WIDTH: usize = 16;
const BOLD: Style = Style::new().bold();

pub fn write(subject: &Subject, out: &mut dyn Write) -> Result<()> {
    let mut page = Page(out);
    page.summary(subject)?;
    page.list("Warning", &subject.warnings())?;
    page.number(subject)?;
    let Some((sheet, circuit)) = &subject.details else {
        return page.without_datasheet(subject.module);
    };
    page.heading(&format!(
        "Wiring at {} V and {} °C",
        circuit.supply_volts, circuit.temperature_celsius
    ))?;
    page.row("contrast", &advice::contrast(sheet, circuit))?;
    page.row("backlight", &advice::backlight(sheet, circuit))?;
    page.row("logic levels", &advice::host(sheet, circuit))?;
    page.pins(sheet)?;
    page.ratings(subject.module, sheet)?;
    page.dimensions(subject.module, sheet)
}

fn hanging(label: &str, indent: usize) -> textwrap::Options<'_> {
    const SPACES: &str = "                                ";
    let options =
        textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
    options
        .initial_indent(label)
        .subsequent_indent(&SPACES[..indent])
}

struct Page<'a>(&'a mut dyn Write);

impl Page<'_> {
    fn heading(&mut self, title: &str) -> Result<()> {
        writeln!(self.0, "\n{BOLD}{title}{BOLD:#}")
    }

    fn row(&mut self, label: &str, text: &str) -> Result<()> {
        let label = format!("  {label:LABEL_WIDTH$} ");
        writeln!(
            self.0,
            "{}",
            textwrap::fill(text, hanging(&label, LABEL_WIDTH + 3))
        )
    }

    fn sentence(&mut self, text: &str) -> Result<()> {
        writeln!(self.0, "{}", textwrap::fill(text, hanging("  ", 2)))
    }

    /// Nothing at all for no sentences.
    fn list(&mut self, title: &str, sentences: &[impl AsRef<str>]) -> Result<()> {
        if !sentences.is_empty() {
            self.heading(title)?;
        }
        sentences
            .iter()
            .try_for_each(|sentence| self.sentence(sentence.as_ref()))
    }

    fn summary(&mut self, subject: &Subject) -> Result<()> {
        let module = subject.module;
        let (geometry, chip) = (module.geometry(), module.controller());
        let addresses: Vec<_> = subject
            .row_addresses()
            .iter()
            .map(|address| format!("0x{address:02X}"))
            .collect();
        let layout = match geometry {
            Geometry::SIZE_16X1 => ", with the right half at 0x40",
            _ if geometry.chips() == 2 => ", with the lower two behind E2",
            _ => "",
        };
        let khz = chip.oscillator().min_khz;
        let (short_us, long_ms) = (
            f64::from(chip.write_ns(khz)) / 1e3,
            f64::from(chip.execution_ns(Execution::Long, khz)) / 1e6,
        );

        writeln!(self.0, "{BOLD}{}{BOLD:#}", subject.name)?;
        self.row(
            "size",
            &format!("{geometry}; rows begin at {}{layout}", addresses.join(" ")),
        )?;
        self.row(
            "controller",
            &format!("{chip}; at worst {short_us:.1} µs a byte, {long_ms:.2} ms to clear"),
        )?;
        let (first, last) = chip.i2c_addresses().into_inner();
        match module.port() {
            Port::I2c if first == last => self.row("bus", &format!("i2c, at 0x{first:02X}"))?,
            Port::I2c => self.row("bus", &format!("i2c, at 0x{first:02X} to 0x{last:02X}"))?,
            port => self.row("bus", port.name())?,
        }
        self.row("supply", &module.supply().to_string())?;
        if let Some(bytes) = subject.contrast_start_up() {
            let bytes = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ");
            self.row(
                "contrast",
                &format!("has no pin; on this supply send {bytes}, and wait 200 ms"),
            )?;
        }
        if let Some(light) = module.light_chip() {
            let [red, green, blue] = light.level_registers();
            let registers = match module.backlight() {
                Some(BacklightColour::Mixed) => {
                    format!("red, green and blue in registers {red}, {green} and {blue}")
                }
                _ => format!("its brightness in register {blue}"),
            };
            self.row(
                "backlight",
                &format!(
                    "{} at 0x{:02X}, with {registers}",
                    light.name(),
                    light.address()
                ),
            )?;
        }
        self.row(
            "rom",
            &format!("{}: {}", module.rom(), chart::describe(module.rom())),
        )
    }

    fn number(&mut self, subject: &Subject) -> Result<()> {
        if subject.fields().next().is_some() {
            self.heading("Part number")?;
        }
        for field in subject.fields() {
            let code = if field.code.is_empty() {
                "-"
            } else {
                field.code
            };
            self.row(
                &format!("{code:3} {}", field.name),
                field.meaning.unwrap_or("unknown code"),
            )?;
        }
        self.list("Assumed", &subject.assumptions())
    }

    fn without_datasheet(&mut self, module: Module) -> Result<()> {
        self.heading("Wiring")?;
        self.sentence("No datasheet is held for this module, so look up its pins and ratings.")?;
        if module.port() == Port::Parallel && module.geometry().chips() == 1 {
            self.sentence(
                "The usual order is 1 VSS, 2 VDD, 3 V0, 4 RS, 5 R/W, 6 E, 7 to 14 DB0 to DB7, 15 A \
                 and 16 K, but some swap the first two or the last two.",
            )?;
        }
        Ok(())
    }

    fn pins(&mut self, sheet: &Datasheet) -> Result<()> {
        self.heading("Pins")?;
        let mut pins = (1..).zip(sheet.pins);
        pins.try_for_each(|(number, pin)| {
            self.row(&format!("{number:<3} {}", pin.name), pin.function)
        })
    }

    fn ratings(&mut self, module: Module, sheet: &Datasheet) -> Result<()> {
        for (title, rows) in ratings(module, sheet) {
            self.heading(&format!(
                "{title:25}{:>7}{:>8}{:>7}",
                "min", "typical", "max"
            ))?;
            rows.iter().try_for_each(|row| self.rating(row))?;
        }
        self.row(
            "best viewed",
            &format!("from {} o'clock", sheet.optics.view_oclock),
        )?;
        self.row("viewing angle", sheet.optics.viewing_angles)
    }

    fn rating(&mut self, Rating { name, limits, unit }: &Rating) -> Result<()> {
        let cells = [limits.min, limits.typical, limits.max];
        let [min, typical, max] =
            cells.map(|cell| cell.map_or("-".into(), |value| value.to_string()));
        writeln!(
            self.0,
            "{}",
            format!("  {name:23}{min:>7}{typical:>8}{max:>7}  {unit}").trim_end()
        )
    }

    fn dimensions(&mut self, module: Module, sheet: &Datasheet) -> Result<()> {
        self.heading("Dimensions")?;
        for (name, [width, height]) in dimensions_mm(module) {
            self.row(name, &format!("{width} x {height} mm"))?;
        }
        self.row("thickness", &format!("at most {} mm", sheet.thickness_mm))
    }
}
