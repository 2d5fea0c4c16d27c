import { type AnyElement, type ConfigurationElement, log, messages } from 'penumbra-rcp';
import { Component, type ComponentType, createElement, lazy, type ReactNode, Suspense } from 'react';

interface Props {
  readonly page: ConfigurationElement<AnyElement>;
}

/** A bundle's own component. Its code is loaded when it is first shown, and its failure leaves the other fields alone. */
export class Page extends Component<Props, { hasFailed: boolean }> {
  override state = { hasFailed: false };
  private readonly content = lazy(async () => ({
    default: (await this.props.page.loadClass('class')) as ComponentType,
  }));

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    const { contributor, attributes } = this.props.page;
    log.error(`The page ${attributes.id} of ${contributor} failed`, error);
  }

  override render(): ReactNode {
    if (this.state.hasFailed) {
      return (
        <p role="alert" className="pn-error">
          {messages.get('pageFailed')}
        </p>
      );
    }
    return (
      <div className="preferences-page" data-styles={this.props.page.contributor}>
        <Suspense>{createElement(this.content)}</Suspense>
      </div>
    );
  }
}
