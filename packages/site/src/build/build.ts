import {
  type Engine,
  HANDLER_NAME,
  hashesIn,
  hostOf,
  ImageGenError,
  type ImageGenWarning,
  isInShard,
  isOnSite,
  type Outlet,
  type Plan,
  parseHandlerUrl,
  refuseWarnings,
  renderBatch,
} from '@imagegen/core';
import type { ImageWriter } from '../output/image-folder.ts';
import { type AssetUrl, type Logger, localFilesOf, type Origin, type Session } from '../session.ts';
import type { Locator } from './locate.ts';
import { Progress } from './progress.ts';
import { Report } from './report.ts';

interface BuildSite {
  logger: Logger;
  isQuiet: boolean;
  /** The URL of the site's root, with its last slash. */
  base: string;
  /** The URL of a built file, as the site's first page would write it. */
  assetUrl: AssetUrl;
  locate: Locator;
}

interface Asset {
  plan: Plan;
  origin: Origin;
}

/** Templates only plan. The build gathers the plans, and at its end renders those that the output names. */
export class Build implements Session {
  readonly engine: Engine;
  readonly #site: BuildSite;
  readonly #report: Report;
  /** By hash, then by name: two sources with the same bytes give one hash and two names. */
  readonly #assets = new Map<string, Map<string, Asset>>();
  readonly #used = new Set<Asset>();
  readonly #plansByQuery = new Map<string, Promise<Plan>>();
  readonly #renderedEarly = new Set<string>();
  readonly #failedUrls = new Set<string>();
  readonly #foreignHosts = new Set<string>();

  constructor(engine: Engine, site: BuildSite) {
    if (engine.settings.shard && !engine.settings.store) {
      const hint = 'Set `store` to an unstorage instance that every shard and the final build can reach.';
      throw new ImageGenError('invalid-options', 'A shard renders into the store, and there is none.', { hint });
    }
    this.engine = engine;
    this.#site = site;
    this.#report = new Report(engine.settings.root, site.locate);
  }

