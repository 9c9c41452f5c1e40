//! Every kind of fault, at every position of a frame.

use textlcd::{Canvas, Geometry, Module};
use textlcd_sim::{Address, Counters, Fault, Time, When};

use crate::rig::{self, Glass, Rig, Via};

pub const MODULE: Module = Module::generic(Geometry::SIZE_8X2);

/// A frame with a glyph that the next one keeps, and a cursor.
pub fn first_frame(canvas: &mut Canvas) {
    canvas.enable_fallback_font();
    canvas.set_underline(true);
    rig::draw(canvas, &["ż old", "kept"]);
}

/// Flushing this loads a glyph, writes at both ends of the glass, and moves the cursor.
pub fn second_frame(canvas: &mut Canvas) {
    let last = canvas.geometry().rows() - 1;
    canvas.at(0, 2).write_str("€").unwrap();
    canvas.at(last, 5).write_str("no").unwrap();
    canvas.set_cursor(last, 1).unwrap();
}

fn ready(via: Via, module: Module) -> Rig {
    let mut rig = Rig::on(via, module);
    first_frame(&mut rig.screen);
    rig.screen.flush().unwrap();
    second_frame(&mut rig.screen);
    rig
}

/// What the second frame should look like, and what it takes to send.
fn faultless(via: Via, module: Module, resync: bool) -> (Glass, Counters) {
    let mut rig = ready(via, module);
    let before = rig.bench.counters();
    if resync {
        rig.screen.request_resync();
    }
    rig.screen.flush().unwrap();
    (rig.glass(), rig.bench.counters() - before)
}

/// Injects each fault before each strobe of the second frame, or each byte on a serial port, and
/// after the last. The driver cannot know of them, so it is told to resync.
fn sweep_unseen(via: Via, module: Module, faults: &[Fault], during_a_resync: bool) {
    let (wanted, sent) = faultless(via, module, during_a_resync);
    let (count, when): (_, fn(_) -> _) = match via {
        Via::I2c | Via::Spi => (sent.bytes, When::Byte),
        _ => (sent.strobes, When::Strobe),
    };
    assert!(count > 15);
    for &fault in faults {
        for position in 0..=count {
            let mut rig = ready(via, module);
            if during_a_resync {
                rig.screen.request_resync();
            }
            if position < count {
                rig.bench.inject_at(when(position), fault);
            }
            // A polled bus may notice, and time out.
            let _ = rig.screen.flush();
            if position == count && fault != Fault::LostPulse {
                rig.bench.inject(fault);
            }
            if fault == Fault::PowerCycle {
                rig.bench.wait(Time::from_ms(40));
            }
            rig.screen.resync().unwrap();
            assert_eq!(rig.glass(), wanted, "{fault:?} at {position} on {via:?}");
        }
    }
}

/// Every level of RS and of the data pins that are wired.
fn stray_pulses(via: Via) -> Vec<Fault> {
    let step = if via == Via::Parallel8 { 1 } else { 16 };
    let pulses = |rs| {
        (0..=255)
            .step_by(step)
            .map(move |data| Fault::StrayPulse { rs, data })
    };
    pulses(false).chain(pulses(true)).collect()
}

macro_rules! stray_pulse_sweeps {
    ($($name:ident: $via:ident),*) => {$(
        #[test]
        fn $name() {
            sweep_unseen(Via::$via, MODULE, &stray_pulses(Via::$via), false);
        }
    )*};
}

stray_pulse_sweeps! {
    a_stray_pulse_on_four_lines: Parallel4,
    a_stray_pulse_on_eight_lines: Parallel8,
    a_stray_pulse_while_polling: Polled4,
    a_stray_pulse_behind_a_pcf8574: Pcf8574,
    a_stray_pulse_behind_an_mcp23008: Mcp23008,
    a_stray_pulse_behind_an_mcp23017: Mcp23017,
    a_stray_pulse_behind_a_shift_register: ShiftRegister,
    a_stray_pulse_behind_a_custom_board: Custom
}

#[test]
fn a_lost_pulse() {
    for via in Via::with_custom().filter(|via| !matches!(via, Via::I2c | Via::Spi)) {
        sweep_unseen(via, MODULE, &[Fault::LostPulse], false);
    }
}

