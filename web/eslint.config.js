import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

// Users' names stay text, so nothing may turn a string into markup.
const markup = /^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/;

export default defineConfig(globalIgnores(["generated"]), js.configs.recommended, typescript.configs.strict, {
  rules: { "no-restricted-syntax": ["error", `Identifier[name=${markup}]`, `JSXIdentifier[name=${markup}]`] },
});
