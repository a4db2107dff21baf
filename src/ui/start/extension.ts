import { FlaskConical } from 'lucide-react';
import type { Extension } from '../extensions/types';
import { openSample } from './sample';

export default {
  commands: () => [{ id: 'open-sample', title: 'Open the sample', icon: FlaskConical, run: openSample }],
} satisfies Extension;
