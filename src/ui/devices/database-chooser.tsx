import { Database, RefreshCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../core/errors';
import { baseName } from '../../core/files/input-file';
import type { AppAddress, Source } from '../../core/server-api';
import { formatSize } from '../../core/values/byte-text';
import { Empty, IconButton, Notice, Switch, useTask } from '../kit';
import { Answer, Choice, Chooser } from './chooser';
import { openIdOf, openSource } from './open-sources';
import { server } from './server';
import { setWatch, useServed } from './store';

function detailOf({ size, location }: Source): string {
  const folder = location.slice(0, Math.max(0, location.lastIndexOf('/')));
  return folder ? `${formatSize(size)} in ${folder}` : formatSize(size);
}

function Databases({ address }: { address: AppAddress }): ReactNode {
  const watch = useServed((state) => state.watch);
  const task = useTask((signal) => server.databases(address, signal), []);
  const [pulling, setPulling] = useState<Source>();
  const [failure, setFailure] = useState<unknown>();

  function open(source: Source): void {
    if (pulling) return;
    setPulling(source);
    setFailure(undefined);
    openSource(source)
      .catch(setFailure)
      .finally(() => setPulling(undefined));
  }

  const tools = (
    <>
      <Switch label="Watch" checked={watch} onChange={setWatch} />
      <IconButton icon={RefreshCw} label="Search the app again" onClick={task.retry} />
    </>
  );
  return (
    <Chooser title="Databases" tools={tools}>
      {failure !== undefined && <Notice severity="error">{messageOf(failure)}</Notice>}
      <Answer task={task} waiting={`Searching ${address.app}…`} failure="No database can be pulled">
        {({ sources, notes }) => (
          <>
            <ul>
              {sources.map((source) => (
                <Choice
                  key={source.id}
                  icon={Database}
                  name={baseName(source.location)}
                  detail={detailOf(source)}
                  title={source.location}
                  tag={source === pulling ? 'pulling…' : openIdOf(source) && 'open'}
                  busy={source === pulling}
                  onClick={() => open(source)}
                />
              ))}
            </ul>
            {notes.map((note) => (
              <p key={note} className="devices-note muted">
                {note}
              </p>
            ))}
          </>
        )}
      </Answer>
    </Chooser>
  );
}

export function DatabaseChooser({ address }: { address?: AppAddress }): ReactNode {
  if (address) return <Databases address={address} />;
  return (
    <Chooser title="Databases">
      <Empty title="Choose an app" />
    </Chooser>
  );
}
