/** The calls behind the API's `sites`. */
import type { Sites } from '../api';
import { type Guards, isBoolean, isNumber, isString, listOf, optional, shaped } from '../util/guards';

export interface SiteServices {
  readSites: Sites['read'];
  identifySite: Sites['identify'];
  addSite: Sites['add'];
  removeSite: Sites['remove'];
  configureSite: Sites['configure'];
  checkSites: Sites['check'];
  planInstall: Sites['plan'];
  installPlan: Sites['install'];
  installUpdates: Sites['update'];
  holdBack: Sites['hold'];
  installApplication: Sites['installApplication'];
}

const isPlan = listOf(shaped({ id: isString, version: isString, site: isString }));

export const siteGuards: Guards<SiteServices> = {
  readSites: [],
  identifySite: [isString],
  addSite: [isString, isString],
  removeSite: [isString],
  configureSite: [isString, shaped({ automatic: optional(isBoolean), waitDays: optional(isNumber) })],
  checkSites: [],
  planInstall: [optional(listOf(isString))],
  installPlan: [isPlan],
  installUpdates: [isPlan],
  holdBack: [isString, isBoolean],
  installApplication: [],
};
