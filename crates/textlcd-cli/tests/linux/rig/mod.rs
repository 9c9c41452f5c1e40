//! A machine for the built program to run on: this process is its kernel, and the emulator is on
//! the far end of its buses.
//!
//! Between two calls the emulator's clock advances by as long as the program really ran, not
//! counting the time spent here. So a wait that is missing or short is a finding, and a busy
//! computer can only make waits longer.

mod call;
pub mod gpio;
pub mod i2c;
mod spi;

use std::fs::{self, File};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use tempfile::TempDir;
use textlcd_sim::{Bench, I2cBus, Pin, Settings, SpiDevice, Time};
use textlcd_spec::Module;

use crate::support::{self, Run};
use call::Call;

/// The lines of the header that the tests' displays are wired to.
pub const HEADER: [(Pin, &str); 13] = [
    (Pin::Rs, "GPIO25"),
    (Pin::E, "GPIO24"),
    (Pin::D4, "GPIO23"),
    (Pin::D5, "GPIO17"),
    (Pin::D6, "GPIO18"),
    (Pin::D7, "GPIO22"),
    (Pin::D0, "GPIO5"),
    (Pin::D1, "GPIO6"),
    (Pin::D2, "GPIO12"),
    (Pin::D3, "GPIO13"),
    (Pin::Rw, "GPIO26"),
    (Pin::E2, "GPIO16"),
    (Pin::Backlight, "GPIO27"),
];
pub const PARALLEL4: &str =
    "parallel4:auto,rs=GPIO25,e=GPIO24,d4=GPIO23,d5=GPIO17,d6=GPIO18,d7=GPIO22";

/// Only a test that has already failed waits this long.
const PATIENCE: Duration = Duration::from_secs(300);

static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shim");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tools/shim"));
    cargo.args(["build", "--quiet", "--release", "--target-dir"]);
    assert!(cargo.arg(&target).status().unwrap().success());
    target.join("release/libtextlcd_shim.so")
});

pub struct Machine {
    pub bench: Bench,
    pub gpio: gpio::Chips,
    /// The ioctls served so far.
    pub calls: usize,
    adapter: Option<i2c::Adapter>,
    controller: Option<spi::Controller>,
    root: TempDir,
    listener: UnixListener,
    callers: Vec<UnixStream>,
    /// When the last call came, and its process if no other was running.
    last_call: (Instant, Option<u64>),
}

impl Machine {
    /// A machine with no buses yet, and a module with the slowest oscillator.
    pub fn new(module: Module) -> Self {
        let slowest = module.controller().oscillator().min_khz;
        Self::with_bench(Bench::with_settings(
            module,
            Settings::default().with_oscillator_khz(slowest),
        ))
    }

    pub fn with_bench(bench: Bench) -> Self {
        let root = TempDir::new_in(std::env::temp_dir().canonicalize().unwrap()).unwrap();
        fs::create_dir(root.path().join("dev")).unwrap();
        Self {
            gpio: gpio::Chips::new(bench.clone(), root.path().join("dev")),
            bench,
            calls: 0,
            adapter: None,
            controller: None,
            listener: UnixListener::bind(root.path().join("kernel")).unwrap(),
            root,
            callers: Vec::new(),
            last_call: (Instant::now(), None),
        }
    }

    /// Adds /dev/i2c-1.
    pub fn with_i2c(mut self, attach: impl FnOnce(&Bench) -> I2cBus) -> Self {
        self.create("dev/i2c-1", "");
        self.adapter = Some(i2c::Adapter::new(attach(&self.bench)));
        self
    }

    /// Adds /dev/spidev0.0.
    pub fn with_spi(mut self, attach: impl Fn(&Bench) -> SpiDevice + 'static) -> Self {
        self.create("dev/spidev0.0", "");
        self.controller = Some(spi::Controller::new(self.bench.clone(), attach));
        self
    }

    /// Adds a chip with the lines `{prefix}0` to `{prefix}27`.
    pub fn with_chip(mut self, chip: &str, prefix: &str) -> Self {
        self.create(&format!("dev/{chip}"), "");
        self.gpio
            .add(chip, (0..28).map(|number| format!("{prefix}{number}")));
        self
    }

    /// Wires these pins as [`HEADER`] says.
    pub fn with_pins(mut self, pins: &[Pin]) -> Self {
        for (pin, name) in HEADER.into_iter().filter(|line| pins.contains(&line.0)) {
            self.gpio.connect(name, pin);
        }
        self
    }

