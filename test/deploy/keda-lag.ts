// Asks NATS's monitoring port what KEDA's nats-jetstream scaler asks it, and reads the same fields
// (pkg/scalers/nats_jetstream_scaler.go in KEDA's source).
import { expect } from "vitest";

/** Resolves to undefined while the consumer has no leader. */
export async function kedaLag(trigger, { resolve, podAt }) {
  const endpoint = trigger.natsServerMonitoringEndpoint;
  const ask = async (address, path) => (await fetch(`http://${resolve(address)}${path}`)).json();
  async function consumerAt(address) {
    const query = new URLSearchParams({ acc: trigger.account, consumers: "true", config: "true" });
    const { account_details, meta_cluster } = await ask(address, `/jsz?${query}`);
    const named = (list, wanted) => list?.find(({ name }) => name === wanted);
    const stream = named(named(account_details, trigger.account)?.stream_detail, trigger.stream);
    const consumer = named(stream?.consumer_detail, trigger.consumer);
    const lag = consumer && consumer.num_pending + consumer.num_ack_pending;
    return { lag, leader: consumer?.cluster?.leader, isCluster: meta_cluster?.cluster_size > 1 };
  }

  const first = await consumerAt(endpoint);
  if (!first.isCluster) return first.lag;

  // Only the leader's count is right. With no advertised addresses, KEDA looks for it among the routes.
  const { connect_urls, cluster } = await ask(endpoint, "/varz");
  expect(connect_urls).toBeUndefined();
  for (const route of cluster.urls) {
    // In Kubernetes the pod's name is the first label of the route's host.
    const server = podAt(route);
    const { lag, leader } = await consumerAt(`${server}.${endpoint}`);
    if (leader === server) return lag;
  }
}