  outlet(origin: Origin, assetUrl: AssetUrl): Outlet {
    return {
      page: origin.page,
      urlOf: async (plan) => assetUrl(await this.#admit(plan, origin)),
      fallbackUrl: (query) => {
        const url = `${this.#site.base}${HANDLER_NAME}?${query}`;
        this.#failedUrls.add(url);
        return url;
      },
      bytesOf: async (plan) => (this.#isOurs(plan) ? (await this.engine.render(plan)).data : undefined),
      warn: (warning) => this.#warn(warning, origin),
      fail: (error) => this.#report.add('error', error, origin),
    };
  }

  /** Whether a URL is not to be rewritten: it is another site's, or its fault has been reported. */
  leavesAlone(url: string): boolean {
    const absolute = parseHandlerUrl(url)?.origin;
    if (!absolute || isOnSite(absolute, this.engine.settings.site)) return this.#failedUrls.has(url);
    this.#foreignHosts.add(hostOf(absolute) ?? absolute);
    return true;
  }

  async replaceUrl(url: string, origin: Origin, assetUrl: AssetUrl): Promise<string | undefined> {
    const { origin: absolute, query = '' } = parseHandlerUrl(url) ?? {};
    try {
      const plan = await this.#plan(query, origin.page);
      for (const warning of plan.warnings) this.#warn(warning, origin);
      const fileName = await this.#admit(plan, origin);
      const { site } = this.engine.settings;
      return absolute && site
        ? new URL(this.#site.assetUrl(fileName), site.replace(/\/?$/, '/')).href
        : assetUrl(fileName);
    } catch (error) {
      this.#fail(error, origin);
      return undefined;
    }
  }

  /** Whether this URL has been planned, with whatever outcome. */
  hasMet(url: string): boolean {
    return this.#plansByQuery.has(parseHandlerUrl(url)?.query ?? '');
  }

  /** Whether a file of this name has been planned. */
  knows(fileName: string): boolean {
    return hashesIn(fileName).some((hash) => this.#assets.get(hash)?.has(fileName));
  }

  /** Whether the output names a file with this hash. */
  uses(hash: string): boolean {
    return [...(this.#assets.get(hash)?.values() ?? [])].some((asset) => this.#used.has(asset));
  }

  /** Takes a file of the output, and notes which of our files it names. */
  noteUses(text: string): void {
    for (const hash of hashesIn(text)) {
      const assets = this.#assets.get(hash) ?? new Map<string, Asset>();
      for (const [fileName, asset] of assets) {
        if (!this.#used.has(asset) && (assets.size === 1 || text.includes(fileName))) this.#used.add(asset);
      }
    }
  }

  /** Every photo, overlay and font that the build has read. */
  inputFiles(): Set<string> {
    const assets = [...this.#assets.values()].flatMap((byName) => [...byName.values()]);
    return new Set(assets.flatMap(({ plan }) => localFilesOf(plan)));
  }

  /** Renders and writes what is used, and says how the build went. It throws if that was badly. */
  async finish(write: ImageWriter): Promise<void> {
    const { logger, isQuiet } = this.#site;
    const { onError, shard } = this.engine.settings;
    const assets = [...this.#used].filter(({ plan }) => this.#isOurs(plan));
    const progress = new Progress(assets.length, logger, isQuiet);
    let isWhole = true;
    await renderBatch(this.engine, assets, async ({ plan, origin }, rendering) => {
      const rendered = await rendering.catch((error: unknown) => this.#fail(error, origin));
      isWhole &&= rendered !== undefined;
      if (!rendered) return;
      if (!shard) write(plan.fileName, rendered.data);
      progress.count(plan, rendered.data.length, rendered.wasCached && !this.#renderedEarly.has(plan.job.hash));
    }).finally(() => progress.stop());

    const standing = this.#standingWarnings();
    for (const warning of standing) this.#report.add('warning', warning);
    for (const host of this.#foreignHosts) {
      logger.info(`ImageGen URLs on ${host} are left as they are. If that host is this site, set the \`site\` option.`);
    }
    // The output already names an image that fails this late, so its reference cannot stay as it was written.
    const badReferences = this.#report.close(logger, onError, isWhole);
    if (this.#used.size > 0 || badReferences > 0) logger.info(progress.summary(badReferences));
    if (!shard) return;
    const isStored = !standing.some(({ code }) => code === 'store-unavailable');
    const outcome = isStored ? 'They are in the store.' : 'Not all of them reached the store.';
    const share = `Shard ${shard.index}/${shard.count} has ${assets.length} of ${this.#used.size} images. ${outcome}`;
    logger.warn(`This build is partial, and leaves no site. ${share} Build without \`shard\` to get the site.`);
  }

  #isOurs({ job }: Plan): boolean {
    const { shard } = this.engine.settings;
    return !shard || isInShard(job, shard);
  }

  /** A layout's URL is met on every page, and planned once, unless it draws a picture for each. */
  async #plan(query: string, page: string): Promise<Plan> {
    const known = await this.#plansByQuery.get(query);
    if (known && known.job.inputs.source?.drawnAs === undefined) return known;
    const planning = this.engine.plan(`?${query}`, { page });
    this.#plansByQuery.set(query, planning);
    return planning;
  }

  async #admit(plan: Plan, origin: Origin): Promise<string> {
    const { fileName, job, recipe } = plan;
    // A reference can stay as it is written only if a damaged file is found before it is rewritten.
    if (this.engine.settings.onError === 'warn' && this.#isOurs(plan) && !(await this.engine.render(plan)).wasCached) {
      this.#renderedEarly.add(job.hash);
    }
    const assets = this.#assets.get(job.hash) ?? new Map<string, Asset>();
    const known = assets.get(fileName);
    if (!known) assets.set(fileName, { plan, origin });
    else if (recipe.noCache) known.plan = plan;
    this.#assets.set(job.hash, assets);
    return fileName;
  }

  /** A config that has an error is reported, and gives none. */
  #standingWarnings(): ImageGenWarning[] {
    try {
      return this.engine.standingWarnings();
    } catch (error) {
      this.#fail(error);
      return [];
    }
  }

  #warn(warning: ImageGenWarning, origin: Origin): void {
    try {
      if (this.engine.settings.strict) refuseWarnings([warning]);
      this.#report.add('warning', warning, origin);
    } catch (error) {
      this.#fail(error, origin);
    }
  }

  #fail(error: unknown, origin?: Origin): undefined {
    if (!(error instanceof ImageGenError)) throw error;
    this.#report.add('error', error, origin);
  }
}
