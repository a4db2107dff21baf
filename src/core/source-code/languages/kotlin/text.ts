/**
 * The grammar wants a line end after a class's last member, and loses the rest of the file at `{ val a = 1 }`. It takes
 * a CR for one, while lines are counted by LF, and the text has no CR of its own by now.
 */
const withLineEnds = (text: string): string => text.replace(/(?<!')\}|\}(?!')/g, '\r}');

/** It takes the body after `class A(…) : B by b` for a lambda that is given to `b`, unless another supertype follows. */
const withClosedDelegates = (text: string): string =>
  text.replace(/\)\s{0,40}:\s{0,40}[\w.<>?, ]{1,200} by \w+(?= ?\{)/g, '$&, Any');

/** It knows no empty array in an annotation, and misreads what follows one. */
const withoutEmptyArrays = (text: string): string =>
  text.replace(/^[ \t]*@[\w.]+\([^"]*?\)/gm, (annotation) => annotation.replace(/\[ *\]/g, 'arrayOf()'));

export const prepare = (text: string): string => withLineEnds(withClosedDelegates(withoutEmptyArrays(text)));

/** As it was written. */
export const textOf = ({ text }: { text: string }): string => text.replaceAll('\r', '');

export const identifierOf = (node?: { text: string } | null): string => node?.text.replaceAll('`', '') ?? '';
