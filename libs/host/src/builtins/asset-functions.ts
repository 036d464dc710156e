import { hashedAddressOf, splitAssetPath } from '@samovar/release';
import { percentEncode } from '../response/headers';
import { HttpFunctions } from './http-functions';

/**
 * The addresses of static files.
 * @application AssetApplication
 */
export class AssetFunctions extends HttpFunctions {
  /**
   * The address of a static file with a hash of its content, which browsers may keep for ever:
   * `asset('/site.css')`. A path that is not a literal, and names no file, is given back without a hash.
   * @yields
   */
  asset(path: string): string {
    const { request, releaseContext } = this.exchange;
    const [file, rest] = splitAssetPath(this.scanned(path));
    const hash = releaseContext.contents.asset(file)?.hash;
    const address = hash ? hashedAddressOf(file, hash) : file;
    return request.getContextPath() + address.replace(/[^\w./~@+-]+/g, percentEncode) + rest;
  }
}
