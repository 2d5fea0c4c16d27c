/** Applies what a product says to what the bundles contribute, before any host's registry hears of it. */
import { PREFERENCES_POINT } from '../host/preferences';
import { WORKBENCH } from '../protocol';
import type { Contribution, ElementData } from '../protocol/contribution';
import {
  DEVELOPER_COMMANDS,
  DEVELOPER_TOOLS_PREFERENCE,
  LANGUAGES_POINT,
  LOCALE_PREFERENCE,
} from '../protocol/product';
import { faultOfDefault } from './analysis/preferences';
import { toLocale } from './locale';
import type { Analysis, ResolvedBundle } from './model';
import { type Customisation, findCustomisation, NO_CUSTOMISATION } from './product';
import { setEntry, type Settings } from './stores/settings';

/** The platform's bundles whose views, editors, commands and preferences are for the authors of plug-ins. */
const DEVELOPER_BUNDLES = ['console', 'log', 'pde', 'plugins', 'problems'].map((name) => `penumbra.${name}`);
const OVERVIEW = `perspective:${WORKBENCH}.overview`;
const DEVELOPMENT = `perspective:${WORKBENCH}.develop`;
/** The points whose elements can be hidden, or can refer to a hidden element. */
const POINTS = ['views', 'editors', 'perspectives', 'commands', 'menus'].map((name) => `${WORKBENCH}.${name}`);

export class Branding {
  product: Customisation;
  /**
   * What the product hides. A command is named by its id. Anything else is named by its kind and id, as in `view:ID`.
   */
  hidden: ReadonlySet<string>;
  private languages: readonly ElementData[] = [];

  /**
   * `launched` applies while the product's own bundle does not run, as in safe mode. `isForced` is the flag
   * --developer-tools, which also undoes an earlier choice to put the tools away.
   */
  constructor(
    private readonly preferences: Settings['preferences'],
    private readonly launched: Customisation = NO_CUSTOMISATION,
    private readonly isForced: boolean,
  ) {
    this.product = launched;
    if (isForced && !this.hasDeveloperTools) setEntry(preferences, DEVELOPER_TOOLS_PREFERENCE);
    this.hidden = new Set([...this.product.hidden, ...(this.hasDeveloperTools ? [] : DEVELOPER_COMMANDS)]);
  }

  get hasDeveloperTools(): boolean {
    const chosen = this.preferences.value[DEVELOPER_TOOLS_PREFERENCE];
    const text = String(chosen).trim().toLowerCase();
    return text === 'true' || (text !== 'false' && (this.isForced || this.product.developerTools));
  }

  /**
   * Whether failures have to be announced in another way, because the Problems view is hidden or the user has no
   * developer tools.
   */
  get hidesProblems(): boolean {
    return !this.hasDeveloperTools || this.hidden.has('view:penumbra.problems.view');
  }

  /** Must come before `applyTo`, after each change of the bundles or of the developer tools' preference. */
  follow(analysis: Analysis): void {
    const { resolved } = analysis;
    this.product = findCustomisation(analysis) ?? this.launched;
    this.languages = resolved.flatMap((one) => elementsAt(one, [LANGUAGES_POINT]));
    this.hidden = new Set([...this.product.hidden, ...(this.hasDeveloperTools ? [] : this.developerToolsIn(resolved))]);
  }

  /** Gives the same object if the product changes nothing in it. */
  applyTo(contribution: Contribution, bundle: string): Contribution {
    const changesPreferences = bundle === WORKBENCH || this.hidden.size + this.product.defaults.size > 0;
    const extensions = contribution.extensions.map((extension) => {
      const { point } = extension;
      if (point === PREFERENCES_POINT && changesPreferences)
        return { ...extension, elements: extension.elements.flatMap((one) => this.adaptPreference(one)) };
      if (this.hidden.size === 0 || !POINTS.includes(point)) return extension;
      return { ...extension, elements: this.withoutHidden(extension.elements) };
    });
    if (bundle === WORKBENCH) return { ...contribution, extensions, hidden: [...this.hidden] };
    return extensions.every((one, index) => one === contribution.extensions[index])
      ? contribution
      : { ...contribution, extensions };
  }

  /** A view that the product shows keeps the commands and the preferences of its bundle. */
  private developerToolsIn(resolved: readonly ResolvedBundle[]): string[] {
    const { shown, hidden } = this.product;
    const tools = resolved
      .filter(({ bundle }) => DEVELOPER_BUNDLES.includes(bundle.id))
      .flatMap((one) => {
        const names = elementsAt(one, [...POINTS, PREFERENCES_POINT]).flatMap((element) => nameOf(element) ?? []);
        const isKept = names.some((name) => shown.includes(name));
        return isKept ? names.filter((name) => name.startsWith('view:') && !shown.includes(name)) : names;
      });
    // The window needs some perspective to show.
    const hasOwnPerspective = resolved
      .flatMap((one) => elementsAt(one, [`${WORKBENCH}.perspectives`]))
      .some((element) => ![OVERVIEW, DEVELOPMENT, undefined, ...hidden].includes(nameOf(element)));
    return [...tools, ...DEVELOPER_COMMANDS, DEVELOPMENT, ...(hasOwnPerspective ? [OVERVIEW] : [])];
  }

  private withoutHidden(elements: readonly ElementData[]): ElementData[] {
    const isHidden = (name: string | undefined): boolean => name !== undefined && this.hidden.has(name);
    return elements
      .filter((element) => !isHidden(nameOf(element)) && !isHidden(element.attributes.command))
      .map((element) => ({ ...element, children: this.withoutHidden(element.children) }));
  }

  /** A preference that is hidden keeps its value, since code reads it. */
  private adaptPreference(declared: ElementData): ElementData | [] {
    const { id = '' } = declared.attributes;
    const isHidden = this.hidden.has(`preference:${id}`);
    if (declared.name !== 'preference') return isHidden ? [] : declared;
    const element = id === LOCALE_PREFERENCE ? this.withLanguages(declared) : declared;
    const attributes = { ...element.attributes };
    const value = this.product.defaults.get(id);
    if (value !== undefined && !faultOfDefault(element, value)) attributes.default = value;
    if (isHidden) attributes.hidden = 'true';
    if (id === DEVELOPER_TOOLS_PREFERENCE) {
      const { isForced } = this;
      attributes.default = String(isForced || this.product.developerTools);
      // This preference is shown only to a user who has turned the developer tools on or off against the product's
      // choice, or by the flag, so that they can undo that.
      attributes.hidden = String(this.product.developerTools === this.hasDeveloperTools && !isForced);
    }
    return { ...element, attributes };
  }

  private withLanguages(preference: ElementData): ElementData {
    const preset = this.product.defaults.get(LOCALE_PREFERENCE);
    const names = new Map(this.languages.map(({ attributes }) => [toLocale(attributes.locale), attributes.name!]));
    if (preset && toLocale(preset) && !names.has(preset)) names.set(preset, preset);
    const options = [...names].flatMap(([value, label]) =>
      value ? { ...preference, name: 'option', attributes: { value, label }, children: [] } : [],
    );
    return { ...preference, children: [...preference.children, ...options] };
  }
}

function elementsAt({ contribution }: ResolvedBundle, points: readonly string[]): ElementData[] {
  return contribution.extensions.flatMap((extension) => (points.includes(extension.point) ? extension.elements : []));
}

function nameOf({ name, attributes: { id } }: ElementData): string | undefined {
  return id && (name === 'command' ? id : `${name}:${id}`);
}
