// Joins the engine, the scripts, the style and the examples into dist/textlcd.html.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const LARGEST_BYTES = 3e6;

/** @type {(entry: string, options?: import("esbuild").BuildOptions) => string} */
const bundle = (entry, options) =>
  buildSync({ entryPoints: [entry], bundle: true, minify: true, target: "es2022", ...options, write: false })
    .outputFiles[0].text;

/** @type {(id: string, data: Uint8Array | string) => string} */
const packed = (id, data) =>
  `<script id="${id}" type="application/gzip">${gzipSync(data, { level: 9 }).toString("base64")}</script>`;

const engine = readFileSync("engine-js/engine_bg.wasm");
writeFileSync("dist/examples.js", bundle("src/examples.ts", { platform: "node", format: "esm" }));
/** @type {typeof import("./src/examples.ts")} */
const { examples } = await import(pathToFileURL("dist/examples.js").href);

const script = bundle("src/page/main.ts", { define: { WORKER_SCRIPT: JSON.stringify(bundle("src/worker/main.ts")) } });
const scripts = [
  `<!--\navr8js\n\n${readFileSync("node_modules/avr8js/LICENSE", "utf8")}-->`,
  packed("engine", engine),
  packed("examples", JSON.stringify(examples(engine))),
  `<script>${script}</script>`,
];
const page = readFileSync("src/page/index.html", "utf8")
  .replace("<!-- style -->", () => `<style>${bundle("src/page/style.css")}</style>`)
  .replace("<!-- scripts -->", () => scripts.join("\n"));

const bytes = Buffer.byteLength(page);
if (bytes > LARGEST_BYTES) throw new Error(`the page has ${bytes} bytes, and may have ${LARGEST_BYTES}`);
writeFileSync("dist/textlcd.html", page);
console.log(`web/dist/textlcd.html: ${bytes} bytes`);
