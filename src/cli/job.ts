import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AcceptedFindings } from '../core/accepted/accepted-findings';
import type { Database } from '../core/engine/database';
import { messageOf, RowlensError } from '../core/errors';
import { chooseDatabase } from '../core/files/choose';
import type { Problem, TextFile } from '../core/files/input-file';
import type { Finding } from '../core/finding';
import type { ProjectOptions, WithProject } from '../core/operations/project';
import { countOf } from '../core/plain-text';
import { gathered } from '../core/report/gathered';
import { type AcceptedFile, openAcceptedFile } from '../node/accepted-file';
import { assertWritable, findDatabases, type FoundDatabases, readTextFiles, writeNewFile } from '../node/files';
import type { OpenedProject } from '../node/read-project';
import { ExitStatus, raiseExitStatus } from './command';
import { openWithKey } from './open-database';
import { printProblems } from './problems';
import { print, printError, printNote } from './terminal';

/** The flags that say what a command reads, and how and where it writes. */
export interface JobFlags {
  db?: string;
  at?: number;
  schema?: string[];
  project?: string;
  allowRun?: boolean;
  format?: string;
  out?: string;
  redact?: boolean;
  save?: string;
  maxFindings?: number;
  accepted?: string;
  accept?: boolean;
}

/** The file that holds a database which was found under `path`: itself, or an archive. */
export function fileOf(path: string, name: string): string {
  return existsSync(join(path, name)) ? join(path, name) : path;
}

/** One run of a command on files. It keeps the inputs from being written, and gives the exit status. */
export class Job {
  /** Files and folders, as they were named and as they were found. */
  readonly inputs: string[];
  readonly problems: Problem[] = [];
  /** The input that a failure is put down to. */
  private subject: string;
  private acceptedFile?: AcceptedFile;
  private isAcceptedByDefault = false;
  /** Of the project that was read. */
  projectFolder?: string;
  private app?: Promise<OpenedProject>;

  private constructor(
    paths: string[],
    readonly flags: JobFlags,
  ) {
    this.inputs = [...paths, ...(flags.schema ?? [])];
    this.subject = paths[0]!;
  }

  /** Under `--format json`, a job that fails before it has printed anything prints its `problems`. */
  static async run(paths: string[], flags: JobFlags, work: (job: Job) => Promise<void>, empty = {}): Promise<void> {
    const job = new Job(paths, flags);
    try {
      job.assertOutWritable();
      await work(job);
    } catch (error) {
      job.fail(error);
      if (flags.format === 'json') await printProblems(job.problems, empty);
    }
  }

  addProblem(problem: Problem): void {
    this.problems.push(problem);
    printError(problem.message);
    raiseExitStatus(ExitStatus.Failed);
  }

  fail(error: unknown, path = this.subject): void {
    if (error instanceof RowlensError) this.addProblem({ path, code: error.code, message: error.message });
    else this.addProblem({ path, code: 'internal', message: `${path} could not be handled: ${messageOf(error)}` });
  }

  addErrors(count: number): void {
    if (count > 0) raiseExitStatus(ExitStatus.Findings);
  }

  /** For findings that are no part of the result, but cast doubt on it. */
  noteFindings(findings: Finding[], line = ({ severity, message }: Finding) => `${severity}: ${message}`): void {
    for (const finding of findings) printNote(line(finding));
    this.addErrors(findings.filter(({ severity }) => severity === 'error').length);
  }

  /** Reads one input, which a failure then names. */
  read<Content>(path: string, read: (path: string) => Content): Content {
    this.subject = path;
    return read(path);
  }

  schemaFiles(): TextFile[] {
    const files = (this.flags.schema ?? []).flatMap((path) => this.read(path, readTextFiles));
    this.inputs.push(...files.map(({ path }) => path));
    return files;
  }

  /** Read once, and open until the process ends. */
  project(folder: string): Promise<OpenedProject> {
    this.subject = this.projectFolder = folder;
    return (this.app ??= import('../node/read-project').then(async ({ readProject }) => {
      const app = await readProject(folder, this.flags.allowRun);
      this.inputs.push(...app.paths);
      this.assertOutWritable();
      return app;
    }));
  }

  /** Adds what `--project` says of this database. A job whose report has no notes says on the terminal what was found. */
  async withProject<Options extends ProjectOptions>(
    db: Database,
    options: Options,
    isNoted = true,
  ): Promise<WithProject<Options>> {
    if (this.flags.project === undefined) return options;
    const app = await this.project(this.flags.project);
    const extended = (await import('../core/operations/project')).useProject(app, db, options);
    if (isNoted) printNote(extended.projectNote!);
    return extended;
  }

  /** What `--accepted` and `--accept` ask for. `byDefault` is the file that the command reads without being told to. */
  accepted(byDefault?: string): AcceptedFindings | undefined {
    const { accepted = byDefault, accept, out, save } = this.flags;
    const request = { accepted, accept, inputs: this.inputs, outputs: [out, save] };
    this.acceptedFile = this.read(accepted ?? this.subject, () => openAcceptedFile(request));
    this.isAcceptedByDefault = accepted === byDefault && byDefault !== undefined;
    if (this.acceptedFile && !accept) this.inputs.push(this.acceptedFile.path);
    return this.acceptedFile?.findings;
  }

  async saveAccepted(): Promise<void> {
    const { path, save } = this.acceptedFile ?? {};
    if (!save) return;
    if (this.problems.length > 0) return printNote(`${path} was not written, since not everything could be checked.`);
    const count = await this.read(path!, save);
    this.inputs.push(path!);
    const condition = this.isAcceptedByDefault ? 'Commit it: from now on' : `With --accepted ${path},`;
    printNote(`${path} now has ${countOf(count, 'entry', 'entries')}. ${condition} their findings do not count.`);
  }

  async find(path: string): Promise<FoundDatabases> {
    const found = await this.read(path, findDatabases);
    this.inputs.push(...found.paths);
    found.notes.forEach(printNote);
    return found;
  }

  /** The one database that a command needs. It stays open until the process ends. */
  async open(path: string): Promise<Database> {
    const found = await this.find(path);
    this.assertOutWritable();
    const files = chooseDatabase(found.databases, this.flags.db);
    for (const { message } of found.problems) printNote(message);
    return openWithKey(files, this.flags.at);
  }

  /** To the file that `--out` names, or else to standard output. */
  write(text: Iterable<string> | AsyncIterable<string>): Promise<void> {
    return this.writeChunks(Symbol.asyncIterator in text ? text : gathered(text));
  }

  async writeChunks(chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>): Promise<void> {
    if (this.flags.out !== undefined) return writeNewFile(this.flags.out, chunks, this.inputs);
    for await (const chunk of chunks) await print(chunk);
  }

  private assertOutWritable(): void {
    if (this.flags.out !== undefined) assertWritable(this.flags.out, this.inputs);
  }
}
