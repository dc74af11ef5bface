// In a clone of Sorrel: npx vite examples/reaction_diffusion
import sorrel from "sorrel/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [sorrel({ mode: "release" })] });
