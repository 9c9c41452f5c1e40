//! Devices that cannot be used: exit status 2, with the path, the cause and the next step.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use rustix::io::Errno;

use crate::rig::{Machine, PARALLEL4};
use crate::{MODULE, PCF8574, backpack_at, parallel4};

#[track_caller]
fn assert_refused(machine: &mut Machine, device: &str, words: &[&str]) {
    machine
        .run(&["show", "--device", device, "text"])
        .assert_refused(words);
    assert_eq!(machine.bench.counters().strobes, 0);
}

#[test]
fn a_missing_device_lists_those_that_exist() {
    let mut machine = backpack_at(0x27).with_chip("gpiochip0", "GPIO");
    machine.create("dev/i2c-10", "");
    machine.create("dev/i2c-2", "");
    assert_refused(
        &mut machine,
        "pcf8574:/dev/i2c-7",
        &[
            "/dev/i2c-7",
            "no such I2C bus",
            "/dev/i2c-1, /dev/i2c-2, /dev/i2c-10",
        ],
    );
    assert_refused(
        &mut machine,
        &PARALLEL4.replace("auto", "/dev/gpiochip4"),
        &["/dev/gpiochip4", "has /dev/gpiochip0", "`auto`"],
    );
}

#[test]
fn a_machine_with_no_bus_is_told_how_to_enable_one() {
    let mut machine = Machine::new(MODULE);
    assert_refused(
        &mut machine,
        PCF8574,
        &["/dev/i2c-1", "has no I2C bus", "do_i2c", "modprobe i2c-dev"],
    );
    assert_refused(
        &mut machine,
        "74hc595:/dev/spidev0.0",
        &["/dev/spidev0.0", "do_spi"],
    );
    assert_refused(
        &mut machine,
        "spi:/dev/spidev0.0,rs=GPIO25",
        &["/dev/spidev0.0", "do_spi"],
    );
    assert_refused(&mut machine, PARALLEL4, &["GPIO25", "has no GPIO chip"]);
}

#[test]
fn a_file_of_the_wrong_sort_is_left_alone() {
    let mut machine = backpack_at(0x27).with_chip("gpiochip0", "GPIO");
    machine.create("notes.txt", "precious");
    let path = machine.path("notes.txt");
    let notes = path.to_str().unwrap();
    assert_refused(
        &mut machine,
        &format!("pcf8574:{notes}"),
        &[notes, "no I2C bus", "/dev/i2c-1"],
    );
    assert_refused(
        &mut machine,
        &format!("74hc595:{notes}"),
        &[notes, "no SPI device"],
    );
    assert_refused(
        &mut machine,
        &PARALLEL4.replace("auto", notes),
        &[notes, "no GPIO chip"],
    );
    assert_refused(
        &mut machine,
        "pcf8574:/dev/gpiochip0",
        &["/dev/gpiochip0", "no I2C bus"],
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
}

#[test]
fn a_refused_permission_names_the_group_to_join() {
    let mut machine = parallel4();
    for (file, device) in [
        ("i2c-1", PCF8574),
        ("spidev0.0", "74hc595:/dev/spidev0.0"),
        ("gpiochip0", PARALLEL4),
    ] {
        let name = format!("/dev/{file}");
        machine.create(&name[1..], "");
        let path = machine.path(&name[1..]);
        machine.create(
            "etc/group",
            format!(
                "audio:x:7777:\nmakers:x:{}:pi\n",
                path.metadata().unwrap().gid()
            ),
        );

        fs::set_permissions(&path, Permissions::from_mode(0o060)).unwrap();
        assert_refused(
            &mut machine,
            device,
            &[&name, "permission denied", "usermod -aG makers"],
        );
        fs::set_permissions(&path, Permissions::from_mode(0o000)).unwrap();
        assert_refused(
            &mut machine,
            device,
            &[&name, "permission denied", "/etc/udev/rules.d"],
        );
    }
}

#[test]
fn a_silent_address_suggests_the_one_that_answers_and_writes_nothing() {
    let mut machine = backpack_at(0x3F);
    machine.i2c().strangers = vec![0x20];
    assert_refused(
        &mut machine,
        "pcf8574:/dev/i2c-1,address=0x27",
        &["/dev/i2c-1", "nothing answers at 0x27", "address=0x3f"],
    );
    assert_eq!(machine.i2c().written(), [0_u8; 0]);
}

#[test]
fn an_unusual_address_is_suggested_and_not_assumed() {
    let mut machine = backpack_at(0x24);
    assert_refused(
        &mut machine,
        PCF8574,
        &["nothing answers at 0x27, 0x3f", "address=0x24"],
    );
    assert_eq!(machine.i2c().written(), [0_u8; 0]);
}

#[test]
fn an_empty_or_stuck_bus_points_to_the_wires() {
    let mut machine = backpack_at(0x27);
    for errno in [Errno::NXIO, Errno::REMOTEIO, Errno::IO] {
        machine.i2c().failure = Some(errno);
        assert_refused(
            &mut machine,
            PCF8574,
            &["/dev/i2c-1", "nothing answers", "SDA and SCL"],
        );
    }
    machine.i2c().failure = Some(Errno::TIMEDOUT);
    assert_refused(&mut machine, PCF8574, &["/dev/i2c-1", "stuck", "pull-up"]);
}

#[test]
fn an_address_that_a_kernel_driver_owns_names_the_driver() {
    let mut machine = backpack_at(0x27);
    machine.i2c().claimed = vec![0x27];
    machine.create("sys/bus/i2c/drivers/pcf857x/unbind", "");
    symlink(
        "../../../drivers/pcf857x",
        machine.path("sys/bus/i2c/devices/i2c-1/1-0027/driver"),
    )
    .unwrap();
    assert_refused(
        &mut machine,
        PCF8574,
        &["/dev/i2c-1", "0x27", "kernel driver pcf857x", "overlay"],
    );
}

#[test]
fn a_busy_line_names_its_user() {
    let mut machine = parallel4();
    machine.gpio.line("GPIO18").consumer = Some("fan\x1b[2J");
    assert_refused(
        &mut machine,
        PARALLEL4,
        &[
            "/dev/gpiochip0",
            "line 18 (GPIO18), for d6",
            "in use by fan\\u{1b}[2J",
        ],
    );
}

#[test]
fn lines_that_do_not_exist_or_are_used_twice_are_named() {
    let numbered = PARALLEL4.replace("auto", "/dev/gpiochip0");
    for (device, words) in [
        (
            PARALLEL4.replace("GPIO24", "GPIO99"),
            ["no GPIO chip has a line called GPIO99, for e", "gpioinfo"],
        ),
        (
            PARALLEL4.replace("GPIO24", "24"),
            ["e=24 is a number", "/dev/gpiochip0"],
        ),
        (
            numbered.replace("GPIO24", "28"),
            ["no line 28, for e", "has 28 lines"],
        ),
        (
            numbered.replace("GPIO24", "25"),
            ["rs and e are both on line 25", "/dev/gpiochip0"],
        ),
    ] {
        assert_refused(&mut parallel4(), &device, &words);
    }
}
