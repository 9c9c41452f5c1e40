//! Writes a scene as SVG.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

use super::scene::{Ink, Rect, Run, Scene, Shape};

/// A scene, and the rows of text in it for screen readers, searching and copying.
pub(super) struct Svg<'a> {
    pub scene: &'a Scene,
    pub rows: Vec<(Rect, String)>,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Scene {
            width,
            height,
            shapes,
            holes,
        } = self.scene;
        // Half the size of the PNG, which is made for dense screens.
        let (shown_width, shown_height) = (width / 2.0, height / 2.0);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}" role="img">"#
        )?;
        let rows: Vec<&str> = self.rows.iter().map(|(_, text)| text.trim_end()).collect();
        writeln!(f, "<title>{}</title>", Escaped(&rows.join(" / ")))?;

        // Ids are made from what they define, so that several pictures can share a page.
        let mask = format!("holes-{width}-{height}");
        write!(
            f,
            r##"<mask id="{mask}"><rect width="{width}" height="{height}" fill="#fff"/>"##
        )?;
        for &hole in holes {
            write!(
                f,
                r#"<rect {} rx="{}"/>"#,
                Place(hole),
                Short(hole.width / 2.0)
            )?;
        }
        writeln!(f, "</mask>\n<g mask=\"url(#{mask})\">")?;
        let mut painter = Painter {
            f,
            defined: BTreeSet::new(),
        };
        shapes.iter().try_for_each(|shape| painter.shape(shape))?;
        writeln!(f, "</g>")?;

        for (row, text) in &self.rows {
            writeln!(
                f,
                r#"<text x="{}" y="{}" textLength="{}" font-size="{}" font-family="monospace" fill-opacity="0" xml:space="preserve">{}</text>"#,
                Short(row.x),
                Short(row.y + row.height * 0.8),
                Short(row.width),
                Short(row.height),
                Escaped(text)
            )?;
        }
        writeln!(f, "</svg>")
    }
}

struct Painter<'a, 'b> {
    f: &'a mut Formatter<'b>,
    /// The ids of the filters and gradients written so far.
    defined: BTreeSet<String>,
}

impl Painter<'_, '_> {
    fn shape(&mut self, shape: &Shape) -> fmt::Result {
        match *shape {
            Shape::Plate {
                rect,
                radius,
                top,
                bottom,
            } => {
                let fill = if top == bottom {
                    paint("fill", top)
                } else {
                    self.gradient(top, bottom)?
                };
                writeln!(
                    self.f,
                    r#"<rect {} rx="{}"{fill}/>"#,
                    Place(rect),
                    Short(radius)
                )
            }
            Shape::Haze { rect, blur, ink } => {
                let filter = self.blur(blur)?;
                writeln!(
                    self.f,
                    "<rect {}{}{filter}/>",
                    Place(rect),
                    paint("fill", ink)
                )
            }
            Shape::Dots {
                ref runs,
                pitch,
                blur,
                ink,
            } => self.dots(runs, pitch, blur, ink),
        }
    }

    /// A run is one dashed line, which keeps the file several times smaller than a square a dot.
    fn dots(&mut self, runs: &[Run], pitch: f32, blur: f32, ink: Ink) -> fmt::Result {
        let Some(dot) = runs.first().map(|run| run.first) else {
            return Ok(());
        };
        let (filter, gap) = (self.blur(blur)?, pitch - dot.width);
        write!(
            self.f,
            r#"<path fill="none"{}{filter}"#,
            paint("stroke", ink)
        )?;
        write!(self.f, r#" stroke-width="{}""#, Short(dot.height))?;
        write!(
            self.f,
            r#" stroke-dasharray="{} {}" d=""#,
            Short(dot.width),
            Short(gap)
        )?;
        for Run { first, count } in runs {
            let length = f32::from(*count) * pitch - gap;
            write!(
                self.f,
                "M{} {}h{}",
                Short(first.x),
                Short(first.centre().1),
                Short(length)
            )?;
        }
        writeln!(self.f, r#""/>"#)
    }

    /// The attribute that blurs a shape.
    fn blur(&mut self, blur: f32) -> Result<String, fmt::Error> {
        if blur == 0.0 {
            return Ok(String::new());
        }
        let (id, blur) = (format!("blur-{}", Short(blur)), Short(blur));
        if self.defined.insert(id.clone()) {
            writeln!(
                self.f,
                r#"<filter id="{id}" filterUnits="userSpaceOnUse" color-interpolation-filters="sRGB"><feGaussianBlur stdDeviation="{blur}"/></filter>"#
            )?;
        }
        Ok(format!(r#" filter="url(#{id})""#))
    }

    /// The attribute that shades a shape from top to bottom.
    fn gradient(&mut self, top: Ink, bottom: Ink) -> Result<String, fmt::Error> {
        let id = format!("shade{}-{}{}-{}", top.0, top.1, bottom.0, bottom.1).replace('#', "-");
        if self.defined.insert(id.clone()) {
            write!(self.f, r#"<linearGradient id="{id}" x2="0" y2="1">"#)?;
            for (offset, Ink(colour, opacity)) in [top, bottom].into_iter().enumerate() {
                write!(
                    self.f,
                    r#"<stop offset="{offset}" stop-color="{colour}" stop-opacity="{opacity}"/>"#
                )?;
            }
            writeln!(self.f, "</linearGradient>")?;
        }
        Ok(format!(r#" fill="url(#{id})""#))
    }
}

fn paint(attribute: &str, Ink(colour, opacity): Ink) -> String {
    if opacity < 1.0 {
        format!(r#" {attribute}="{colour}" opacity="{opacity}""#)
    } else {
        format!(r#" {attribute}="{colour}""#)
    }
}

/// A length to a tenth of a pixel.
struct Short(f32);

impl Display for Short {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        ((self.0 * 10.0).round() / 10.0).fmt(f)
    }
}

struct Place(Rect);

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Rect {
            x,
            y,
            width,
            height,
        } = self.0;
        let [x, y, width, height] = [x, y, width, height].map(Short);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            _ if c.is_control() => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(c),
        })
    }
}
