import './tokens.css';
import './base.css';
import './controls.css';
import './overlays.css';
import './states.css';

export * from './button';
export * from './code-block';
export * from './dialog';
export * from './fields';
export * from './menu';
export * from './message';
export * from './move-focus';
export * from './shortcuts';
export * from './split';
export * from './states';
export * from './toast';
export * from './transfer';
export * from './use-task';
