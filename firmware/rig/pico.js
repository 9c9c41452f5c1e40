// A Raspberry Pi Pico in rp2040js, at the clock that the program sets.

import * as rp from "rp2040js";
import { I2c, Spi } from "./buses.js";
import { watchStack } from "./chip.js";
import { Recording } from "./recording.js";

const BOOT_ROM_END = 0x4000;
const FLASH_START = 0x1000_0000;
const VECTOR_TABLE = FLASH_START + 0x100;
const RAM_BYTES = 256 * 1024;
const IC_INTR_MASK = 0x30;
const IC_FS_SPKLEN = 0xa0;
const SSPCR0 = 0x00;
const SSPCR0_MODE_3 = 0xc0;

export class Pico {
  static target = "thumbv6m-none-eabi";

  recording = new Recording();
  #simulator = new rp.Simulator();
  #chip = this.#simulator.rp2040;

  /**
   * @param {import("./elf.js").Elf} program
   * @param {import("./chip.js").Wiring} wiring
   */
  constructor(program, { pins = {}, i2cTarget, spi }) {
    const chip = this.#chip;
    chip.logger = new rp.ConsoleLogger(rp.LogLevel.Error);
    program.load(chip.flash, FLASH_START);
    this.stackPeak = watchStack(chip.sram.subarray(0, RAM_BYTES), program.staticRam);

    // rp2040js has no boot ROM, so start where the second-stage loader would jump to.
    chip.core.VTOR = VECTOR_TABLE;
    chip.core.SP = chip.readUint32(VECTOR_TABLE);
    chip.core.PC = chip.readUint32(VECTOR_TABLE + 4) & ~1;

    for (const [name, pin] of Object.entries(pins)) {
      const drive = this.recording.wire(name, false);
      chip.gpio[pin].addListener((state) => drive(this.now(), state === rp.GPIOPinState.High));
    }
    if (i2cTarget !== undefined) this.#connectI2c(i2cTarget);
    if (spi) this.#connectSpi();
  }

  /** @param {number} target */
  #connectI2c(target) {
    const i2c = this.#chip.i2c[0];
    // The RP2040 adds 1 cycle to SCL's low count, and 7 and its spike filter to the high count.
    const cycles = () => i2c.sclLowPeriod + i2c.sclHighPeriod + i2c.readUint32(IC_FS_SPKLEN) + 8;
    const bus = new I2c(this.recording, this, () => (cycles() * 1e9) / this.#chip.clkSys, target);
    i2c.onStart = () => bus.start(() => i2c.completeStart());
    i2c.onStop = () => bus.stop(() => i2c.completeStop());
    i2c.onConnect = (address, mode) =>
      bus.connect(address, mode === rp.I2CMode.Write, (ack) => i2c.completeConnect(ack));
    i2c.onWriteByte = (byte) => bus.write(byte, (ack) => i2c.completeWrite(ack));

    // rp2040js ignores writes to the interrupt mask, without which Embassy's I2C never wakes.
    const write = i2c.writeUint32.bind(i2c);
    i2c.writeUint32 = (offset, value) => {
      if (offset !== IC_INTR_MASK) return write(offset, value);
      i2c.intEnable = value;
      i2c.checkInterrupts();
    };
  }

  #connectSpi() {
    const spi = this.#chip.spi[0];
    const bus = new Spi(this.recording, this, () => 1e9 / spi.clockFrequency);
    spi.onTransmit = (byte) => {
      if (~spi.readUint32(SSPCR0) & SSPCR0_MODE_3) throw new Error("SPI is not in mode 3");
      bus.write(byte, () => spi.completeTransmit(0));
    };
  }

  now() {
    return this.#simulator.clock.nanos;
  }

  /**
   * @param {number} delay
   * @param {() => void} then
   */
  after(delay, then) {
    this.#simulator.clock.createAlarm(then).schedule(delay);
  }

  /** @param {number} ms */
  run(ms) {
    const [{ clock }, { core }] = [this.#simulator, this.#chip];
    const end = this.now() + ms * 1e6;
    while (this.now() < end) {
      if (core.PC < BOOT_ROM_END) throw new Error("the program calls the boot ROM");
      if (core.waiting) clock.tick(Math.min(clock.nanosToNextAlarm || Infinity, end - this.now()));
      else clock.tick((core.executeInstruction() * 1e9) / this.#chip.clkSys);
    }
  }
}
