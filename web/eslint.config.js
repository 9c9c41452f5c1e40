import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// Paths are from the repository's root, where it is run.
export default [
  js.configs.recommended,
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["**/*.ts"] })),
  { files: ["**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  // The report's scripts are joined into one, and name what they share in comments.
  { files: ["crates/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["web/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
