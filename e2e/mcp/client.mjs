// Lets a test drive the official TypeScript client: one request a line in, one result a line out.
// Usage: node client.mjs PACKAGES (URL | COMMAND [ARGUMENT...]). MCP_TOKEN is the bearer token for a URL.
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const [packages, target, ...args] = process.argv.slice(2);
const sdk = (name) => createRequire(`${packages}/`)(`@modelcontextprotocol/sdk/client/${name}.js`);

const transport = target.startsWith("http://")
  ? new (sdk("streamableHttp").StreamableHTTPClientTransport)(new URL(target), {
      requestInit: { headers: { Authorization: `Bearer ${process.env.MCP_TOKEN}` } },
    })
  : new (sdk("stdio").StdioClientTransport)({ command: target, args, env: process.env });

const client = new (sdk("index").Client)({ name: "cogwheel-test", version: "1" });
// Such as a line on the server's output that is no message.
const complaints = [];
client.onerror = (error) => complaints.push(error.message);
await client.connect(transport);
await client.ping();

for await (const line of createInterface({ input: process.stdin })) {
  const call = JSON.parse(line);
  const result = await (call.name ? client.callTool(call) : client.listTools()).catch((error) => ({
    thrown: error.message,
  }));
  console.log(JSON.stringify({ ...result, complaints }));
}
await transport.terminateSession?.();
await client.close();
