import { Fault, type TeaArray, type byte } from '@samovar/runtime';
import type { double, float, int, long } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

/**
 * Random values, unseeded. They can be predicted, so do not make secrets from them.
 * @application RandomApplication
 */
export class RandomFunctions extends BuiltIns {
  /** Any int, or one from 0 up to `bound`, which must be positive. */
  nextInt(bound?: int): int {
    if (bound !== undefined && bound <= 0) throw new Fault(`the bound must be positive, and is ${bound}`);
    return Math.floor(Math.random() * (bound ?? 2 ** 32)) | 0;
  }

  /** Any long. */
  nextLong(): long {
    return (BigInt(this.nextInt()) << 32n) | BigInt(this.nextInt() >>> 0);
  }

  /** A double from 0 up to 1. */
  nextDouble(): double {
    return Math.random();
  }

  /** A float from 0 up to 1. */
  nextFloat(): float {
    return this.nextInt(2 ** 24) / 2 ** 24;
  }

  /** True or false, equally often. */
  nextBoolean(): boolean {
    return Math.random() < 0.5;
  }

  /** A normally distributed value with mean 0 and standard deviation 1. */
  nextGaussian(): double {
    // The Box-Muller transform.
    return Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
  }

  /** Fills the array with random bytes. */
  nextBytes(bytes: TeaArray<byte>): void {
    this.budget.tick(bytes.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = this.nextInt() >> 24;
  }
}
