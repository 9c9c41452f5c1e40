//! Just enough of an image editor to put several pictures in one.

use std::io::Cursor;

#[derive(PartialEq)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    /// Red, green, blue and alpha.
    bytes: Vec<u8>,
}

impl Bitmap {
    pub fn clear(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            bytes: vec![0; width * height * 4],
        }
    }

    pub fn decode(file: &[u8]) -> Self {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        let (width, height) = reader.info().size();
        let mut bitmap = Self::clear(width as usize, height as usize);
        reader.next_frame(&mut bitmap.bytes).unwrap();
        bitmap
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&self.bytes)
            .unwrap();
        file
    }

    /// Copies in `other` at half its size, with its middle at `(x, y)`.
    pub fn paste_halved(&mut self, other: &Self, (x, y): (usize, usize)) {
        let (left, top, stride) = (x - other.width / 4, y - other.height / 4, other.width * 4);
        for (line, pair) in (top..).zip(other.bytes.chunks_exact(2 * stride)) {
            let target = &mut self.bytes[(line * self.width + left) * 4..][..other.width / 2 * 4];
            for (index, byte) in target.iter_mut().enumerate() {
                let at = index / 4 * 8 + index % 4;
                let value = |offset: usize| u16::from(pair[at + offset]);
                *byte = ((value(0) + value(4) + value(stride) + value(stride + 4) + 2) / 4) as u8;
            }
        }
    }
}
