import { InputError, messageOf } from "@gnna/core/input-error.ts";
import { spell } from "@gnna/core/spelling.ts";
import { Broker } from "@gnna/protocol/broker.ts";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolders } from "../support/command.ts";
import { freePort, NatsServer } from "../support/nats-server.ts";
import { writeCertificate, writeCredentials } from "./identities.ts";

const newFolder = scratchFolders();
const SECRET = "s3cret-of-the-test";

async function serverWith(options) {
  const server = await NatsServer.start(options);
  onTestFinished(() => server.remove());
  return server.url;
}

async function connects(settings) {
  const broker = await Broker.open({ namespace: "gnna", ...settings });
  const { waiting } = await broker.queue.state().finally(() => broker.close());
  expect(waiting).toBe(0);
}

async function isRefused(settings, message) {
  const error = await connects(settings).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(spell(error, "flags")).toMatch(message);
  expect(error.message).not.toContain(SECRET);
}

describe("credentials", () => {
  test("a token", async () => {
    const url = await serverWith({ config: `authorization { token: "${SECRET}" }` });
    await connects({ url, token: SECRET });
    await connects({ url: url.replace("//", `//${SECRET}@`) });
    await isRefused({ url }, /refused the credentials.*--nats-token/);
    await isRefused({ url: url.replace("//", `//${SECRET}x@`) }, /refused the credentials/);
    await isRefused({ url, token: SECRET, user: "ada", password: SECRET }, /only one of/);
  });

  test("a user and password", async () => {
    const password = `${SECRET}@/%`;
    const url = await serverWith({ config: `authorization { user: ada, password: "${password}" }` });
    await connects({ url, user: "ada", password });
    await connects({ url: url.replace("//", "//ada@"), password });
    await connects({ url: url.replace("//", `//ada:${encodeURIComponent(password)}@`) });
    await isRefused({ url, user: "ada", password: SECRET }, /refused the credentials/);
    await isRefused({ url, user: "ada" }, /go together/);
    await isRefused({ url: `http://ada:${SECRET}@127.0.0.1` }, /takes URLs such as/);
  });

  test("a credentials file", async () => {
    const folder = newFolder();
    const [trusted, stranger] = ["trusted", "stranger"].map((name) => writeCredentials(folder, name));
    const url = await serverWith({ config: trusted.config });
    await connects({ url, credsFile: trusted.file });
    await isRefused({ url, credsFile: stranger.file }, /refused the credentials/);
    await isRefused({ url, credsFile: `${trusted.file}x` }, /Cannot read .*--nats-creds/);
    await isRefused({ url, credsFile: writeCertificate(folder, "other").key }, /not a NATS credentials file/);
  });
});

describe("TLS", () => {
  const tlsServer = ({ cert, key }, client?) => {
    const verify = client ? `ca_file: ${JSON.stringify(client.cert)}, verify: true` : "";
    const config = `tls { timeout: 60, cert_file: ${JSON.stringify(cert)}, key_file: ${JSON.stringify(key)}, ${verify} }`;
    return serverWith({ config, files: [cert, key, ...(client ? [client.cert] : [])] });
  };

  test("the server's certificate must come from a trusted authority", async () => {
    const folder = newFolder();
    const [server, other] = ["server", "other"].map((name) => writeCertificate(folder, name));
    const url = await tlsServer(server);
    await connects({ url, caFile: server.cert });
    await isRefused({ url }, /certificate of NATS at 127.0.0.1:\d+ is not trusted.*--nats-ca/);
    await isRefused({ url: url.replace("nats:", "tls:"), caFile: other.cert }, /is not trusted/);
  });

  test("and must name the server", async () => {
    const server = writeCertificate(newFolder(), "server", "127.0.0.2");
    await isRefused({ url: await tlsServer(server), caFile: server.cert }, /not trusted.*does not match/);
  });

  test("a client certificate is sent, and asked for where the server needs one", async () => {
    const folder = newFolder();
    const [server, client] = ["server", "client"].map((name) => writeCertificate(folder, name));
    const settings = { url: await tlsServer(server, client), caFile: server.cert };
    await connects({ ...settings, certFile: client.cert, keyFile: client.key });
    expect(spell(messageOf(await connects(settings).catch((error) => error)), "flags")).toMatch(
      /--nats-cert/,
    );
    await isRefused({ ...settings, certFile: client.cert, keyFile: server.key }, /--nats-cert/);
    await isRefused({ ...settings, certFile: client.cert }, /go together/);
  });

  test("is never given up for a plain connection", async () => {
    const url = await serverWith({});
    await isRefused({ url: url.replace("nats:", "tls:") }, /does not offer TLS/);
  });
});

describe("the server", () => {
  test("must be there, though one of several is enough", async () => {
    const absent = `127.0.0.1:${await freePort()}`;
    await expect(connects({ url: `nats://ada:${SECRET}@${absent}` })).rejects.toThrow(
      `No NATS server answers at ${absent} (ECONNREFUSED).`,
    );
    await connects({ url: `${absent}, ${await serverWith({})}` });
  });

  test("must run JetStream, and be a cluster if replicas are asked for", async () => {
    await isRefused({ url: await serverWith({ jetStream: false }) }, /without JetStream/);
    await isRefused({ url: await serverWith({}), replicas: 3 }, /needs a NATS cluster/);
  });

  test("keeps a namespace's lease until another is given", async () => {
    const url = await serverWith({});
    const leases = [];
    for (const leaseSeconds of [undefined, 40, undefined]) {
      const broker = await Broker.open({ url, namespace: "gnna", leaseSeconds });
      leases.push((await broker.queue.state().finally(() => broker.close())).leaseMs);
    }
    expect(leases).toEqual([15_000, 40_000, 40_000]);
  });
});
