/** A `///` comment is Markdown, but raw HTML in it is text, and it can neither load an image nor link to a script. */
import MarkdownIt from "markdown-it";

const parser = new MarkdownIt({ html: false }).disable("image");
parser.validateLink = (url) => /^(https?|mailto):/i.test(url) || !/^[^/?#]*:/.test(url);

type Token = ReturnType<typeof parser.parse>[number];

/** A comment's headings rank below those of the page. */
function tokensOf(comment: string): Token[] {
  const tokens = parser.parse(comment, {});
  for (const token of tokens)
    if (token.type.startsWith("heading_")) token.tag = `h${Math.min(Number(token.tag[1]) + 3, 6)}`;
  return tokens;
}

export function commentAsHtml(comment: string): string {
  return parser.renderer.render(tokensOf(comment), parser.options, {});
}

function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  return fence.length === 1 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}

export function markdownText(text: string): string {
  return text
    .replace(/[\r\n]/g, " ")
    .replace(/[\\`*_<>[\]&#|~]|^[-+=]|!$/g, "\\$&")
    .replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");
}

export function indented(text: string, margin: string): string {
  return text.replace(/\n(?=.)/g, `\n${margin}`);
}

interface Branch {
  readonly token: Token;
  readonly children: Branch[];
}

function treeOf(tokens: readonly Token[]): Branch[] {
  const open: Branch[][] = [[]];
  for (const token of tokens) {
    const branch = { token, children: treeOf(token.children ?? []) };
    if (token.nesting < 0) open.pop();
    else open.at(-1)!.push(branch);
    if (token.nesting > 0) open.push(branch.children);
  }
  return open[0];
}

function write({ token, children }: Branch): string {
  const parts = children.map(write);
  const inner = parts.join("");
  switch (token.type) {
    case "code_inline":
      return markdownCode(token.content);
    case "softbreak":
      return "\n";
    case "hardbreak":
      return "\\\n";
    case "em_open":
    case "strong_open":
    case "s_open":
      return token.markup + inner + token.markup;
    case "link_open":
      return `[${inner}](${String(token.attrGet("href")).replace(/[()&]/g, "\\$&")})`;
    case "heading_open":
      return `${"#".repeat(Number(token.tag[1]))} ${inner.replaceAll("\n", " ")}`;
    case "fence":
    case "code_block": {
      const fence = fenceFor(token.content, 3);
      return `${fence}${/^[\w-]*/.exec(token.info.trim())![0]}\n${token.content.replace(/[^\n]$/, "$&\n")}${fence}`;
    }
    case "hr":
      return "***";
    case "blockquote_open":
      return parts.join("\n\n").replace(/^/gm, "> ");
    case "bullet_list_open":
    case "ordered_list_open":
      return parts.join("\n");
    case "list_item_open": {
      const marker = `${token.info}${token.markup} `;
      const isTight = children.some((child) => child.token.hidden);
      return marker + indented(parts.join(isTight ? "\n" : "\n\n"), " ".repeat(marker.length));
    }
    case "table_open":
    case "tbody_open":
      return parts.join("\n");
    case "thead_open":
      return `${inner}\n|${" --- |".repeat(children[0].children.length)}`;
    case "tr_open":
      return `| ${parts.map((cell) => cell.replace(/\\?\|/g, "\\|")).join(" | ")} |`;
    default:
      return children.length > 0 ? inner : markdownText(token.content);
  }
}

/** Written anew from its parse, since whatever shows the page may allow raw HTML, and an open fence would run on. */
export function commentAsMarkdown(comment: string): string {
  return treeOf(tokensOf(comment)).map(write).join("\n\n");
}
