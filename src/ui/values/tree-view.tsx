import { ChevronDown, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useId, useMemo, useState } from 'react';
import { type TreeProblem, type TreeRow, treeRows, type TreeState, type ValueNode } from '../../core/values/value-tree';
import { SeverityIcon } from '../kit';

const LONGEST_TEXT = 2000;
const INDENT = 14;

function textOf({ node, expanded }: TreeRow): string {
  if (expanded && node.openText !== undefined) return node.openText;
  const text = node.text.slice(0, LONGEST_TEXT);
  return (node.type === 'string' ? JSON.stringify(text) : text) + (node.text.length > LONGEST_TEXT ? '…' : '');
}

function RowContent({ row }: { row: TreeRow }): ReactNode {
  if (row.more) return <span className="link">Show more</span>;
  const Chevron = row.expanded ? ChevronDown : ChevronRight;
  return (
    <>
      {row.expanded !== undefined && <Chevron className="muted" />}
      <div className="value-node" data-type={row.node.type}>
        {row.depth > 0 && <span className="value-key">{row.key}: </span>}
        {textOf(row)}
      </div>
      {row.holdsProblem && !row.expanded && <p className="value-problem">Something inside is flagged</p>}
      {row.problems.map(({ severity, message }, position) => (
        <p key={position} className="value-problem" data-severity={severity}>
          <SeverityIcon severity={severity} />
          {message}
        </p>
      ))}
    </>
  );
}

const keyOf = (row: TreeRow): string => (row.more ? `${row.id}+` : row.id);

export function TreeView({
  label,
  root,
  problems,
}: {
  label: string;
  root: ValueNode;
  problems: TreeProblem[];
}): ReactNode {
  const treeId = useId();
  const [state, setState] = useState<TreeState>({ expanded: new Map(), pages: new Map() });
  const [chosen, setChosen] = useState<string>();
  const rows = useMemo(() => treeRows(root, state, problems), [root, state, problems]);
  const position = Math.max(
    0,
    rows.findIndex((row) => (chosen === undefined ? row.problems.length > 0 : keyOf(row) === chosen)),
  );
  const active = rows[position]!;
  const activeId = `${treeId}${keyOf(active)}`;
  // scrollIntoView would move the whole pane too, and hide the finding above the tree.
  useEffect(() => {
    const item = document.getElementById(activeId)!;
    const tree = item.parentElement!;
    tree.scrollTop = Math.min(
      item.offsetTop,
      Math.max(tree.scrollTop, item.offsetTop + item.offsetHeight - tree.clientHeight),
    );
  }, [activeId]);

  const choose = (row: TreeRow | undefined): void => row && setChosen(keyOf(row));
  function toggle(row: TreeRow): void {
    choose(row);
    if (row.more) setState({ ...state, pages: new Map(state.pages).set(row.id, (state.pages.get(row.id) ?? 1) + 1) });
    else if (row.expanded !== undefined)
      setState({ ...state, expanded: new Map(state.expanded).set(row.id, !row.expanded) });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const parent = rows.slice(0, position).findLast(({ depth }) => depth < active.depth);
    const action = {
      ArrowDown: () => choose(rows[position + 1]),
      ArrowUp: () => choose(rows[position - 1]),
      ArrowRight: () => (active.expanded ? choose(rows[position + 1]) : toggle(active)),
      ArrowLeft: () => (active.expanded ? toggle(active) : choose(parent)),
      Home: () => choose(rows[0]),
      End: () => choose(rows.at(-1)),
      Enter: () => toggle(active),
      ' ': () => toggle(active),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  return (
    <div
      className="scroll value-tree mono"
      role="tree"
      aria-label={label}
      aria-activedescendant={activeId}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {rows.map((row) => (
        <div
          key={keyOf(row)}
          id={`${treeId}${keyOf(row)}`}
          role="treeitem"
          aria-level={row.depth + 1}
          aria-expanded={row.expanded}
          aria-selected={row === active}
          data-flagged={row.problems[0]?.severity}
          style={{ paddingLeft: (row.depth + 1.6) * INDENT }}
          onClick={() => (getSelection()?.isCollapsed === false ? choose(row) : toggle(row))}
        >
          <RowContent row={row} />
        </div>
      ))}
    </div>
  );
}
