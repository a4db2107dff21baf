import { Download } from 'lucide-react';
import { lazy } from 'react';
import type { Command, CommandContext, Extension } from '../extensions/types';

const FORMATS = ['csv', 'json', 'sql'] as const;

function commands({ database, table }: CommandContext): Command[] {
  if (!database) return [];
  const ofTable = FORMATS.map((format) => ({
    id: `export-${format}`,
    title: `Export ${table?.name} as ${format.toUpperCase()}`,
    run: async () => (await import('./table-export')).exportWholeTable(database, table!, format),
  }));
  const ofFindings = [
    {
      id: 'copy-findings',
      title: 'Copy the findings as Markdown',
      run: async () => (await import('./findings-export')).copyFindings(database),
    },
    {
      id: 'save-findings',
      title: 'Save the findings as JSON',
      run: async () => (await import('./findings-export')).saveFindings(database, 'json'),
    },
  ];
  const possible = [
    ...(table && !table.unreadable ? ofTable : []),
    ...(database.check.status === 'done' ? ofFindings : []),
  ];
  return possible.map((command) => ({ ...command, icon: Download }));
}

export default {
  slots: {
    tableToolbar: lazy(() => import('./table-export')),
    findingsToolbar: lazy(() => import('./findings-export')),
    statusBar: lazy(async () => ({ default: (await import('./download')).Downloads })),
  },
  commands,
} satisfies Extension;