    /// Wires the module as [`PARALLEL4`] says.
    pub fn with_parallel4(self) -> Self {
        self.bench.parallel4();
        self.with_pins(&[Pin::Rs, Pin::E, Pin::D4, Pin::D5, Pin::D6, Pin::D7])
    }

    pub fn i2c(&mut self) -> &mut i2c::Adapter {
        self.adapter.as_mut().unwrap()
    }

    pub fn spi(&mut self) -> &mut spi::Controller {
        self.controller.as_mut().unwrap()
    }

    /// Where a file of this machine really is. Its folder exists.
    pub fn path(&self, path: &str) -> PathBuf {
        let path = self.root.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn create(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(path), contents).unwrap();
    }

    /// Starts the program. It gets no further than its first ioctl until the machine serves it.
    pub fn spawn(&self, args: &[&str]) -> Program {
        let mut command = support::textlcd();
        command.args(args);
        self.start(command)
    }

    pub fn start(&self, mut command: Command) -> Program {
        let outputs = TempDir::new_in(self.root.path()).unwrap();
        let output = |name| File::create(outputs.path().join(name)).unwrap();
        command
            .env("LD_PRELOAD", &*SHIM)
            .env("TEXTLCD_SHIM_ROOT", self.root.path());
        command.env("XDG_RUNTIME_DIR", self.root.path());
        command
            .stdin(Stdio::piped())
            .stdout(output("stdout"))
            .stderr(output("stderr"));
        Program {
            child: command.spawn().unwrap(),
            outputs,
        }
    }

    pub fn run(&mut self, args: &[&str]) -> Run {
        let program = self.spawn(args);
        self.finish(program)
    }

    /// Runs `show`, which must succeed in silence.
    #[track_caller]
    pub fn show(&mut self, device: &str, args: &[&str]) {
        let run = self.run(&[&["show", "--device", device], args].concat());
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""), "{device}");
    }

    /// Closes the program's input, and serves until it ends.
    pub fn finish(&mut self, mut program: Program) -> Run {
        drop(program.child.stdin.take());
        self.serve_until(|_| program.has_ended());
        let output = |name| fs::read(program.outputs.path().join(name)).unwrap();
        let (stdout, stderr) = (output("stdout"), output("stderr"));
        Output {
            status: program.child.wait().unwrap(),
            stdout,
            stderr,
        }
        .into()
    }

    /// Serves every program, and asks `is_done` after each call.
    #[track_caller]
    pub fn serve_until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "stuck at {:?}",
                self.bench.snapshot().rows()
            );
            if let Some(call) = self.next_call() {
                self.serve(call);
            }
        }
    }

    fn next_call(&mut self) -> Option<Call> {
        let mut files: Vec<_> = self
            .callers
            .iter()
            .map(|socket| PollFd::new(socket, PollFlags::IN))
            .collect();
        files.push(PollFd::new(&self.listener, PollFlags::IN));
        poll(
            &mut files,
            Some(&Timespec {
                tv_sec: 0,
                tv_nsec: 2_000_000,
            }),
        )
        .ok()?;
        let ready = files.iter().position(|file| !file.revents().is_empty())?;
        if ready == self.callers.len() {
            self.callers.push(self.listener.accept().unwrap().0);
            return None;
        }
        // It goes to the back of the queue, so that programs take turns.
        let socket = self.callers.remove(ready);
        let call = Call::receive(&socket)?;
        self.callers.push(socket);
        Some(call)
    }

    fn serve(&mut self, call: Call) {
        let Some(file) = call.file() else { return };
        // While one program is served another may be waiting out an instruction, so with several
        // of them all of the time counts.
        let (then, sole_process) = self.last_call;
        let gap = if sole_process == Some(call.process) {
            call.ran
        } else {
            then.elapsed()
        };
        self.last_call = (
            Instant::now(),
            (self.callers.len() == 1).then_some(call.process),
        );
        self.bench.wait(Time::from_ns(gap.as_nanos() as i64));

        self.calls += 1;
        let reply = match file.split_once('-') {
            Some(("i2c", "1")) => self.i2c().ioctl(&call),
            Some(("handle", number)) => self.gpio.request_ioctl(&call, number.parse().unwrap()),
            _ if file == "spidev0.0" => self.spi().ioctl(&call),
            _ if file.starts_with("gpiochip") => self.gpio.chip_ioctl(&call, &file),
            _ => Err(Errno::NOTTY),
        };
        call.finish(reply);
    }
}

/// A running program, which is killed when this is dropped.
pub struct Program {
    pub child: Child,
    outputs: TempDir,
}

impl Program {
    pub fn stderr(&self) -> String {
        fs::read_to_string(self.outputs.path().join("stderr")).unwrap()
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}
