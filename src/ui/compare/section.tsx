import type { ReactNode } from 'react';

export function Section({ title, aside, children }: { title: string; aside?: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title}>
      <h2>
        {title} {aside && <span className="compare-aside">{aside}</span>}
      </h2>
      {children}
    </section>
  );
}
