// An Arduino Uno in avr8js: an ATmega328P at 16 MHz.

import * as avr from "avr8js";
import { I2c } from "./buses.js";
import { watchStack } from "./chip.js";
import { Recording } from "./recording.js";

const CPU_HZ = 16e6;
const CYCLE_NS = 1e9 / CPU_HZ;
const FLASH_BYTES = 32768;
const RAM_START = 0x100;

export class Uno {
  static target = "avr-none";
  static ramBytes = 2048;

  recording = new Recording();
  #cpu;
  #ports;

  /**
   * @param {import("./elf.js").Elf} program
   * @param {import("./chip.js").Wiring} wiring
   */
  constructor(program, { pins = {}, i2cTarget }) {
    const flash = new Uint8Array(FLASH_BYTES);
    program.load(flash, 0);
    this.#cpu = new avr.CPU(new Uint16Array(flash.buffer), Uno.ramBytes);
    this.#ports = [avr.portDConfig, avr.portBConfig].map((at) => new avr.AVRIOPort(this.#cpu, at));
    this.stackPeak = watchStack(this.#cpu.data.subarray(RAM_START), program.staticRam);

    for (const [name, pin] of Object.entries(pins)) {
      const [port, drive] = [this.#ports[pin >> 3], this.recording.wire(name, false)];
      port.addListener(() => drive(this.now(), port.pinState(pin & 7) === avr.PinState.High));
    }
    if (i2cTarget !== undefined) this.#connectI2c(i2cTarget);
  }

  /** @param {number} target */
  #connectI2c(target) {
    const twi = new avr.AVRTWI(this.#cpu, avr.twiConfig, CPU_HZ);
    const bus = new I2c(this.recording, this, () => 1e9 / twi.sclFrequency, target);
    twi.eventHandler.start = () => bus.start(() => twi.completeStart());
    twi.eventHandler.stop = () => bus.stop(() => twi.completeStop());
    twi.eventHandler.connectToSlave = (address, writing) =>
      bus.connect(address, writing, (ack) => twi.completeConnect(ack));
    twi.eventHandler.writeByte = (byte) => bus.write(byte, (ack) => twi.completeWrite(ack));
  }

  now() {
    return this.#cpu.cycles * CYCLE_NS;
  }

  /**
   * @param {number} delay
   * @param {() => void} then
   */
  after(delay, then) {
    this.#cpu.addClockEvent(then, Math.round(delay / CYCLE_NS));
  }

  /**
   * @param {number} pin
   * @param {boolean} high
   */
  setInput(pin, high) {
    this.#ports[pin >> 3].setPin(pin & 7, high);
  }

  /** @param {number} ms */
  run(ms) {
    const end = this.now() + ms * 1e6;
    while (this.now() < end) {
      avr.avrInstruction(this.#cpu);
      this.#cpu.tick();
    }
  }
}
