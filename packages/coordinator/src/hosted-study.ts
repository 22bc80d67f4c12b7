import { openStudy, type Study } from "@gnna/core/study/prepared-study.ts";
import type { Broker } from "@gnna/protocol/broker.ts";
import type { Roster } from "@gnna/protocol/presence.ts";
import { EarlierWork } from "./earlier-work.ts";
import { NatsExecutor } from "./nats-executor.ts";
import type { StudyRecord } from "./study-record.ts";
import { StudyRegistry } from "./study-registry.ts";

/** What the shards of one study on one coordinator share: its networks, and one session. */
export class HostedStudy {
  readonly id: string;
  readonly registry: StudyRegistry;
  readonly executor: NatsExecutor;
  readonly study: Promise<Study>;
  readonly earlier: Promise<EarlierWork>;
  /** The shards that use it, and the study's lease if that is held here too. */
  users = 0;

  constructor(
    readonly broker: Broker,
    roster: Roster,
    record: StudyRecord,
  ) {
    this.id = record.id;
    this.registry = new StudyRegistry(broker);
    this.executor = new NatsExecutor(broker, roster, record.id);
    this.study = this.registry.loadStudy(record).then(openStudy);
    this.earlier = this.registry.readAll().then((all) => EarlierWork.list(broker, record, all));
    // A failure surfaces in whoever awaits it.
    for (const loading of [this.study, this.earlier]) loading.catch(() => {});
  }
}
