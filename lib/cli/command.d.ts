// What each module in commands/ exports. The help text is made from it.

export interface Command {
  operands: string;
  summary: string;
  options: Record<string, Option>;
  /** Whatever follows the first operand belongs to the user's program, options too. */
  passesArguments?: boolean;
  /** The addon reads and writes by itself, which it cannot once Node has opened the streams. */
  ownsStreams?: boolean;
  /** Ends badly by throwing a `Failure` or by setting `process.exitCode`. */
  run(operands: string[], flags: Flags): Promise<void> | void;
}

export interface Option {
  description: string;
  short?: string;
  /** What the help calls its value. Without one, the option is a switch. */
  value?: string;
  /** It may be given several times, and its flag is a list. */
  repeats?: boolean;
}

export type Flags = Record<string, string | string[] | boolean | undefined>;
