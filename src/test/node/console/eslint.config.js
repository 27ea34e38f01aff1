import js from "@eslint/js";
import lit from "eslint-plugin-lit";
import globals from "globals";

export default [
  js.configs.recommended,
  lit.configs["flat/recommended"],
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "max-lines": ["error", 300],
      // Users' text must stay text, so nothing may turn a string into markup or code.
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-imports": ["error", { patterns: ["lit/directives/unsafe-*", "lit/static-html.js"] }],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  {
    files: ["main/**"],
    ignores: ["**/client/http.js"],
    rules: {
      "no-restricted-globals": [
        "error",
        { name: "fetch", message: "Use quietFetch, which never opens the browser's password dialog." },
      ],
    },
  },
  { files: ["test/**"], languageOptions: { globals: globals.node } },
];
