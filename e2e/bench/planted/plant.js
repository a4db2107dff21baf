/** These count their steps by position, so one that is left out keeps its place and sends nothing. */
const LISTS = ['drizzle', 'grdb'];

export const keyOf = (sql, { file, line }) => `${file}:${line} ${sql}`;

/** Gives what `use` makes of the declared database while it has the fault. */
export async function withFault(declared, { step, statements, rewritten, isUnregistered }, use) {
  const keys = new Set(statements.map(({ sql, place }) => keyOf(sql, place)));
  const faulty = (run) => (connection) =>
    run({
      report: (finding) => connection.report(finding),
      noteCondition: (operands) => connection.noteCondition?.(operands),
      giveUp: (place, reason) => connection.giveUp(place, reason),
      run(sql, place, parameters) {
        if (!keys.has(keyOf(sql, place))) return connection.run(sql, place, parameters);
        return rewritten ? connection.run(rewritten, place, parameters) : { columns: [], rows: [] };
      },
    });
  // A ladder's one call for several versions is a step of its own, which passes through the faulty one.
  const passesThrough = (other) =>
    other && !declared.steps.includes(other) && other.from <= step.from && other.to >= step.to;
  async function plan(upgrade) {
    const { migrations, ...rest } = await declared.plan(upgrade);
    const planted = (each) => ({ ...each, step: { ...each.step, run: faulty(each.step.run) } });
    return { ...rest, migrations: migrations.map((each) => (passesThrough(each.step) ? planted(each) : each)) };
  }
  const isGone = isUnregistered && !LISTS.includes(declared.framework);
  const { run } = step;
  // In place, since a plan knows its steps by identity.
  step.run = isUnregistered ? () => {} : faulty(run.bind(step));
  try {
    return await use({ ...declared, plan, steps: declared.steps.filter((other) => !isGone || other !== step) });
  } finally {
    step.run = run;
  }
}
