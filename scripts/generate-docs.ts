/** Writes the library's reference pages, and removes those of modules that are gone. */
import { readdirSync, rmSync } from "node:fs";
import { libraryPages } from "../tools/doc/library.ts";
import { inPackage, writeGenerated } from "./files.ts";

const FOLDER = "docs/library";

const pages = libraryPages();
for (const [name, text] of pages) writeGenerated(`${FOLDER}/${name}`, text);
for (const name of readdirSync(inPackage(FOLDER))) if (!pages.has(name)) rmSync(inPackage(`${FOLDER}/${name}`));
