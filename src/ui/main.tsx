import './kit';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app';
import { rehearse } from './shell/rehearsal';
import { startBackgroundWork } from './state/background';

void rehearse();
startBackgroundWork();
createRoot(document.getElementById('root')!).render(<App />);
