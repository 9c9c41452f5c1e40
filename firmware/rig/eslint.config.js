import js from "@eslint/js";

// tsc knows Node's globals, and reports names that are not defined.
export default [js.configs.recommended, { rules: { "no-undef": "off" } }];
