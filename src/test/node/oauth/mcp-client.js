// The MCP SDK's client calls the tool of mcp-server.js and prints its answer. It has to find out how to sign on.
import { ClientCredentialsProvider } from "@modelcontextprotocol/sdk/client/auth-extensions.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { readArguments } from "./arguments.js";

const [url, clientId, clientSecret] = readArguments("MCP server's URL", "client id", "secret");
const authProvider = new ClientCredentialsProvider({ clientId, clientSecret });
const client = new Client({ name: "agent", version: "1.0.0" });

await client.connect(new StreamableHTTPClientTransport(new URL(url), { authProvider }));
const result = await client.callTool({ name: "caller" });
await client.close();

console.log(JSON.stringify(result));
