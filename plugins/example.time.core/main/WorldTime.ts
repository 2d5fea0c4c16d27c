import { actions } from 'penumbra-rcp';
import { CoreClock } from '../common/clock';

/** Core cannot import from the zones bundle, which requires Core. It calls that bundle's handler by id. */
export class WorldTime {
  async run(): Promise<string> {
    const at = Date.now();
    const times = await actions.run<Record<string, string>>('example.time.zones.convert', { at });
    const elsewhere = Object.entries(times).map(([zone, time]) => `${time} in ${zone}`);
    const text = `It is ${new CoreClock().format(at)} in Core, ${elsewhere.join(', ')}`;
    console.log(text);
    return text;
  }
}
