// The simulators report whole bytes, and take no time over them. These draw each bit on the wires,
// and answer only when the bus would have finished.

/**
 * @typedef {object} Clock Simulated time, in nanoseconds.
 * @property {() => number} now
 * @property {(delay: number, then: () => void) => void} after
 */

/** @param {number} byte */
const bitsOf = (byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => Boolean((byte >> bit) & 1));

/** An I2C bus with one target, which is only written to. */
export class I2c {
  /**
   * @param {import("./recording.js").Recording} recording
   * @param {Clock} clock
   * @param {() => number} period Of SCL, as the program has set it.
   * @param {number} target The address that is acknowledged.
   */
  constructor(recording, clock, period, target) {
    this.sda = recording.wire("SDA", true);
    this.scl = recording.wire("SCL", true);
    this.clock = clock;
    this.period = period;
    this.target = target;
  }

  /** @param {() => void} done */
  start(done) {
    const [now, period] = [this.clock.now(), this.period()];
    this.sda(now + period / 8, true);
    this.scl(now + period / 4, true);
    this.sda(now + period / 2, false);
    this.scl(now + period, false);
    this.clock.after(period, done);
  }

  /**
   * @param {number} address
   * @param {boolean} writing
   * @param {(acknowledged: boolean) => void} done
   */
  connect(address, writing, done) {
    if (!writing) throw new Error("the program reads from I2C, which the rig cannot answer");
    this.#send(address << 1, address === this.target, done);
  }

  /**
   * @param {number} byte
   * @param {(acknowledged: boolean) => void} done
   */
  write(byte, done) {
    this.#send(byte, true, done);
  }

  /** @param {() => void} done */
  stop(done) {
    const [now, period] = [this.clock.now(), this.period()];
    this.sda(now + period / 4, false);
    this.scl(now + period / 2, true);
    this.sda(now + period, true);
    this.clock.after(period, done);
  }

  /**
   * @param {number} byte
   * @param {boolean} acknowledged
   * @param {(acknowledged: boolean) => void} done
   */
  #send(byte, acknowledged, done) {
    const [now, period] = [this.clock.now(), this.period()];
    [...bitsOf(byte), !acknowledged].forEach((high, index) => {
      const start = now + index * period;
      this.sda(start + period / 4, high);
      this.scl(start + period / 2, true);
      this.scl(start + period, false);
    });
    this.clock.after(9 * period, () => done(acknowledged));
  }
}

/** The clock and data of an SPI bus in mode 3. Its chip select is an ordinary pin. */
export class Spi {
  /**
   * @param {import("./recording.js").Recording} recording
   * @param {Clock} clock
   * @param {() => number} period Of SCLK, as the program has set it.
   */
  constructor(recording, clock, period) {
    this.sclk = recording.wire("SCLK", true);
    this.sid = recording.wire("SID", false);
    this.clock = clock;
    this.period = period;
  }

  /**
   * @param {number} byte
   * @param {() => void} done
   */
  write(byte, done) {
    const [now, period] = [this.clock.now(), this.period()];
    bitsOf(byte).forEach((high, index) => {
      const start = now + index * period;
      this.sclk(start, false);
      this.sid(start, high);
      this.sclk(start + period / 2, true);
    });
    this.clock.after(8 * period, done);
  }
}
