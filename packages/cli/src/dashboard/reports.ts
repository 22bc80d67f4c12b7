// Draws a study's report from whatever is finished.

import { drawReport } from "@gnna/api/results/reports.ts";
import { summariseStudy } from "@gnna/api/study/summarise-study.ts";
import { hasEnded } from "@gnna/coordinator/leases.ts";
import { loadOutcome } from "@gnna/coordinator/study-outcome.ts";
import type { StudyRecord } from "@gnna/coordinator/study-record.ts";
import { StudyRegistry } from "@gnna/coordinator/study-registry.ts";
import { openStudy } from "@gnna/core/study/prepared-study.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import type { Report } from "@gnna/report/page.ts";
import { LRUCache } from "lru-cache";
import pLimit from "p-limit";

const MOST_REPORTS = 8;
/** How long the report of a running study is served before it is drawn again. */
const FRESH_MS = 5000;

export class Reports {
  private readonly drawn = new LRUCache<string, Promise<Report>>({ max: MOST_REPORTS });
  /** Drawing holds all of a study's plans in memory. */
  private readonly oneAtATime = pLimit(1);
  private readonly registry: StudyRegistry;

  constructor(private readonly broker: Broker) {
    this.registry = new StudyRegistry(broker);
  }

  /** Undefined if there is no such study. */
  async of(id: string): Promise<Report | undefined> {
    const record = (await this.registry.find(id))?.record;
    if (record === undefined) return undefined;
    const key = `${id} ${record.state} ${record.epoch}`;
    const known = this.drawn.get(key);
    if (known) return known;
    const drawing = this.oneAtATime(() => this.draw(record));
    this.drawn.set(key, drawing);
    const forget = (): void => void this.drawn.delete(key);
    drawing.then(() => hasEnded(record) || setTimeout(forget, FRESH_MS).unref(), forget);
    return drawing;
  }

  private async draw(record: StudyRecord): Promise<Report> {
    const study = openStudy(await this.registry.loadStudy(record));
    const outcome = await loadOutcome(this.broker, record, study);
    return drawReport(summariseStudy(study, outcome, record.computedBy.gnnaVersion));
  }
}
