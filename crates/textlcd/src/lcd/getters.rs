//! The calls that send nothing, which are the same for `Lcd` and `AsyncLcd`.

macro_rules! getters {
    () => {
        /// The size of the glass.
        pub fn geometry(&self) -> textlcd_spec::Geometry {
            self.engine.state.geometry
        }

        /// The `(row, col)` that the next character goes to. While text goes to an address off the
        /// glass, it is the cell that the cursor left.
        pub fn cursor(&self) -> (u8, u8) {
            self.engine.state.cell()
        }

        /// Whether the text is shown.
        pub fn display(&self) -> bool {
            self.engine.state.control.has(Control::DISPLAY)
        }

        /// Whether there is a line under the cursor's cell.
        pub fn underline(&self) -> bool {
            self.engine.state.control.has(Control::UNDERLINE)
        }

        /// Whether the cursor's cell blinks.
        pub fn blink(&self) -> bool {
            self.engine.state.control.has(Control::BLINK)
        }

        /// Whether the backlight is switched on.
        pub fn backlight(&self) -> bool {
            self.engine.state.light.on
        }

        /// The brightness that the backlight has while it is on.
        pub fn brightness(&self) -> u8 {
            self.engine.state.light.brightness
        }

        /// Whether the bus can read. If not, the reading calls return [`Error::WriteOnly`].
        pub fn can_read(&self) -> bool {
            self.engine.bus.can_read()
        }
    };
}

pub(super) use getters;
