import type { ReactNode } from 'react';
import type { ExportRequest } from '../../../workers/services/export';
import type { ExportFormat } from '../../core/report/export/export-rows';
import { MenuItem, MenuLabel, MenuSeparator } from '../kit';
import { savedStore } from '../state';

const FORMATS: ExportFormat[] = ['csv', 'json', 'sql'];

const useOptions = savedStore('export', {
  version: 1,
  initial: { formulaGuard: true },
  read: (stored) => ({ formulaGuard: (stored as { formulaGuard?: unknown }).formulaGuard !== false }),
});

export const requestFor = (format: ExportFormat): ExportRequest => ({ format, ...useOptions.getState() });

export function FormatItems({
  what,
  onExport,
}: {
  what: string;
  onExport(request: ExportRequest): unknown;
}): ReactNode {
  return (
    <>
      <MenuLabel>{what}</MenuLabel>
      {FORMATS.map((format) => (
        <MenuItem key={format} onSelect={() => void onExport(requestFor(format))}>
          {format.toUpperCase()}
          <span className="visually-hidden"> of {what.toLowerCase()}</span>
        </MenuItem>
      ))}
      <MenuSeparator />
    </>
  );
}

export function FormulaGuardItem(): ReactNode {
  const { formulaGuard } = useOptions();
  return (
    <MenuItem checked={formulaGuard} keepOpen onSelect={() => useOptions.setState({ formulaGuard: !formulaGuard })}>
      Keep formulas as text in CSV
    </MenuItem>
  );
}
