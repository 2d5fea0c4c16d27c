// A private library: plain JavaScript under a package name of its own, which imports nothing from the platform.

/** Accepts `<cache:region id="..." size="500"/>`. */
export class CacheHandler {
  validate({ name, tag, attributes, children, at }) {
    const { id, size } = attributes;
    if (name !== 'region') return [{ message: `<${tag}> is unknown. The only element is "region".`, at }];
    if (!id || !size) return [{ message: `<${tag}> needs both "id" and "size".`, at }];
    if (!/^[1-9]\d*$/.test(size.value))
      return [{ message: `"${size.value}" is not a number of entries.`, at: size.at }];
    return children.map((child) => ({ message: `<${tag}> cannot contain <${child.tag}>.`, at: child.at }));
  }
}
