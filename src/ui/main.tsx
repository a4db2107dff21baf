import './kit';
import { createRoot } from 'react-dom/client';
import { warmUp } from './bridge/pool';
import { App } from './shell/app';

warmUp();
createRoot(document.getElementById('root')!).render(<App />);
