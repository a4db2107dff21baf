import type { App, Device } from '../../core/server-api';
import type { Container } from './container';

/** How the platforms' tools are run. */
export interface Access {
  env: NodeJS.ProcessEnv;
  /** How many milliseconds a tool may stay silent. */
  patience: number;
  note(message: string): void;
}

export interface AppTarget {
  device: Device;
  app: string;
  user?: number;
  /** App Groups to search besides those that the device names. */
  groups?: string[];
}

/** One tool's way to its devices. */
export interface Driver {
  devices(access: Access): Promise<Device[]>;
  apps(access: Access, device: Device, user?: number): Promise<App[]>;
  containers(access: Access, target: AppTarget): Promise<Container[]>;
  stop(access: Access, target: AppTarget): Promise<void>;
}
