import type { Piece } from './code';

export declare class FormatFunctions {
  count(value: number): string;
  plural(value: number, noun: string): string;
  percentage(part: number, whole: number): string;
  duration(millis: number): string;
  bytes(bytes: number): string;
  ago(time: number): string;
  isoTime(time: number): string;
  /** An error's message as a sentence. One that begins with a place or a name keeps its letter case. */
  sentence(message: string): string;
  /** Links each Tea frame to its line. */
  linkStack(stack: string): Piece[];
}
