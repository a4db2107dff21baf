// Says who runs into a fault.
import type { DiffFinding } from '../../diff/diff-report';
import type { Place } from '../../finding';
import { groupBy } from '../../group-by';
import type { GeneratedRow } from '../generate/generated-row';
import { leavesOf } from './shrink';
import type { Span, VerifyFinding } from './verify-report';

function conditionOf(rows: GeneratedRow[]): string | undefined {
  const traits = new Set(rows.flatMap(({ trait }) => trait ?? []));
  const counts = [...groupBy(leavesOf(rows), ({ table }) => table)].map(
    ([table, { length }]) => `${table} has ${length === 1 ? 'an ordinary row' : `${length} ordinary rows`}`,
  );
  return (traits.size > 0 ? [...traits] : counts).join(' and ') || undefined;
}

/** `1 to 3, 7`, where a range leaves out none of `all`. */
function rangesOf(versions: number[], all: number[]): string {
  const runs = groupBy(versions, (version) => all.indexOf(version) - versions.indexOf(version));
  return [...runs.values()].map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(', '))).join(', ');
}

export interface Circumstances {
  rows?: GeneratedRow[];
  example?: string;
  checksum?: string;
  fixture?: string;
  isWholeWay?: boolean;
  /** The versions that are hit, and all that were tried. */
  origins?: { hit: number[]; all: number[] };
}

export function describe(found: DiffFinding, step: Span & Place, circumstances: Circumstances = {}): VerifyFinding {
  const { rows = [], example, checksum, fixture, origins, isWholeWay } = circumstances;
  const { severity, kind, rule, table, column, pointer, file = step.file, line = step.line } = found;
  const when = conditionOf(rows);
  const versions = origins && origins.hit.length < origins.all.length ? origins.hit : undefined;
  const isFailure = rule === 'statement-failed';
  const who = [
    isWholeWay && `in one upgrade from version ${step.from}`,
    fixture && `on ${fixture}`,
    versions && `for those who first installed version ${rangesOf(versions, origins!.all)}`,
    when && (isFailure || rows.some(({ trait }) => trait) ? `when ${when}` : 'on ordinary rows'),
  ].filter(Boolean);
  const lead = isFailure ? `Fails ${who.join(', ') || 'for everyone'}` : who.join(', ');
  const message = lead ? `${lead[0]!.toUpperCase()}${lead.slice(1)}: ${found.message}` : found.message;
  const finding = { severity, kind, rule, from: step.from, to: step.to, file, line, table, column, pointer, message };
  const fields = Object.entries({ ...finding, rows: found.rows, when, versions, fixture, checksum, example });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as VerifyFinding;
}
