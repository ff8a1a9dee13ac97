import { Component, type ReactNode, Suspense } from 'react';
import { messageOf } from '../../core/errors.ts';
import { Callout } from './text.tsx';

/** Hosts a feature's component: waits for a lazy one, and keeps its failure from the rest. */
export class Slot extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (fault === undefined) return <Suspense>{this.props.children}</Suspense>;
    return <Callout tone="error">This part could not be shown: {fault}</Callout>;
  }
}
