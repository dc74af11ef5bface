/** The style sheet of the HTML reference. */
export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --shade: #f3f5f1; --line: #d9ded5; --ink: #1e241c; --faint: #5b6557;
  --link: #25692f; --warning: #8a5300; --found: #fdf3c8; }
@media (prefers-color-scheme: dark) {
  :root { --page: #161a16; --shade: #20261f; --line: #363f35; --ink: #e1e7de; --faint: #9da999;
    --link: #8fd694; --warning: #f0bf6b; --found: #3d3a1c; }
}
* { box-sizing: border-box; }
body { max-width: 72rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; background: var(--page); color: var(--ink);
  font: 1rem/1.55 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--link); text-decoration: none; }
a:hover, p:not([class]) > a { text-decoration: underline; }
h1 { margin: 0.25rem 0 1rem; line-height: 1.2; }
h2 { margin: 2rem 0 1rem; padding-bottom: 0.25rem; border-bottom: 1px solid var(--line); font-size: 1.3rem; }
h3 { margin: 2.25rem 0 0.5rem; font-size: 1.2rem; }
h3 a { color: inherit; }
p { margin: 0.5rem 0; }
code { font: 0.9em/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
pre { padding: 0.6rem 0.8rem; overflow-x: auto; border: 1px solid var(--line); border-radius: 6px; }
blockquote { margin: 0.5rem 0; padding-left: 1rem; border-left: 3px solid var(--line); }
table { border-collapse: collapse; }
th, td { padding: 0.2rem 0.6rem; border: 1px solid var(--line); }
.item { margin: 0.75rem 0; scroll-margin: 1rem; }
.signature { display: flex; gap: 0.5rem; padding: 0.35rem 0.7rem; border-radius: 6px; background: var(--shade); }
.signature code { flex: 1; padding-left: 2ch; text-indent: -2ch; white-space: pre-wrap; }
.declaration { border-left: 3px solid var(--link); }
:target > .signature { background: var(--found); }
.anchor { color: var(--faint); line-height: 1.35; opacity: 0; }
.signature:hover .anchor, .anchor:focus { opacity: 1; }
.prose { margin-left: 1.5rem; }
.impl { margin: 1.25rem 0 0.5rem; }
.impl code { font-weight: 600; }
.note { color: var(--faint); }
.deprecated { color: var(--warning); }
.index { grid-column: 1 / -1; }
.names, nav ul { display: flex; flex-wrap: wrap; gap: 0.15rem 1rem; }
nav { font-size: 0.9rem; }
nav p { margin: 1rem 0 0.25rem; color: var(--faint); font-weight: 600; }
nav ul { margin: 0; padding: 0; list-style: none; }
@media (min-width: 52rem) {
  body { display: grid; grid-template-columns: 13rem minmax(0, 1fr); column-gap: 2rem; padding-inline: 2rem; }
  header { grid-column: 1 / -1; }
  nav { position: sticky; top: 0; align-self: start; max-height: 100vh; padding-bottom: 1rem; overflow-y: auto; }
  nav ul { display: block; }
  main > h2:first-child { margin-top: 0.6rem; }
}
`;
