import js from "@eslint/js";
import lit from "eslint-plugin-lit";
import globals from "globals";

const UNSAFE = { group: ["lit/directives/unsafe-*", "lit/static-html.js"] };
const NOT_IN_THE_PORTAL = {
  regex: "^\\.\\./(?!ui/|client/(http|values)\\.js$|shell/theme\\.js$)",
  message: "The portal is not served this file, and must have nothing of the management API.",
};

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
      "no-restricted-imports": ["error", { patterns: [UNSAFE] }],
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
  {
    files: ["main/**/{ui,portal}/*.js"],
    rules: { "no-restricted-imports": ["error", { patterns: [UNSAFE, NOT_IN_THE_PORTAL] }] },
  },
  { files: ["test/**"], languageOptions: { globals: globals.node } },
];
