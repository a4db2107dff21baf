import './kit';
import { createRoot } from 'react-dom/client';
import { warmUp } from './bridge/pool';
import { App } from './shell/app';
import { startBackgroundWork } from './state/background';

warmUp();
startBackgroundWork();
createRoot(document.getElementById('root')!).render(<App />);
