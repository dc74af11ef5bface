/** The source editor, which holds all of a project's files and shows one; and the viewer for listings. */
import { indentWithTab, isolateHistory, standardKeymap } from "@codemirror/commands";
import { syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { listingLanguage, sorrelLanguage } from "./highlighting.ts";
import { MAIN, type Files, type Problem } from "./protocol.ts";

export class Editor {
  path = MAIN;
  private readonly view: EditorView;
  /** One for each file, with its own cursor and history. */
  private states = new Map<string, EditorState>();

  constructor(
    parent: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get files(): Files {
    return Object.fromEntries([...this.states].map(([path, { doc }]) => [path, doc.toString()]));
  }

  open(files: Files): void {
    const extensions = [
      basicSetup,
      keymap.of([indentWithTab]),
      sorrelLanguage,
      syntaxHighlighting(classHighlighter),
      lintGutter(),
      EditorView.contentAttributes.of({ "aria-label": "Source code" }),
      EditorView.updateListener.of(({ state, docChanged }) => {
        this.states.set(this.path, state);
        if (docChanged) this.onChange();
      }),
    ];
    this.states = new Map(Object.entries(files).map(([path, doc]) => [path, EditorState.create({ doc, extensions })]));
    this.show(MAIN);
    this.view.scrollDOM.scrollTop = 0;
  }

  show(path: string): void {
    this.path = path;
    this.view.setState(this.states.get(path)!);
  }

  /** The problems must be those of the text as it is now. */
  mark(problems: readonly Problem[]): void {
    for (const [path, state] of this.states) {
      const within = (offset: number): number => Math.min(offset, state.doc.length);
      const diagnostics = problems
        .filter((problem) => problem.path === path)
        .map(({ from, to, severity, message }) => ({ from: within(from), to: within(to), severity, message }));
      if (path === this.path) this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
      else this.states.set(path, state.update(setDiagnostics(state, diagnostics)).state);
    }
  }

  moveTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  /** As one step that can be undone. The cursor stays after as many visible characters as before. */
  reformat(text: string): void {
    const { doc, selection } = this.view.state;
    if (text === doc.toString()) return;
    let anchor = 0;
    for (
      let left = doc.sliceString(0, selection.main.head).replace(/\s/g, "").length;
      left > 0 && anchor < text.length;
      anchor++
    )
      if (/\S/.test(text[anchor])) left--;
    this.view.dispatch({
      changes: { from: 0, to: doc.length, insert: text },
      selection: { anchor },
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }
}

/** Gives the function that fills it. An editor draws only the lines in sight, and a listing may have 100,000. */
export function listingViewer(parent: HTMLElement): (text: string) => void {
  const view = new EditorView({
    parent,
    extensions: [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Listing", inputmode: "none" }),
      keymap.of(standardKeymap),
      lineNumbers(),
      listingLanguage,
      syntaxHighlighting(classHighlighter),
    ],
  });
  return (text) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}
