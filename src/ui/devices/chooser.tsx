import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Failed, Loading, moveFocus, Spinner, type Task } from '../kit';

interface ChooserProps {
  title: string;
  tools?: ReactNode;
  children: ReactNode;
}

/** One of the panel's three columns. */
export function Chooser({ title, tools, children }: ChooserProps): ReactNode {
  return (
    <section
      className="stack devices-column"
      aria-label={title}
      onKeyDown={moveFocus('[type=search], .devices-choice')}
    >
      <div className="toolbar">
        <h2>{title}</h2>
        <span className="spacer" />
        {tools}
      </div>
      <div className="scroll stack">{children}</div>
    </section>
  );
}

interface AnswerProps<Value> {
  task: Task<Value>;
  waiting: string;
  failure: string;
  children(value: Value): ReactNode;
}

export function Answer<Value>({ task, waiting, failure, children }: AnswerProps<Value>): ReactNode {
  if (task.loading) return <Loading>{waiting}</Loading>;
  if (task.value === undefined) return <Failed title={failure} error={task.error} onRetry={task.retry} />;
  return children(task.value);
}

interface ChoiceProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  name: string;
  detail?: string;
  tag?: string;
  chosen?: boolean;
  busy?: boolean;
}

export function Choice({ icon: Icon, name, detail, tag, chosen, busy, ...rest }: ChoiceProps): ReactNode {
  return (
    <li>
      <button className="devices-choice" aria-current={chosen} aria-busy={busy} {...rest}>
        {busy ? <Spinner /> : <Icon />}
        <span className="devices-choice-text">
          <span className="truncate">{name}</span>
          {detail && <span className="truncate muted">{detail}</span>}
        </span>
        {tag && <span className="tag">{tag}</span>}
      </button>
    </li>
  );
}