#[test]
fn a_power_cycle() {
    for via in Via::with_custom() {
        sweep_unseen(via, MODULE, &[Fault::PowerCycle], false);
    }
}

const A_FEW: [Fault; 4] = [
    Fault::StrayPulse {
        rs: false,
        data: 0x10,
    },
    Fault::StrayPulse {
        rs: true,
        data: 0x40,
    },
    Fault::LostPulse,
    Fault::PowerCycle,
];

#[test]
fn a_fault_in_the_middle_of_a_resync() {
    for via in [Via::Parallel4, Via::Parallel8] {
        sweep_unseen(via, MODULE, &A_FEW, true);
    }
}

#[test]
fn a_fault_on_a_40x4() {
    sweep_unseen(
        Via::Parallel4,
        Module::generic(Geometry::SIZE_40X4),
        &A_FEW,
        false,
    );
}

#[test]
fn after_a_bus_error_the_next_flush_is_right() {
    for via in Via::with_custom() {
        let (wanted, sent) = faultless(via, MODULE, false);
        let operations = (0..sent.operations).map(When::Operation);
        for when in operations.chain((0..sent.bytes).map(When::Byte)) {
            let mut rig = ready(via, MODULE);
            rig.bench.inject_at(when, Fault::BusError);
            assert!(rig.screen.flush().is_err(), "{when:?} on {via:?}");
            rig.screen.flush().unwrap();
            assert_eq!(rig.glass(), wanted, "{when:?} on {via:?}");
            assert_eq!(rig.traffic(), []);
        }
    }
}

#[test]
fn a_display_that_was_unplugged_comes_back() {
    for via in [
        Via::Pcf8574,
        Via::Mcp23008,
        Via::Mcp23017,
        Via::I2c,
        Via::Custom,
    ] {
        let mut rig = ready(via, MODULE);
        rig.bench.inject(Fault::Unplugged);
        assert!(rig.screen.flush().is_err() && rig.screen.flush().is_err());
        rig.bench.clear_faults();
        rig.bench.inject(Fault::PowerCycle);
        rig.bench.wait(Time::from_ms(40));
        rig.screen.flush().unwrap();
        assert_eq!(rig.glass(), faultless(via, MODULE, false).0, "{via:?}");
    }
}

#[test]
fn noise_is_healed_without_a_clear_a_read_or_switching_off() {
    for via in [Via::Parallel4, Via::Polled4, Via::Pcf8574] {
        let mut rig = ready(via, MODULE);
        rig.screen.flush().unwrap();
        let wanted = rig.glass();
        rig.bench.inject(Fault::StrayPulse {
            rs: true,
            data: 0x50,
        });
        let (address, value) = (Address::Cgram(3), 0x15);
        rig.bench.inject(Fault::DamagedRam { address, value });
        assert_ne!(rig.glass(), wanted);

        let before = rig.bench.counters();
        rig.screen.request_resync();
        let traffic = rig.traffic();
        assert_eq!(rig.glass(), wanted);
        let blanks = |&(rs, byte): &(bool, u8)| !rs && matches!(byte, 0x01 | 0x08..=0x0B);
        assert!(!traffic.iter().any(blanks), "{traffic:02X?}");
        assert!(via == Via::Polled4 || (rig.bench.counters() - before).reads == 0);
    }
}

#[test]
fn a_shape_that_is_loaded_but_unseen_is_not_trusted_after_a_resync() {
    let mut rig = Rig::new(MODULE).with_font();
    rig.show(&["ż"]);
    rig.show(&[""]);
    let (address, value) = (Address::Cgram(3), 0x15);
    rig.bench.inject(Fault::DamagedRam { address, value });
    rig.screen.resync().unwrap();
    rig.show(&["ż"]);
    assert_eq!(rig.rows()[0], "ż");
}

#[test]
fn a_resync_can_run_by_itself() {
    let mut rig = Rig::new(MODULE);
    rig.screen.resync_every(3);
    let sends = [(); 10].map(|()| u8::from(!rig.traffic().is_empty()));
    assert_eq!(sends, [0, 0, 0, 1, 0, 0, 1, 0, 0, 1]);
    rig.screen.resync_every(0);
    assert!((0..5).all(|_| rig.traffic().is_empty()));
}
