//! The pictures of displays that work.

use std::fs;

use textlcd::screen::{Align, DrawError};
use textlcd::{Bus, Canvas, NativeSpi, Parallel, Screen};
use textlcd_sim::{Bench, Pin, picture::Picture};
use textlcd_spec::{
    MC21605G12W_VNMLR, Module, Port, RC1602B_BIW_ESV, RC1602B4_LLH_JWV, WH1602A_GBB_CT,
};

use crate::{bitmap::Bitmap, keep_fresh, support::run};

type Drawing = fn(&mut Canvas) -> Result<(), DrawError>;

#[test]
fn hello() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("hello.png");
    let rows = ["Привет, мир!", "21.5 C"];
    let run = run(&[
        "show",
        "--module",
        "WH1602A-GBB-CT#",
        "--png",
        file.to_str().unwrap(),
        rows[0],
        rows[1],
    ]);
    assert_eq!(run.status, Some(0), "{run:?}");
    keep_fresh("hello.png", &fs::read(file).unwrap(), Bitmap::decode);
}

#[test]
fn modules() {
    let scenes: [(Module, Drawing); 4] = [
        (WH1602A_GBB_CT, |canvas| {
            canvas.row(0).write_str("Нагрев воды  72%")?;
            canvas.row(1).horizontal_bar(72, 100)
        }),
        (RC1602B_BIW_ESV, |canvas| {
            canvas
                .row(0)
                .align(Align::Centre)
                .write_str("Łódź → Zürich")?;
            canvas.row(1).align(Align::Centre).write_str("Győr 49,50 €")
        }),
        (RC1602B4_LLH_JWV, |canvas| {
            canvas.at(0, 0).write_str("オンド")?;
            canvas.at(1, 0).write_str("23°C")?;
            let history = [3, 5, 8, 11, 14, 16, 15, 12, 9, 7, 10];
            (5..)
                .zip(history)
                .try_for_each(|(col, value)| canvas.area(.., col..=col).vertical_bar(value, 16))
        }),
        (MC21605G12W_VNMLR, |canvas| {
            canvas.area(.., ..).align(Align::Centre).big_digits("12:45")
        }),
    ];
    let (across, down) = (880, 440);
    let mut sheet = Bitmap::clear(2 * across, 480 + 400);
    for (index, (module, draw)) in scenes.into_iter().enumerate() {
        let picture = Bitmap::decode(&photograph(module, draw));
        sheet.paste_halved(
            &picture,
            (across / 2 + index % 2 * across, 240 + index / 2 * down),
        );
    }
    keep_fresh("modules.png", &sheet.encode(), Bitmap::decode);
}

#[test]
fn relatives() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("module.png").display().to_string();
    let mut sheet = Bitmap::clear(3 * 880, 2 * 420);
    let scenes = [
        ["Grove RGB V5", "--colour", "amber", "Door open"],
        [
            "Waveshare LCD1602 RGB",
            "--colour",
            "0,160,255",
            "Water 12°C",
        ],
        ["DFR0464", "--colour", "40,0,0", "Night"],
        ["MCCOG21605", "--contrast", "15", "Contrast 15"],
        ["MCCOG21605", "--contrast", "32", "Contrast 32"],
        ["MCCOG21605", "--contrast", "63", "Contrast 63"],
    ];
    for (index, scene) in scenes.iter().enumerate() {
        let run = run(&[&["show", "--png", &file, "--module"], &scene[..]].concat());
        assert_eq!(run.status, Some(0), "{run:?}");
        let centre = (440 + index % 3 * 880, 210 + index / 3 * 420);
        sheet.paste_halved(&Bitmap::decode(&fs::read(&file).unwrap()), centre);
    }
    keep_fresh("relatives.png", &sheet.encode(), Bitmap::decode);
}

/// The module after `draw`, through the driver and its own bus.
fn photograph(module: Module, draw: Drawing) -> Vec<u8> {
    let bench = Bench::new(module);
    if module.port() == Port::Spi {
        show(
            NativeSpi::new(bench.spi(), bench.pin(Pin::Rs)),
            &bench,
            module,
            draw,
        );
    } else {
        let pins = bench.parallel4();
        show(
            Parallel::new(pins.rs, pins.e, pins.data),
            &bench,
            module,
            draw,
        );
    }
    bench.assert_no_findings();
    Picture::new(&bench.snapshot()).png()
}

fn show<B: Bus<Error: std::fmt::Debug>>(bus: B, bench: &Bench, module: Module, draw: Drawing) {
    let mut screen = Screen::new(bus, bench.delay(), module).unwrap();
    screen.enable_fallback_font();
    draw(&mut screen).unwrap();
    screen.flush().unwrap();
}

#[test]
fn tutorials() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("module.svg").display().to_string();
    for (name, rows) in [
        ("thermostat.svg", ["Boiler 64°C", "{bar 64}"]),
        (
            "status.svg",
            ["pi 192.168.1.20", "{cpu}1.60 {bar 1.6/4} {thermometer}48°"],
        ),
    ] {
        let run = run(&["show", "--markup", "--svg", &file, rows[0], rows[1]]);
        assert_eq!(run.status, Some(0), "{run:?}");
        keep_fresh(name, &fs::read(&file).unwrap(), <[u8]>::to_vec);
    }
}
