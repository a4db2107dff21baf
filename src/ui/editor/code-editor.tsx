import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder as showPlaceholder,
  tooltips,
} from '@codemirror/view';
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';
import { pageTheme } from './theme';

export interface TextRange {
  start: number;
  end: number;
}

export interface EditorProblem extends TextRange {
  message: string;
  severity?: 'error' | 'warning';
}

export interface EditorHandle {
  selection(): TextRange;
  /** Takes the focus, and with a range, selects it and scrolls to it. */
  focus(range?: TextRange): void;
}

export interface CodeEditorProps {
  label: string;
  /** Lines end in `\n`, and positions count them so. */
  value: string;
  /** Such as `json()`. Keep it the same object between renders. */
  language: Extension;
  /** Underlined in place. Keep it the same array between renders. */
  problems?: readonly EditorProblem[];
  placeholder?: string;
  readOnly?: boolean;
  autoFocus?: boolean;
  onChange?(value: string): void;
  /** On Mod+Enter. */
  onSubmit?(): void;
  ref?: Ref<EditorHandle>;
}

const fromProps = new Compartment();

/** Tab only accepts a completion, so that it can still leave the editor. */
const basics = (): Extension => [
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  history(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false }),
  tooltips({ position: 'fixed' }),
  keymap.of([{ key: 'Tab', run: acceptCompletion }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  pageTheme,
];

function within({ state }: EditorView, { start, end }: TextRange): { from: number; to: number } {
  return { from: Math.min(start, state.doc.length), to: Math.min(end, state.doc.length) };
}

/** Fills its parent. It is large, so import it only from a component that is itself loaded on use. */
export function CodeEditor(props: CodeEditorProps): ReactNode {
  const { label, value, language, problems, placeholder = '', readOnly = false, autoFocus, ref } = props;
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);

  const reportChange = useEffectEvent((text: string) => text !== value && props.onChange?.(text));
  const submit = useEffectEvent(() => {
    props.onSubmit?.();
    return props.onSubmit !== undefined;
  });
  const firstText = useEffectEvent(() => value);

  useEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      doc: firstText(),
      extensions: [
        keymap.of([{ key: 'Mod-Enter', run: () => submit() }]),
        basics(),
        fromProps.of([]),
        EditorView.updateListener.of((update) => update.docChanged && reportChange(update.state.doc.toString())),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const attributes = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
    const extensions = [language, attributes, showPlaceholder(placeholder), EditorState.readOnly.of(readOnly)];
    editor.current!.dispatch({ effects: fromProps.reconfigure(extensions) });
  }, [label, language, placeholder, readOnly]);

  useEffect(() => {
    const view = editor.current!;
    if (value === view.state.doc.toString()) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value } });
  }, [value]);

  useEffect(() => {
    const view = editor.current!;
    const diagnostics = (problems ?? []).map((problem): Diagnostic => ({
      ...within(view, problem),
      message: problem.message,
      severity: problem.severity ?? 'error',
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }, [problems]);

  useEffect(() => {
    if (autoFocus) editor.current!.focus();
  }, [autoFocus]);

  useImperativeHandle(ref, () => ({
    selection() {
      const { from, to } = editor.current!.state.selection.main;
      return { start: from, end: to };
    },
    focus(range) {
      const view = editor.current!;
      const selected = range && within(view, range);
      if (selected) view.dispatch({ selection: { anchor: selected.from, head: selected.to }, scrollIntoView: true });
      view.focus();
    },
  }));

  return <div ref={parent} className="stack" />;
}
