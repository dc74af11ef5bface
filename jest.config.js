import { availableParallelism } from "node:os";

export default {
  // On two cores, Jest would use only one.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  roots: ["<rootDir>/tests"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023", parser: { syntax: "typescript" } } }] },
  testEnvironment: "<rootDir>/tests/support/environment.js",
  testTimeout: 120_000,
};
