import type { ReactNode } from 'react';

/** A titled table; nothing without rows. */
export function Listed({ title, headers, rows }: { title: string; headers: string[]; rows: ReactNode[][] }): ReactNode {
  if (rows.length === 0) return null;
  const used = headers.flatMap((_, position) => (rows.some((cells) => cells[position]) ? position : []));
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <table className="table structure-table">
        <thead>
          <tr>
            {used.map((position) => (
              <th key={position}>{headers[position]}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, number) => (
            <tr key={number}>
              {used.map((position) => (
                <td key={position}>{cells[position]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export const tags = (...names: (string | false | undefined)[]): ReactNode =>
  names.some(Boolean) && (
    <span className="structure-tags">
      {names.map(
        (name) =>
          name && (
            <span key={name} className="tag">
              {name}
            </span>
          ),
      )}
    </span>
  );
