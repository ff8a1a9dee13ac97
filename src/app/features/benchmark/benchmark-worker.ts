import { messageOf } from '../../../core/errors.ts';
import type { Size, Update } from './figures.ts';
import { Measurement } from './measure.ts';

export type Message = Update | { readonly finished: true } | { readonly failure: string };

function send(message: Message): void {
  self.postMessage(message);
}

self.onmessage = ({ data: size }: MessageEvent<Size>) => {
  new Measurement(size, send).run().then(
    () => send({ finished: true }),
    (error: unknown) => send({ failure: messageOf(error) }),
  );
};
