import { formatCount } from '../../core/format.ts';
import { viewOf } from '../buffers.ts';
import { Scanner } from '../scanner.ts';

/** The numbers of a Gmsh file, read alike from its text and its binary form. */
export class GmshStream extends Scanner {
  binary = false;
  littleEndian = true;
  /** Bytes in a size_t. */
  sizeBytes = 8;
  private readonly view = viewOf(this.bytes);

  int(what: string): number {
    if (!this.binary) return this.integer(what);
    return this.view.getInt32(this.take(4, what), this.littleEndian);
  }

  size(what: string): number {
    if (!this.binary || this.sizeBytes === 4) return this.int(what);
    const at = this.take(8, what);
    const first = this.view.getUint32(at, this.littleEndian);
    const second = this.view.getUint32(at + 4, this.littleEndian);
    return this.littleEndian ? first + 2 ** 32 * second : second + 2 ** 32 * first;
  }

  real(what: string): number {
    if (!this.binary) return this.number(what);
    return this.view.getFloat64(this.take(8, what), this.littleEndian);
  }

  sizeCount(things: string, limit: number): number {
    return this.checkCount(this.size(`the number of ${things}`), things, limit);
  }

  /** Binary data start right after the line that announces them. */
  beginData(): void {
    if (this.binary) this.skipLine();
  }

  override place(): string {
    return this.binary ? `byte ${formatCount(this.at)}` : super.place();
  }

  private take(length: number, what: string): number {
    if (this.at + length > this.bytes.length) {
      throw this.fault(`the file is cut off where ${what} should be.`);
    }
    this.reportProgress();
    return (this.at += length) - length;
  }
}
