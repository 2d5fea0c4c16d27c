/** Resolves when a `<script>` or a `<link>` has loaded, or has failed to load. */
export function whenLoaded(element: Element): Promise<unknown> {
  return new Promise((resolve) => ['load', 'error'].forEach((type) => element.addEventListener(type, resolve)));
}
