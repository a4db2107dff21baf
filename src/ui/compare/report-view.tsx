import { CircleCheck } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { RehearsalReport } from '../../core/diff/diff-report';
import {
  changeSubject,
  isRehearsal,
  settingsText,
  STATUS_WORDS,
  toneOf,
  verdictOf,
  versionsOf,
} from '../../core/report/compare/summary';
import { platformText } from '../../core/report/platform-text';
import { uncheckedSentences } from '../../core/report/findings-text';
import { Message, SeverityIcon, Switch } from '../kit';
import { AllowedLosses } from './allowed';
import { EarlierFindings, NewFindings } from './finding-lists';
import { RowCounts } from './row-counts';
import { SaveActions } from './save-actions';
import { Section } from './section';
import type { Session } from './session';
import { changeSetup, useSetup } from './store';

function Migrations({ report }: { report: RehearsalReport }): ReactNode {
  return (
    <Section title="Migrations" aside={`${settingsText(report)}. ${platformText(report.platform)}`}>
      <table className="table compare-list">
        <tbody>
          {report.migrations.map(({ name, status, reason }, at) => (
            <tr key={at}>
              <td>
                <span
                  className="tag"
                  data-change={{ ran: 'added', failed: 'removed', 'not-run': 'removed' }[status as string]}
                >
                  {STATUS_WORDS[status]}
                </span>
              </td>
              <th scope="row" className="mono">
                {name}
              </th>
              <td className="muted">{reason}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

function Structure({ report }: Session): ReactNode {
  return (
    <Section title="Structure">
      {report.schemaChanges.length === 0 && <p className="muted">No change.</p>}
      <table className="table compare-list">
        <tbody>
          {report.schemaChanges.map((change, at) => (
            <tr key={at}>
              <td>
                <span className="tag" data-change={change.change}>
                  {change.change}
                </span>
              </td>
              <th scope="row">{changeSubject(change)}</th>
              <td className="mono muted">{change.detail}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}

function NotChecked({ database, report }: Session): ReactNode {
  const { checkAll } = useSetup(database.id);
  if (report.unchecked.length === 0 && !checkAll) return null;
  return (
    <Section title="Not checked">
      <ul className="compare-remarks muted">
        {uncheckedSentences(report.unchecked).map(({ places, reason }) => (
          <li key={reason}>{places.length > 0 ? `${places.join(', ')}: ${reason}` : reason}</li>
        ))}
      </ul>
      {(checkAll || report.unchecked.some(({ reason }) => reason.includes('--check-all'))) && (
        <Switch
          label="Check unchanged rows too"
          checked={checkAll}
          onChange={(isOn) => changeSetup(database.id, { checkAll: isOn })}
        />
      )}
    </Section>
  );
}

/** The report, and the switch with it, is gone while the comparison runs again. */
let wasToggled = false;

function StrictSwitch({ database }: Session): ReactNode {
  const [takesFocus] = useState(() => wasToggled && document.activeElement === document.body);
  useEffect(() => void (wasToggled = false), []);
  const { strict = false } = useSetup(database.id);
  return (
    <Switch
      label="Strict"
      title="Make every loss an error, also one that may be intended"
      checked={strict}
      autoFocus={takesFocus}
      onChange={(isOn) => {
        wasToggled = true;
        changeSetup(database.id, { strict: isOn });
      }}
    />
  );
}

export function ReportView({ session }: { session: Session }): ReactNode {
  const { report } = session;
  const tone = toneOf(report);
  const remarks = [...(isRehearsal(report) && report.verdict ? [report.verdict.message] : []), ...report.notes];
  return (
    <div className="scroll compare" role="region" aria-label="Comparison" tabIndex={0}>
      <div className="document">
        <header>
          <div className="compare-verdict" data-tone={tone}>
            {tone === 'good' ? <CircleCheck /> : <SeverityIcon severity={tone} />}
            <strong role="status">{verdictOf(report)}</strong>
            <span className="muted">{versionsOf(report)}</span>
            <span className="compare-actions">
              <StrictSwitch {...session} />
              <SaveActions {...session} />
            </span>
          </div>
          <ul className="compare-remarks">
            {remarks.map((remark) => (
              <li key={remark}>
                <Message text={remark} />
              </li>
            ))}
          </ul>
        </header>
        <NewFindings {...session} />
        <AllowedLosses {...session} />
        {isRehearsal(report) && <Migrations report={report} />}
        <Structure {...session} />
        <RowCounts {...session} />
        <EarlierFindings title="Mended" list={report.mended} side="before" session={session} />
        <EarlierFindings title="There before" list={report.existing} side="after" session={session} />
        <NotChecked {...session} />
      </div>
    </div>
  );
}
