import { savedStore } from '../state/saved';

export const THEMES = [
  { id: 'system', title: 'Same as the system' },
  { id: 'light', title: 'Light' },
  { id: 'dark', title: 'Dark' },
] as const;

type Theme = (typeof THEMES)[number]['id'];

export const useSettings = savedStore<{ theme: Theme }>('settings', {
  version: 1,
  initial: { theme: 'system' },
  read(stored) {
    const theme = THEMES.find(({ id }) => id === (stored as { theme?: unknown }).theme);
    return theme && { theme: theme.id };
  },
});

export const setTheme = (theme: Theme): void => useSettings.setState({ theme });

function applyTheme(): void {
  document.documentElement.dataset.theme = useSettings.getState().theme;
}

useSettings.subscribe(applyTheme);
applyTheme();
