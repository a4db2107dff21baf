import { TextSearch } from 'lucide-react';
import { lazy } from 'react';
import type { Extension } from '../extensions/types';
import { searchFor } from './store';

export default {
  panels: [
    {
      id: 'search',
      title: 'Search',
      icon: TextSearch,
      order: 55,
      scope: 'database',
      keepAlive: true,
      component: lazy(() => import('./search-panel')),
    },
  ],
  slots: { cellMenu: lazy(() => import('./cell-item')) },
  commands: ({ database }) =>
    database
      ? [
          {
            id: 'panel-search',
            title: 'Search every table',
            icon: TextSearch,
            shortcut: 'Mod+Shift+F',
            run: () => searchFor({}),
          },
        ]
      : [],
} satisfies Extension;
