import { messageOf, RowlensError } from '../../../core/errors';
import type { Container } from '../container';
import type { Access } from '../driver';
import { strangeAnswer } from '../failures';
import { findTool, runTool, type ToolOptions, type ToolResult } from '../tool';

const BUNDLE_ID = /^\w[\w.-]*$/;

/** Throws only when the tool is missing or silent. */
export async function xcrun(access: Access, args: string[], options?: ToolOptions): Promise<ToolResult> {
  const tool = findTool('xcrun', access.env);
  if (!tool) throw new RowlensError('no-tool', 'xcrun was not found on PATH. For iOS, use a Mac and install Xcode.');
  const result = await runTool(access, tool, args, options);
  if (!result.ok && /unable to find utility|invalid active developer path/.test(result.complaint)) {
    throw new RowlensError(
      'no-tool',
      `xcrun has no ${args[0]}. Install Xcode 15 or later, and select it with "sudo xcode-select --switch".`,
    );
  }
  return result;
}

export function xcrunFailed(args: string[], { complaint }: ToolResult): RowlensError {
  return new RowlensError(
    'tool-failed',
    `xcrun ${args[0]} failed: "${complaint}". Check that Xcode can reach the device, then try again.`,
  );
}

/** An id is never taken for an option or a path. */
export function bundleId(id: string): string {
  if (BUNDLE_ID.test(id)) return id;
  throw new RowlensError(
    'bad-app-id',
    `"${id}" is not a bundle identifier, such as com.example.app. Run "rowlens apps ios" to see them.`,
  );
}

export function asGroup(container: Container, group: string): Container {
  return { ...container, group, prefix: `AppGroups/${group}/` };
}

export function parseToolJson(text: string, command: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw strangeAnswer(command, messageOf(error));
  }
}

/** The tools' JSON changes between versions of Xcode, so no shape is taken on trust. */
export function valueAt(json: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], json);
}

export function textAt(json: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(json, ...keys);
  return typeof value === 'string' ? value : undefined;
}

export function listAt(json: unknown, ...keys: string[]): unknown[] | undefined {
  const value = valueAt(json, ...keys);
  return Array.isArray(value) ? value : undefined;
}
