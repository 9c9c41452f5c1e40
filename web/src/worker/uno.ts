// An ATmega328P in avr8js, with a desk on its pins and its I2C bus.

import * as avr from "avr8js";

import type { Desk, Reply } from "../../engine-js/engine.js";

export const CPU_HZ = 16e6;
const RAM_BYTES = 2048;
const EEPROM_BYTES = 1024;
/** Each port with the number of its first pin on an Uno, and a mask of the pins that it has there. */
const PORTS = [
  { config: avr.portDConfig, first: 0, mask: 0xff },
  { config: avr.portBConfig, first: 8, mask: 0x3f },
  { config: avr.portCConfig, first: 14, mask: 0x3f },
];
const [RX, TX, MOSI, SCK] = [1 << 0, 1 << 1, 1 << 11, 1 << 13];
/** Bits of SPCR. */
const [SPI_ENABLED, SPI_LSB_FIRST, SPI_IDLES_HIGH, SPI_SAMPLES_LATE] = [0x40, 0x20, 0x08, 0x04];

export class Uno {
  /** What the sketch has printed, until it is taken. */
  readonly printed: number[] = [];
  /** What it has yet to be sent. */
  readonly typed: number[] = [];
  readonly #cpu: avr.CPU;
  readonly #desk: Desk;
  readonly #serial: avr.AVRUSART;
  #spiLevels = 0;
  #serialLevels = RX | TX;

  constructor(flash: Uint8Array, desk: Desk) {
    const cpu = new avr.CPU(new Uint16Array(flash.slice().buffer), RAM_BYTES);
    [this.#cpu, this.#desk] = [cpu, desk];
    this.#serial = new avr.AVRUSART(cpu, avr.usart0Config, CPU_HZ);
    this.#connectPins();
    this.#connectSerial();
    this.#connectI2c();
    this.#connectSpi();
    for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, timer);
    new avr.AVREEPROM(cpu, new avr.EEPROMMemoryBackend(EEPROM_BYTES));
    new avr.AVRWatchdog(cpu, avr.watchdogConfig, new avr.AVRClock(cpu, CPU_HZ));
    // To a keypad shield, 5 V on A0 means that no button is pressed.
    new avr.AVRADC(cpu, avr.adcConfig).channelValues.fill(2.5).fill(5, 0, 1);
  }

  get cycles(): number {
    return this.#cpu.cycles;
  }

  run(cycles: number): void {
    const cpu = this.#cpu;
    if (this.typed.length > 0 && this.#serial.writeByte(this.typed[0])) this.typed.shift();
    for (const end = cpu.cycles + cycles; cpu.cycles < end;) {
      avr.avrInstruction(cpu);
      cpu.tick();
    }
  }

  #tellPins(cycles = this.cycles): void {
    const { data } = this.#cpu;
    let [levels, outputs] = [0, 0];
    for (const { config, first, mask } of PORTS) {
      levels |= (data[config.PORT] & mask) << first;
      outputs |= (data[config.DDR] & mask) << first;
    }
    if (data[avr.spiConfig.SPCR] & SPI_ENABLED) levels = (levels & ~(MOSI | SCK)) | this.#spiLevels;
    const serial = (this.#serial.rxEnable ? RX : 0) | (this.#serial.txEnable ? TX : 0);
    this.#desk.setPins(cycles, levels, outputs, serial, this.#serialLevels);
  }

  #connectPins(): void {
    const { data, readHooks } = this.#cpu;
    for (const { config, first, mask } of PORTS) {
      const port = new avr.AVRIOPort(this.#cpu, config);
      let pulledUp = 0;
      port.addListener(() => {
        const changed = pulledUp ^ (data[config.PORT] & ~data[config.DDR]);
        pulledUp ^= changed;
        for (let bit = 0; changed >> bit; bit++) port.setPin(bit, Boolean((pulledUp >> bit) & 1));
        this.#tellPins();
      });
      readHooks[config.PIN] = () =>
        (this.#desk.readPins(this.cycles, (data[config.PIN] & mask) << first) >> first) & mask;
    }
  }

  #connectSerial(): void {
    this.#serial.onConfigurationChange = () => this.#tellPins();
    this.#serial.onByteTransmit = (byte) => {
      this.printed.push(byte);
      const frame = (byte << 1) | 0x200;
      for (let bit = 0; bit < 10; bit++) {
        const put = (): void => {
          this.#serialLevels = RX | ((frame >> bit) & 1 ? TX : 0);
          this.#tellPins();
        };
        this.#cpu.addClockEvent(put, Math.round((bit * CPU_HZ) / this.#serial.baudRate));
      }
    };
  }

  #connectI2c(): void {
    const [twi, desk] = [new avr.AVRTWI(this.#cpu, avr.twiConfig, CPU_HZ), this.#desk];
    const finish = (reply: Reply, complete: (value: number) => void): void => {
      const { value, cycles } = reply;
      reply.free();
      this.#cpu.addClockEvent(() => complete(value), cycles - this.cycles);
    };
    twi.eventHandler = {
      // The desk sends the START together with the address.
      start: () => twi.completeStart(),
      connectToSlave: (address, writes) =>
        finish(desk.i2cStart(this.cycles, twi.sclFrequency, address, !writes), (ack) => twi.completeConnect(ack === 1)),
      writeByte: (byte) => finish(desk.i2cWrite(this.cycles, byte), (ack) => twi.completeWrite(ack === 1)),
      readByte: (more) => finish(desk.i2cRead(this.cycles, more), (byte) => twi.completeRead(byte)),
      stop: () => finish(desk.i2cStop(this.cycles), () => twi.completeStop()),
    };
  }

  /** avr8js reports a whole byte, so its bits are put on the pins here. */
  #connectSpi(): void {
    const [spi, { data, writeHooks }] = [new avr.AVRSPI(this.#cpu, avr.spiConfig, CPU_HZ), this.#cpu];
    const has = (bit: number): boolean => Boolean(data[avr.spiConfig.SPCR] & bit);
    const put = (cycles: number, isActive: boolean, mosi = this.#spiLevels & MOSI): void => {
      this.#spiLevels = (isActive === has(SPI_IDLES_HIGH) ? 0 : SCK) | mosi;
      this.#tellPins(cycles);
    };
    const configure = writeHooks[avr.spiConfig.SPCR];
    writeHooks[avr.spiConfig.SPCR] = (value, ...rest) => {
      configure(value, ...rest);
      data[avr.spiConfig.SPCR] = value;
      put(this.cycles, false);
    };
    spi.onTransfer = (byte) => {
      const half = spi.clockDivider / 2;
      for (let bit = 0; bit < 8; bit++) {
        const mosi = (byte >> (has(SPI_LSB_FIRST) ? bit : 7 - bit)) & 1 ? MOSI : 0;
        put(this.cycles + 2 * bit * half, has(SPI_SAMPLES_LATE), mosi);
        put(this.cycles + (2 * bit + 1) * half, !has(SPI_SAMPLES_LATE));
      }
      put(this.cycles + spi.transferCycles, false);
      return 0;
    };
  }
}
