import type { Reader } from './reader';

export interface IntegrityMessage {
  about: 'structure' | 'constraint';
  text: string;
}

export function integrityMessages(db: Pick<Reader, 'all'>): { messages: IntegrityMessage[] } {
  const texts = db.all('PRAGMA quick_check').map(([text]) => String(text));
  const aboutOf = (text: string): IntegrityMessage['about'] => (/ value in /.test(text) ? 'constraint' : 'structure');
  return { messages: texts.filter((text) => text !== 'ok').map((text) => ({ about: aboutOf(text), text })) };
}
