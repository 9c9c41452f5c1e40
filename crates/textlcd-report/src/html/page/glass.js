/* exported drawGlass */

/** At this many micrometres a pixel, the datasheets' dots and gaps are whole pixels. */
const GLASS_PIXEL = 50;

/**
 * Draws the glass as it is after a step, at the datasheet's dot size and pitch.
 * @param {HTMLCanvasElement} canvas
 * @param {Data} data
 * @param {Step} step
 */
function drawGlass(canvas, { glass, shapes, rows, palettes }, step) {
  const cells = step.rows.map((row) => rows[row].cells.map((shape) => shapes[shape]));
  const tallFont = Math.max(0, ...cells[0].map((dots) => (dots?.length ?? 0) - 8));
  const pixels = (/** @type {number} */ length) => Math.round(length / GLASS_PIXEL);
  canvas.width = pixels(glass.window[0]);
  canvas.height = pixels(glass.window[1] + tallFont * glass.dotPitch[1]);

  const pen = canvas.getContext("2d");
  if (!pen) return;
  const palette = palettes[step.palette];
  pen.fillStyle = palette.background;
  pen.fillRect(0, 0, canvas.width, canvas.height);

  /** @type {(axis: number, cell: number, dot: number) => number} */
  const place = (axis, cell, dot) =>
    pixels((glass.window[axis] - glass.active[axis]) / 2) +
    pixels(cell * glass.cellPitch[axis] + dot * glass.dotPitch[axis]);
  const [width, height] = glass.dot.map(pixels);
  cells.forEach((shapesOfRow, row) =>
    shapesOfRow.forEach((dots, col) =>
      dots?.forEach((bits, y) => {
        for (let x = 0; x < 5; x++) {
          pen.fillStyle = bits & (0x10 >> x) ? palette.lit : palette.unlit;
          pen.fillRect(place(0, col, x), place(1, row, y), width, height);
        }
      }),
    ),
  );
}
