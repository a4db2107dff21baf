import { ChevronsDown, ChevronsUp, ListChecks, RotateCw, Square } from 'lucide-react';
import type { Command, CommandContext, Extension } from '../extensions/types';
import { cancelCheck, checkAgain } from '../state/checking';
import { areFindingsOpen, goToFinding, showFindings } from '../state/navigation';
import type { OpenDatabase } from '../state/types';

/** The last finding that the keyboard went to, by its position in the report that it came from. */
let visited: { report: unknown; position: number } | undefined;

function stepThrough({ check: { report } }: OpenDatabase, step: 1 | -1): void {
  const findings = report?.findings.filter(({ table }) => table !== undefined) ?? [];
  const last = visited && visited.report === report ? visited.position : -Math.max(step, 0);
  visited = { report, position: (last + step + findings.length) % findings.length };
  const finding = findings[visited.position];
  if (finding) goToFinding(finding);
}

function commands({ database }: CommandContext): Command[] {
  if (!database) return [];
  const findingsOpen = areFindingsOpen();
  const { id, check } = database;
  const toggle = `${findingsOpen ? 'Hide' : 'Show'} the findings`;
  const steps: Command[] = [
    {
      id: 'next-finding',
      title: 'Go to the next finding',
      icon: ChevronsDown,
      shortcut: 'N',
      run: () => stepThrough(database, 1),
    },
    {
      id: 'previous-finding',
      title: 'Go to the previous finding',
      icon: ChevronsUp,
      shortcut: 'P',
      run: () => stepThrough(database, -1),
    },
  ];
  return [
    { id: 'findings', title: toggle, icon: ListChecks, shortcut: 'F', run: () => showFindings(!findingsOpen) },
    ...(check.report?.findings.length ? steps : []),
    check.status === 'running'
      ? { id: 'cancel-check', title: 'Cancel the check', icon: Square, run: () => cancelCheck(id) }
      : { id: 'check-again', title: 'Run the check again', icon: RotateCw, run: () => checkAgain(id) },
  ];
}

export default { commands } satisfies Extension;
