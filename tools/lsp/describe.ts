/** What hover and completion say about a name: its declaration or type on one line, and its documentation. */
import { constantType } from "../../frontend/check/bodies.ts";
import { placeOf } from "../../frontend/macros/documents.ts";
import type {
  AliasDecl,
  ConstDecl,
  FunctionDecl,
  Module,
  TraitDecl,
  TypeDecl,
} from "../../frontend/names/declarations.ts";
import type { Span } from "../../frontend/source.ts";
import type { Local } from "../../frontend/typed.ts";
import { showTrait, showType } from "../../frontend/types/show.ts";
import { caseOf, constructorSignature, implHeader, signatureOf, type Param } from "../../frontend/types/signatures.ts";
import { arrayElement, resolve } from "../../frontend/types/type.ts";
import { declaration } from "../doc/signatures.ts";
import { firstDeclared } from "./identity.ts";
import { namedFields, type Known } from "./occurrences.ts";

interface Description {
  /** What it belongs to. */
  readonly owner?: string;
  readonly code: string;
  readonly doc?: string;
}

const MODES = { value: "", mut: "mut ", lazy: "lazy ", rest: "..." };
const LONGEST_CODE = 400;

function showParam({ mode, name, type }: Param): string {
  return `${MODES[mode]}${name ? `${name}: ` : ""}${showType((mode === "rest" && arrayElement(type)) || type)}`;
}

function showVariable(local: Local): string {
  const { name, mode, routine } = local;
  const held = resolve(local.type);
  if (mode === "by-name" && held.kind === "function") return `lazy ${name}: ${showType(held.result)}`;
  if (mode === "lazy" && held.kind === "nominal") return `lazy let ${name}: ${showType(held.args[0])}`;
  const prefix =
    (routine.params.includes(local) ? "" : "let ") + (mode === "mutable" || mode === "inout" ? "mut " : "");
  return `${prefix}${name}: ${showType(held)}`;
}

/** As its author wrote it, unless that was a macro, whose text is in no file. */
function showItem(decl: FunctionDecl | ConstDecl | TypeDecl | AliasDecl | TraitDecl): string {
  const { module, syntax, name } = decl;
  const isGenerated = module.world.expansions.length > 0 && placeOf(module, syntax).document.use !== undefined;
  if (decl.kind === "const") {
    const { start, end } = decl.syntax.value;
    const value = module.file.text.slice(start, end);
    const isShort = !isGenerated && value.length <= 60 && !value.includes("\n");
    return `const ${name}: ${showType(constantType(decl))}${isShort ? ` = ${value}` : ""}`;
  }
  if (!isGenerated) {
    const code = declaration({ file: module.file, syntax: { items: [], comments: [] } }, syntax);
    return code.length > LONGEST_CODE && syntax.kind === "enum" ? `enum ${name} { … }` : code;
  }
  if (decl.kind !== "function") return `${syntax.kind === "alias" ? "type" : syntax.kind} ${name}`;
  const { params, result } = signatureOf(decl);
  return `fn ${name}(${params.map(showParam).join(", ")}) -> ${showType(result)}`;
}

function showOwner({ owner }: FunctionDecl | ConstDecl): string | undefined {
  if (owner?.kind !== "impl") return owner?.kind === "trait" ? `trait ${owner.name}` : undefined;
  const { bound, target } = implHeader(owner);
  return `impl ${bound ? `${showTrait(bound)} for ` : ""}${showType(target)}`;
}

/** A field is also a parameter of its constructor, and a variable in the defaults after it. */
function fieldDeclaredBy({ declarations }: Module, declared?: Span): Known | undefined {
  const holds = ({ syntax }: TypeDecl): boolean =>
    !!declared && syntax.start <= declared.start && declared.end <= syntax.end;
  const decl = declarations.find((each): each is TypeDecl => each.kind === "type" && holds(each));
  return decl && namedFields(decl).find(([name]) => name === declared)?.[1];
}

export function describe(user: Module, name: string, referent: Known): Description {
  switch (referent.kind) {
    case "variable":
      return { code: showVariable(referent.local) };
    case "parameter": {
      const field = fieldDeclaredBy(referent.module, referent.param.declared);
      return field ? describe(user, name, field) : { code: showParam(referent.param) };
    }
    case "label":
      return { code: `${name}:`, doc: "The label of a loop." };
    case "copy":
      return {
        code: `fn copy(self, …) -> ${showType(referent.owner)}`,
        doc: "A copy, with new values for the fields that are named.",
      };
    case "local-type": {
      const { type } = referent;
      if (name === "Self" && showType(type) !== name) return { code: `type Self = ${showType(type)}` };
      return { code: name, doc: type.kind === "primitive" ? "A built-in type." : "A type parameter." };
    }
    case "field": {
      const owner = resolve(referent.owner);
      const variant = owner.kind === "nominal" ? owner.decl.variants[referent.variant] : undefined;
      const { type } = caseOf(owner, referent.variant).fields[referent.index];
      return { owner: variant?.name, code: `${name}: ${showType(type)}`, doc: variant?.fields[referent.index].doc };
    }
    case "variant": {
      const { params, result } = constructorSignature(referent);
      const { syntax } = referent.owner;
      const doc =
        syntax.kind === "enum" ? syntax.variants.find((each) => each.name.text === referent.name)?.doc : undefined;
      const fields = params.length > 0 ? `(${params.map(showParam).join(", ")})` : "";
      return { owner: `enum ${showType(result)}`, code: referent.name + fields, doc };
    }
    case "module":
      return { code: `mod ${name}`, doc: referent.file === user.file ? undefined : `From \`${referent.file.path}\`.` };
    case "function":
      return {
        owner: showOwner(referent),
        code: showItem(referent),
        doc: referent.syntax.doc ?? firstDeclared(referent).syntax.doc,
      };
    case "const":
      return { owner: showOwner(referent), code: showItem(referent), doc: referent.syntax.doc };
    default:
      return { code: showItem(referent), doc: referent.syntax.doc };
  }
}

export function asMarkdown({ owner, code, doc }: Description): string {
  // A default value may hold backticks, which must not end the block.
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}sorrel\n${owner ? `${owner}\n` : ""}${code}\n${fence}${doc ? `\n\n${doc}` : ""}`;
}
