import type { VerifiedDatabase, VerifyFinding, VerifyReport } from '../../migrate/verify/verify-report';
import type { Digest, DigestSection } from '../digest';
import { exampleRows } from './example-rows';
import { COMMAND, factsOf, remarksOf, resultsOf, spanText, statusOf, toneOf, untriedText, verdictOf } from './summary';

function sectionOf(database: VerifiedDatabase): DigestSection {
  const results = resultsOf(database);
  const parts = [results, ...results.steps];
  const plain = (finding: VerifyFinding): DigestSection['findings'][number] => {
    const rows = exampleRows(finding).join('; ');
    const message = `${spanText(finding)}: ${finding.message}${rows && ` (example: ${rows})`}`;
    return { ...finding, message };
  };
  const details = {
    Steps: results.steps.map((result) => `${spanText(result.step)} ${statusOf(result).word}`),
    'Not tried': parts.flatMap(({ untried }) => untried.map(untriedText)),
  };
  return {
    subject: database.name,
    path: database.file,
    tone: toneOf(database),
    verdict: verdictOf(database),
    findings: parts.flatMap(({ findings }) => findings.map(plain)),
    remarks: [factsOf(database), ...remarksOf(database)],
    details: Object.entries(details).map(([title, lines]) => ({ title, lines })),
  };
}

export function verifyDigest({ databases }: VerifyReport): Digest {
  return { command: COMMAND, sections: databases.map(sectionOf), problems: [] };
}
