import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";
import { layers, NODE_ONLY } from "./scripts/lint-layers.js";

export default defineConfig(
  globalIgnores(["**/generated/", "**/dist/", "**/*.d.sor.ts", "coverage/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { sorrel: { rules: { layers } } },
    rules: {
      "sorrel/layers": "error",
      // TypeScript knows the globals; the few JavaScript files are run by the tests.
      "no-undef": "off",
      "max-lines": ["error", 500],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["tests/**"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    ignores: NODE_ONLY.map((place) => (place.endsWith("/") ? `${place}**` : place)),
    rules: { "no-restricted-globals": ["error", "process", "Buffer", "require", "__dirname", "__filename"] },
  },
  // A package of its own, which runs in the editor's Node.
  { files: ["editors/**"], rules: { "sorrel/layers": "off", "no-restricted-globals": "off" } },
);
