import type { Database } from '../../engine/database';
import { versionIn } from '../../frameworks/project';
import { driftKey, driftOf, structureFor } from './drift';
import { areAlike } from './trials';
import { ofTheStep, stepsIn } from './upgrader';
import type { VerifyFinding } from './verify-report';
import type { Verification } from './verification';

/** Takes a real database to the newest version a step at a time, so that each finding has its step. */
export async function verifyFixture({ upgrader, fresh, results }: Verification, fixture: Database): Promise<string> {
  const { declared } = upgrader;
  const first = versionIn(fixture, declared);
  const whole = await upgrader.plan(fixture, { from: first, to: declared.version });
  const circumstances = { fixture: fixture.name };
  let edge = { from: first, to: declared.version, file: declared.file, line: declared.line };
  const isKnown = (test: (known: VerifyFinding) => boolean): boolean =>
    results.has((known) => known.to > first && test(known));
  for (const finding of whole.findings ?? []) {
    if (!isKnown(({ rule }) => rule === finding.rule))
      results.add({ ...finding, severity: 'error' }, edge, circumstances);
  }
  let [db, version] = [await fixture.copy(), first];
  try {
    for (const { to = declared.version, file, line } of stepsIn(whole)) {
      if (to === version) continue;
      edge = { from: version, to, file, line };
      const after = await fresh.of(to);
      const expected = after && { after: structureFor(after) };
      const rehearsal = await upgrader.rehearse(db, await upgrader.plan(db, edge), { expected, maxFindings: 1000 });
      db.close();
      [db, version] = [rehearsal.result, to];
      for (const finding of ofTheStep(rehearsal.report.findings)) {
        const isAlike = (known: VerifyFinding): boolean =>
          known.to <= to && known.to > edge.from && areAlike(known, finding);
        if (!isKnown(isAlike)) results.add(finding, edge, circumstances);
      }
      if (rehearsal.run.failure) return `${fixture.name} is at version ${first}, and stops before version ${to}.`;
    }
    if (version !== declared.version)
      return `${fixture.name} is at version ${first}, and cannot get to ${declared.version}.`;
    const doubtful = await fresh.doubtful();
    for (const finding of await driftOf(declared, db, await fresh.of(version))) {
      const isAlike = ({ message, severity }: VerifyFinding): boolean =>
        message.includes(finding.message) && (severity === finding.severity || !doubtful.has(driftKey(finding)));
      if (!isKnown(isAlike)) results.add(finding, edge, circumstances);
    }
    return first === version
      ? `${fixture.name} is already at version ${version}, so it tries no step.`
      : `${fixture.name} was taken from version ${first} to ${version}.`;
  } finally {
    db.close();
  }
}
