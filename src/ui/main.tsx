import './kit';
import { createRoot } from 'react-dom/client';
import { App } from './shell/app';
import { warmUp } from './shell/warm-up';
import { startBackgroundWork } from './state/background';

void warmUp();
startBackgroundWork();
createRoot(document.getElementById('root')!).render(<App />);
