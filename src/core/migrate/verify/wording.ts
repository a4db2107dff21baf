// Says who runs into a fault.
import type { DiffFinding } from '../../diff/diff-report';
import type { Place } from '../../finding';
import { groupBy } from '../../group-by';
import type { RowCondition } from './condition';
import type { Span, VerifyFinding } from './verify-report';

/** `1 to 3, 7`, where a range leaves out none of `all`. */
function rangesOf(versions: number[], all: number[]): string {
  const runs = groupBy(versions, (version) => all.indexOf(version) - versions.indexOf(version));
  return [...runs.values()].map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(', '))).join(', ');
}

export interface Circumstances {
  condition?: RowCondition;
  example?: string;
  checksum?: string;
  fixture?: string;
  isWholeWay?: boolean;
  /** The versions that are hit, and all that were tried. */
  origins?: { hit: number[]; all: number[] };
}

export function describe(found: DiffFinding, step: Span & Place, circumstances: Circumstances = {}): VerifyFinding {
  const { condition, example, checksum, fixture, origins, isWholeWay } = circumstances;
  const { severity, kind, rule, table, column, pointer, file = step.file, line = step.line } = found;
  const versions = origins && origins.hit.length < origins.all.length ? origins.hit : undefined;
  const isFailure = rule === 'statement-failed';
  const when = condition?.text;
  const isSaid = isFailure || !condition?.isOrdinary;
  const words = `${isSaid ? when : ''} ${found.message}`.split(/[^\p{L}\p{N}_]+/u);
  const who = [
    isWholeWay && `in one upgrade from version ${step.from}`,
    fixture && `on ${fixture}`,
    versions && `for those who first installed version ${rangesOf(versions, origins!.all)}`,
    // An export may have been written again after its release, which is the likeliest reason for one to stand out.
    versions?.length === 1 && versions[0] !== 0 && 'going by its export',
    when && (isSaid ? `when ${when}` : 'on ordinary rows'),
    table !== undefined && !isFailure && !words.includes(table) && `in ${table}`,
  ].filter(Boolean);
  const lead = isFailure ? `Fails ${who.join(', ') || 'for everyone'}` : who.join(', ');
  const message = lead ? `${lead[0]!.toUpperCase()}${lead.slice(1)}: ${found.message}` : found.message;
  const finding = { severity, kind, rule, from: step.from, to: step.to, file, line, table, column, pointer, message };
  const fields = Object.entries({ ...finding, rows: found.rows, when, versions, fixture, checksum, example });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as VerifyFinding;
}
