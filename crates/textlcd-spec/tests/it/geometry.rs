use textlcd_spec::{Geometry, Lines, Location, ParseGeometryError};

fn row_starts(size: &str) -> Vec<(u8, u8)> {
    let geometry: Geometry = size.parse().unwrap();
    let starts = (0..geometry.rows()).map(|row| geometry.locate(row, 0).unwrap());
    starts.map(|start| (start.chip, start.address)).collect()
}

#[test]
fn rows_start_where_the_glass_is_wired() {
    assert_eq!(row_starts("8x1"), [(0, 0x00)]);
    for size in ["8x2", "12x2", "16x2", "20x2", "24x2", "40x2"] {
        assert_eq!(row_starts(size), [(0, 0x00), (0, 0x40)]);
    }
    assert_eq!(
        row_starts("16x4"),
        [(0, 0x00), (0, 0x40), (0, 0x10), (0, 0x50)]
    );
    assert_eq!(
        row_starts("20x4"),
        [(0, 0x00), (0, 0x40), (0, 0x14), (0, 0x54)]
    );
    assert_eq!(
        row_starts("40x4"),
        [(0, 0x00), (0, 0x40), (1, 0x00), (1, 0x40)]
    );
}

#[test]
fn the_two_kinds_of_16x1_differ_in_the_right_half() {
    let (split, linear) = (Geometry::SIZE_16X1, Geometry::SIZE_16X1_LINEAR);
    assert_eq!(
        (split.locate(0, 7).unwrap().address, split.lines()),
        (0x07, Lines::Two)
    );
    assert_eq!(split.locate(0, 8).unwrap().address, 0x40);
    assert_eq!(
        (linear.locate(0, 8).unwrap().address, linear.lines()),
        (0x08, Lines::One)
    );
}

#[test]
fn position_undoes_locate_on_every_glass() {
    let sizes = (1..=40).flat_map(|cols| [1, 2, 4].map(|rows| Geometry::new(cols, rows).unwrap()));
    for geometry in sizes.chain([Geometry::SIZE_16X1_LINEAR]) {
        let mut shown = 0;
        for chip in 0..3 {
            for address in 0..=255 {
                let location = Location { chip, address };
                if let Some((row, col)) = geometry.position(location) {
                    assert_eq!(geometry.locate(row, col), Some(location), "{geometry}");
                    shown += 1;
                }
            }
        }
        assert_eq!(shown, geometry.cells(), "{geometry}");
        assert_eq!(geometry.locate(geometry.rows(), 0), None);
        assert_eq!(geometry.locate(0, geometry.cols()), None);
    }
}

#[test]
fn sizes_are_read_as_people_type_them() {
    for text in ["20x4", "20X4", " 20 × 4 "] {
        assert_eq!(text.parse(), Ok(Geometry::SIZE_20X4));
    }
    assert_eq!("16x1".parse(), Ok(Geometry::SIZE_16X1));
    assert_eq!("16X1-Linear".parse(), Ok(Geometry::SIZE_16X1_LINEAR));
    assert_eq!(Geometry::SIZE_16X1_LINEAR.to_string(), "16x1-linear");
    for text in ["0x2", "41x2", "16x3", "2x16", "9999x2"] {
        assert_eq!(
            text.parse::<Geometry>(),
            Err(ParseGeometryError::NoSuchGlass)
        );
    }
    for text in ["", "16", "x2", "16x", "-1x2", "RC1602B-BIW-ESX"] {
        assert_eq!(text.parse::<Geometry>(), Err(ParseGeometryError::NotASize));
    }
}
