import { type Budget, nextPosition, previousPosition } from '@samovar/runtime';
import type { Inner, Instruction, Regex } from './compile';
import { Visits } from './visits';

const FAILED = -1;
const ANYWHERE = -1;
const FRAME_SIZE = 3;
const MAX_VISIT_BYTES = 16 * 1024 * 1024;

/** A search that backtracks more than this, plus once per character, starts to remember its visits. */
const FREE_BACKTRACKS = 1000;

/**
 * Searches one text by backtracking, as Java does. JavaScript's own engine cannot be interrupted
 * and lacks some of Java's constructs; this one pays the render's budget for every step.
 */
export class Matcher {
  private readonly registers: number[];
  /** Frames of three: an instruction and the positions left to try there, or a register (negated) and its old value. */
  private readonly stack: number[] = [];
  private visits: Visits | undefined;
  private backtracksLeft: number;
  private previousEnd = 0;
  private searchFrom = 0;

  constructor(
    readonly regex: Regex,
    readonly text: string,
    private readonly budget: Budget,
  ) {
    budget.tick(regex.code.length);
    this.registers = new Array<number>(regex.registerCount).fill(-1);
    this.backtracksLeft = FREE_BACKTRACKS + text.length;
  }

  /** Where the last match began. */
  get start(): number {
    return this.registers[0]!;
  }

  get end(): number {
    return this.registers[1]!;
  }

  /** What a group took in the last match; empty if it took no part. */
  group(index: number): string {
    const start = this.registers[2 * index]!;
    return start < 0 ? '' : this.text.slice(start, this.registers[2 * index + 1]);
  }

  matchesWhole(): boolean {
    return this.run(0, 0, this.text.length) !== FAILED;
  }

  /** Moves to the next match, if there is one. */
  find(): boolean {
    const { text, registers } = this;
    this.budget.charge(registers.length + this.regex.forkCount);
    registers.fill(-1);
    for (let start = this.searchFrom; start <= text.length; start = nextPosition(text, start)) {
      const end = this.run(0, start, ANYWHERE);
      if (end === FAILED) continue;
      registers[0] = start;
      registers[1] = this.previousEnd = end;
      this.searchFrom = end === start ? nextPosition(text, end) : end;
      this.visits?.forget(end);
      return true;
    }
    return false;
  }

  /** Gives the end of a match of the code from `entry` at `start`. A failure leaves the registers as they were. */
  private run(entry: number, start: number, requiredEnd: number): number {
    const { stack, registers, text, budget } = this;
    const { code } = this.regex;
    const base = stack.length;
    // An inner match may succeed and still be needed again, so only the outermost remembers visits.
    const outermost = entry === 0;
    let at = entry;
    let position = start;
    for (;;) {
      budget.tick();
      const instruction = code[at++]!;
      switch (instruction.op) {
        case 'char':
          position = this.character(instruction, position);
          break;
        case 'run':
          position = this.greedyRun(instruction, at, position, outermost ? this.visits : undefined);
          break;
        case 'split':
          if (outermost && this.visits?.add(instruction.fork, position) === false) {
            position = FAILED;
          } else {
            this.push(instruction.lazy ? at : instruction.other, position, position);
            if (instruction.lazy) at = instruction.other;
          }
          break;
        case 'jump':
          at = instruction.target;
          break;
        case 'mark':
          this.assign(instruction.register, position);
          break;
        case 'exitIfEmpty':
          if (registers[instruction.register] === position) at = instruction.target;
          break;
        case 'capture':
          this.assign(2 * instruction.group, registers[instruction.register]!);
          this.assign(2 * instruction.group + 1, position);
          break;
        case 'reference':
          position = this.reference(instruction, position);
          break;
        case 'anchor':
          if (!instruction.test(text, position)) position = FAILED;
          break;
        case 'previousEnd':
          if (position !== this.previousEnd) position = FAILED;
          break;
        case 'inner':
          position = this.inner(instruction, at, position);
          at = instruction.next;
          break;
        case 'accept':
          if (requiredEnd === ANYWHERE || position === requiredEnd) {
            stack.length = base;
            return position;
          }
          position = FAILED;
      }

      while (position === FAILED) {
        if (stack.length === base) return FAILED;
        const lowest = stack.pop()!;
        const value = stack.pop()!;
        at = stack.pop()!;
        if (at < 0) {
          registers[-at] = value;
          continue;
        }
        position = value;
        if (position > lowest) stack.push(at, previousPosition(text, position), lowest);
        if (--this.backtracksLeft === 0) this.startRemembering();
      }
    }
  }

  private character({ set }: Extract<Instruction, { set: unknown }>, position: number): number {
    if (position >= this.text.length) return FAILED;
    const code = this.text.codePointAt(position)!;
    return set(code) ? position + (code > 0xffff ? 2 : 1) : FAILED;
  }

  private greedyRun(run: Instruction & { op: 'run' }, next: number, start: number, visits?: Visits): number {
    if (visits?.add(run.fork, start) === false) return FAILED;
    let position = start;
    for (let count = 0; count < run.max; count++) {
      this.budget.tick();
      const after = this.character(run, position);
      if (after === FAILED) break;
      // With no limit, passing a position is the same as starting there.
      if (run.max === Infinity && visits?.add(run.fork, after) === false) break;
      position = after;
    }
    if (position > start) this.push(next, previousPosition(this.text, position), start);
    return position;
  }

  private reference({ group, fold }: Instruction & { op: 'reference' }, position: number): number {
    if (this.registers[2 * group]! < 0) return FAILED;
    const expected = this.group(group);
    if (position + expected.length > this.text.length) return FAILED;
    for (let index = 0; index < expected.length; index++) {
      this.budget.tick();
      if (fold(expected.charCodeAt(index)) !== fold(this.text.charCodeAt(position + index))) return FAILED;
    }
    return position + expected.length;
  }

  private inner({ kind, negated, lengths }: Inner, entry: number, position: number): number {
    const { registers } = this;
    const before = registers.slice();
    this.budget.charge(before.length);
    let end = kind === 'behind' ? FAILED : this.run(entry, position, ANYWHERE);
    if (kind === 'behind') {
      const earliest = Math.max(0, position - lengths[1]);
      for (let start = position - lengths[0]; start >= earliest && end === FAILED; start--) {
        end = this.run(entry, start, position);
      }
    }
    // A successful inner match drops its frames, so what it captured needs new ones to be undone by.
    for (let register = 2; register < before.length; register++) {
      if (registers[register] !== before[register]) this.push(-register, before[register]!, 0);
    }
    if (kind === 'atomic') return end;
    return (end === FAILED) === negated ? position : FAILED;
  }

  private assign(register: number, value: number): void {
    this.push(-register, this.registers[register]!, 0);
    this.registers[register] = value;
  }

  private push(first: number, second: number, third: number): void {
    this.budget.allowCollection(this.stack.length / FRAME_SIZE);
    this.stack.push(first, second, third);
  }

  private startRemembering(): void {
    const { forkCount } = this.regex;
    const bytes = Visits.bytesFor(forkCount, this.text.length);
    if (bytes === 0 || bytes > MAX_VISIT_BYTES) return;
    this.budget.charge(bytes);
    this.visits = new Visits(forkCount, this.text.length);
  }
}
