const NEWLINE = 0x0a;
/** A status of three digits, and the CRs of a terminal. */
const LONGEST_STATUS = 8;

/**
 * Splits what `adb exec-out` prints into the outputs of several commands. It has no exit status and mixes errors into
 * the data, so each output is closed by a line of its own: a random marker, then the command's status.
 */
export class AnswerReader {
  /** One for each output that has been closed, as printed. */
  readonly statuses: string[] = [];
  private held: Buffer = Buffer.alloc(0);

  constructor(
    private readonly marker: string,
    private readonly onOutput: (index: number, bytes: Buffer) => void,
  ) {}

  push(chunk: Buffer): void {
    this.held = Buffer.concat([this.held, chunk]);
    for (;;) {
      const start = this.held.indexOf(this.marker);
      // The last bytes may be the beginning of a marker.
      this.release(start === -1 ? this.held.length - this.marker.length : start);
      if (start === -1) return;
      const end = this.held.subarray(0, this.marker.length + LONGEST_STATUS).indexOf(NEWLINE);
      if (end !== -1) {
        this.statuses.push(this.held.toString('latin1', this.marker.length, end));
        this.held = this.held.subarray(end + 1);
      } else if (this.held.length < this.marker.length + LONGEST_STATUS) return;
      else this.release(this.marker.length);
    }
  }

  end(): void {
    this.release(this.held.length);
  }

  private release(length: number): void {
    if (length <= 0) return;
    this.onOutput(this.statuses.length, this.held.subarray(0, length));
    this.held = this.held.subarray(length);
  }
}
