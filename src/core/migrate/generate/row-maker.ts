import type { Table } from '../../engine/catalog-types';
import { type Cell, sameCell } from '../../engine/cell';
import { sqlLiteral } from '../../engine/sql-text';
import type { Cells, Field, Link } from './field';
import type { GeneratedRow } from './generated-row';
import type { Judge } from './judge';
import { mend } from './mend';
import { hasRowid, storedRows } from './stored-rows';
import type { Survey } from './survey/survey';
import { choicesIn } from './traits/cases';
import { stored, type Values } from './values/values';

const MAX_ATTEMPTS = 40;
/** For a row and all the ancestors that are made for it. */
const MAX_ATTEMPTS_TOGETHER = 200;
/** Wider than the rows that triggers add, which take the next free rowid. */
const GAP_FOR_TRIGGERS = 1000;

export interface Request {
  /** Cells that must be as given. */
  pinned?: Cells;
  trait?: string;
  /** Rows to refer to, where a link leads to their table. It cannot be without them. */
  beside?: GeneratedRow[];
  /** It is meant to repeat the keys of another row. */
  isTwin?: boolean;
  /** It is made only because this row needs a parent, and comes and goes with it. */
  madeFor?: GeneratedRow;
}

/** One attempt to give a row its parent along a link. */
interface Linking {
  link: Link;
  /** The cells that the parent has to agree with. */
  fixed: Cells;
  request: Request;
  /** How often a parent has been turned down. */
  misses: number;
  position?: number;
}

/** Makes rows that the old version allows, with whatever parents they need. */
export class RowMaker {
  readonly rows: GeneratedRow[] = [];
  private readonly ordinary = new Map<Table, GeneratedRow[]>();
  private readonly held = new Map<Table, GeneratedRow[]>();
  private readonly keyValues = new Set<string>();
  /** Rows whose parents are being found, with the cells that may no longer change. Referring to one closes a cycle. */
  private readonly unfinished = new Map<GeneratedRow, Cells>();
  private attemptsLeft = 0;

  constructor(
    private readonly survey: Survey,
    private readonly values: Values,
    private readonly judge: Judge,
    private readonly fedByTriggers: Set<Table | undefined>,
  ) {}

  ordinaryRows(table: Table): GeneratedRow[] {
    if (!this.ordinary.has(table)) this.ordinary.set(table, []);
    return this.ordinary.get(table)!;
  }

  make(table: Table, request: Request = {}): GeneratedRow | undefined {
    if (!this.survey.needs.has(table)) return undefined;
    if (this.unfinished.size === 0) this.attemptsLeft = MAX_ATTEMPTS_TOGETHER;
    const isOrdinary = !request.trait && !request.beside && !request.madeFor;
    const position = isOrdinary ? this.ordinaryRows(table).length : undefined;
    const row: GeneratedRow = { table: table.name, cells: new Map(), parents: [], trait: request.trait };
    const cells: Cells = new Map(this.survey.fieldsOf(table).map((field) => [field, this.valueOf(field, position)]));
    this.unfinished.set(row, new Map(request.pinned));
    const isMade = this.attempt(table, row, cells, request, position);
    this.unfinished.delete(row);
    if (!isMade) return undefined;
    row.choices = choicesIn(
      row,
      this.survey.fieldsOf(table).filter((field) => !request.pinned?.has(field)),
    );
    this.rows.push(row);
    if (isOrdinary) this.ordinaryRows(table).push(row);
    return row;
  }

  private valueOf(field: Field, position?: number): Cell {
    const isFed = field.name === field.table.rowidAlias && this.fedByTriggers.has(field.table);
    return isFed ? this.values.key(GAP_FOR_TRIGGERS) : this.values.ordinary(field, position);
  }

  private attempt(table: Table, row: GeneratedRow, cells: Cells, request: Request, position?: number): boolean {
    const { beside = [], madeFor } = request;
    const pinned = this.unfinished.get(row)!;
    const links = this.survey.linksOf(table);
    /** How often each link's parent has been turned down. */
    const misses = new Map(links.map((link) => [link, 0]));
    for (let attempt = 0; attempt < MAX_ATTEMPTS && this.attemptsLeft-- > 0; attempt++) {
      const fixed: Cells = new Map([...[...cells].filter(([, cell]) => cell === null), ...pinned]);
      for (const [field, cell] of cells) row.cells.set(field.name, fixed.has(field) ? fixed.get(field)! : cell);
      row.references = [];
      row.parents = [...beside, ...(madeFor ? [madeFor] : [])];
      for (const field of cells.keys()) if (field.kind === 'list' && !fixed.has(field)) this.list(row, field, position);
      const unlinked = links.find(
        (link) => !this.refer(row, { link, fixed, request, misses: misses.get(link)!, position }),
      );
      if (unlinked && attempt > 2) return false;
      const alias = table.rowidAlias && row.cells.get(table.rowidAlias);
      if (hasRowid(table)) row.rowid = typeof alias === 'bigint' ? alias : this.rowidFor(table);
      const keys = this.keysOf(table, row);
      const repeated = request.isTwin || attempt > 5 ? undefined : keys.find(([, value]) => this.keyValues.has(value));
      const refusal = unlinked || repeated ? '' : this.judge.refusalOf(table, row);
      if (refusal === undefined) {
        for (const [, value] of keys) this.keyValues.add(value);
        return true;
      }
      const suspects = unlinked ? links.flatMap(({ from }) => from) : repeated?.[0];
      const changed = mend(this.survey, this.values, { table, cells, pinned, refusal, suspects, attempt });
      if (changed.length === 0 && !repeated) return false;
      const relinked = links.filter(({ from }) => from.some((field) => changed.includes(field)));
      const link = relinked[attempt % relinked.length];
      if (link) misses.set(link, misses.get(link)! + 1);
    }
    return false;
  }

