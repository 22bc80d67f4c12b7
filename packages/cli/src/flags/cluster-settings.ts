// What a deployment relies on. The names of the task stream and its consumer are in protocol's names.ts.

/** The environment variable that stands in for each flag. A flag wins over its variable. */
export const ENVIRONMENT = {
  nats: "GNNA_NATS_URL",
  namespace: "GNNA_NAMESPACE",
  replicas: "GNNA_REPLICAS",
  natsCreds: "GNNA_NATS_CREDS",
  natsToken: "GNNA_NATS_TOKEN",
  natsUser: "GNNA_NATS_USER",
  natsPassword: "GNNA_NATS_PASSWORD",
  natsCa: "GNNA_NATS_CA",
  natsCert: "GNNA_NATS_CERT",
  natsKey: "GNNA_NATS_KEY",
  lease: "GNNA_LEASE",
  storage: "GNNA_STORAGE",
  httpPort: "GNNA_HTTP_PORT",
  httpHost: "GNNA_HTTP_HOST",
  logLevel: "GNNA_LOG_LEVEL",
  threads: "GNNA_THREADS",
  drain: "GNNA_DRAIN",
} as const;

export const MAX_THREADS = 1024;
export const MOST_REPLICAS = 5;

export const HTTP_PATHS = { health: "/healthz", readiness: "/readyz", metrics: "/metrics" } as const;
export const DEFAULT_HTTP_HOST = "127.0.0.1";
export const DEFAULT_DASHBOARD_PORT = 8080;

/** How long a worker lets its tasks finish after SIGTERM, before it hands them back. */
export const DEFAULT_DRAIN_SECONDS = 20;
/** A service ends within this time after its drain, even with the broker away. */
export const EXIT_SECONDS = 8;
