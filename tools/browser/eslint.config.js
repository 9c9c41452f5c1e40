import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  // The page's scripts are joined into one, and name what they share in comments.
  { files: ["**/page/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["tools/browser/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
