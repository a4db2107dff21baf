import { randomBytes } from 'node:crypto';
import { RowlensError } from '../../../core/errors';
import type { Device } from '../../../core/server-api';
import type { Access } from '../driver';
import { deviceLabel } from '../failures';
import { adb, deviceLost } from './adb';
import { AnswerReader } from './answer-reader';

const COMMAND_NOT_FOUND = 127;

/** One word for the device's shell, whatever is in it. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

export function newMarker(): string {
  return `rowlens${randomBytes(12).toString('hex')}:`;
}

export interface Script {
  /** Shell that runs first. Nothing else does if it exits. */
  setUp?: string;
  commands: string[];
  /** Returns true to take a piece of a command's output, which is then left out of its answer. */
  take?: (index: number, bytes: Buffer) => boolean;
  silentBytes?: number;
}

export interface Answer {
  status: number;
  output: Buffer;
}

export type DeviceShell = (script: Script) => Promise<Answer[]>;

/** The script never started; `said` is what came instead, such as a line from run-as. */
export class ShellRefused extends RowlensError {
  constructor(
    device: Device,
    readonly said: string,
  ) {
    super('device-refused', `${deviceLabel(device)} answered "${said}". Check that the app starts, then try again.`);
  }
}

/** Runs scripts on the device, each in one round trip. `launcher` is put before the `sh`. */
export function deviceShell(access: Access, device: Device, launcher = ''): DeviceShell {
  return async ({ setUp = ':', commands, take, silentBytes }) => {
    const marker = newMarker();
    const steps = [setUp, 'exec 2>/dev/null', ...commands].map((command) => `${command}; echo "$m$?"`);
    const outputs = steps.map((): Buffer[] => []);
    const first = steps.length - commands.length;
    const reader = new AnswerReader(marker, (index, bytes) => {
      if (index < first || index >= steps.length || !take?.(index - first, bytes)) outputs[index]?.push(bytes);
    });
    // `exec-out` keeps bytes intact on Windows too, and hands a single argument to the device's shell as it is.
    const line = `${launcher}sh -c ${quote(`m=${marker}; ${steps.join('; ')}`)}`;
    await adb(access, device, ['exec-out', line], { onData: (chunk) => reader.push(chunk), silentBytes });
    reader.end();

    const [greeting = '', ...answers] = outputs.map((chunks) => Buffer.concat(chunks));
    const said = greeting.toString().trim().slice(0, 300);
    if (reader.statuses.length === 0 && !marker.startsWith(said)) throw new ShellRefused(device, said);
    if (reader.statuses.length < steps.length) throw deviceLost(device);
    const statuses = reader.statuses.slice(first);
    if (statuses.some((status) => !/^\d+$/.test(status) || Number(status) === COMMAND_NOT_FOUND)) throw tooOld(device);
    return answers.slice(first - 1).map((output, index) => ({ output, status: Number(statuses[index]) }));
  };
}

function tooOld(device: Device): RowlensError {
  return new RowlensError(
    'device-unsupported',
    `${deviceLabel(device)} lacks toybox's tools or alters the bytes that it sends. Use Android 6 or later.`,
  );
}
