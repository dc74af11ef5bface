/** Paths with `/`, which work the same on a disk and among files held in memory. */

export function normalize(path: string): string {
  const root = /^(?:[a-z]:)?\/{1,2}/i.exec(path)?.[0] ?? "";
  const parts: string[] = [];
  for (const part of path.slice(root.length).split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== "." && !(part === ".." && root)) parts.push(part);
  }
  return root + parts.join("/");
}

/** The folder that holds a file or folder; "" for the current one. */
export function folderOf(path: string): string {
  return normalize(`${path}/..`);
}

export function join(folder: string, path: string): string {
  return normalize(folder === "" ? path : `${folder.replace(/\/$/, "")}/${path}`);
}

export function relative(folder: string, path: string): string {
  const [from, to] = [folder, path].map((each) => each.split("/").filter((part) => part !== ""));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}
