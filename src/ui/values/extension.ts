import { lazy } from 'react';
import type { Extension } from '../extensions/types';

export default {
  slots: {
    cellFormats: lazy(() => import('./cell-formats')),
    columnMenu: lazy(() => import('./meaning-menu')),
    valueViewer: lazy(() => import('./value-viewer')),
  },
} satisfies Extension;
