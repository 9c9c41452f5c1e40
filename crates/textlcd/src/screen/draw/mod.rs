//! Text and widgets to cells. Nothing here touches a bus.

mod area;
mod canvas;
mod flow;
mod spelling;
mod upkeep;
mod widgets;

pub use area::Area;
pub use canvas::Canvas;
pub use flow::Align;
