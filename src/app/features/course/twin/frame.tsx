import { type Remote, windowEndpoint, wrap } from 'comlink';
import { type ReactNode, useEffect, useRef } from 'react';
import { TWIN_READY, type TwinApi } from './protocol.ts';

/** Boxed, since a remote object would pass for a function or a promise. */
export interface Twin {
  readonly api: Remote<TwinApi>;
}

/** A second stage, which is only looked at. `onReady` must keep its identity. */
export function TwinFrame({ onReady }: { onReady(twin: Twin): void }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  useEffect(() => {
    function onMessage({ source, data }: MessageEvent): void {
      const inner = frame.current?.contentWindow;
      if (inner && source === inner && data === TWIN_READY) {
        onReady({ api: wrap<TwinApi>(windowEndpoint(inner)) });
      }
    }
    addEventListener('message', onMessage);
    return () => removeEventListener('message', onMessage);
  }, [onReady]);
  const backend = new URLSearchParams(location.search).get('backend');
  const query = `?embed&twin${backend ? `&${new URLSearchParams({ backend })}` : ''}`;
  return <iframe ref={frame} className="twin" title="Second scene" src={query} inert />;
}
