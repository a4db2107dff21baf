/** A database as a function from page number to bytes. The WAL, a journal, a cipher and edits each wrap one. */
export interface PageSource {
  readonly pageSize: number;
  readonly pageCount: number;
  /**
   * Pages count from 1. The result is shared and stays valid, so it must not be changed.
   * A page that a cut-short or tampered file cannot give throws a RowlensError with the code `damaged`.
   */
  page(number: number): Uint8Array;
}
