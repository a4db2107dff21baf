import { GitCompareArrows } from 'lucide-react';
import { lazy } from 'react';
import type { Extension } from '../extensions/types';

export default {
  panels: [
    {
      id: 'compare',
      title: 'Compare',
      icon: GitCompareArrows,
      order: 90,
      scope: 'database',
      keepAlive: true,
      component: lazy(() => import('./compare-panel')),
    },
  ],
} satisfies Extension;
