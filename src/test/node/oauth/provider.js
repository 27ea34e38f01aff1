// An OpenID provider that gives one client JWTs for the audience "latchkey". POST /rotate replaces its signing key.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { readArguments } from "./arguments.js";

const [port, id, secret] = readArguments("port", "client id", "secret");

/**
 * oidc-provider reads its keys once, so a new key needs a new instance.
 * @returns {import("node:http").RequestListener}
 */
function providerWithNewKey() {
  const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
  return new Provider(`http://127.0.0.1:${port}`, {
    jwks: { keys: [{ ...key, kid: randomUUID() }] },
    clients: [
      {
        client_id: id,
        client_secret: secret,
        grant_types: ["client_credentials"],
        redirect_uris: [],
        response_types: [],
      },
    ],
    features: {
      clientCredentials: { enabled: true },
      devInteractions: { enabled: false },
      resourceIndicators: {
        defaultResource: () => "urn:example:latchkey",
        getResourceServerInfo: () => ({ audience: "latchkey", scope: "", accessTokenFormat: "jwt" }),
      },
    },
  }).callback();
}

let provider = providerWithNewKey();
createServer((request, response) => {
  if (request.method === "POST" && request.url === "/rotate") {
    provider = providerWithNewKey();
    response.writeHead(204).end();
  } else {
    provider(request, response);
  }
}).listen(Number(port), "127.0.0.1");
