import { MonitorSmartphone, RefreshCw, Smartphone, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Device } from '../../core/server-api';
import { Empty, IconButton, useTask } from '../kit';
import { AppChooser } from './app-chooser';
import { Answer, Choice, Chooser } from './chooser';
import { DatabaseChooser } from './database-chooser';
import './devices.css';
import { server } from './server';

/** Outside the component, so that the panel is found as it was left. */
const useChosen = create<{ device?: string; user?: number; app?: string }>(() => ({}));

const STATES: Record<string, string> = { shutdown: 'shut down' };

function DeviceChoice({ device, chosen }: { device: Device; chosen: boolean }): ReactNode {
  const { id, name, kind, os, state, problem } = device;
  return (
    <Choice
      icon={kind === 'device' ? Smartphone : MonitorSmartphone}
      name={name}
      detail={device.platform === 'android' ? `Android ${name === id ? kind : id}` : `${os ?? 'iOS'} ${kind}`}
      title={id}
      tag={problem && (STATES[state] ?? state)}
      chosen={chosen}
      onClick={() => chosen || useChosen.setState({ device: id }, true)}
    />
  );
}

export default function DevicesPanel(): ReactNode {
  const chosen = useChosen();
  const task = useTask(server.devices, []);
  const devices = task.value?.devices ?? [];
  const ready = devices.filter(({ problem }) => !problem);
  const only = ready.length === 1 ? ready[0] : devices.length === 1 ? devices[0] : undefined;
  const device = devices.find(({ id }) => id === chosen.device) ?? only;
  // A choice made for a device that has gone says nothing about the one that took its place.
  const { user, app } = device?.id === chosen.device ? chosen : { user: undefined, app: undefined };
  const address =
    device && !device.problem && app ? { platform: device.platform, device: device.id, user, app } : undefined;

  return (
    <div className="devices">
      <Chooser
        title="Devices"
        tools={<IconButton icon={RefreshCw} label="Look for devices again" onClick={task.retry} />}
      >
        <Answer task={task} waiting="Looking for devices…" failure="No device can be reached">
          {({ problems }) => (
            <>
              <ul>
                {devices.map((one) => (
                  <DeviceChoice key={one.id} device={one} chosen={one === device} />
                ))}
              </ul>
              {devices.length === 0 && (
                <Empty icon={Unplug} title="No device is connected">
                  Start an emulator or a simulator, or plug in a phone, and look again.
                </Empty>
              )}
              {problems.map(({ message }) => (
                <p key={message} className="devices-note muted">
                  {message}
                </p>
              ))}
            </>
          )}
        </Answer>
      </Chooser>
      <AppChooser
        key={device?.id}
        device={device}
        user={user}
        app={app}
        onChange={(choice) => useChosen.setState({ device: device?.id, ...choice }, true)}
      />
      <DatabaseChooser key={JSON.stringify(address)} address={address} />
    </div>
  );
}
