/** An ESLint rule that keeps each folder to the imports that the architecture allows it. */
import { isBuiltin } from "node:module";
import { dirname, relative, resolve, sep } from "node:path";

/** What each folder may import besides itself. The first folder that holds a file decides; others may import anything. */
const LAYERS = [
  ["frontend/", []],
  ["ir/lower/", ["ir/", "frontend/"]],
  ["ir/", []],
  ["backend-wasm/", ["ir/", "runtime/"]],
  ["runtime/", []],
  ["std/", []],
  ["driver/", ["frontend/", "ir/", "backend-wasm/", "runtime/", "std/"]],
  ["tools/", ["driver/", "frontend/", "package.json"]],
];

/** Who may import these packages. */
const CONFINED = new Map([
  ["binaryen", ["backend-wasm/"]],
  ["ohm-js", ["scripts/", "tests/"]],
  ["wabt", ["scripts/", "tests/"]],
]);

/** Everything else must run in a browser. */
export const NODE_ONLY = ["tools/", "scripts/", "bench/", "tests/", "examples/", "driver/node.ts", "jest.config.js"];

const isIn = (path, places) => places.some((place) => path.startsWith(place));

function objection(root, filename, specifier) {
  const inPackage = (path) => relative(root, path).replaceAll(sep, "/");
  const importer = inPackage(filename);
  if (specifier.startsWith(".")) {
    const target = inPackage(resolve(dirname(filename), specifier));
    const [layer, allowed] = LAYERS.find(([folder]) => importer.startsWith(folder)) ?? [];
    return layer && !isIn(target, [layer, ...allowed]) ? `${layer} may not import ${target}` : undefined;
  }
  const places = isBuiltin(specifier) ? NODE_ONLY : CONFINED.get(specifier.split("/")[0]);
  return places && !isIn(importer, places) ? `only ${places.join(", ")} may import ${specifier}` : undefined;
}

export const layers = {
  meta: { type: "problem", schema: [] },
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === "string" && objection(context.cwd, context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