  /** Fills a list with the keys of two rows of the table that it is named for. */
  private list(row: GeneratedRow, { name, listOf, separator = ',' }: Field, position?: number): void {
    const rows = listOf ? this.ordinaryRows(listOf.table) : [];
    const start = position ?? this.values.random.below(rows.length);
    const items = [...rows.slice(start), ...rows.slice(0, start)].slice(0, 2);
    if (items.length === 0) return;
    row.cells.set(name, items.map(({ cells }) => cells.get(listOf!.name)).join(separator));
    row.parents.push(...items);
  }

  private rowidFor(table: Table): bigint {
    const held = this.heldRows(table).at(-1)?.rowid ?? 0n;
    return BigInt.asIntN(64, held + this.values.key(this.fedByTriggers.has(table) ? GAP_FOR_TRIGGERS : undefined));
  }

  private heldRows(table: Table): GeneratedRow[] {
    if (!this.held.has(table)) this.held.set(table, storedRows(this.survey.db, table));
    return this.held.get(table)!;
  }

  /** Only a twin may repeat what the migration takes for a key, so that a duplicate is never blamed on another trait. */
  private keysOf(table: Table, { cells }: GeneratedRow): [Field[], string][] {
    return this.survey.keys.flatMap(({ fields }, at): [Field[], string][] => {
      if (fields[0]!.table !== table || fields.every(({ choices }) => choices)) return [];
      return [[fields, `${at} ${fields.map(({ name }) => sqlLiteral(cells.get(name)!)).join()}`]];
    });
  }

  /** Points the row at a parent that agrees with the cells that are fixed so far, and fixes the rest. */
  private refer(row: GeneratedRow, linking: Linking): boolean {
    const { link, fixed } = linking;
    const { from, to, isDeclared } = link;
    if (from.some((field) => fixed.get(field) === null)) return true;
    const parent = to.length > 0 ? this.parentFor(row, linking) : undefined;
    if (!parent) {
      const nullable = from.find((field) => field.isNullable && !fixed.has(field));
      const isRoot = to[0]?.table.name === row.table;
      if (nullable && (isDeclared || isRoot)) row.cells.set(nullable.name, null);
      return !isDeclared || nullable !== undefined;
    }
    for (const [at, field] of from.entries()) {
      fixed.set(field, stored(field, parent.cells.get(to[at]!.name)!));
      row.cells.set(field.name, fixed.get(field)!);
      if (parent !== row) this.unfinished.get(parent)?.set(to[at]!, parent.cells.get(to[at]!.name)!);
    }
    row.references!.push({ parent, columns: from.map(({ name }, at) => [name, to[at]!.name]) });
    if (parent !== row && !row.parents.includes(parent) && !this.heldRows(to[0]!.table).includes(parent))
      row.parents.push(parent);
    return true;
  }

  private parentFor(row: GeneratedRow, { link, fixed, request, misses, position }: Linking): GeneratedRow | undefined {
    const { from, to, isDeclared } = link;
    const { table } = to[0]!;
    const wanted: Cells = new Map(
      from.flatMap((it, at) => (fixed.has(it) ? [[to[at]!, stored(to[at]!, fixed.get(it)!)]] : [])),
    );
    const fits = ({ table: name, cells }: GeneratedRow): boolean =>
      name === table.name &&
      to.every((field) => cells.get(field.name) !== null) &&
      [...wanted].every(([field, cell]) => sameCell(cells.get(field.name)!, cell));
    const given = request.isTwin ? undefined : request.beside?.find(fits);
    if (given && misses < 3) return given;
    // A twin that took an ordinary parent would give that a second child too, and be unusual in two ways.
    const own = request.isTwin && wanted.size === 0 && table.name !== row.table && this.make(table, { madeFor: row });
    if (own) return own;
    const ordinary = this.ordinaryRows(table).filter(fits);
    const others =
      wanted.size > 0 || !this.survey.needs.has(table) ? [...this.heldRows(table), ...this.rows].filter(fits) : [];
    const choices = ordinary.length > 0 ? ordinary : others;
    const isOwn = table.name === row.table;
    if (choices.length > 0 && (misses === 0 || wanted.size === to.length || !this.survey.needs.has(table))) {
      if (position === undefined || misses > 0) return this.values.random.pick(choices);
      if (isOwn) return choices.at(-1);
      // First rows refer to first rows. The others are matched one to one, in another order for each link.
      const turn = this.survey.linksOf(from[0]!.table).indexOf(link) + 1;
      return choices[position === 0 || choices.length < 2 ? 0 : 1 + ((position + turn) % (choices.length - 1))];
    }
    if (!isDeclared && wanted.size > 0) return undefined;
    if (position !== undefined && misses < 4 && choices.length > 1) return this.values.random.pick(choices);
    if (isOwn && choices.length === 0 && wanted.size < to.length && from.some(({ isNullable }) => isNullable))
      return undefined;
    const waiting = [...this.unfinished.keys()].filter(fits);
    const isNewParentBetter = waiting.length === 1 && choices.length > 0 && (isOwn ? misses < 3 : misses > 2);
    if (waiting.length > 0 && !isNewParentBetter) return waiting.at(-1);
    return this.make(table, { pinned: wanted, madeFor: position === undefined ? row : undefined });
  }
}
