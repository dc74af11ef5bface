/** Turns a module's items into declarations and enters their names. Nothing is resolved yet. */
import { bindingKey } from "../macros/documents.ts";
import { awaitsMacro, mayDerive } from "../macros/expand-items.ts";
import type * as ast from "../syntax/ast.ts";
import {
  attributeOf,
  attributeText,
  isLibrary,
  labelAt,
  locate,
  report,
  type ConstDecl,
  type Entry,
  type FunctionDecl,
  type ImplDecl,
  type Import,
  type Module,
  type TraitDecl,
  type TypeDecl,
} from "./declarations.ts";

/** The name of `List`'s second variant, which no identifier can spell. */
export const CONS = "::";

function keyFor(module: Module, name: string): string {
  return `${name}#${module.index}.${module.declarations.length}`;
}

export function newModule(
  base: Pick<Module, "id" | "document" | "world" | "file" | "package" | "inPrelude">,
  parent?: Module,
): Module {
  const { id, document, world, file, inPrelude } = base;
  const module: Module = {
    kind: "module",
    index: world.modules.length,
    id,
    document,
    unexpanded: [],
    world,
    file,
    package: base.package,
    inPrelude,
    parent,
    entries: new Map(),
    imports: [],
    globs: [],
    declarations: [],
  };
  world.modules.push(module);
  return module;
}

export function declareItems(module: Module, items: readonly ast.Item[]): void {
  for (const item of items) {
    const waits = awaitsMacro(module, item);
    if (!waits) declareItem(module, item);
    if (waits || mayDerive(item)) module.unexpanded.push(item);
  }
}

function declareItem(module: Module, item: ast.Item): void {
  switch (item.kind) {
    case "invalid-item":
      if (item.name && !module.entries.has(item.name.text)) enter(module, item.name, true, { kind: "invalid" });
      return;
    case "import":
      return declareImport(module, item);
    case "impl":
      for (const target of implTargets(module, item)) declareImpl(module, item, target);
      return;
    case "test":
      module.declarations.push({ kind: "test", name: item.title, module, syntax: item });
      return;
    case "mod": {
      const inner = newModule({ ...module, id: `${module.id} ${item.name.text}` }, module);
      enter(module, item.name, item.visibility !== "private", inner);
      return declareItems(inner, item.items);
    }
    default: {
      const declaration = namedDeclaration(module, item);
      const isVector = declaration.kind === "type" && declaration.builtin === "vector";
      if (item.kind !== "fn" && !isVector)
        requireUpperCase(module, item.name, item.kind === "const" ? "constant" : "type or trait");
      module.declarations.push(declaration);
      enter(module, item.name, item.visibility !== "private", declaration);
    }
  }
}

type NamedItem = Exclude<ast.Item, { kind: "invalid-item" | "import" | "impl" | "test" | "mod" }>;

function namedDeclaration(
  module: Module,
  syntax: NamedItem,
): Exclude<Module["declarations"][number], { kind: "impl" | "test" }> {
  const name = syntax.name.text;
  switch (syntax.kind) {
    case "fn":
      return { kind: "function", name, module, syntax };
    case "const":
      return { kind: "const", name, module, syntax };
    case "trait":
      return declareTrait(module, syntax);
    case "alias":
      return syntax.opaque ? declareType(module, syntax) : { kind: "alias", name, module, syntax };
    default:
      return declareType(module, syntax);
  }
}

/** A vector's attribute names its lanes, as `f32x4`. */
function builtinKind(text: string | undefined): TypeDecl["builtin"] {
  if (text === "array" || text === "ref" || text === "weak") return text;
  return text !== undefined && /^[iuf]\d+x\d+$/.test(text) ? "vector" : undefined;
}

function declareType(module: Module, syntax: TypeDecl["syntax"]): TypeDecl {
  const name = syntax.name.text;
  const special = isLibrary(module) ? attributeText(syntax, "builtin") : undefined;
  const builtin = builtinKind(special);
  const owner: TypeDecl = { kind: "type", name, module, syntax, key: keyFor(module, name), variants: [], builtin };
  const addVariant = (name: string, fields: readonly ast.Field[]): void => {
    rejectRepeats(
      module,
      fields.flatMap((field) => field.name ?? []),
      "field",
    );
    owner.variants.push({ kind: "variant", name, owner, index: owner.variants.length, fields });
  };
  if (syntax.kind === "record" && !builtin) addVariant(name, syntax.fields);
  if (syntax.kind === "alias")
    addVariant(name, [{ start: syntax.type.start, end: syntax.type.end, inline: false, type: syntax.type }]);
  if (syntax.kind === "enum") {
    const repeats = rejectRepeats(
      module,
      syntax.variants.map((variant) => variant.name),
      "variant",
    );
    for (const variant of syntax.variants.filter(({ name }) => !repeats.has(name))) {
      requireUpperCase(module, variant.name, "variant");
      addVariant(special === "list" && variant.fields.length > 0 ? CONS : variant.name.text, variant.fields);
    }
  }
  return owner;
}

