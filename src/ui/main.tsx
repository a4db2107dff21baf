import './kit';
import { createRoot } from 'react-dom/client';
import { warmUp } from './bridge/pool';
import { warmGrid } from './grid/warm-up';
import { App } from './shell/app';
import { startBackgroundWork } from './state/background';

void warmUp().then((isIdle) => isIdle && warmGrid());
startBackgroundWork();
createRoot(document.getElementById('root')!).render(<App />);
