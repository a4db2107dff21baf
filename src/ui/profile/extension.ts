import { lazy } from 'react';
import type { Extension } from '../extensions/types';

export default { slots: { columnMenu: lazy(() => import('./profile-item')) } } satisfies Extension;
