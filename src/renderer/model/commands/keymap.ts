import { assignKeys, type Claim, claimsOf, type Declaration, isLocal } from '../../../protocol/bindings';
import { firstStroke, isTyping, overlap } from '../../../protocol/keys';
import type { UserKeys } from '../../../protocol/shell';
import { groupBy } from '../../../util/group';
import { Cell, type Readable } from '../cell';
import { IS_MAC } from '../platform';
import type { Command } from './command';

const USER: Declaration = { name: 'key', contributor: 'keys.json', attributes: {} };

/** Which key runs which command, after the user's changes. */
export class Keymap {
  readonly changes: Readable<UserKeys>;
  private readonly chosen: Cell<UserKeys>;
  private claims: readonly Claim[] = [];
  /** If several bindings have the same key, the first whose condition holds wins. */
  private bindings: readonly Claim[] = [];
  private byCommand = new Map<string, Claim[]>();
  private readonly warned = new Set<string>();

  constructor(
    changes: UserKeys,
    private readonly warn: (message: string) => void,
  ) {
    this.changes = this.chosen = new Cell(changes);
  }

  update(commands: ReadonlyMap<string, Command>, declarations: readonly Declaration[]): void {
    const declared = claimsOf(declarations, IS_MAC).filter(({ command }) => commands.has(command));
    const reserved = new Set(declared.flatMap(({ command, standing }) => (standing === 'reserved' ? command : [])));
    const own = [...commands.values()].flatMap(({ id, label, key }): Claim[] => {
      if (!key || reserved.has(id)) return [];
      return [{ command: id, label, key, when: isTyping(key) ? 'view or editor' : undefined, standing: 'yielding' }];
    });
    this.claims = [...declared, ...own];

    const isNative = ({ command }: Claim): boolean => commands.get(command)?.native === true;
    const changes = new Map(Object.entries(this.changes.get()).filter(([id]) => commands.get(id)?.native !== true));
    const chosen = [...changes].flatMap(([command, key]) =>
      key && commands.has(command)
        ? this.conditionsOf(command).map((when) => ({ command, label: command, key, when, source: USER }))
        : [],
    );
    const rest = this.claims.filter((claim) => !isNative(claim) && !changes.has(claim.command));
    const { granted, refusals } = assignKeys([...this.claims.filter(isNative), ...chosen, ...rest], IS_MAC);
    for (const { message } of refusals.filter(({ source }) => source === USER)) {
      if (!this.warned.has(message)) this.warn(`A key in keys.json is ignored. ${message}`);
      this.warned.add(message);
    }
    const rank = ({ command, when }: Claim): number => (changes.has(command) ? 0 : 2) + (when ? 0 : 1);
    this.bindings = granted.toSorted((a, b) => rank(a) - rank(b));
    this.byCommand = groupBy(granted, ({ command }) => command);
  }

  /** The first stroke of every key. */
  get firstStrokes(): string[] {
    return [...new Set(this.bindings.map(({ key }) => firstStroke(key)))];
  }

  /** The bindings that have this key, begin with it, or are its first stroke, in order of precedence. */
  bindingsAt(key: string): Claim[] {
    return this.bindings.filter((binding) => overlap(binding.key, key));
  }

  /** The key to show for a command: a reserved one, or else the last that was added. */
  keyOf({ id, native }: Command, applies: (when: string | undefined) => boolean = () => true): string | undefined {
    const bindings = this.byCommand.get(id)?.filter(({ when }) => applies(when));
    return bindings?.at(native ? 0 : -1)?.key;
  }

  /** Whether the user may give the command a plain key. */
  allowsTyping(command: string): boolean {
    return this.conditionsOf(command).every(isLocal);
  }

  /** `null` leaves the command without a key, and `undefined` gives it back the declared ones. */
  change(command: string, key: string | null | undefined): void {
    const isKept = ([other, its]: [string, string | null]): boolean =>
      other !== command && !(key && its && overlap(its, key));
    const kept = Object.entries(this.changes.get()).filter(isKept);
    this.chosen.set(Object.fromEntries(key === undefined ? kept : [...kept, [command, key]]));
  }

  /** A key that the user chooses applies wherever the declared ones did. */
  private conditionsOf(command: string): (string | undefined)[] {
    const conditions = this.claims.filter((claim) => claim.command === command).map(({ when }) => when);
    return conditions.length > 0 ? conditions : [undefined];
  }
}
