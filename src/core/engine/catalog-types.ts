export type Affinity = 'INTEGER' | 'TEXT' | 'BLOB' | 'REAL' | 'NUMERIC';

export interface Column {
  name: string;
  declaredType: string;
  affinity: Affinity;
  notNull: boolean;
  /** As SQL text. */
  defaultValue?: string;
  /** The position in the primary key, from 1; 0 for a column outside it. */
  keyPosition: number;
  generated?: 'virtual' | 'stored';
  /** As declared. */
  collation?: string;
  /** Why the value cannot be computed here. `columnSql` selects NULL for it, which must not be shown as its value. */
  unreadable?: string;
}

export interface IndexColumn {
  /** Absent for an expression. */
  name?: string;
  descending: boolean;
  collation: string;
}

export interface Index {
  name: string;
  unique: boolean;
  /** CREATE INDEX, a UNIQUE constraint or the primary key. */
  origin: 'c' | 'u' | 'pk';
  partial: boolean;
  columns: IndexColumn[];
  sql?: string;
  rootPage: number;
  /** The collation or function, known only to the app, that orders it. Such an index is never used. */
  needs?: string;
}

export interface ForeignKey {
  id: number;
  columns: string[];
  parentTable: string;
  /** The parent's primary key where the declaration names none. */
  parentColumns: string[];
  onUpdate: string;
  onDelete: string;
}

export interface Trigger {
  name: string;
  sql: string;
}

export interface Table {
  name: string;
  /** A shadow table holds a virtual table's data. */
  kind: 'table' | 'view' | 'virtual' | 'shadow';
  sql: string;
  /** 0 for views and virtual tables. */
  rootPage: number;
  /** In lower case, for a virtual table. */
  module?: string;
  withoutRowid: boolean;
  strict: boolean;
  /** SQL for the rowid: a name that no column hides. Absent where there is no rowid, or none can reach it. */
  rowidSql?: string;
  /** The INTEGER PRIMARY KEY column that is the rowid. */
  rowidAlias?: string;
  /** What `SELECT *` gives. */
  columns: Column[];
  primaryKey: string[];
  indexes: Index[];
  foreignKeys: ForeignKey[];
  triggers: Trigger[];
  /** Why no row can be read: a broken view, a module that nobody has. */
  unreadable?: string;
  /** Sentences for the user, one for each collation or tokenizer that has a stand-in here. */
  standIns: string[];
}

/** Plain data, so that it can cross to the page. */
export interface Catalog {
  /** In the order of sqlite_schema, `sqlite_sequence` and the like included. */
  tables: Table[];
  userVersion: number;
  applicationId: number;
  encoding: 'UTF-8' | 'UTF-16le' | 'UTF-16be';
  /** The SQLite that last wrote the file, such as 3039004. */
  writerVersion: number;
  /** Why the list of tables may be incomplete. */
  damage?: string;
}
