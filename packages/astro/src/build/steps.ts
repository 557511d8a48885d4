import type { Build } from '@imagegen/site';
import type { AstroIntegration } from 'astro';
import { deploy } from '../on-demand/deploy.ts';
import type { ServerBundle } from '../on-demand/inspect.ts';
import type { Run } from '../run.ts';
import { baseOf, folderOf } from '../site.ts';
import { discardFailedOutput, discardOutput } from './discard.ts';
import { AstroOutput, type RouteHeaders } from './output.ts';

interface Site {
  run: Run;
  server(): ServerBundle | undefined;
  hasLiveRoute: boolean;
}

/** The end of a build. Astro calls integrations in the order of their list, and adapters first. */
export class BuildSteps {
  headers: RouteHeaders | undefined;
  readonly #site: Site;
  readonly #build: Build;
  #output: AstroOutput | undefined;

  constructor(site: Site, build: Build) {
    this.#site = site;
    this.#build = build;
  }

  /** Puts a step before all integrations and one after. Astro must not be going through the list just now. */
  enlist(): void {
    const { integrations } = this.#site.run.config;
    const step = (work: (dir: URL) => Promise<void>): AstroIntegration => ({
      name: 'imagegen',
      hooks: { 'astro:build:done': ({ dir }) => this.#guarded(() => work(dir)) },
    });
    integrations.unshift(step((dir) => this.#first(folderOf(dir))));
    integrations.push(step(() => this.#last()));
  }

  /** At our own place in the list: takes the pages that earlier integrations have added. */
  again(): Promise<void> {
    return this.#guarded(async () => this.#output?.pass.run());
  }

  async #first(clientDir: string): Promise<void> {
    const { run, server, hasLiveRoute } = this.#site;
    const { config, importedPictures } = run;
    const [{ settings }, bundle] = [this.#build.engine, server()];
    run.stop();
    this.#output = new AstroOutput(run, this.#build, clientDir, bundle);
    await this.#output.finish(this.headers);

    const isServed = bundle?.usesComponents || settings.open || settings.secret || settings.publicClasses.length > 0;
    if (!bundle || !hasLiveRoute || !isServed || settings.shard) return;
    const where = { serverDir: folderOf(config.build.server), base: baseOf(config), siteRoot: folderOf(config.root) };
    deploy({ ...where, settings, importedFiles: bundle.importedFiles, importedPictures });
  }

  async #last(): Promise<void> {
    const { shard } = this.#build.engine.settings;
    this.#build.close(!shard && (await this.#output?.audit()));
    await this.#close();
    if (shard) discardOutput(this.#site.run.config);
  }

  async #close(): Promise<void> {
    await this.#build.stop();
    await this.#build.engine.close();
    const shown = this.#output?.pass.named;
    this.#site.run.records?.save((answer) =>
      this.#build.images.namedIn(answer, this.#site.run.pathOf).some(({ image }) => shown?.has(image)),
    );
  }

  async #guarded(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      await this.#close();
      (this.#build.engine.settings.shard ? discardOutput : discardFailedOutput)(this.#site.run.config);
      throw error;
    }
  }
}
