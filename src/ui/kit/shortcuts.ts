const isApple = /Mac|iPhone|iPad/.test(navigator.platform);

const APPLE_SIGNS: Record<string, string> = { Mod: '⌘', Alt: '⌥', Shift: '⇧' };
const KEY_SIGNS: Record<string, string> = { ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓' };

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** A shortcut is written as `Mod+Shift+K`, where Mod is ⌘ on Apple's systems and Ctrl elsewhere. */
export function isShortcut(event: KeyPress, shortcut: string): boolean {
  const parts = shortcut.split('+');
  const key = parts.at(-1) ?? '';
  // Which signs need Shift depends on the keyboard's layout.
  const isSign = /^[^a-z ]$/i.test(key);
  return (
    event.key.toLowerCase() === key.toLowerCase() &&
    (isApple ? event.metaKey : event.ctrlKey) === parts.includes('Mod') &&
    event.altKey === parts.includes('Alt') &&
    (isSign || event.shiftKey === parts.includes('Shift'))
  );
}

export function shortcutText(shortcut: string): string {
  const signs = isApple ? { ...KEY_SIGNS, ...APPLE_SIGNS } : { ...KEY_SIGNS, Mod: 'Ctrl' };
  return shortcut
    .split('+')
    .map((part) => (signs as Record<string, string>)[part] ?? part)
    .join(isApple ? '' : '+');
}
