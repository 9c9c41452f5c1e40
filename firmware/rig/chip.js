// What the simulated chips have in common.

/**
 * @typedef {object} Wiring What is connected to a chip.
 * @property {Record<string, number>} [pins] The wires to record, by name and pin number.
 * @property {number} [i2cTarget] The address that answers on I2C.
 * @property {boolean} [spi] Whether to record SPI.
 */

const PAINT = 0xa5;

/**
 * Fills RAM with a pattern, and returns a function that tells from it how deep the stack has been.
 * @param {Uint8Array} ram Statics lie at its start, and the stack grows down from its end.
 * @param {number} statics
 */
export function watchStack(ram, statics) {
  const free = ram.subarray(statics).fill(PAINT);
  return () => free.length - free.findIndex((byte) => byte !== PAINT);
}
