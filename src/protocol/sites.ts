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
  holdBack: Sites['hold'];
  installApplication: Sites['installApplication'];
}

export const siteGuards: Guards<SiteServices> = {
  readSites: [],
  identifySite: [isString],
  addSite: [isString, isString],
  removeSite: [isString],
  configureSite: [isString, shaped({ automatic: optional(isBoolean), waitDays: optional(isNumber) })],
  checkSites: [],
  planInstall: [optional(listOf(isString))],
  installPlan: [listOf(shaped({ id: isString, version: isString, site: isString }))],
  holdBack: [isString, isBoolean],
  installApplication: [],
};
