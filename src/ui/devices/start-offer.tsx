import { Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../kit';
import { showPanel } from '../state';
import './devices.css';

export default function StartOffer(): ReactNode {
  return (
    <section className="devices-offer">
      <div>
        <h3>From a running app</h3>
        <p className="muted">Pull a database from a phone, an emulator or a simulator, and watch it change.</p>
      </div>
      <Button icon={Smartphone} onClick={() => showPanel('devices')}>
        Choose a device
      </Button>
    </section>
  );
}
