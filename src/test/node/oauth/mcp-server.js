// An MCP server that knows nothing of OAuth. Its one tool tells what Latchkey said about the caller.
import { createServer } from "node:http";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { readArguments } from "./arguments.js";

const [port] = readArguments("port");

createServer(async (request, response) => {
  const server = new McpServer({ name: "orders", version: "1.0.0" });
  server.registerTool("caller", { description: "Tells who is calling" }, ({ requestInfo }) => {
    const headers = requestInfo?.headers ?? {};
    const caller = { user: headers["x-auth-user"], sawCredential: "authorization" in headers };
    return { content: [{ type: "text", text: JSON.stringify(caller) }] };
  });
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.on("close", () => server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response);
}).listen(Number(port), "127.0.0.1");
