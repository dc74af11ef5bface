/**
 * A project in a URL's fragment, which no server sees: `#v1=`, and its JSON, compressed as zlib, in base64url.
 * zlib's checksum shows damage. Links are kept for ever, so a change of format needs a new version beside this one.
 */
import { MAIN, MODES, type Project } from "./protocol.ts";

/** Bytes of JSON. A short link could otherwise unpack to fill the memory. */
const LARGEST = 1_000_000;
const DAMAGED = "This link is damaged, perhaps cut short when it was copied.";

/** Its message is for the user. */
export class LinkError extends Error {}

/** Only the fields of a project, if `value` is one. */
export function asProject(value: unknown): Project | undefined {
  const { files, stdin, mode } = Object(value) as Project;
  const hasFiles = typeof files?.[MAIN] === "string" && Object.values(files).every((text) => typeof text === "string");
  return hasFiles && typeof stdin === "string" && MODES.includes(mode) ? { files, stdin, mode } : undefined;
}

export async function fragmentFor({ files, stdin, mode }: Project): Promise<string> {
  const json = new Blob([JSON.stringify({ files, stdin, mode })]);
  if (json.size > LARGEST) throw new LinkError("This program is too large for a link.");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(base64url: string): Promise<unknown> {
  const packed = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
    byte.charCodeAt(0),
  );
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      if ((size += chunk.length) > LARGEST) throw new RangeError("too large");
      output.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded),
  ).json();
}

export async function projectIn(fragment: string): Promise<Project> {
  const [, version, payload] = /^#v(\d+)=(.*)$/.exec(fragment) ?? [];
  if (Number(version) > 1) throw new LinkError("This link needs a newer version of the playground.");
  const project = version === "1" && (await unpack(payload).then(asProject, () => undefined));
  if (!project) throw new LinkError(DAMAGED);
  return project;
}
