/** One file to Jest, which would otherwise load the compiler, and warm it up, for each. */
import "./features/completion.ts";
import "./features/documents.ts";
import "./features/examples.ts";
import "./features/navigation.ts";
import "./features/rename.ts";