function declareTrait(module: Module, syntax: ast.TraitItem): TraitDecl {
  const owner: TraitDecl = {
    kind: "trait",
    name: syntax.name.text,
    module,
    syntax,
    key: keyFor(module, syntax.name.text),
    members: new Map(),
  };
  for (const member of validMembers(module, syntax.members)) {
    const name = member.name.text;
    if (member.kind === "fn") owner.members.set(name, { kind: "function", name, module, syntax: member, owner });
    else
      report(module, "misplaced", member.name, "a trait cannot hold a constant", {
        hint: "declare a function without `self`",
      });
  }
  return owner;
}

function declareImpl(module: Module, syntax: ast.ImplItem, target: ast.TypeExpr): void {
  const owner: ImplDecl = { kind: "impl", module, syntax, target, members: new Map() };
  for (const member of validMembers(module, syntax.members)) {
    const name = member.name.text;
    const declaration: FunctionDecl | ConstDecl =
      member.kind === "fn"
        ? { kind: "function", name, module, syntax: member, owner }
        : { kind: "const", name, module, syntax: member, owner };
    if (member.kind === "const") requireUpperCase(module, member.name, "constant");
    owner.members.set(name, declaration);
  }
  module.declarations.push(owner);
}

function validMembers(module: Module, members: readonly ast.Member[]): (ast.FunctionItem | ast.ConstItem)[] {
  const valid = members.filter((member) => member.kind !== "invalid-item");
  const repeats = rejectRepeats(
    module,
    valid.map((member) => member.name),
    "member",
  );
  return valid.filter((member) => !repeats.has(member.name));
}

/** The library writes `#[for_types(i8, i16)] impl Add for Self` to give several types the same impl. */
function implTargets(module: Module, item: ast.ImplItem): ast.TypeExpr[] {
  const types = isLibrary(module) ? attributeOf(item, "for_types")?.args : undefined;
  if (!types) return [item.target];
  return types.flatMap((type) =>
    type.kind === "name" ? { kind: "named", path: [type.name], args: [], start: type.start, end: type.end } : [],
  );
}

function declareImport(module: Module, syntax: ast.ImportItem): void {
  const from: Import = { syntax };
  const isPublic = syntax.visibility !== "private";
  module.imports.push(from);
  if (syntax.clause.kind === "all") module.globs.push(from);
  if (syntax.clause.kind === "namespace") enter(module, syntax.clause.name, isPublic, { kind: "import", from });
  if (syntax.clause.kind !== "names") return;
  for (const { name, alias } of syntax.clause.names)
    enter(module, alias ?? name, isPublic, { kind: "import", from, name });
}

function enter(module: Module, name: ast.Name, isPublic: boolean, target: Entry["target"]): void {
  const earlier = module.entries.get(name.text);
  if (!earlier) {
    module.entries.set(name.text, { public: isPublic, location: locate(module, name), target });
  } else if (earlier.target.kind !== "invalid") {
    report(module, "duplicate-name", name, `\`${name.text}\` is already defined in this module`, {
      labels: [{ ...earlier.location, message: "first defined here" }],
      hint: "rename one of them",
    });
  }
}

/** Reports, and gives, each name that repeats an earlier one. */
export function rejectRepeats(module: Module, names: readonly ast.Name[], noun: string): Set<ast.Name> {
  const seen = new Map<string, ast.Name>();
  const repeats = new Set<ast.Name>();
  for (const name of names) {
    const key = noun === "parameter" ? bindingKey(name) : name.text;
    const first = seen.get(key);
    if (!first) {
      if (name.text !== "_") seen.set(key, name);
      continue;
    }
    repeats.add(name);
    report(module, "duplicate-name", name, `there is already a ${noun} named \`${name.text}\``, {
      labels: [labelAt(module, first, "first named here")],
    });
  }
  return repeats;
}

function requireUpperCase(module: Module, name: ast.Name, noun: string): void {
  if (isLibrary(module) || /^[\p{Lu}\p{Lt}]/u.test(name.text)) return;
  report(module, "syntax", name, `the name of a ${noun} must start in upper case`, {
    hint: "patterns tell variables from other names by their first letter",
  });
}
