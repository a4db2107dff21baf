import type { CheckRun } from './summary';

const PLACE_OF_FINDINGS = '\n      "findings": [],\n';

/** Finding by finding, since millions of them would not fit in one string. */
export function* checkJson({ databases, problems }: CheckRun): Generator<string> {
  const outline = {
    formatVersion: 1,
    databases: databases.map((report) => ({ ...report, findings: [] })),
    ...(problems.length > 0 && { problems }),
  };
  const parts = JSON.stringify(outline, null, 2).split(PLACE_OF_FINDINGS);
  for (const [position, { findings }] of databases.entries()) {
    yield `${parts[position]}\n      "findings": [`;
    for (const [at, finding] of findings.entries()) {
      yield `${at > 0 ? ',' : ''}\n        ${JSON.stringify(finding)}`;
    }
    yield findings.length > 0 ? '\n      ],\n' : '],\n';
  }
  yield `${parts.at(-1)}\n`;
}
