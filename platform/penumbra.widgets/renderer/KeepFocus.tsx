import { Component, type ComponentPropsWithoutRef, createRef, type ReactNode } from 'react';

/**
 * A `div` that keeps the keyboard focus when the focused element inside it is removed. The focus then moves to the
 * element marked `data-autofocus`. It is a class, because only a class component can look at the page just before an
 * update.
 */
export class KeepFocus extends Component<ComponentPropsWithoutRef<'div'>> {
  private readonly root = createRef<HTMLDivElement>();

  focus(selector: string): void {
    this.root.current?.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
  }

  override getSnapshotBeforeUpdate(): boolean {
    return Boolean(this.root.current?.contains(this.root.current.ownerDocument.activeElement));
  }

  override componentDidUpdate(_props: unknown, _state: unknown, hadFocus: boolean): void {
    const page = this.root.current?.ownerDocument;
    if (hadFocus && page?.activeElement === page?.body) this.focus('[data-autofocus]');
  }

  override render(): ReactNode {
    return <div {...this.props} ref={this.root} />;
  }
}
